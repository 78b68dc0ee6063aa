"""Race the reader's technique against others: the paper's DE, on the same problems and the same seeds."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from chtcore.handlers import TypedHandler
from chtcore.problems import get_problem
from chtcore.study.tasks import success_level
from chtcore.ui.parts.choosing.techniques import LABELS
from chtcore.ui.parts.runs.stepping import Stepper

PROBLEMS = {  # The last needs a price above 1,200, and the others are slow at such a price.
    "boundary": "The disc",
    "ring": "The equality",
    "islands": "The islands",
    "G06": "The crescent",
}
RIVALS = LABELS | {
    "epsilon-equalities": "ε level, equalities only",
    "ranks": "Ranks",
    "critical": "critical",
    "critical-penalty": "critical-penalty",
}
RUNS, BUDGET = 12, 8000


class PlannedRun(NamedTuple):
    """`method` is a name that `minimize` takes."""

    method: str
    problem: str
    seed: int
    budget: int


class RunOutcome(NamedTuple):
    """`evaluations` is None if the run failed. A typed technique counts the points without a score."""

    evaluations: int | None
    judged: int = 0
    undefined: int = 0


def planned_runs(methods: Sequence[str], runs: int, budget: int) -> list[PlannedRun]:
    """They go seed after seed, so that a race which is under way is balanced."""
    order = product(range(1, runs + 1), PROBLEMS, methods)
    return [PlannedRun(method, problem, seed, budget) for seed, problem, method in order]


def running(wanted: Sequence[PlannedRun]) -> Iterator[tuple[PlannedRun, RunOutcome] | None]:
    from chtcore.search.run.loop import Run

    for planned in wanted:
        problem = get_problem(planned.problem)
        run = Run(problem, planned.method, planned.budget, planned.seed, success_level(problem))
        yield from Stepper(run).advancing(planned.budget)
        handler = run.handler
        counts = (handler.judged, handler.undefined) if isinstance(handler, TypedHandler) else ()
        yield planned, RunOutcome(run.reached_after, *counts)
