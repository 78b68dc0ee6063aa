"""Run the searches of Trade-offs, and keep their populations and fronts at a number of moments."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from chtcore.problems import Problem
from chtcore.support.arrays import Floats
from chtcore.ui.parts.runs.stepping import Stepper

if TYPE_CHECKING:
    from chtcore.search.front.solve import FrontRun

MOMENTS, EARLY_POINTS = 40, 80  # before its last moment, a front is thinned to this many points


class FrontSnapshot(NamedTuple):
    """Both tables have a point in each row: its variables, and then its objectives."""

    evaluations: int
    members: Floats
    front: Floats


class Search(NamedTuple):
    moments: list[FrontSnapshot]
    warnings: list[str]
    still_moving: bool


def searching(problem: Problem, methods: list[str], budget: int, seed: int) -> Iterator[list[Search] | None]:
    """Run the searches side by side. An item has the next moment of each, and `joined` gathers the items."""
    from chtcore.search.front.solve import FrontRun

    runs = [FrontRun(problem, method, budget, seed) for method in methods]
    steppers = list(map(Stepper, runs))
    for mark in np.linspace(runs[0].optimiser.population, budget, MOMENTS).round().astype(int).tolist():
        for stepper in steppers:
            yield from stepper.advancing(mark)
        yield [_now(problem, run, mark) for run in runs]


def joined(items: Iterable[list[Search] | None]) -> list[Search]:
    return [
        Search([moment for part in parts for moment in part.moments], *parts[-1][1:])
        for parts in zip(*filter(None, items), strict=True)
    ]


def _now(problem: Problem, run: "FrontRun", mark: int) -> Search:
    from chtcore.search.front.archive import thinned

    front, members = run.result(), run.optimiser.members
    assert members is not None
    costs = np.where(problem.maximize, -front.f, front.f).T
    kept = np.arange(len(front)) if run.stopped else thinned(costs, EARLY_POINTS)
    population = np.hstack([problem.box.snap(members.x), run.optimiser.member_values.f])
    moment = FrontSnapshot(mark, population, np.hstack([front.x, front.f])[kept])
    return Search([moment], list(front.warnings), front.still_moving)
