"""Find a drawing's optimum with NumPy alone, apart from the runs that it judges.

In two variables, an optimum solves two equations: two constraints are zero, or one is and its gradient is
parallel to the objective's, or the objective's gradient is zero. The map's sides count as constraints.
Newton's method starts in each cell of the lattice in which both of a pair change sign.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from chtcore.figures.lattice import Landscape
from chtcore.problems import Evaluation
from chtcore.support.arrays import Bools, Floats, Ints
from chtcore.ui.pages.playground.drawing import InShares

PRECISION = 2e-4  # the error allowed to a run, as a share of the objective's spread over the map
STEP, LONGEST_MOVE, SETTLED, TOUCHING, APART = 1e-5, 0.03, 1e-6, 1e-6, 0.05  # shares of the map
CLOSE_UP = 0.06  # about three cells of the lattice
NEWTON_STEPS, PROJECTIONS, MOST_STARTS = 5, 2, 8
STENCIL = STEP * np.indices((3, 3))[::-1].reshape(2, 9).T


@dataclass(frozen=True, eq=False)
class Best:
    """`places` has the best feasible points that lie apart, in shares of the map, and may be empty.

    They are `is_certain` if they solve their equations. A run succeeds within `tolerance` of their `cost`.
    """

    places: Floats
    cost: float
    tolerance: float
    is_certain: bool = False
    is_touched: bool = True  # by some constraint


def find_best(landscape: Landscape) -> Best:
    """The landscape must span 0 to 1. Where it shows nothing feasible, its least violation is magnified."""
    best = _best_on(landscape)
    if len(best.places) or landscape.values.violation.min() == np.inf:
        return best
    centre = landscape.points[landscape.values.violation.argmin()]
    low = np.clip(centre - CLOSE_UP / 2, 0, 1 - CLOSE_UP)
    close = _best_on(Landscape.whole(InShares(landscape.problem, low, CLOSE_UP), landscape.side))
    is_inside = bool((np.abs(close.places - 0.5) < 0.49).all())  # the close-up's sides are no constraints
    return Best(low + CLOSE_UP * close.places[:1], close.cost, best.tolerance, close.is_certain and is_inside)


def _best_on(landscape: Landscape) -> Best:
    values, side = landscape.values, landscape.side
    costs = np.sort(values.cost[values.violation < np.inf])
    spread = costs[len(costs) * 19 // 20] - costs[len(costs) // 20] if len(costs) else 0
    tolerance = float(max(PRECISION * spread, 1e-12))
    with np.errstate(all="ignore"):
        table = _table(landscape.points, values).reshape(-1, side, side)
        points, equations = _starts(table, landscape.points.reshape(side, side, 2), values)
        points, is_settled = _solved(landscape, points, equations)
        found = landscape.problem.evaluate(points)
        slopes = np.hypot(*np.gradient(table[1 : 1 + values.g.shape[1]], 1 / side, axis=(1, 2)))
        cells = np.rint(points * (side - 1)).astype(int)
        depths = found.g / np.fmax(slopes[:, cells[:, 1], cells[:, 0]].T, 1e-300)
    is_met = (depths <= 1e-9).all(axis=1) & (np.abs(found.h) <= found.tolerance).all(axis=1)
    is_met &= found.violation < np.inf
    on_lattice = np.where(values.violation == 0, values.cost, np.inf)
    costs = np.append(np.where(is_met, found.cost, np.inf), on_lattice.min())
    if costs.min() == np.inf:
        return Best(np.empty((0, 2)), np.inf, tolerance)
    points = np.vstack([points, landscape.points[on_lattice.argmin()]])
    is_tied = costs <= costs.min() + tolerance / 100
    places = [points[first := costs.argmin()]]
    for point in points[is_tied]:
        if np.hypot(*(places - point).T).min() > APART:
            places.append(point)
    is_touched = bool(values.h.size) or (first < len(depths) and bool((depths[first] > -TOUCHING).any()))
    is_certain = bool((is_tied[:-1] & is_settled).any())
    return Best(np.array(places), float(costs.min()), tolerance, is_certain, is_touched or not is_certain)


def _table(points: Floats, values: Evaluation) -> Floats:
    """Return a row for the cost, one for each constraint, and one for each side of the map."""
    return np.vstack([values.cost, values.g.T, values.h.T, points.T, 1 - points.T])


def _equations(table: Floats, across: Floats, up: Floats) -> Floats:
    """Given the table's slopes, return the constraints, their tests for being parallel, and f's slopes."""
    return np.concatenate([table[1:], across[0] * up[1:] - up[0] * across[1:], across[:1], up[:1]])


def _starts(table: Floats, points: Floats, values: Evaluation) -> tuple[Floats, Ints]:
    count = len(table) - 1
    up, across = np.array(np.gradient(table, axis=(1, 2)))
    is_above = _equations(table, across, up) > 0
    corner = is_above[:, 1:, 1:]
    changes = (corner != is_above[:, :-1, 1:]) | (corner != is_above[:, 1:, :-1])
    changes |= corner != is_above[:, :-1, :-1]
    changes[:, 1:] |= changes[:, :-1].copy()  # two lines that cross near a cell's side may miss each other
    changes[:, :, 1:] |= changes[:, :, :-1].copy()
    # A cell that some constraint rules out whole holds no optimum.
    first_equality, end = values.g.shape[1], values.g.shape[1] + values.h.shape[1]
    changes &= (changes | ~corner)[:first_equality].all(axis=0) & changes[first_equality:end].all(axis=0)
    tangents = [(i, count + i) for i in range(count)]
    pairs = np.array([*combinations(range(count), 2), *tangents, (2 * count, 2 * count + 1)])
    which, cells = np.nonzero((changes[pairs[:, 0]] & changes[pairs[:, 1]]).reshape(len(pairs), -1))
    # Lines that run together give many starts. The cheapest of each pair will do, with a few of the others.
    cells = cells[np.lexsort((table[0, 1:, 1:].ravel()[cells], which))]
    ranks = np.arange(len(which)) - np.searchsorted(which, which)
    is_kept = (ranks < MOST_STARTS) | (ranks % np.maximum(np.bincount(which)[which] // MOST_STARTS, 1) == 0)
    middles = (points[1:, 1:] + points[:-1, :-1]).reshape(-1, 2) / 2
    return middles[cells[is_kept]], pairs[which[is_kept]]


def _solved(landscape: Landscape, points: Floats, pairs: Ints) -> tuple[Floats, Bools]:
    """A start that has not settled, as at a kink, is at least moved onto its first constraint."""
    is_settled, own = np.zeros(len(points), bool), np.arange(len(points))
    for turn in range(NEWTON_STEPS + PROJECTIONS if len(points) else 0):
        around = (points[:, None] + STENCIL).reshape(-1, 2)
        table = _table(around, landscape.problem._evaluate(around)).reshape(-1, len(points), 3, 3)
        here = table[..., :2, :2]
        values = _equations(here, (table[..., :2, 1:] - here) / STEP, (table[..., 1:, :2] - here) / STEP)
        both = values[pairs.T, own]
        (p, q), (px, qx), (py, qy) = (
            both[..., 0, 0],
            *((each - both[..., 0, 0]) / STEP for each in (both[..., 0, 1], both[..., 1, 0])),
        )
        move = np.array([q * py - p * qy, p * qx - q * px]) / (px * qy - py * qx)
        if turn < NEWTON_STEPS:
            is_settled = np.hypot(*move) < SETTLED
        else:
            move = np.where(is_settled, move, -p * np.array([px, py]) / (px * px + py * py))
        move = np.nan_to_num(move / np.maximum(np.hypot(*move) / LONGEST_MOVE, 1), nan=0)
        points = points + move.T
        if is_settled.all():
            break
    is_inside = (np.abs(points - 0.5) < 0.5 + SETTLED).all(axis=1)
    return np.clip(points, 0, 1), is_settled & is_inside
