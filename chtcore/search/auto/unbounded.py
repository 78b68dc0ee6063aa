"""Tell when f improves without end along an open side.

Rounding stops a search near 1e16 on a line such as a - b == 2, so the best point alone does not show it.
"""

from collections.abc import Callable
from contextlib import closing, suppress
from fractions import Fraction

import numpy as np

from chtcore.problems.box import FARTHEST, Box
from chtcore.problems.linear.program import Affine, LinearProgram
from chtcore.problems.linear.simplex import simplex
from chtcore.search.assessment import HUGE_COST, UnboundedRay
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import Context
from chtcore.search.auto.local.scaled_problem import limits_table
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Bools, Floats, Ints
from chtcore.support.packages import is_installed

FAR, TINY = 1e2, 1e-6  # a variable above the first in size may grow, and one below the second may shrink
FIRST_TEST, AGAIN = 1e3, 10.0  # the size at which the test is made, and the growth that repeats it
STEP, SLOPE_ERROR = 1e-7, 1e-5  # of the differences, as shares
MET = 1e-9  # of a limit's terms, since far out their rounding is wider than any tolerance
ACTIVE = 1e-3  # of those terms
PROBES, LEAST_GROWTH = 7, 1e6
STEADY = 0.9  # each gain must be this share of the last, or f may be closing in on a limit


def ending_if_unbounded(steps: Steps[None], best: Callable[[], Candidate], context: Context) -> Steps[None]:
    """Take the steps, and test the best point whenever it has gone much further out."""
    due = FIRST_TEST
    with closing(steps), suppress(StopIteration):
        points = next(steps)
        while True:
            values = yield points
            if not best().violation and best().cost < -HUGE_COST:
                context.assessment.escape = UnboundedRay({}, [])
                return
            if not best().violation and (distance := _distance(best().x, context.box)) >= due:
                due = AGAIN * distance
                if (yield from is_unbounded_from(best().x, context)):
                    return
            points = steps.send(values)


def is_unbounded_from(x: Floats, context: Context) -> Steps[bool]:
    """Follow the constraints outward from a far point to the end of the box, and record what that shows.

    Each variable grows as a power of the distance, which covers lines, and curves such as y = x² or x·y = 1.
    """
    box = context.box
    grows = box.open_sides[1] & (x > FAR) | box.open_sides[0] & (x < -FAR)
    moving = np.flatnonzero(grows | (x != 0) & (np.abs(x) < TINY))
    if not grows.any():
        return False
    table, slopes = yield from _linearised(x, moving, box)
    powers = np.zeros(len(x))
    powers[moving] = _best_powers(slopes, grows[moving])
    if not (powers > 0).any():
        return False
    growth = np.log(np.maximum(FARTHEST / np.abs(x[powers > 0]), 1.0)) / powers[powers > 0]
    costs = []
    for logarithm in np.linspace(min(growth.min() - np.log(LEAST_GROWTH), 0.0), growth.min(), PROBES):
        probe = np.clip(x * np.exp(logarithm * powers), box.lower, box.upper)
        table, slopes = yield from _linearised(probe, moving, box)
        rounding = MET * np.abs(slopes[1:]).sum(axis=1)
        if not np.isfinite(table[0]) or (table[1:] > rounding).any():
            return False
        costs.append(table[0])
    if not falls_steadily(np.array(costs)):
        return False
    is_followed = table[1:] > -ACTIVE * np.abs(slopes[1:] * powers[moving]).sum(axis=1)
    moves = {i: "rise" if x[i] > 0 else "fall" for i in np.flatnonzero(powers > 0).tolist()}
    context.assessment.escape = UnboundedRay(moves, np.flatnonzero(is_followed).tolist())
    context.is_settled = True
    return True


def falls_steadily(costs: Floats) -> bool:
    """Return whether these costs, at equal steps of a logarithm, show no sign of a limit."""
    gains = -np.diff(costs)
    return bool((gains > 0).all() and (gains[1:] >= STEADY * gains[:-1]).all())


def _distance(x: Floats, box: Box) -> float:
    return float((np.array([-x, x]) * box.open_sides).max())


def _linearised(x: Floats, moving: Ints, box: Box) -> Steps[tuple[Floats, Floats]]:
    """Return the cost and the limits, and their slopes against the logarithm of each moving variable."""
    points = np.tile(x, (1 + len(moving), 1))
    points[1 + np.arange(len(moving)), moving] *= 1 - STEP
    table = limits_table((yield np.clip(points, box.lower, box.upper)))
    with np.errstate(all="ignore"):
        return table[:, 0], np.nan_to_num((table[:, :1] - table[:, 1:]) / STEP, posinf=0.0, neginf=0.0)


def _best_powers(slopes: Floats, grows: Bools) -> Floats:
    """Return simple powers that lower the cost and raise no limit, with as little movement as they can."""
    rows = slopes / np.maximum(np.abs(slopes).max(axis=1, keepdims=True), 1e-300)
    signs = np.where(grows, 1.0, -1.0)
    sizes = _least_in_unit_box(rows[0] * signs + 10 * SLOPE_ERROR, rows * signs)
    if sizes is None:
        return np.zeros(len(signs))
    return signs * [float(Fraction(size).limit_denominator(12)) for size in sizes]


def _least_in_unit_box(cost: Floats, rows: Floats) -> Floats | None:
    if is_installed("scipy"):
        from scipy.optimize import linprog

        return linprog(cost, rows, np.full(len(rows), SLOPE_ERROR), bounds=(0, 1)).x
    program = LinearProgram()
    program.variables = [program.column(0.0, 1.0) for _ in cost]
    program.cost = Affine(0.0, dict(enumerate(cost.round(8).tolist())))
    for row in rows.round(8).tolist():
        program.constrain(Affine(-SLOPE_ERROR, dict(enumerate(row))))
    return simplex(program)[1]
