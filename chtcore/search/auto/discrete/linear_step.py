"""Move many discrete variables at once, to the optimum of a linear model of the problem around a point.

This is to discrete variables what SLSQP is to smooth ones. It finds what no few moves can, such as the
knapsack in which one item must displace all the others.
"""

import math

import numpy as np

from chtcore.problems.linear.highs import ScaledProgram, Solution
from chtcore.problems.linear.program import Affine, LinearProgram
from chtcore.problems.linear.simplex import FAILED, OPTIMAL
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import LINEAR_TRIES, ON_FROM, Context
from chtcore.search.auto.discrete.semicontinuous import on_level
from chtcore.search.auto.local.scaled_problem import limits_table
from chtcore.search.auto.local.smooth_step import fitted
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats, Ints
from chtcore.support.packages import is_installed

RADII = (1.0, 0.1, 0.0)  # as shares of each variable's size; a discrete one may always move one place
SLOPE_STEP = 1e-5
BORNE_OUT = 0.25  # the share by which a gain may differ from what the model foretold
NODES = 300
SOLVE_WORK = 1_000


def linear_step(best: Candidate, context: Context) -> Steps[Candidate | None]:
    """Return a better point, or else `best` if the model holds that it is optimal, or else None."""
    if context.linear_tries <= 0 or not is_installed("scipy"):
        return None
    box, x = context.box, best.x
    moving = np.flatnonzero(box.upper > box.lower)
    levels = np.array([_levels(x, i, context) for i in moving.tolist()]).T
    points = np.tile(x, (*levels.shape, 1))
    points[:, np.arange(len(moving)), moving] = levels
    found = yield np.vstack([x, points.reshape(-1, box.dim)])
    table = limits_table(found)
    if len(table) == 1:  # with no limits, single moves made together do as well
        context.linear_tries = 0
        return None
    with np.errstate(invalid="ignore"):
        changes = (table[:, 1:] - table[:, :1]).reshape(len(table), *levels.shape)
    tried = [context.choices(x)]
    most_places = (box.places(box.upper) - box.places(box.lower))[box.discrete].max(initial=0)
    for radius in RADII if most_places > 1 else RADII[:1]:
        solution = _model_optimum(x, moving, levels, table[:, 0], changes, radius, context)
        if (solved := solution.x) is None:
            break
        places = np.where(box.discrete, np.rint(solved), solved)
        point = np.clip(box.from_places(places), box.lower, box.upper)
        if context.choices(point) in tried:
            return best if len(tried) == 1 and solution.status == OPTIMAL else None
        tried.append(context.choices(point))
        end = yield from fitted(point, context)
        # A model that is far off sends every start to the same corner, where they would seem to agree.
        expected = abs(solution.bound - best.cost)
        is_borne_out = solution.status != OPTIMAL or abs(end.cost - solution.bound) <= BORNE_OUT * expected
        if end.improves_on(best, box) and (is_borne_out or radius < 1 or end.violation < best.violation):
            has_earned = (is_borne_out and radius == 1) or end.violation < best.violation
            context.linear_tries = min(context.linear_tries + (1 if has_earned else -1), LINEAR_TRIES)
            return end
    context.linear_tries -= 1
    return None


def _model_optimum(
    x: Floats, moving: Ints, levels: Floats, values: Floats, changes: Floats, radius: float, context: Context
) -> Solution:
    """Solve the linear model of the cost and the limits, whose `values` at `x` make these `changes`."""
    program = LinearProgram()
    program.variables = [Affine(value) for value in context.box.places(x).tolist()]
    rows = [Affine(value) for value in values.tolist()]
    for k, i in enumerate(moving.tolist()):
        if np.isfinite(changes[:, :, k]).all():
            probes = levels[:, k], changes[:, :, k]
            program.variables[i], effects = _model(program, x, i, *probes, radius, context)
            pairs = zip(rows, effects, strict=True)
            rows = [row + effect if effect.terms or effect.constant else row for row, effect in pairs]
    program.cost = rows[0]
    for row in rows[1:]:
        program.constrain(row)
    context.extra_work += SOLVE_WORK
    has_terms = any(row.terms for row in rows)
    return ScaledProgram(program).solve(NODES, presolve=False) if has_terms else Solution(FAILED)


def _levels(x: Floats, i: int, context: Context) -> tuple[float, float, float]:
    """Return two values of a variable that give its slope, and then zero if it is semi-continuous."""
    box = context.box
    if box.discrete[i]:
        moved = np.tile(box.places(x), (2, 1))
        moved[:, i] += [-1, 1]
        low, high = np.clip(box.from_places(moved)[:, i], box.lower[i], box.upper[i])
        return low, high, x[i]
    is_off = context.is_semicontinuous[i] and x[i] == 0
    at = on_level(x, box)[i] if is_off else x[i]
    step = SLOPE_STEP * max(box.sizes(x)[i], at if is_off else 0.0)
    low, high = (at, at + step) if at + step <= box.upper[i] else (at - step, at)
    return low, high, 0.0 if context.is_semicontinuous[i] else x[i]


def _model(
    program: LinearProgram,
    x: Floats,
    i: int,
    levels: Floats,
    changes: Floats,
    radius: float,
    context: Context,
) -> tuple[Affine, list[Affine]]:
    """Add a variable's columns. Return its place, and what it adds to the cost and to each limit."""
    box = context.box
    trial = np.tile(x, (5, 1))
    trial[:, i] = levels[0], levels[1], x[i], box.lower[i], box.upper[i]
    low, high, here, first, last = box.places(trial)[:, i].tolist()
    slopes = (changes[:, 1] - changes[:, 0]) / (high - low) if high > low else 0 * changes[:, 0]
    size = 10 * max(abs(here), 1.0) if last - first > 1e6 else last - first
    if not context.is_semicontinuous[i]:
        reach = max(math.floor(radius * size), 1) if box.discrete[i] else max(radius, RADII[1]) * size
        move = program.column(max(first - here, -reach), min(last - here, reach), bool(box.discrete[i]))
        return move + Affine(here), [move * slope for slope in slopes.tolist()]
    top = min(last, 10 * high)
    amount, is_on = program.column(0.0, top), program.column(0.0, 1.0, True)
    program.tie(amount - is_on * top)
    program.tie(is_on * (2 * ON_FROM * top) - amount)
    at_zero, jumps = changes[:, 2].tolist(), (changes[:, 0] - slopes * low - changes[:, 2]).tolist()
    terms = zip(at_zero, jumps, slopes.tolist(), strict=True)
    return amount, [Affine(off) + is_on * jump + amount * slope for off, jump, slope in terms]
