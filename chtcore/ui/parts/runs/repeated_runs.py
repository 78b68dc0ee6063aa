"""Run many seeds of a few settings a piece at a time, and give their medians and spreads."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from chtcore.figures.palette import Style
from chtcore.figures.progress import Series, error
from chtcore.figures.scales import LINEAR_BUDGET
from chtcore.problems import Problem
from chtcore.search import Optimiser
from chtcore.search.run.loop import Run
from chtcore.study.tasks import success_level
from chtcore.support.arrays import Floats
from chtcore.ui.parts.runs.stepping import finishing

MOMENTS = 60


@dataclass(frozen=True)
class RunCurves:
    """One run's error and violation at each of the moments, and when it succeeded."""

    label: str
    error: Floats
    violation: Floats
    solved_after: int | None


def moments(budget: int) -> Floats:
    """Return the evaluations at which a run's curves are sampled, evenly along their axis."""
    spaced = np.linspace if budget <= LINEAR_BUDGET else np.geomspace
    return np.round(spaced(min(40, budget), budget, MOMENTS))


def outcomes(
    problem: Problem,
    builders: Mapping[str, Callable[[], Optimiser]],
    budget: int,
    seeds: int,
    stop_at_success: bool = False,
) -> Iterator[RunCurves | None]:
    """Run seed by seed, so that every setting's curve appears early and then steadies."""
    for seed in range(1, seeds + 1):
        for label, build in builders.items():
            run = Run(problem, build(), budget, seed, success_level(problem), stop_at_success)
            history, solved_after = (yield from finishing(run)).history, run.reached_after
            at = np.maximum(np.searchsorted(history.evaluations, moments(budget), side="right") - 1, 0)
            yield RunCurves(label, error(history.f[at], problem.best_f), history.violation[at], solved_after)


@dataclass(frozen=True)
class Group:
    """A group holds the finished runs of one setting."""

    label: str
    runs: Sequence[RunCurves]
    budget: int

    @property
    def feasible(self) -> float:
        return float(np.mean([run.violation[-1] == 0 for run in self.runs]))

    @property
    def optimal(self) -> float:
        return float(np.mean([run.solved_after is not None for run in self.runs]))

    @property
    def costs(self) -> list[int]:
        """These are the evaluations to success. A failed run counts as the whole budget."""
        return [run.solved_after or self.budget for run in self.runs]

    def series(self, quantity: str, style: Style) -> Series:
        """Return the median, in a band that holds the middle half of the runs."""
        values = [getattr(run, quantity) for run in self.runs]
        low, median, high = np.quantile(values, [0.25, 0.5, 0.75], axis=0, method="nearest")
        return Series(self.label, style, moments(self.budget), median, (low, high))


def groups(found: Sequence[RunCurves], budget: int) -> list[Group]:
    labels = dict.fromkeys(run.label for run in found)
    return [Group(label, [run for run in found if run.label == label], budget) for label in labels]
