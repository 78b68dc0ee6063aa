"""Build the scene of a step that is about two designs of the cabin, from a short description of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from chtcore.figures.chart import Trace, dots, lines, tagged, words
from chtcore.figures.landscape import winners_mark
from chtcore.figures.lattice import Landscape
from chtcore.figures.palette import colour
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number
from chtcore.ui.pages.lesson.cabin_state import CRITICAL, CabinState
from chtcore.ui.pages.lesson.scene import Scene, is_revealed, is_untouched
from chtcore.ui.parts.map.cabin import CABIN, MAP, cabin_map, diagonal_chart, violation_line
from chtcore.ui.parts.map.cabin_designs import F_RANGE, PLACE_NAMES, Designs
from chtcore.ui.parts.map.cloud import Cloud, cloud_chart
from chtcore.ui.parts.map.pair import WINNERS_KEY
from chtcore.ui.parts.plane.cabin import CabinLayers, CabinPlane
from chtcore.ui.parts.words.questions import ANSWER

Moves = Mapping[str, Mapping[str, Any]]  # for each answer, the fields of the state that it changes

SETTINGS = {
    "xi": Number("xi", "Tolerance ξ", 0, 0.01, 1, 0.01),
    "cut": Number("cut", "“Large” begins at (€)", 0, 10, F_RANGE - 10, 5),
    "price": Number("price", "Price of a watt r (€)", 0, 0.05, 1, 0.05),
    "level": Number("level", "Forgiven ε (W)", 0, 0, 600, 10),
    "fhat": Number("fhat", "f̂ ÷ true value", 0, 0.2, 5, log=True),
    "vhat": Number("vhat", "ϑ̂ ÷ true value", 0, 0.2, 5, log=True),
}
SHADED = Landscape.whole(CABIN, 161)


@dataclass(frozen=True)
class CabinStep:
    """`start` is the state that the question asks about, and `moves` changes it for each answer.

    `correct` works out the right option from `start`. `figures` chooses among "map", "diagonal" and "cloud",
    and `layers` adds the plane. `technique` shades the map by a classic technique's verdicts.
    """

    start: CabinState = field(default_factory=CabinState)
    correct: Callable[[CabinState], str] | None = None
    moves: Moves = field(default_factory=dict)
    layers: CabinLayers | None = None
    sliders: Sequence[str] = ()
    figures: Sequence[str] = ("map",)
    designs: int = 2
    has_limit: bool = True
    has_optimum: bool = True
    technique: str = ""
    asks_winner: bool = False

    def state_after(self, answer: str | None) -> CabinState:
        """Return the state that an answer moves to.

        Any word that is no option's name asks for the right one.
        """
        if answer is not None and answer not in self.moves and self.correct:
            answer = self.correct(self.start)
        return replace(self.start, **self.moves.get(answer or "", {}))

    def scene(self, page: Page) -> Scene:
        default = self.state_after(page.params.get(ANSWER))
        sliders = [replace(SETTINGS[name], default=getattr(default, name)) for name in self.sliders]
        designs = Designs.read(page, default.designs)
        state = replace(default, a=designs.a, b=designs.b, **{each.name: page[each] for each in sliders})
        figures = [self._figure(name, state, is_revealed(page)) for name in self.figures]
        if self.layers:
            # On a projector, the colour under the dot would answer the question for the class.
            hides_winner = self.asks_winner and page.params.get("present") == "1" and is_untouched(page)
            figures.append(
                self._plane(state, replace(self.layers, shading="") if hides_winner else self.layers)
            )
        cards = nodes.box("designs", *designs.cards(self.designs, self.has_limit)) if self.designs else None
        correct = self.correct(self.start) if self.correct else None
        resets = [*PLACE_NAMES, *self.sliders]
        return Scene(
            figures,
            [cards, *page.each(*sliders)],
            state.values(),
            correct,
            resets,
            self.start.values(),
            default.values(),
        )

    def _figure(self, name: str, state: CabinState, is_answered: bool) -> Node:
        if name == "diagonal":
            return ChartView(diagonal_chart(state.grid.slope), "large", painted=True)
        if name == "cloud":
            chart = cloud_chart(
                _cloud(), state.grid.slope, ("cost f (€)", "violation ϑ (W)"), critical=is_answered
            )
            return ChartView(chart, "large", painted=True)
        chart = cabin_map(self.has_limit, self.has_optimum)
        marks = self._technique_marks(state, is_answered)
        if self.technique and is_answered:
            chart = replace(chart, traces=[*chart.traces, WINNERS_KEY | {"name": "A would win here"}])
        return state.designs.map_view(chart, "large square", self.designs, marks)

    def _technique_marks(self, state: CabinState, is_answered: bool) -> list[Trace]:
        marks = []
        if self.technique and is_answered:
            values = SHADED.values
            marks.append(
                winners_mark(
                    SHADED,
                    state.handler(self.technique).win_chance(
                        values.cost, values.violation, *state.designs.duel[2:]
                    ),
                )
            )
        if self.technique == "epsilon":
            marks.append(
                tagged(lines([violation_line(state.level)], colour("epsilon"), 2.5, "dash"), "epsilon")
            )
        if self.technique in ("penalty", "epsilon") and is_answered:
            a, b = MAP.points[state.favourite(self.technique)].tolist()
            marks.append(tagged(dots([a], [b], colour("differs"), "circle-open", 38), "differs"))
            marks.append(
                words(
                    [(a, b, "the search ends here")],
                    colour("differs"),
                    14,
                    "top right",
                    gap=34,
                    outlined=True,
                )
            )
        return marks

    def _plane(self, state: CabinState, layers: CabinLayers) -> Node:
        handles = []
        if "cut" in self.sliders:
            ends, height = (SETTINGS["cut"].low, SETTINGS["cut"].high), CabinPlane(state.grid, layers).top / 2
            handles.append(
                Handle(
                    ("cut", ""),
                    (state.cut, height),
                    f"Large begins at {state.cut:g} euros",
                    "↔",
                    "cost",
                    ends,
                )
            )
        guessed = state.guessed.slope if "fhat" in self.sliders else None
        return state.designs.plane_view(state.grid, layers, "large square main", handles, guessed)


@cache
def _cloud() -> Cloud:
    assert CABIN.best_x is not None
    return Cloud.around(CABIN, CABIN.best_x, CRITICAL)
