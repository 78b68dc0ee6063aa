"""Search among the neighbours of a point, which differ from it in one or two discrete variables."""

import numpy as np

from chtcore.problems.evaluation import best_first
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import Context
from chtcore.search.auto.discrete.semicontinuous import on_level
from chtcore.search.auto.local.scaled_problem import limits_table
from chtcore.search.auto.local.smooth_step import fitted
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats

STRIDES = 2.0 ** np.arange(1, 50)
MOST_MOVES_PAIRED = 120
FEW_PAIRS = 150  # this many are all tried
MOST_SMOOTHED = 8  # neighbours whose continuous variables are fitted before they are judged


def single_moves(best: Candidate, context: Context) -> Steps[Candidate]:
    """Move one variable by one place. Then go further that way, or make several good moves together."""
    moves = _moves(best.x, context)
    points = _moved(best.x, moves, context)
    values = yield points
    order = best_first(values.cost, values.violation)
    good = [i for i in order.tolist() if (values.violation[i], values.cost[i]) < (best.violation, best.cost)]
    if good:
        together = np.cumsum(moves[good], axis=0)[np.unique(np.minimum(STRIDES, len(good)).astype(int)) - 1]
        box, move = context.box, moves[good[0]]
        # No stride is longer than the range, or far longer than the value itself.
        room = np.minimum(box.places(box.upper) - box.places(box.lower), 256 + np.abs(box.places(best.x)))
        further = STRIDES[2 * room[move != 0].max() > STRIDES, None] * moves[good[0]] * context.box.discrete
        points = np.vstack([points[good[0]], _moved(best.x, np.vstack([further, together]), context)])
    return (yield from _first_better(points, best, context))


def pair_moves(best: Candidate, context: Context) -> Steps[Candidate]:
    """Make two moves, or swap two values. Of many pairs, try those whose single moves promise most."""
    rng, moves = context.rng, _moves(best.x, context)
    moves = moves[rng.permutation(len(moves))[:MOST_MOVES_PAIRED]]
    table = limits_table((yield np.vstack([best.x, _moved(best.x, moves, context)])))
    first, second = np.triu_indices(len(moves), 1)
    if len(first) > FEW_PAIRS:
        with np.errstate(invalid="ignore"):
            expected = table[:, 1 + first] + table[:, 1 + second] - table[:, :1]
        order = np.lexsort((expected[0], np.maximum(expected[1:], 0).sum(axis=0)))
        kept = np.concatenate([order[: 2 * len(moves)], rng.choice(order, len(moves))])
        first, second = first[kept], second[kept]
    points = np.vstack([_moved(best.x, moves[first] + moves[second], context), _swaps(best.x, context)])
    return (yield from _first_better(points, best, context))


def _first_better(points: Floats, best: Candidate, context: Context) -> Steps[Candidate]:
    points = np.unique(points[(points != best.x).any(axis=1)], axis=0)
    if not len(points):
        return best
    values = yield points
    if not context.is_smooth(points[0]).any() and not context.is_semicontinuous.any():
        return min(best, Candidate.best_of(points, values))
    # A neighbour that is cheaper but outside may be the one to fit, so the two orders take turns.
    orders = best_first(values.cost, values.violation), np.argsort(values.cost, kind="stable")
    for i in list(dict.fromkeys(np.column_stack(orders).ravel().tolist()))[:MOST_SMOOTHED]:
        end = yield from fitted(points[i], context)
        if end.improves_on(best, context.box):
            return end
    return best


def _moves(x: Floats, context: Context) -> Floats:
    """Return each possible move as a row of changes in place. A semi-continuous variable goes on or off."""
    box, places = context.box, context.box.places(x)
    steps = context.is_discrete & box.discrete
    toggles = np.where(x == 0, on_level(x, box), -x) * context.is_semicontinuous
    down, up = steps & (places > box.places(box.lower)), steps & (places < box.places(box.upper))
    moves = np.vstack([np.diag(-1.0 * down), np.diag(1.0 * up), np.diag(toggles)])
    return moves[moves.any(axis=1)]


def _moved(x: Floats, moves: Floats, context: Context) -> Floats:
    box = context.box
    return np.clip(box.from_places(box.places(x) + moves), box.lower, box.upper)


def _swaps(x: Floats, context: Context) -> Floats:
    box, which = context.box, np.flatnonzero(context.is_discrete)
    first, second = (which[each] for each in np.triu_indices(len(which), 1))
    is_alike = (box.lower[first] == box.lower[second]) & (box.upper[first] == box.upper[second])
    pairs = np.flatnonzero(is_alike & (x[first] != x[second]))
    pairs = context.rng.permutation(pairs)[: max(FEW_PAIRS, 2 * len(which))]
    points, rows = np.tile(x, (len(pairs), 1)), np.arange(len(pairs))
    points[rows, first[pairs]], points[rows, second[pairs]] = x[second[pairs]], x[first[pairs]]
    return box.snap(points)
