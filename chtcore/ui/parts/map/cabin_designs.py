"""Two designs of the cabin's insulation are the lesson's example.

A design is its wall and roof thickness in centimetres. Its cost is in euros, and its violation is the watts
that it loses beyond the legal limit.
"""

from functools import cached_property

import numpy as np

from chtcore.figures.lattice import Landscape
from chtcore.figures.numbers import euros, number
from chtcore.handlers.technique import Duel
from chtcore.method import Grid, theta
from chtcore.problems.teaching import HEAT_LIMIT
from chtcore.support.arrays import Floats
from chtcore.ui.kit.nodes import Node
from chtcore.ui.parts.map.cabin import CABIN, HUES, MAP, cabin_card
from chtcore.ui.parts.map.pair import MapPair

F_RANGE, V_MAX = MAP.scales
SHADED = Landscape.whole(CABIN, 161)
WINNERS = {-1: "[A wins]{first}", 0: "[It is a tie]{tie}", 1: "[B wins]{second}"}


def watts(value: float, has_sign: bool = False) -> str:
    sign = "+" if has_sign and value > 0 else ""
    return sign + (number(value, 2) if abs(value) < 1 else number(round(value))) + "\u00a0W"


class Designs(MapPair):
    """These are design A and design B. Where only A is on show, B is not used."""

    names, letters = ("wa", "ra", "wb", "rb"), "AB"

    def _setting_labels(self) -> list[str]:
        return [f"{name}'s {part} (cm)" for name in self.letters for part in ("walls", "roof")]

    def _handle_label(self, letter: str, a: float, b: float) -> str:
        return f"Design {letter}, with {a:g} cm on the walls and {b:g} cm on the roof"

    def _duel(self, violation: Floats) -> Duel:
        """Without rounding, two designs of the same cost might not tie."""
        return Duel(*np.round(super()._duel(violation), 9).tolist())

    @cached_property
    def _fine(self) -> Landscape:
        return SHADED

    @property
    def heat_losses(self) -> list[float]:
        return (self.values.g[:, 0] + HEAT_LIMIT).tolist()

    @property
    def y(self) -> float:
        return round(self.duel.f1 - self.duel.f2, 9)

    def z(self, shifted: bool = True) -> float:
        violations = np.array(self.duel[1::2])
        first, second = theta(violations, V_MAX) if shifted else violations
        return round(float(first - second), 9)

    def card(self, i: int, has_limit: bool) -> Node:
        """Draw a design as a cabin, with its cost and whether it is legal."""
        name = self.letters[i]
        walls, roof = self.points[i]
        cost, violation = self.duel[2 * i : 2 * i + 2]
        facts = f"[Design {name}]{{{HUES[name]}}} costs [{euros(cost)}]{{cost}}"
        if has_limit:
            standing = (
                f"[{watts(violation)} over the limit]{{violation}}" if violation else "[legal]{feasible}"
            )
            facts += f"\n\nloses {watts(self.heat_losses[i])}\n\n{standing}"
        insulation = f"{walls:g} cm of insulation on its walls and {roof:g} cm on its roof"
        return cabin_card(f"Design {name}: a cabin with {insulation}", walls, roof, HUES[name], facts)

    def reason(self, grid: Grid) -> str:
        """Say in one sentence, with no symbol, why the criterion's verdict on this pair is what it is."""
        f1, v1, f2, v2 = self.duel
        cheaper, saving = ("A" if f1 < f2 else "B"), euros(abs(f1 - f2))
        closer = "A" if v1 < v2 else "B"
        if (v1 == 0) != (v2 == 0):
            return f"Only {closer} is legal, and a legal design beats an illegal one at any price."
        if v1 == v2:
            both = "Both are equally illegal" if v1 else "Both are legal"
            result = f"{cheaper} is {saving} cheaper" if f1 != f2 else "they cost the same"
            return f"{both}, so cost decides: {result}."
        if f1 == f2 or cheaper == closer:
            return f"{closer} is less illegal and costs no more, so there is nothing to weigh."
        excused, extra = abs(f1 - f2) * grid.slope, abs(v1 - v2)
        outcome = f"That is {'enough' if excused > extra else 'too little' if excused < extra else 'a tie'}"
        return (
            f"{cheaper} is [{saving} cheaper]{{cost}} but [{watts(extra)} more illegal]{{violation}}."
            f" At {number(grid.slope)}\u00a0W for each euro, its saving excuses {watts(excused)}. {outcome}."
        )
