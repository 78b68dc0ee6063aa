"""Build the scene of a step that is about two designs of the cabin, from a short description of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from chtcore.figures.chart import lines, tagged
from chtcore.figures.landscape import ring_with_label, with_other_key
from chtcore.figures.palette import colour
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number
from chtcore.ui.pages.lesson.cabin_state import CRITICAL, CabinState
from chtcore.ui.pages.lesson.scene import Scene, is_revealed, is_untouched
from chtcore.ui.parts.map.cabin import CABIN, MAP, cabin_map, diagonal_chart, violation_line
from chtcore.ui.parts.map.cabin_designs import F_RANGE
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
        """Return the state that an answer moves to. An answer that has no move stands for the right one."""
        if answer is not None and answer not in self.moves and self.correct:
            answer = self.correct(self.start)
        return replace(self.start, **self.moves.get(answer or "", {}))

    def scene(self, page: Page) -> Scene:
        default = self.state_after(page.params.get(ANSWER))
        sliders = [replace(SETTINGS[name], default=getattr(default, name)) for name in self.sliders]
        designs = default.designs.read(page)
        changes: dict[str, Any] = {each.name: page[each] for each in sliders}
        state = replace(default, a=designs.place[:2], b=designs.place[2:], **changes)
        figures = [self._figure(name, state, is_revealed(page)) for name in self.figures]
        if self.layers:
            # On a projector, the colour under the dot would answer the question for the class.
            hides_winner = self.asks_winner and page.is_presenting and is_untouched(page)
            layers = replace(self.layers, shading="") if hides_winner else self.layers
            figures.append(self._plane(state, layers))
        cards = [designs.card(i, self.has_limit) for i in range(self.designs)]
        controls = [nodes.box("designs", *cards) if cards else None, *page.each(*sliders)]
        correct = self.correct(self.start) if self.correct else None
        resets = [*designs.names, *self.sliders]
        asked = self.start.values()
        answered = default.values()
        return Scene(figures, controls, state.values(), correct, resets, asked, answered)

    def _figure(self, name: str, state: CabinState, is_answered: bool) -> Node:
        if name == "diagonal":
            return ChartView(diagonal_chart(state.grid.slope), "large", painted=True)
        if name == "cloud":
            chart = cloud_chart(_cloud(), state.grid.slope, ("cost f (€)", "violation ϑ (W)"), is_answered)
            return ChartView(chart, "large", painted=True)
        chart = cabin_map(self.has_limit, self.has_optimum)
        marks = []
        if self.technique and is_answered:
            chart = with_other_key(chart, WINNERS_KEY | {"name": "A would win here"})
            marks.append(state.designs.winners(state.handler(self.technique)))
        if self.technique == "epsilon":
            level = lines([violation_line(state.level)], colour("epsilon"), 2.5, "dash")
            marks.append(tagged(level, "epsilon"))
        if self.technique in ("penalty", "epsilon") and is_answered:
            end = MAP.points[state.best_index(self.technique)]
            marks += ring_with_label(end, "the search ends here", 38, "top right", gap=34)
        return state.designs.chart(chart, "large square", marks, self.designs)

    def _plane(self, state: CabinState, layers: CabinLayers) -> Node:
        plane = CabinPlane(state.grid, layers)
        handles = []
        if "cut" in self.sliders:
            label = f"Large begins at {state.cut:g} euros"
            ends = (SETTINGS["cut"].low, SETTINGS["cut"].high)
            handles.append(Handle(("cut", ""), (state.cut, plane.top / 2), label, "↔", "cost", ends))
        chart = plane.chart(state.guessed.slope if "fhat" in self.sliders else None)
        marks = plane.marks(state.designs.y, state.designs.z(shifted=bool(layers.bands)))
        return ChartView(chart, "large square main", handles=handles, marks=marks, painted=True)


@cache
def _cloud() -> Cloud:
    assert CABIN.best_x is not None
    return Cloud.around(CABIN, CABIN.best_x, CRITICAL)
