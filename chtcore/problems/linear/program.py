"""State a mixed-integer linear program, some of whose rows may hold only at one setting of a binary."""

import math
from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

from chtcore.support.arrays import Floats


@dataclass(frozen=True)
class Affine:
    """This is `constant` plus the sum of each column times its coefficient in `terms`."""

    constant: float = 0.0
    terms: Mapping[int, float] = field(default_factory=dict)

    def __add__(self, other: "Affine") -> "Affine":
        added = {column: self.terms.get(column, 0.0) + value for column, value in other.terms.items()}
        terms = {column: value for column, value in {**self.terms, **added}.items() if value}
        return Affine(self.constant + other.constant, terms)

    def __mul__(self, factor: float) -> "Affine":
        terms = {column: value * factor for column, value in self.terms.items() if factor}
        return Affine(self.constant * factor, terms)

    def __sub__(self, other: "Affine") -> "Affine":
        return self + other * -1.0

    def at(self, columns: Floats) -> float:
        return self.constant + sum(value * columns.item(column) for column, value in self.terms.items())

    def size_at(self, columns: Floats) -> float:
        """Return the sum of the terms' sizes, which sets the rounding error of `at`."""
        return abs(self.constant) + sum(abs(value * columns.item(j)) for j, value in self.terms.items())


class Row(NamedTuple):
    """`value` is at most zero, or is zero. `tolerance` is NaN in a row that only ties columns together."""

    value: Affine
    is_equality: bool
    tolerance: float

    @property
    def is_tie(self) -> bool:
        return math.isnan(self.tolerance)

    @property
    def sides(self) -> list[Affine]:
        """The values that must be at most zero."""
        return [self.value, self.value * -1.0] if self.is_equality else [self.value]


class Condition(NamedTuple):
    """`value` is at most zero while its switch has this `setting`, and otherwise at most `big_m`."""

    setting: int
    value: Affine
    big_m: float


class LinearProgram:
    """`variables` gives each of a problem's variables from the columns, and `cost` is minimised.

    Each of the `columns` is its two bounds, and whether it is whole. `switches` has the conditions of some
    binary columns. Unless it `is_complete`, it holds only the linear constraints of a problem that has other
    parts too.
    """

    def __init__(self) -> None:
        self.is_complete = True
        self.cost, self.variables = Affine(), list[Affine]()
        self.columns: list[tuple[float, float, bool]] = []
        self.rows: list[Row] = []
        self.switches: dict[int, list[Condition]] = {}

    def column(self, low: float, high: float, is_whole: bool = False) -> Affine:
        self.columns.append((low, high, is_whole))
        return Affine(0.0, {len(self.columns) - 1: 1.0})

    def tie(self, value: Affine, is_equality: bool = False) -> None:
        self.rows.append(Row(value, is_equality, math.nan))

    def tie_while(self, switch: Affine, setting: int, value: Affine, big_m: float) -> None:
        (column,) = switch.terms
        self.switches.setdefault(column, []).append(Condition(setting, value, big_m))

    def constrain(self, value: Affine, is_equality: bool = False, tolerance: float = 0.0) -> None:
        self.rows.append(Row(value, is_equality, tolerance))

    def is_met(self, columns: Floats, rounding: float) -> bool:
        """Return whether each row holds, to within this share of its terms."""
        sides = (side for row in self.rows for side in row.sides)
        return all(side.at(columns) <= rounding * side.size_at(columns) for side in sides)

    def range_of(self, value: Affine) -> tuple[float, float]:
        ends = [sorted(factor * end for end in self.columns[j][:2]) for j, factor in value.terms.items()]
        return value.constant + sum(low for low, _ in ends), value.constant + sum(high for _, high in ends)

    def case(self, settings: Mapping[int, int], with_big_m: Collection[int] = ()) -> "LinearProgram":
        """Return a program without switches: some have these `settings`, and some are written `with_big_m`.

        The conditions of the others are left out, so it allows every point of this case and perhaps more.
        """
        plain = self._with_rows(self.rows.copy())
        plain.switches = {}
        for switch, conditions in self.switches.items():
            if switch in settings:
                plain.columns[switch] = (settings[switch], settings[switch], True)
            for setting, value, big_m in conditions:
                if settings.get(switch) == setting:
                    plain.tie(value)
                elif switch in with_big_m:
                    plain.tie(value - Affine(setting, {switch: 1.0 - 2 * setting}) * big_m)
        return plain

    def with_bands(self) -> "LinearProgram":
        """Return the program with no cost, in which each equality is the two sides of its band."""
        banded = self._with_rows([row for row in self.rows if row.is_tie])
        banded.cost = Affine()
        for row in (row for row in self.rows if not row.is_tie):
            for side in row.sides:
                banded.constrain(side - Affine(row.tolerance))
        return banded

    def least_violation(self) -> "LinearProgram":
        """Return the program whose cost is this one's violation."""
        elastic = self.with_bands()
        rows, elastic.rows = elastic.rows, [row for row in elastic.rows if row.is_tie]
        for value in (row.value for row in rows if not row.is_tie):
            # The excess is counted in the row's own unit, so that it does not upset the row's scaling.
            excess = elastic.column(0.0, math.inf) * max(map(abs, value.terms.values()), default=1.0)
            elastic.cost += excess
            elastic.tie(value - excess)
        return elastic

    def directions(self) -> "LinearProgram":
        """Return the program of the directions in which a feasible point can move without end."""
        cone = self._with_rows([row._replace(value=Affine(0.0, row.value.terms)) for row in self.rows])
        are_open = [(low == -math.inf, high == math.inf) for low, high, _ in self.columns]
        cone.columns = [(-1.0 * below, 1.0 * above, False) for below, above in are_open]
        cone.cost = Affine(0.0, self.cost.terms)
        cone.variables = [Affine(0.0, variable.terms) for variable in self.variables]
        return cone

    def _with_rows(self, rows: list[Row]) -> "LinearProgram":
        other = copy(self)
        other.columns, other.rows = self.columns.copy(), rows
        return other
