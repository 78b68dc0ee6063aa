"""A smooth step descends from one point to the nearest optimum, moving only continuous variables."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from chtcore.search.auto.ask_tell_thread import AskTellThread
from chtcore.search.auto.candidate import SAME_PLACE, Candidate
from chtcore.search.auto.context import Context
from chtcore.search.auto.lagrangian import run_lagrangian
from chtcore.search.auto.normalised import Normalised
from chtcore.search.auto.scaled_problem import Ask, NoGradient, ScaledProblem
from chtcore.search.auto.slsqp import run_slsqp
from chtcore.search.optimiser import Steps

PASSES, QUICK_PASSES = 8, 2
MOST_FOR_SLSQP = 200  # variables; its work grows with their cube
MARGIN = 1e-11  # a method ends on either side of a limit, so it aims this share of a size inside
MARGIN_GROWTH = 30  # after a pass that ends outside all the same


def smooth_step(start: Candidate, context: Context, is_quick: bool = False) -> Steps[Candidate]:
    """Return the best point that was evaluated on the way. A quick step serves to judge a discrete move."""
    if start.cost == math.inf or not context.is_smooth(start.x).any():
        return start
    ends = [start]
    with AskTellThread.running(lambda ask: ends.append(_descend(start, context, ask, is_quick))) as search:
        for request in search.requests():
            # The user's jac, like their other functions, is called on their own thread.
            search.answer(request() if callable(request) else (yield request))
    return ends[-1]


def _descend(start: Candidate, context: Context, ask: Ask, is_quick: bool) -> Candidate:
    with np.errstate(all="ignore"):
        scaled = ScaledProblem(start, context, ask)
        with suppress(NoGradient):
            _passes(scaled, is_quick)
        return scaled.end()


def _passes(scaled: ScaledProblem, is_quick: bool) -> None:
    """Scales that are taken far from the optimum can end a pass early, so each pass takes them afresh."""
    method: Callable[[Normalised], None] = run_slsqp if len(scaled.x) <= MOST_FOR_SLSQP else run_lagrangian
    margin, idle = MARGIN, 0
    for i in range(QUICK_PASSES if is_quick else PASSES):
        before, x = scaled.best, scaled.x
        # Logarithms suit products, but flatten a sum's small terms. So passes take turns.
        scaled.centre(is_first=i == 0, logarithmic=i % 2 == 0)
        if i == 0 and not is_quick:
            scaled.check_precision()
        problem = Normalised(scaled, margin)
        method(problem)
        is_outside = bool((problem.raw(problem.end)[1:] > 0).any())
        margin *= MARGIN_GROWTH if is_outside else 1.0
        has_moved = (np.abs(scaled.x - x) > SAME_PLACE * scaled.sizes).any()
        idle = 0 if _has_gained(scaled, before) and (has_moved or scaled.best.violation) else idle + 1
        if idle > (scaled.has_logarithms and i < 2) or (is_quick and not scaled.best.violation):
            return


def _has_gained(scaled: ScaledProblem, before: Candidate) -> bool:
    best, noise = scaled.best, scaled.differences.noise
    if best.violation or before.violation:
        return best.violation < 0.9 * before.violation
    return (
        best < before
        and not best.equals_in_value(before)
        and (noise is None or before.cost - best.cost > 3 * noise[0])
    )
