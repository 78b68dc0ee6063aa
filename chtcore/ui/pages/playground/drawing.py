"""A drawing is a typed problem in two variables. This reads it from the link, and puts it on its map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from chtcore.figures.lattice import Landscape
from chtcore.problems import Evaluation, Problem
from chtcore.problems.typed import Formulation, TypedProblem
from chtcore.problems.typed.formats.fields import read_fields
from chtcore.support.arrays import Floats
from chtcore.ui.pages.playground.shapes import Sheet
from chtcore.ui.parts.choosing.drawing import check_length, check_variables
from chtcore.ui.parts.runs.exercises import MapProblem, Place

VERSION = "1"  # of the link's format
SIDE = 49  # points along a side of the lattice
BLANK = {
    "objective": "(x - 1)^2 + (y - 1.5)^2",
    "sense": "minimize",
    "variables": "x in [-3, 3]\ny in [-3, 3]",
    "constraints": "",
    "definitions": "",
}
_OPTIONAL = ("sense", "constraints", "definitions")


@dataclass(frozen=True, eq=False)
class Drawing:
    fields: Mapping[str, str]
    formulation: Formulation
    problem: TypedProblem

    @cached_property
    def sheet(self) -> Sheet:
        first, second = self.problem.variable_names
        return Sheet((first, second), self.problem.lower, self.problem.upper - self.problem.lower)

    @cached_property
    def in_shares(self) -> MapProblem:
        """The problem in the map's coordinates, which run from 0 to 1."""
        return InShares(self.problem, self.sheet.low, self.sheet.size)

    @cached_property
    def landscape(self) -> Landscape:
        return Landscape.whole(self.in_shares, SIDE)

    def around(self, place: Floats, marked: Sequence[Place]) -> MapProblem:
        """Return the problem for a map whose star is at this place, in shares."""
        a, b = (self.sheet.low + place * self.sheet.size).tolist()
        return _Starred(self.problem, (a, b), marked)


def as_link(fields: Mapping[str, str]) -> dict[str, str]:
    """Leave out the fields that go without saying."""
    return {name: text for name, text in fields.items() if name not in _OPTIONAL or text != BLANK[name]}


def read_drawing(fields: Mapping[str, str]) -> Drawing:
    return _read(tuple(fields.items()))


@lru_cache(16)
def _read(items: tuple[tuple[str, str], ...]) -> Drawing:
    fields = dict(items)
    check_length(fields)
    formulation, model = read_fields(fields)
    check_variables(problem := TypedProblem._parsed(formulation, model))
    return Drawing(fields, formulation, problem)


class InShares(MapProblem):
    """A part of a problem, whose `corner` is at 0, and whose `sides` have the length 1."""

    low, high = (0, 0), (1, 1)

    def __init__(self, whole: Problem, corner: Floats, sides: Floats | float) -> None:
        self._whole, self._corner, self._sides, self.maximize = whole, corner, sides, whole.maximize

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        return self._whole._evaluate(self._corner + points * self._sides)


class _Starred(MapProblem):
    inset = 0.28  # smaller than on the tour, since the reader works on this map

    def __init__(self, problem: TypedProblem, optimum: Place, marked: Sequence[Place]) -> None:
        self.marked = marked
        (left, bottom), (right, top) = problem.lower.tolist(), problem.upper.tolist()
        self.low, self.high, self.optimum, self._typed = (left, bottom), (right, top), optimum, problem

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        return self._typed._evaluate(points)
