"""Build a mixed-integer linear program, and solve it with SciPy's `milp` (HiGHS)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from chtcore.arrays import Floats

OPTIMAL, LIMIT, INFEASIBLE, UNBOUNDED, FAILED = range(5)  # `milp`'s status
LARGEST_COST = 1e4  # HiGHS stops within 1e-6 of the optimum, which this makes a small share of any unit
TRUSTED_SPREAD = 1e8  # HiGHS drops a coefficient below 1e-9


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


class Row(NamedTuple):
    """`value` is at most zero, or is zero. `tolerance` is NaN in a row that only ties columns together."""

    value: Affine
    is_equality: bool
    tolerance: float


class Solution(NamedTuple):
    """`x` is None unless a point was found.

    No point has a cost below `bound`, whose terms add up to `size`.
    """

    status: int
    x: Floats | None
    bound: float = -math.inf
    size: float = 0.0


class LinearProgram:
    """`variables` gives each of a problem's variables from the columns, and `cost` is minimised.

    Unless it `is_complete`, it holds only the linear constraints of a problem that has other parts too.
    """

    def __init__(self) -> None:
        self.is_complete = True
        self.cost, self.variables = Affine(), list[Affine]()
        self._columns: list[tuple[float, float, bool]] = []
        self._rows: list[Row] = []

    def column(self, low: float, high: float, is_whole: bool = False) -> Affine:
        self._columns.append((low, high, is_whole))
        return Affine(0.0, {len(self._columns) - 1: 1.0})

    def tie(self, value: Affine, is_equality: bool = False) -> None:
        self._rows.append(Row(value, is_equality, math.nan))

    def constrain(self, value: Affine, is_equality: bool = False, tolerance: float = 0.0) -> None:
        self._rows.append(Row(value, is_equality, tolerance))

    @property
    def has_constraints(self) -> bool:
        return any(not math.isnan(row.tolerance) for row in self._rows)

    def range_of(self, value: Affine) -> tuple[float, float]:
        ends = [sorted(factor * end for end in self._columns[j][:2]) for j, factor in value.terms.items()]
        return value.constant + sum(low for low, _ in ends), value.constant + sum(high for _, high in ends)

    def least_violation(self) -> "LinearProgram":
        """Return the program whose cost is this one's violation, with each equality as its band."""
        elastic = LinearProgram()
        elastic.variables, elastic._columns = self.variables, self._columns.copy()
        for row in self._rows:
            if math.isnan(row.tolerance):
                elastic._rows.append(row)
                continue
            # The excess is counted in the row's own unit, so that it does not upset the row's scaling.
            unit = max(map(abs, row.value.terms.values()), default=1.0)
            excess = elastic.column(0.0, math.inf) * unit
            elastic.cost += excess
            for side in (row.value, row.value * -1.0)[: 1 + row.is_equality]:
                elastic.tie(side - excess - Affine(row.tolerance))
        return elastic

    def is_well_scaled(self) -> bool:
        """Return whether HiGHS sees every coefficient, so that its verdict can be trusted."""
        matrix, *_, cost = self._scaled()
        sizes = np.abs(np.vstack([matrix, cost / LARGEST_COST]))
        return bool(np.isfinite(sizes).all() and sizes[sizes > 0].min(initial=1.0) * TRUSTED_SPREAD >= 1)

    def solve(
        self, nodes: int, seconds: float = math.inf, margin: float = 0.0, presolve: bool = True
    ) -> Solution:
        """Solve within these limits. Each inequality with a continuous column is met by `margin` to spare."""
        from scipy.optimize import Bounds, LinearConstraint, milp

        matrix, limits, units, cost = self._scaled()
        if not np.isfinite(matrix).all() or not np.isfinite([*limits, *cost]).all():
            return Solution(FAILED, None)
        low, high, whole = np.array(self._columns).T
        is_equality = np.array([row.is_equality for row in self._rows], dtype=bool)
        is_own = np.array([not math.isnan(row.tolerance) for row in self._rows], dtype=bool)
        spares = is_own & ~is_equality & matrix[:, whole == 0].any(axis=1)
        limits = limits - margin * spares * np.maximum(np.abs(limits), 1.0)
        rows = (
            [LinearConstraint(matrix, np.where(is_equality, limits, -np.inf), limits)] if len(limits) else []
        )
        options = {"mip_rel_gap": 0.0, "node_limit": nodes, "time_limit": seconds, "presolve": presolve}
        bounds = Bounds(low / units, high / units)
        found = milp(cost, integrality=whole, bounds=bounds, constraints=rows, options=options)
        if found.x is None:
            return Solution(found.status, None)
        columns = found.x
        if whole.any() and not whole.all():
            # Whole columns are whole only to 1e-6, which a large coefficient magnifies. So they are fixed,
            # and the others solved again.
            fixed = Bounds(*np.where(whole, np.rint(columns), [bounds.lb, bounds.ub]))
            again = milp(cost, bounds=fixed, constraints=rows, options={"time_limit": seconds})
            columns = columns if again.x is None else again.x
        columns = np.clip(np.where(whole, np.rint(columns), columns * units), low, high)
        x = np.array([variable.at(columns) for variable in self.variables])
        bound = self.cost.at(found.x * units) if found.status == OPTIMAL else -math.inf
        size = abs(self.cost.constant) + sum(abs(value * columns[j]) for j, value in self.cost.terms.items())
        return Solution(found.status, x, bound, size)

    def _scaled(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the matrix, its limits, the columns' units and the cost, scaled by powers of two."""
        table = np.zeros((len(self._rows) + 1, len(self._columns)))
        for i, value in enumerate([*(row.value for row in self._rows), self.cost]):
            table[i, list(value.terms)] = list(value.terms.values())
        limits = np.array([-row.value.constant for row in self._rows])
        low, high, whole = np.array(self._columns).T
        with np.errstate(all="ignore"):
            # A continuous column is measured against its bounds, or against the least limit that it can
            # reach.
            reach = np.abs(limits[:, None] / table[:-1])
            reach = np.where(reach > 0, reach, np.inf).min(axis=0, initial=np.inf)
            size = np.minimum(np.maximum(np.abs(low), np.abs(high)), reach)
            units = np.where(whole, 1.0, _power_of_two(size))
            table *= units
            scales = _power_of_two(np.abs(table).max(axis=1))
            # A row of whole numbers stays as it is, where one unit is far more than HiGHS's tolerance.
            is_exact = ~(table % 1).any(axis=1) & ~table[:, whole == 0].any(axis=1) & (scales < 1e9)
            scales[:-1] = np.where(is_exact, 1.0, scales)[:-1]
            table /= scales[:, None]
            return table[:-1], limits / scales[:-1], units, table[-1] * LARGEST_COST


def _power_of_two(sizes: Floats) -> Floats:
    return 2.0 ** np.rint(np.log2(np.where((sizes > 0) & (sizes < np.inf), sizes, 1.0)))
