"""Play runs on their maps."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chtcore.figures.chart import Chart, Trace
from chtcore.search.lockstep import MEMBERS
from chtcore.support.arrays import Floats, Ints
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame, Player
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.parts.map.bare import designs, label, mark, star
from chtcore.ui.parts.map.magnifier import magnifier, reach_to_show
from chtcore.ui.parts.runs.ending import ON_STAR, UNDER_STAR
from chtcore.ui.parts.runs.exercises import MapProblem, on_map
from chtcore.ui.parts.runs.outcome import MOMENTS, MapRun, wins
from chtcore.ui.parts.runs.player import brief_player
from chtcore.ui.parts.words.phrases import Words

FOOTPRINT = 0.008  # places closer than this share of the map leave one footprint between them

Marks = Mapping[str, Sequence[Trace]]  # by each chart's role


@dataclass(frozen=True)
class Track:
    """A run on its map. The designs leave footprints, so that one picture shows the way that they came.

    The star is magnified as the designs close in on it. With a `magnified` reach, that much always is.
    """

    exercise: MapProblem
    run: MapRun
    words: Words | None  # to name the run's ending
    role: str = "map"
    hue: str = "pi"
    star_size: float = 19
    crop: float = 0.0  # the share that its chart cuts from the left and the bottom
    magnified: float | None = None
    may_magnify: bool = True

    @cached_property
    def _footprints(self) -> tuple[Floats, Ints]:
        """The places that were visited, in order, and the moment at which each was first."""
        places = self.run.places[: self.run.last_moment + 1].reshape(-1, 2)
        firsts = np.sort(np.unique(np.rint(places / FOOTPRINT) @ [1, 1j], return_index=True)[1])
        return places[firsts], firsts // MEMBERS

    def _reach(self, places: Floats, has_ended: bool) -> float | None:
        """Return how far from the star to magnify these designs, if at all."""
        distances = np.hypot(*(places - on_map(self.exercise, self.exercise.optimum)).T)
        if self.words is None or not (has_ended or np.median(distances) < UNDER_STAR):
            return self.magnified
        reach = reach_to_show(self.exercise, places)
        if reach and self.run.is_won:  # magnified any further, its designs would seem to be scattered
            return max(reach, self.magnified or ON_STAR / 2)
        return reach or self.magnified

    def view(self, chart: Chart, style: str = "map") -> ChartView:
        footprints = designs(self._footprints[0], self.hue, 0.17, 6)
        footprints["marker"]["line"]["width"] = 0
        return ChartView(chart, style, marks=[footprints], bare=True, role=self.role, name=self.role)

    def still(self, chart: Chart) -> ChartView:
        """Show the first designs, before any judge has seen them."""
        return ChartView(chart, "map", marks=self.state(0).marks, bare=True, name=f"still {self.role}")

    def state(self, moment: int) -> ChartState:
        run, goal = self.run, on_map(self.exercise, self.exercise.optimum)
        places = run.places[min(moment, run.last_moment)]
        marks = [designs(places, self.hue), star(goal, self.star_size)]
        has_ended = moment >= run.last_moment and self.words is not None
        if self.may_magnify and (reach := self._reach(places, has_ended)):
            marks += magnifier(self.exercise, places, reach, self.hue, self.crop)
        if has_ended and self.words:
            marks += self._ending(places, goal, self.words(f"mark_{run.kind}"))
        return ChartState(marks, glides=True, trail=int((self._footprints[1] <= moment).sum()))

    def _ending(self, places: Floats, goal: Floats, text: str) -> list[Trace]:
        """Ring the optimum after a win, or else a design that is far from it, and name the ending there."""
        far_out = places[np.argsort(np.hypot(*(places - goal).T))[MEMBERS * 9 // 10]]
        place, hue = (goal, "feasible") if self.run.is_won else (far_out, "violation")
        gap, position = 42, "middle left" if place[0] > 0.55 + self.crop / 2 else "middle right"
        if place[1] < 0.05:
            gap, position = 96, "top center"
        elif place[1] > 0.95 or self.run.kind == "island":  # beside it, the text could be another island's
            gap, position = 96, "bottom center"
        return [mark(place, hue, "circle-open", 36), label(place, text, hue, gap, position)]


def run_player(
    page: Page,
    words: Words,
    identity: object,
    tracks: Sequence[Track],
    beside: Callable[[int], Marks] = lambda _: {},
    ending: Node | None = None,
    is_dragged: bool = False,
    loops: bool = False,
) -> Player:
    """Play until the last of these runs has ended. The `ending` then fills the box of that role.

    `beside` gives the marks of other charts at each moment.
    """
    last, rounds = max((each.run.last_moment, each.run.rounds) for each in tracks)

    def frame(moment: int) -> Frame:
        charts = {each.role: each.state(moment) for each in tracks}
        charts |= {role: ChartState(traces, glides=True) for role, traces in beside(moment).items()}
        clock = words("round", round=min(MOMENTS[moment], rounds))
        return Frame(clock, charts, {"ending": ending} if ending and moment == last else {})

    return brief_player(page, words, identity, frame, last + 1, is_dragged=is_dragged, loops=loops)


def ending_box() -> Node:
    return nodes.Panel([], "ending", is_live=True, role="ending")


def tally(words: Words, outcomes: Sequence[MapRun], text: str = "") -> Node:
    count = wins(outcomes)
    return tally_of(count, len(outcomes), text or words("tally", wins=count, runs=len(outcomes)))


def tally_of(count: int, runs: int, text: str) -> Node:
    """Show a mark for each run, filled for the `count` that found the optimum."""
    marks = [nodes.Panel([], "won" if i < count else "", "i") for i in range(runs)]
    return nodes.box("tally", nodes.Panel(marks, "marks"), nodes.prose(text))
