"""Run the paper's differential evolution at a given slope, and play it on the surface and in the cloud.

Frames address charts by the roles "surface" and "cloud", and the box "moment".
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from chtcore.figures.chart import Chart
from chtcore.figures.palette import Style
from chtcore.handlers import Pi
from chtcore.method import Schedule
from chtcore.problems import Problem
from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import ChartState, Frame, Player
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Whole
from chtcore.ui.parts.map.population import member_dots
from chtcore.ui.parts.map.surface import Surface, points_on
from chtcore.ui.parts.runs.player import digest, player
from chtcore.ui.parts.runs.stepping import Stepper

FRAMES, POPULATION = 120, 40
FRAME = Whole("frame", "Frame", FRAMES, 0, FRAMES)  # the default is the end
MEMBER = Style("member", "circle", "solid")


class Members(NamedTuple):
    evaluations: int
    slope: float
    x: Floats
    cost: Floats
    violation: Floats


@dataclass(eq=False)
class SurfaceRun:
    """The slope falls from `first_slope` to `last_slope` as (1 − t/T)², and holds if they are equal."""

    problem: Problem
    identity: str
    first_slope: float
    last_slope: float
    budget: int
    seed: int = 1
    moments: list[Members] = field(default_factory=list, repr=False)

    @property
    def id(self) -> str:
        return digest(self)

    def recording(self) -> Generator["SurfaceRun | None", None, None]:
        """Take the run to its end in steps, and then yield it."""
        from chtcore.search import DifferentialEvolution
        from chtcore.search.run.loop import Run

        handler = Pi(Schedule(xi_min=self.last_slope / self.first_slope, p=2), 1.0, self.first_slope)
        optimiser = DifferentialEvolution(handler, POPULATION)
        run = Run(self.problem, optimiser, self.budget, self.seed)
        stepper = Stepper(run)
        for mark in np.unique(np.linspace(1, self.budget // POPULATION, FRAMES).round()).tolist():
            yield from stepper.advancing(int(mark) * POPULATION)
            members = optimiser.members
            assert members is not None
            points = self.problem.box.snap(members.x.copy())
            self.moments.append(
                Members(run.evaluations, handler.slope, points, members.cost.copy(), members.violation.copy())
            )
        yield self

    def player(
        self, page: Page, variant: str, frame: Callable[[int], Frame], autoplay: bool = False
    ) -> Player:
        """Make a player that shows the last frame at once, and is sent the others only when it needs them."""
        if not self.moments:
            return player(page, (self.id, variant, "waiting"), frame, 0, FRAME, expected=FRAMES)
        made = player(page, (self.id, variant), frame, len(self.moments), FRAME, is_lazy=not autoplay)
        return replace(made, autoplay=autoplay)

    def clock(self, index: int) -> str:
        return f"{self.moments[index].evaluations:,} of {self.budget:,} evaluations"


def recorded(page: Page, *fresh: SurfaceRun) -> list[SurfaceRun]:
    """Return the finished runs, or runs with no moments. Their job goes on until their player is paused."""
    job = page.job([run.id for run in fresh], lambda: chain.from_iterable(run.recording() for run in fresh))
    if job.done:
        return job.items
    if not page.held("paused"):
        page.ask_again()
    return [replace(run, moments=[]) for run in fresh]


def on_surface(surface: Surface, points: Floats, figure: Chart | None, is_solid: bool = False) -> ChartState:
    """Return the state of a surface's chart, flat or solid, with members at these points."""
    if is_solid:
        return ChartState([points_on(surface, points, MEMBER.hue, 4.5)], figure, glides=True)
    return ChartState([member_dots(surface.landscape, points, MEMBER)], figure, glides=True)
