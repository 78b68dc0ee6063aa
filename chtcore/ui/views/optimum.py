"""Locate a problem's optimum for a page, and find its critical slope there."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property

from chtcore.arrays import Floats
from chtcore.checks import InputError
from chtcore.figures.cloud import Cloud
from chtcore.method import CriticalSlope, critical_slope
from chtcore.problems import Problem
from chtcore.ui.kit.page import Page
from chtcore.ui.views.runs import finishing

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


class OptimumFinder:
    """Keep one reader's optimum of one problem. `found` is None until it is known."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.found = None if problem.best_x is None else Optimum.at(problem, problem.best_x)

    @classmethod
    def of(cls, page: Page, problem: Problem, identity: str) -> "OptimumFinder":
        if (page.kept("optimum") or (None,))[0] != identity:
            page.keep("optimum", (identity, cls(problem)))
        return page.kept("optimum")[1]

    def locating(self) -> Generator[None, None, Optimum]:
        """Search in steps, if that has not been done. A best known f serves only to stop the search."""
        from chtcore.search.run import Run

        if self.found is None:
            problem, best = self._problem, self._problem.best_f
            target = None if best is None else best + PRECISION * max(abs(best), 1)
            result = yield from finishing(
                Run(problem, "auto", BUDGET if best is None else BUDGET_WITH_TARGET, 1, target)
            )
            self.found = Optimum.at(problem, result.x)
        return self.found
