"""A drawing is a typed problem in two variables. This reads it from the link, and puts it on its map."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from chtcore.figures.lattice import Landscape
from chtcore.problems import Evaluation
from chtcore.problems.typed import Formulation, TypedProblem, from_fields
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError
from chtcore.ui.pages.playground.shapes import Sheet
from chtcore.ui.parts.runs.exercises import MapProblem, Place

VERSION, MOST_CONSTRAINTS, MOST_CHARACTERS = "1", 6, 2000
SIDE = 49  # points along a side of the lattice
BLANK = {
    "objective": "(x - 1)^2 + (y - 1.5)^2",
    "sense": "minimize",
    "variables": "x in [-3, 3]\ny in [-3, 3]",
    "constraints": "",
    "definitions": "",
}


class FieldError(InputError):
    def __init__(self, message: str, field: str) -> None:
        super().__init__(message)
        self.field = field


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
    def landscape(self) -> Landscape:
        """The problem's values over the map, whose coordinates run from 0 to 1."""
        return Landscape.whole(_InShares(self.problem), SIDE)

    def around(self, place: Floats) -> MapProblem:
        """Return the problem for a map whose star is at this place, in shares."""
        a, b = (self.sheet.low + place * self.sheet.size).tolist()
        return _Starred(self.problem, (a, b))


def rows_of(constraints: str) -> list[str]:
    return [row for row in constraints.splitlines() if row.strip()]


def read_drawing(fields: Mapping[str, str]) -> Drawing:
    return _read(tuple(fields.items()))


@lru_cache(16)
def _read(items: tuple[tuple[str, str], ...]) -> Drawing:
    fields = dict(items)
    if sum(map(len, fields.values())) > MOST_CHARACTERS:
        longest = max(fields, key=lambda name: len(fields[name]))
        raise FieldError(f"A drawing can have {MOST_CHARACTERS:,} characters. Use Your problem.", longest)
    if len(rows_of(fields["constraints"])) > MOST_CONSTRAINTS:
        raise FieldError(f"A drawing can have {MOST_CONSTRAINTS} constraints. Remove some.", "constraints")
    formulation = from_fields(**fields)
    problem = TypedProblem(formulation)
    size = problem.upper - problem.lower
    is_plain = problem.dim == 2 and not problem.box.integer.any() and len(formulation.variables) == 2
    if not is_plain or not ((size > 1e-6) & (size < 1e9)).all() or _has_steps(problem):
        advice = "Give two continuous variables, each with a range such as x in [0, 5], or use Your problem."
        raise FieldError(f"These variables cannot be drawn. {advice}", "variables")
    return Drawing(fields, formulation, problem)


def _has_steps(problem: TypedProblem) -> bool:
    inside = problem.lower + (problem.upper - problem.lower) * np.array([[np.pi / 7, np.e / 5]])
    return bool((problem.box.snap(inside) != inside).any())


class _InShares(MapProblem):
    def __init__(self, problem: TypedProblem) -> None:
        self.low, self.high, self._typed, self.maximize = (0, 0), (1, 1), problem, problem.maximize

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        return self._typed._evaluate(self._typed.lower + points * (self._typed.upper - self._typed.lower))


class _Starred(MapProblem):
    def __init__(self, problem: TypedProblem, optimum: Place) -> None:
        (left, bottom), (right, top) = problem.lower.tolist(), problem.upper.tolist()
        self.low, self.high, self.optimum, self._typed = (left, bottom), (right, top), optimum, problem

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        return self._typed._evaluate(points)
