"""Play runs on their maps."""

import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chtcore.figures.chart import Chart, Trace
from chtcore.search.lockstep import MEMBERS
from chtcore.support.arrays import Floats, Ints
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import Brief, ChartState, ChartView, Frame, Player
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.parts.map.bare import designs, label, mark, on_map, star
from chtcore.ui.parts.map.magnifier import magnifier, reach_to_show
from chtcore.ui.parts.runs.ending import ON_STAR, UNDER_STAR
from chtcore.ui.parts.runs.exercises import Exercise
from chtcore.ui.parts.runs.outcome import MOMENTS, MapRun, wins
from chtcore.ui.parts.words.phrases import Words

RATE = 8  # moments a second
FOOTPRINT = 0.008  # of the map; places closer than this leave only one
REST = 0.7  # seconds for which a dragged setting must stand before its run is replayed

Marks = Mapping[str, Sequence[Trace]]  # by each chart's role


@dataclass(frozen=True)
class Track:
    """A run on its map. The designs leave footprints, so that one picture shows the way that they came.

    The star is magnified as the designs close in on it. With a `magnified` reach, that much always is.
    """

    exercise: Exercise
    run: MapRun
    words: Words | None  # to name the run's ending
    role: str = "map"
    hue: str = "pi"
    star_size: float = 19
    crop: float = 0.0  # as its chart's
    magnified: float | None = None

    @cached_property
    def _footprints(self) -> tuple[Floats, Ints]:
        """The places that were visited, in order, and the moment at which each was first."""
        places = self.run.places[: self.run.last_moment + 1].reshape(-1, 2)
        firsts = np.sort(np.unique(np.rint(places / FOOTPRINT) @ [1, 1j], return_index=True)[1])
        return places[firsts], firsts // MEMBERS

    def _reach(self, places: Floats, has_ended: bool) -> float | None:
        """Return how far from the star to magnify these designs, if at all."""
        has_gathered = (
            np.median(np.hypot(*(places - on_map(self.exercise, self.exercise.optimum)).T)) < UNDER_STAR
        )
        if self.words is None or not (has_gathered or has_ended):
            return self.magnified
        reach = reach_to_show(self.exercise, places)
        # A win is magnified only so far that its designs still stand together.
        return (
            max(reach, self.magnified or ON_STAR / 2)
            if reach and self.run.is_won
            else reach or self.magnified
        )

    def view(self, chart: Chart) -> ChartView:
        footprints = designs(self._footprints[0], self.hue, 0.17, 6)
        footprints["marker"]["line"]["width"] = 0
        return ChartView(chart, "map", marks=[footprints], bare=True, role=self.role, name=self.role)

    def still(self, chart: Chart) -> ChartView:
        """Show the first designs, before any judge has seen them."""
        return ChartView(chart, "map", marks=self.state(0).marks, bare=True, name=f"still {self.role}")

    def state(self, moment: int) -> ChartState:
        run, goal = self.run, on_map(self.exercise, self.exercise.optimum)
        places = run.places[min(moment, run.last_moment)]
        marks = [designs(places, self.hue), star(goal, self.star_size)]
        has_ended = moment >= run.last_moment and self.words is not None
        if reach := self._reach(places, has_ended):
            marks += magnifier(self.exercise, places, reach, self.hue, max(self.crop, 0))
        if has_ended and self.words:
            hue = "feasible" if run.is_won else "violation"
            far_out = places[np.argsort(np.hypot(*(places - goal).T))[MEMBERS * 9 // 10]]
            place = goal if run.is_won else far_out
            side = "left" if place[0] > 0.55 + self.crop / 2 else "right"
            is_under = place[1] > 0.95 or run.kind == "island"  # where it cannot seem to name another island
            position = "top center" if place[1] < 0.05 else "bottom center" if is_under else ""
            ending = label(
                place,
                self.words(f"mark_{run.kind}"),
                hue,
                96 if position else 42,
                position or f"middle {side}",
            )
            marks += [mark(place, hue, "circle-open", 36), ending]
        return ChartState(marks, glides=True, trail=int((self._footprints[1] <= moment).sum()))


def player(
    page: Page,
    words: Words,
    identity: object,
    frame: Callable[[int], Frame],
    count: int,
    rate: float = RATE,
    is_dragged: bool = False,
    loops: bool = False,
) -> Player:
    """Play at once. While a setting `is_dragged`, a reply carries only the end."""
    name = f"{zlib.crc32(repr((words.section, identity)).encode()):08x}"
    first = page.frames_held(name)
    frames = [] if is_dragged and first is None else [frame(i) for i in range(first or 0, count)]
    labels = {each: words(each.lower()) for each in ("Play", "Pause", "Replay", "Moment")}
    brief = Brief(labels, rate, REST * is_dragged, loops)
    return Player(
        name, "", first or 0, frames, count, count, "", frame(count - 1), autoplay=True, brief=brief
    )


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

    return player(page, words, identity, frame, last + 1, is_dragged=is_dragged, loops=loops)


def ending_box() -> Node:
    return nodes.Panel([], "ending", is_live=True, role="ending")


def tally(words: Words, outcomes: Sequence[MapRun], text: str = "") -> Node:
    """Show a mark for each run, filled if it found the star, and say how many did."""
    count = wins(outcomes)
    marks = [nodes.Panel([], "won" if i < count else "", "i") for i in range(len(outcomes))]
    text = text or words("tally", wins=count, runs=len(outcomes))
    return nodes.box("tally", nodes.Panel(marks, "marks"), nodes.prose(text))
