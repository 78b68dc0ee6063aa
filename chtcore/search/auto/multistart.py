"""Take local steps from all over the box, for as long as they may come to agree."""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import replace
from itertools import chain, count

import numpy as np

from chtcore.search.auto.agreement import Agreement
from chtcore.search.auto.batching import side_by_side
from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import SAME_UNDER_NOISE, Context
from chtcore.search.auto.discrete.semicontinuous import find_semicontinuous
from chtcore.search.auto.local.smooth_step import Depth
from chtcore.search.auto.local_step import local_step
from chtcore.search.auto.population.rounds import Rounds
from chtcore.search.auto.sampling import spread_sample
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats

GENERATIONS, GENERATIONS_SHARE = 20, 0.3  # of the population meanwhile, and its share of the evaluations
MOST_TURNS = 8
SAMPLE_SIZE, SCANS = 192, 4


def multistart(
    rounds: Rounds, context: Context, evaluations: Callable[[], int], lacking: Callable[[Floats], list[int]]
) -> Steps[Agreement]:
    """Start from the best member, and then from random points."""
    box, agreement = context.box, Agreement(context, evaluations)
    leader = Candidate.best_member(rounds.members, box).x
    context.is_semicontinuous = yield from find_semicontinuous(leader, box)
    starts = chain([leader], (x for _ in count() for x in spread_sample(SAMPLE_SIZE, context)))
    tasks = (local_step(box.snap(x), context) for x in starts)
    first, generations = evaluations(), 0
    # Without threads, a step runs to its end at once. Several in one batch would keep Stop waiting.
    steps = side_by_side(tasks, agreement.is_enough, lacking, context.evaluate is not None)
    with closing(steps), suppress(StopIteration):
        points = next(steps)
        while True:
            points = steps.send((yield points))
            is_due = (generations + 1) * len(rounds.members) <= GENERATIONS_SHARE * (evaluations() - first)
            if is_due and agreement.steps and generations < GENERATIONS:
                generations += 1
                yield from rounds.generation()
    if agreement.is_convincing:
        agreement.is_convincing = yield from _is_unbeaten(Candidate.best_member(rounds.members, box), context)
    is_smooth = not (context.has_coarse_values or context.is_discrete.any())
    if agreement.is_convincing and not agreement.is_ample and is_smooth:
        agreement.is_convincing = not (yield from _is_multimodal(context))
    return agreement


def _is_multimodal(context: Context) -> Steps[bool]:
    """Return whether f rises and falls again and again along a line.

    A few starts can all come down one funnel of such an f, and miss a better optimum beside their end.
    """
    ends = spread_sample(2, context)
    shares = np.sort(context.rng.random((SAMPLE_SIZE, 1)), axis=0)
    cost = (yield np.clip(ends[0] + shares * (ends[1] - ends[0]), *np.sort(ends, axis=0))).cost
    rises = np.diff(cost := cost[cost < np.inf])
    signs = np.sign(rises[np.abs(rises) > 1e-9 * np.abs(cost[1:])])
    return bool(np.count_nonzero(np.diff(signs)) > MOST_TURNS)


def _is_unbeaten(leader: Candidate, context: Context) -> Steps[bool]:
    """Return whether neither the population nor a random scan beats the steps' best point.

    A narrow well, or a hole in the constraints, can lie beside every path of descent.
    """
    assert context.best_step is not None
    yield from local_step(context.best_step.x, context, Depth.FULL)
    best, rival = context.best_step, leader
    for _ in range(SCANS):
        rival = min(rival, (yield from evaluated(context.box.snap(spread_sample(SAMPLE_SIZE, context)))))
    if replace(rival, cost=rival.cost + SAME_UNDER_NOISE * best.noise).improves_on(best, context.box):
        yield from local_step(rival.x, context)
        return False
    return True
