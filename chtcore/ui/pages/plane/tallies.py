"""Count the seeds on which each grid finds the optimum."""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from chtcore.problems import Problem
from chtcore.search.lockstep import tally
from chtcore.study.plan import SUCCESS_MARGIN
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.parts.choosing.problems import Chosen
from chtcore.ui.parts.runs.known_optima import find_optimum
from chtcore.ui.parts.runs.outcome import SEEDS

MOST_VARIABLES, BATCH, MOST_TALLIES = 30, 5, 2000

Tallies = dict[str, Floats]  # for each method, the generation at which each seed succeeded


# A class tries the same few settings, so its readers share what has been worked out.
@lru_cache(16)
def _shared_tallies(code: str) -> Tallies:
    return {}


def generations_for(problem: Problem) -> int:
    return 200 if problem.dim <= 2 else 600


def tallying(problem: Problem, target: float, methods: list[str]) -> Iterator[tuple[str, Floats] | None]:
    """A large problem's seeds go a few at a time, so that the page can answer in between."""
    size = len(SEEDS) if problem.dim <= 2 else BATCH
    for method in methods:
        found = []
        for first in range(0, len(SEEDS), size):
            found.append(tally(problem, method, target, generations_for(problem), SEEDS[first:][:size]))
            yield None
        yield method, np.concatenate(found)


def tallies(page: Page, chosen: Chosen, methods: list[str]) -> tuple[Tallies, Node | None]:
    """Return the tallies that are known, and the status of the work on the others."""
    problem = chosen.problem
    if problem.dim > MOST_VARIABLES:
        raise InputError(f"This page runs up to {MOST_VARIABLES} variables. Choose fewer, or use Run.")
    if len(known := _shared_tallies(chosen.code)) > MOST_TALLIES:
        _shared_tallies.cache_clear()
    missing = [each for each in dict.fromkeys(methods) if each not in known]
    if not missing or not page.has_rested((chosen.code, methods)):
        return known, None
    best = problem.best_f
    if best is None:
        optimum, status = find_optimum(page, problem, chosen.code)
        if optimum is None:
            return known, status
        if (values := problem.evaluate(optimum.x)).violation[0] > 0:
            raise InputError(
                "A search found no feasible point, so no run can succeed. Choose another problem."
            )
        best = values.f.item()
    work = partial(
        tallying, problem, best + (-SUCCESS_MARGIN if problem.maximize else SUCCESS_MARGIN), missing
    )
    if problem.dim <= 2 and len(missing) == 1:  # this is over before a worker could have started
        known.update(filter(None, work()))
        return known, None
    job, status = page.live_job((chosen.code, methods), work)
    known.update(job.items)
    return known, status
