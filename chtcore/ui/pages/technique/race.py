"""Race the reader's technique against others: the paper's DE, on the same problems and the same seeds."""

from collections.abc import Iterator, Sequence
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
    "critical": "critical",
    "critical-penalty": "critical-penalty",
}
RUNS, BUDGET = 12, 8000


class Heat(NamedTuple):
    """One run to be made. `method` is a name that `minimize` takes."""

    method: str
    problem: str
    seed: int
    budget: int


class Finish(NamedTuple):
    """`evaluations` is None if the run failed. A typed technique counts the points without a score."""

    evaluations: int | None
    judged: int = 0
    undefined: int = 0


def heats(methods: Sequence[str], runs: int, budget: int) -> list[Heat]:
    """They go seed after seed, so that a race which is under way is balanced."""
    return [Heat(m, name, seed, budget) for seed in range(1, runs + 1) for name in PROBLEMS for m in methods]


def running(wanted: Sequence[Heat]) -> Iterator[tuple[Heat, Finish] | None]:
    from chtcore.search.run.loop import Run

    for heat in wanted:
        problem = get_problem(heat.problem)
        run = Run(problem, heat.method, heat.budget, heat.seed, success_level(problem))
        yield from Stepper(run).advancing(heat.budget)
        handler = run.handler
        counts = (handler.judged, handler.undefined) if isinstance(handler, TypedHandler) else ()
        yield heat, Finish(run.reached_after, *counts)
