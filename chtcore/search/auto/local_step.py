"""The local step: a descent from one point, by gradients and by discrete moves."""

import math

from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.auto.discrete.linear_step import linear_step
from chtcore.search.auto.discrete.neighbours import pair_moves, single_moves
from chtcore.search.auto.local.smooth_step import Depth, smooth_step
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats

MOST_MOVES = 100  # and two more for each variable


def local_step(x: Floats, context: Context, depth: Depth = Depth.USUAL) -> Steps[tuple[Candidate, Candidate]]:
    """Return the point `x`, and the local optimum that it leads to."""
    start = yield from evaluated(x[None])
    end = yield from smooth_step(start, context, depth)
    if context.is_discrete.any() and end.cost < math.inf:
        moved = yield from _discrete_descent(end, context, depth is Depth.FULL)
        if moved is not end:
            end = yield from smooth_step(moved, context, depth)
    context.add_step(end)
    return start, end


def _discrete_descent(best: Candidate, context: Context, is_thorough: bool) -> Steps[Candidate]:
    """Make each kind of move for as long as it gains, until none does."""
    kinds, kind, failures, was_linear = (linear_step, single_moves, pair_moves), 0, 0, False
    for _ in range(MOST_MOVES + 2 * context.box.dim):
        found = yield from kinds[kind](best, context)
        if found is best and was_linear and not is_thorough:  # the model led here, and sees nothing better
            break
        was_linear = False
        if found and found.improves_on(best, context.box):
            best, failures, was_linear, kind = found, 0, kind == 0, min(kind, 1)
        elif (failures := failures + 1) == len(kinds):
            break
        else:
            kind = (kind + 1) % len(kinds)
    return best
