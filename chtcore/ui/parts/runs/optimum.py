"""Locate a problem's optimum for a page, and find its critical slope there."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from functools import cached_property

from chtcore.method import CriticalSlope, critical_slope
from chtcore.problems import Problem
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError
from chtcore.ui.parts.map.cloud import Cloud
from chtcore.ui.parts.runs.stepping import best_method, finishing

BUDGET, BUDGET_WITH_TARGET = 40_000, 500_000
PRECISION = 1e-8


@dataclass(frozen=True, eq=False)
class Optimum:
    """`critical` is None if `x` turned out to be no optimum, and then `fault` says why."""

    problem: Problem
    x: Floats
    critical: CriticalSlope | None
    fault: str = ""

    @classmethod
    def at(cls, problem: Problem, x: Floats) -> "Optimum":
        try:
            return cls(problem, x, critical_slope(problem, x))
        except InputError:
            is_feasible = problem.evaluate(x).violation[0] == 0
            found = "a point at which the forces do not balance" if is_feasible else "no feasible point"
            return cls(
                problem,
                x,
                None,
                f"The critical slope is unknown here: a short search for the optimum found {found}.",
            )

    @cached_property
    def cloud(self) -> Cloud:
        assert self.critical is not None
        return Cloud.around(self.problem, self.x, self.critical)


def locating(problem: Problem) -> Generator[None, None, Optimum]:
    """Search in steps, unless the optimum is given. A best known f serves only to stop the search."""
    from chtcore.search.run.loop import Run

    if problem.best_x is not None:
        return Optimum.at(problem, problem.best_x)
    best = problem.best_f
    target = None if best is None else best + PRECISION * max(abs(best), 1)
    result = yield from finishing(
        Run(problem, best_method(), BUDGET if best is None else BUDGET_WITH_TARGET, 1, target)
    )
    return Optimum.at(problem, result.x)


def located(problem: Problem) -> Iterator[Optimum | None]:
    yield (yield from locating(problem))
