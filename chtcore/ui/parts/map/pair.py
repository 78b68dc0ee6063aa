"""The reader drags two solutions over the map of a two-variable problem."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from chtcore.figures.chart import Chart, Trace, polygons
from chtcore.figures.landscape import winners_mark
from chtcore.figures.lattice import Landscape
from chtcore.figures.numbers import number, subscript
from chtcore.figures.palette import colour
from chtcore.handlers import Handler
from chtcore.handlers.technique import Duel, Scales
from chtcore.method import Grid, theta
from chtcore.problems import Evaluation, Problem
from chtcore.support.arrays import Floats
from chtcore.support.distinct import digits_to_tell_apart
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.kit.nodes import Cell, Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number
from chtcore.ui.parts.plane.pair import Pair, true_scales

NAMES = ("a1", "b1", "a2", "b2")
HUES = ("first", "second")
SHADING_SIDE = 221
WINNERS_KEY = polygons([], colour("first_fill", 0.3), "x₁ wins here")

Place = tuple[float, float, float, float]  # the coordinates of x₁, then of x₂


@dataclass(frozen=True)
class MapPair:
    """`names` are the settings that hold `place` in a link, and `letters` are written on the handles."""

    problem: Problem
    place: Place
    names: ClassVar[Sequence[str]] = NAMES
    letters: ClassVar[str] = "12"

    def settings(self) -> list[Number]:
        """Return a setting for each coordinate, with this pair's as its default."""
        low, high = np.tile(self.problem.box.window(), 2)
        fields = zip(self.names, self._setting_labels(), self.place, low, high, strict=True)
        return [Number(*each) for each in fields]

    def read(self, page: Page) -> Self:
        """Return the pair where the link puts it."""
        a1, b1, a2, b2 = (page[setting] for setting in self.settings())
        return replace(self, place=(a1, b1, a2, b2))

    def _setting_labels(self) -> list[str]:
        return ["x₁ across", "x₁ up", "x₂ across", "x₂ up"]

    def _handle_label(self, letter: str, a: float, b: float) -> str:
        return f"Solution {letter}, at {number(a)}, {number(b)}"

    @cached_property
    def points(self) -> Floats:
        return np.reshape(self.place, (2, 2))

    @cached_property
    def values(self) -> Evaluation:
        return self.problem.evaluate(self.points)

    @cached_property
    def landscape(self) -> Landscape:
        return Landscape.whole(self.problem)

    @cached_property
    def duel(self) -> Duel:
        return self._duel(self.values.violation)

    def duel_for(self, handler: Handler) -> Duel:
        """Return the duel as a handler sees it, which may combine the constraints in its own way."""
        return self._duel(handler.violation_of(self.values))

    def _duel(self, violation: Floats) -> Duel:
        (f1, f2), (v1, v2) = self.values.cost.tolist(), violation.tolist()
        return Duel(f1, v1, f2, v2)

    @property
    def is_defined(self) -> bool:
        return bool(np.isfinite(self.duel).all())

    @property
    def scales(self) -> Scales:
        return Scales(*self.landscape.scales)

    @property
    def nearer(self) -> int:
        """This is −1 if x₁ is nearer to the optimum, and else +1."""
        first, second = np.linalg.norm(self.points - self.problem.best_x, axis=1)  # type: ignore[operator]
        return -1 if first < second else 1

    def on_plane(self, xi: float) -> Pair:
        f_range, v_max = self.scales
        f1, v1, f2, v2 = self.duel
        grid = Grid(xi=xi, f_range=f_range, v_max=v_max)
        return Pair(true_scales(grid), f1 - f2, theta(v1, v_max) - theta(v2, v_max))

    @cached_property
    def _fine(self) -> Landscape:
        return Landscape.whole(self.problem, SHADING_SIDE)

    def winners(self, handler: Handler) -> Trace:
        """Shade every x₁ that would beat this x₂."""
        values, second = self._fine.values, self.duel_for(handler)[2:]
        chance = handler.win_chance(values.cost, handler.violation_of(values), *second)
        return winners_mark(self._fine, chance)

    def chart(self, figure: Chart, size: str, marks: Sequence[Trace] = (), count: int = 2) -> Node:
        """Show a map with handles for the first `count` solutions."""
        handles = []
        for i, (a, b) in enumerate(self.points[:count].tolist()):
            names = (self.names[2 * i], self.names[2 * i + 1])
            letter = self.letters[i]
            handles.append(Handle(names, (a, b), self._handle_label(letter, a, b), letter, HUES[i]))
        return ChartView(figure, size, handles=handles, marks=marks, painted=True)

    def table(self) -> Node:
        f = self.values.f
        violation = self.values.violation
        f_digits = digits_to_tell_apart(f, 3)
        v_digits = digits_to_tell_apart(violation, 3)
        rows: list[list[Cell]] = []
        for i, hue in enumerate(HUES):
            name = f"x{subscript(i + 1)}", f"hue hue-{hue}"
            state = ("feasible", "hue hue-feasible") if violation[i] == 0 else "infeasible"
            rows.append([name, number(f[i], f_digits), number(violation[i], v_digits), state])
        header = ["Solution", "Objective f", "Violation ϑ", "State"]
        return nodes.table("The two solutions", header, rows, "even")
