"""Linearise a problem at a point, by finite differences that notice bounds, jumps and kinks."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.support.arrays import Bools, Floats
from chtcore.support.checks import InputError

STEP = 1e-6  # of a finite difference, as a share of the variable's size
WIDE_STEP = 1e-2  # far enough to show how steep f is around a smooth minimum
ROUGH = 0.05  # a forward and a backward difference that part by this share mean a jump or a kink


@dataclass(frozen=True, eq=False)
class Linearisation:
    """Every length and gradient is in units of each variable's size, so that no variable's unit matters.

    `gradient` is the cost's, and `pull` how steep the cost is nearby, which is never zero. `jacobian` has a
    row for each inequality and then each equality, of lengths `norms`. `distances` says how far inside each
    constraint the point is, and is negative outside. A variable `is_held` if it cannot move a little, and
    `is_rough` if a jump or a kink lies along it.
    """

    sizes: Floats
    gradient: Floats
    pull: float
    jacobian: Floats
    norms: Floats
    inequality_count: int
    distances: Floats
    to_lower: Floats
    to_upper: Floats
    is_held: Bools
    is_rough: Bools


def linearise(problem: Any, point: ArrayLike) -> Linearisation:
    """Evaluate `problem` at `point` and on either side of it along each variable."""
    x = _checked_point(problem, point)
    lower, upper = problem.lower, problem.upper
    width = upper - lower
    sizes = np.where(width > 0, np.minimum(width, np.maximum(np.abs(x), np.minimum(width / 100, 1))), 1.0)
    is_relative = problem.box.is_wide & ((lower > 0) | (upper < 0)) & (x != 0)  # as for 1e-7 in [1e-12, 1]
    sizes = np.where(is_relative, np.abs(x), sizes)
    if (np.maximum(lower - x, x - upper) > 1e-3 * sizes).any():
        raise InputError("x lies outside the problem's bounds. Give the x of a result.")
    x, is_held = np.clip(x, lower, upper), problem.box.discrete | (width == 0)
    steps = [np.diag(share * sizes * ~is_held) for share in (STEP, -STEP, WIDE_STEP, -WIDE_STEP)]
    points = np.clip(x + np.vstack([np.zeros(len(x)), *steps]), lower, upper)
    values = problem.evaluate(points)
    if np.isinf(values.violation[0]):
        raise InputError("The problem is undefined at x, so that is not an optimum. Give the x of a result.")
    table = np.column_stack([values.cost, values.g, values.h])
    table[np.isinf(values.violation)] = np.nan
    moves = ((points[1:] - x) / sizes).sum(axis=1, keepdims=True)
    with np.errstate(all="ignore"):  # a step that a bound has cut to nothing gives NaN, as if undefined
        slopes = (table[1:] - table[0]) / np.where(np.abs(moves) < STEP / 100, np.nan, moves)
    forward, backward, *wide = slopes.reshape(4, len(x), -1)
    mean = np.where(np.isnan(forward + backward), np.fmax(forward, backward), (forward + backward) / 2)
    central = np.nan_to_num(mean)
    gentler = np.nan_to_num(np.fmin(np.abs(forward), np.abs(backward)))
    nearby = np.nan_to_num(np.fmin(*np.abs(wide)))
    steepness = np.maximum(np.linalg.norm(gentler, axis=0), np.linalg.norm(nearby, axis=0))
    parts = np.abs(forward - backward) > ROUGH * steepness + 1e-9 * np.abs(table[0])
    central = np.where(parts, np.where(np.abs(forward) < np.abs(backward), forward, backward), central)
    norms = np.linalg.norm(central[:, 1:], axis=0)
    count = values.g.shape[1]
    room = np.concatenate([-values.g[0], np.minimum(values.tolerance[0] - np.abs(values.h[0]), 0)])
    with np.errstate(all="ignore"):
        distances = np.where(room == 0, 0.0, room / norms)
    matters = np.concatenate([[True], distances <= WIDE_STEP])
    # Where the problem ends though the box goes on, that edge holds a variable as a bound would.
    meets_edge = (np.isnan(table[1 : 2 * len(x) + 1, 0])).reshape(2, -1).any(axis=0)
    return Linearisation(
        sizes=sizes,
        gradient=central[:, 0],
        pull=float(steepness[0]) or 1.0,
        jacobian=central[:, 1:].T,
        norms=norms,
        inequality_count=count,
        distances=distances,
        to_lower=(x - lower) / sizes,
        to_upper=(upper - x) / sizes,
        is_held=is_held,
        is_rough=parts[:, matters].any(axis=1) | meets_edge,
    )


def _checked_point(problem: Any, point: ArrayLike) -> Floats:
    if not hasattr(problem, "box"):
        raise InputError('problem must be a Problem. For a built-in one, use get_problem("G06").')
    try:
        x = np.array(point, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        x = np.empty(0)
    if x.shape != (problem.dim,) or not np.isfinite(x).all():
        raise InputError(f"x must be one point: a finite number for each of the {problem.dim} variables.")
    return problem.box.snap(x)
