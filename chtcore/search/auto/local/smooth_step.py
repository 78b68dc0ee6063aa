"""The smooth step: a descent to the nearest optimum, which moves only continuous variables."""

import math
from contextlib import suppress
from enum import Enum

import numpy as np

from chtcore.search.auto.candidate import SAME_PLACE, Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.auto.local.ask_tell_thread import Ask, on_a_thread
from chtcore.search.auto.local.lagrangian import run_lagrangian
from chtcore.search.auto.local.normalised import Normalised
from chtcore.search.auto.local.refinement import refine
from chtcore.search.auto.local.scaled_problem import NoGradient, ScaledProblem
from chtcore.search.auto.local.slsqp import run_slsqp
from chtcore.search.auto.local.sqp import run_sqp
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats
from chtcore.support.packages import is_installed

PASSES, QUICK_PASSES = 8, 2
ITERATIONS, QUICK_ITERATIONS = 40, 10  # in a pass, and two more for each variable
FEWEST_REFINEMENTS, BRIEF_REFINEMENTS = 20, 200
FITS = 2  # for one choice of discrete values
MOST_FOR_SLSQP = 200  # variables; its work grows with their cube
MARGIN = 1e-11  # a method ends on either side of a limit, so it aims this share of a size inside
NEAR = 1e-4  # a pass that ends this close outside is projected onto its limits
DIVERGED = 10  # times as far outside as the pass began
REACH_FACTOR, REACH_GROWTH, LEAST_REACH = 10, 2, 2e-3  # of a move limit, as a share of a size
MARGIN_GROWTH = 30  # after a pass that ends outside all the same


class Depth(Enum):
    QUICK = "enough to judge a discrete move"
    BRIEF = "as usual, but with a short refinement, since a population is waiting"
    USUAL = "enough to tell one optimum from another"
    FULL = "to every digit, even of a variable that is nearly zero"


def smooth_step(start: Candidate, context: Context, depth: Depth = Depth.USUAL) -> Steps[Candidate]:
    """Return the best point that was evaluated on the way."""
    if start.cost == math.inf or not context.is_smooth(start.x).any():
        return start
    if context.evaluate:
        return _descend(start, context, context.evaluate, depth)
    return (yield from on_a_thread(lambda ask: _descend(start, context, ask, depth)))


def fitted(x: Floats, context: Context) -> Steps[Candidate]:
    """Fit the continuous variables to the discrete ones of `x`, unless that has been done often enough."""
    start = yield from evaluated(x[None])
    if not context.is_smooth(x).any():
        return start
    ends = context.fitted.setdefault(context.choices(x), [])
    if len(ends) < FITS:
        ends.append((yield from smooth_step(start, context, Depth.QUICK)))
    return min(start, *ends)


def _descend(start: Candidate, context: Context, ask: Ask, depth: Depth) -> Candidate:
    with np.errstate(all="ignore"):
        scaled = ScaledProblem(start, context, ask)
        with suppress(NoGradient):
            _passes(scaled, depth)
            if _is_worth_refining(scaled, context, depth):
                most = max(context.refinements, FEWEST_REFINEMENTS)
                most = min(most, BRIEF_REFINEMENTS) if depth is Depth.BRIEF else most
                context.refinements -= refine(scaled, most)
        return scaled.end()


def _is_worth_refining(scaled: ScaledProblem, context: Context, depth: Depth) -> bool:
    best, known = scaled.best, context.best_step
    if depth is Depth.QUICK or best.violation or len(scaled.x) > MOST_FOR_SLSQP:
        return False
    is_best = not known or best.improves_on(known, context.box)
    is_final = depth is Depth.FULL and known is not None and context.are_alike(best, known)
    return scaled.differences.noise is None and (is_best or is_final)


def _passes(scaled: ScaledProblem, depth: Depth) -> None:
    """Scales that are taken far from the optimum can end a pass early, so each pass takes them afresh."""
    is_quick, margin, idle, reach = depth is Depth.QUICK, MARGIN, 0, math.inf
    for i in range(QUICK_PASSES if is_quick else PASSES):
        before, x = scaled.best, scaled.x
        scaled.centre(i)
        if i == 0 and not is_quick:
            scaled.check_precision()
        is_exact = i == 0 or (scaled.best.violation > 0 and i % 2 == 0)
        problem = Normalised(scaled, margin, is_exact, reach)
        astray = max(DIVERGED * problem.broken(problem.values(problem.end)), 1.0)
        if len(x) > MOST_FOR_SLSQP:
            run_lagrangian(problem)
        else:
            run_pass = run_slsqp if is_installed("scipy") else run_sqp
            run_pass(problem, (QUICK_ITERATIONS if is_quick else ITERATIONS) + 2 * len(x))
        if not is_quick and reach > LEAST_REACH and problem.broken(problem.values(problem.end)) > astray:
            # The linear model has led far astray, as it does on an exponential. So limit the moves.
            reach = min(reach, 1.0, np.abs(problem.end).max()) / REACH_FACTOR
            scaled.return_to_best()
            continue
        reach *= REACH_GROWTH
        if problem.is_outside(problem.end):
            margin *= MARGIN_GROWTH
            values = problem.values(problem.end)[problem.limits]
            if values.max(initial=0.0) < NEAR:
                problem.values(problem.step_inside(problem.limits[values > -NEAR * 1e-3]))
            # A pass may end where a broken limit has no gradient, as x * y >= 6 has none at the origin.
            if scaled.is_outside and scaled.best < before and not scaled.best.violation:
                scaled.return_to_best()
        sizes = scaled.sizes if depth is Depth.FULL else scaled.coarse_sizes
        has_moved = (np.abs(scaled.x - x) > SAME_PLACE * sizes).any()
        idle = 0 if _has_gained(scaled, before) and (has_moved or scaled.best.violation) else idle + 1
        if idle and scaled.best is before and not before.violation:
            scaled.return_to_best()
        has_other_view = scaled.has_logarithms or (scaled.equality_count > 0 and i == 0)
        if depth is Depth.FULL and scaled.has_small_values and i < 2:
            idle = 0
        if idle > (1 if has_other_view else 0) or (is_quick and (idle or not scaled.best.violation)):
            return


def _has_gained(scaled: ScaledProblem, before: Candidate) -> bool:
    best, noise = scaled.best, scaled.differences.noise
    if best.violation or before.violation:
        return best.violation < 0.9 * before.violation
    is_better = best < before and not best.equals_in_value(before)
    return is_better and (noise is None or before.cost - best.cost > 3 * noise[0])
