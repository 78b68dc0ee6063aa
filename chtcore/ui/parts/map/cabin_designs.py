"""Two designs of the cabin's insulation are the example that Home and the lesson share.

A design is its wall and roof thickness in centimetres. Its cost is in euros, and its violation is the watts
that it loses beyond the legal limit.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chtcore.figures.chart import Chart, Trace
from chtcore.figures.numbers import euros, number
from chtcore.handlers.technique import Duel
from chtcore.method import Grid, theta
from chtcore.problems.teaching import HEAT_LIMIT
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number
from chtcore.ui.parts.map.cabin import CABIN, MAP, cabin_outlines
from chtcore.ui.parts.plane.cabin import CabinLayers, CabinPlane

F_RANGE, V_MAX = MAP.scales
PLACE_NAMES = ("wa", "ra", "wb", "rb")
HUES = {"A": "first", "B": "second"}
WINNERS = {-1: "[A wins]{first}", 0: "[It is a tie]{tie}", 1: "[B wins]{second}"}

Place = tuple[float, float]


def cabin_grid(xi: float, cost_cut: float = F_RANGE / 2) -> Grid:
    return Grid(xi=xi, f_range=F_RANGE, v_max=V_MAX, y_cuts=[cost_cut])


def watts(value: float) -> str:
    return (number(value, 2) if abs(value) < 1 else number(round(value))) + "\u00a0W"


@dataclass(frozen=True)
class Designs:
    """These are design A and design B. Where only A is on show, B is not used."""

    a: Place
    b: Place

    @classmethod
    def read(cls, page: Page, default: "Designs") -> "Designs":
        wa, ra, wb, rb = (page[setting] for setting in default.settings())
        return cls((wa, ra), (wb, rb))

    def settings(self) -> list[Number]:
        labels = [f"{name}'s {part} (cm)" for name in HUES for part in ("walls", "roof")]
        ends = float(CABIN.lower[0]), float(CABIN.upper[0])
        return [Number(*each, *ends) for each in zip(PLACE_NAMES, labels, (*self.a, *self.b), strict=True)]

    @cached_property
    def duel(self) -> Duel:
        values = CABIN.evaluate([self.a, self.b])
        (f1, f2), (v1, v2) = values.cost.round(9).tolist(), values.violation.round(9).tolist()
        return Duel(f1, v1, f2, v2)

    @cached_property
    def heat_losses(self) -> list[float]:
        return (CABIN.evaluate([self.a, self.b]).g[:, 0] + HEAT_LIMIT).tolist()

    @property
    def y(self) -> float:
        return round(self.duel.f1 - self.duel.f2, 9)

    def z(self, shifted: bool = True) -> float:
        violations = np.array(self.duel[1::2])
        first, second = theta(violations, V_MAX) if shifted else violations
        return round(float(first - second), 9)

    def map_view(self, figure: Chart, style: str, count: int = 2, marks: Sequence[Trace] = ()) -> ChartView:
        handles = [
            Handle(
                (PLACE_NAMES[2 * i], PLACE_NAMES[2 * i + 1]),
                place,
                f"Design {name}, with {place[0]:g} cm on the walls and {place[1]:g} cm on the roof",
                name,
                hue,
            )
            for i, (place, (name, hue)) in enumerate(zip((self.a, self.b), HUES.items(), strict=True))
        ]
        return ChartView(figure, style, handles=handles[:count], marks=marks, painted=True)

    def plane_view(
        self,
        grid: Grid,
        layers: CabinLayers,
        style: str,
        handles: Sequence[Handle] = (),
        guessed_slope: float | None = None,
    ) -> ChartView:
        plane = CabinPlane(grid, layers)
        marks = plane.marks(self.y, self.z(shifted=bool(layers.bands)))
        return ChartView(plane.chart(guessed_slope), style, handles=handles, marks=marks, painted=True)

    def cards(self, count: int = 2, has_limit: bool = True) -> list[Node]:
        """Draw each design as a cabin, with its cost and how it stands to the law."""
        costs, violations = self.duel[::2], self.duel[1::2]
        facts = zip(HUES.items(), (self.a, self.b), costs, violations, self.heat_losses, strict=True)
        return [
            _card(name, hue, place, cost, violation, loss, has_limit)
            for (name, hue), place, cost, violation, loss in facts
        ][:count]

    def reason(self, grid: Grid) -> str:
        """Say in one sentence, with no symbol, why the criterion's verdict on this pair is what it is."""
        f1, v1, f2, v2 = self.duel
        cheaper, saving = ("A" if f1 < f2 else "B"), euros(abs(f1 - f2))
        if (v1 == 0) != (v2 == 0):
            return (
                f"Only {'B' if v1 else 'A'} is legal, and a legal design beats an illegal one at any price."
            )
        if v1 == v2:
            both = "Both are equally illegal" if v1 else "Both are legal"
            return f"{both}, so cost decides: " + (
                f"{cheaper} is {saving} cheaper." if f1 != f2 else "they cost the same."
            )
        if f1 == f2 or (f1 < f2) == (v1 < v2):
            return (
                f"{'A' if v1 < v2 else 'B'} is less illegal and costs no more, so there is nothing to weigh."
            )
        excused, extra = abs(f1 - f2) * grid.slope, abs(v1 - v2)
        outcome = f"That is {'enough' if excused > extra else 'too little' if excused < extra else 'a tie'}"
        return (
            f"{cheaper} is [{saving} cheaper]{{cost}} but [{watts(extra)} more illegal]{{violation}}."
            f" At {number(grid.slope)}\u00a0W for each euro, its saving excuses {watts(excused)}. {outcome}."
        )


def _card(
    name: str, hue: str, place: Place, cost: float, violation: float, loss: float, has_limit: bool
) -> Node:
    label = (
        f"Design {name}: a cabin with {place[0]:g} cm of insulation on its walls and {place[1]:g} cm"
        " on its roof"
    )
    standing = f"[{watts(violation)} over the limit]{{violation}}" if violation else "[legal]{feasible}"
    facts = (
        f"[Design {name}]{{{hue}}} costs [{euros(cost)}]{{cost}}"
        + f"\n\nloses {watts(loss)}\n\n{standing}" * has_limit
    )
    return nodes.box(
        "design", nodes.Drawing(label, (100, 84), cabin_outlines(*place, hue)), nodes.prose(facts)
    )


def placed(designs: Designs) -> Mapping[str, float]:
    """Return the settings that put the designs here."""
    return dict(zip(PLACE_NAMES, (*designs.a, *designs.b), strict=True))
