"""Scale a linear program that has no switches, and solve it with SciPy's `milp` (HiGHS) if that is there."""

import math
from typing import NamedTuple

import numpy as np

from chtcore.problems.linear.program import LinearProgram
from chtcore.problems.linear.simplex import FAILED, OPTIMAL, simplex
from chtcore.problems.linear.standard_output import without_lines_of_highs
from chtcore.support.arrays import Floats
from chtcore.support.packages import is_installed

LARGEST_COST = 1e4  # HiGHS stops within 1e-6 of the optimum, which this makes a small share of any unit
TRUSTED_SPREAD = 1e8  # HiGHS drops a coefficient below 1e-9
TRUSTED_SIZE = 1e15  # it may take a larger number for infinite, or for an error that SciPy calls infeasible


class Solution(NamedTuple):
    """`x` and the `columns` that give it are None unless a point was found.

    No point has a cost below `bound`, whose terms add up to `size`.
    """

    status: int
    x: Floats | None = None
    columns: Floats | None = None
    bound: float = -math.inf
    size: float = 0.0


class ScaledProgram:
    """Columns are measured in `units`. Those, and the scales of the rows and the cost, are powers of two.

    No continuous column with finite bounds reaches further than `most_units`.
    """

    def __init__(self, program: LinearProgram, most_units: float = math.inf) -> None:
        self.program = program
        table = np.zeros((len(program.rows) + 1, len(program.columns)))
        for i, value in enumerate([*(row.value for row in program.rows), program.cost]):
            table[i, list(value.terms)] = list(value.terms.values())
        limits = np.array([-row.value.constant for row in program.rows])
        self._low, self._high, self._whole = low, high, whole = np.array(program.columns).T
        with np.errstate(all="ignore"):
            farthest = np.maximum(np.abs(low), np.abs(high))
            least = np.where((whole == 0) & (farthest < np.inf), farthest / most_units, 0.0)
            units = _units(np.abs(table[:-1]), np.abs(limits), farthest, whole)
            self.units = _power_of_two(np.maximum(units, least))
            table *= self.units
            scales = _power_of_two(np.abs(table).max(axis=1))
            # A row of whole numbers stays as it is, where one unit is far more than HiGHS's tolerance.
            is_exact = ~(table % 1).any(axis=1) & ~table[:, whole == 0].any(axis=1) & (scales < 1e9)
            scales[:-1] = np.where(is_exact, 1.0, scales)[:-1]
            table /= scales[:, None]
            self._matrix, self._limits, self._scales = table[:-1], limits / scales[:-1], scales[:-1]
            self._cost = table[-1] * LARGEST_COST

    def is_well_scaled(self) -> bool:
        """Return whether HiGHS sees every number as it is, so that its verdict can be trusted."""
        sizes = np.abs(np.vstack([self._matrix, self._cost / LARGEST_COST]))
        ends = np.abs([self._low, self._high]) / self.units
        largest = np.max([*np.abs(self._limits), *ends[ends < math.inf], sizes.max()])
        return bool(largest < TRUSTED_SIZE and sizes[sizes > 0].min(initial=1.0) * TRUSTED_SPREAD >= 1)

    def solve(
        self, nodes: int, seconds: float = math.inf, margin: float = 0.0, presolve: bool = True
    ) -> Solution:
        """Solve within these limits. Each inequality with a continuous column is met by `margin` to spare."""
        program, matrix, cost, units, whole = self.program, self._matrix, self._cost, self.units, self._whole
        if not np.isfinite(matrix).all() or not np.isfinite([*self._limits, *cost]).all():
            return Solution(FAILED)
        is_equality = np.array([row.is_equality for row in program.rows], dtype=bool)
        is_tie = np.array([row.is_tie for row in program.rows], dtype=bool)
        spares = ~is_tie & ~is_equality & matrix[:, whole == 0].any(axis=1)
        margins = margin * spares * np.maximum(np.abs(self._limits), 1.0)
        if not is_installed("scipy"):
            status, exact = simplex(program, margins * self._scales, seconds)
            return Solution(status) if exact is None else self._solution(status, exact, exact)
        from scipy.optimize import Bounds, LinearConstraint, milp

        limits = self._limits - margins
        least = np.where(is_equality, limits, -np.inf)
        rows = [LinearConstraint(matrix, least, limits)] if len(limits) else []
        options = {"mip_rel_gap": 0.0, "node_limit": nodes, "time_limit": seconds, "presolve": presolve}
        bounds = Bounds(self._low / units, self._high / units)
        with without_lines_of_highs():
            found = milp(cost, integrality=whole, bounds=bounds, constraints=rows, options=options)
        if found.x is None:
            return Solution(found.status)
        columns = found.x
        if whole.any() and not whole.all():
            # Whole columns are whole only to 1e-6, which a large coefficient magnifies. So they are fixed,
            # and the others solved again.
            fixed = Bounds(*np.where(whole, np.rint(columns), [bounds.lb, bounds.ub]))
            again = milp(cost, bounds=fixed, constraints=rows, options={"time_limit": seconds})
            columns = columns if again.x is None else again.x
        columns = np.clip(np.where(whole, np.rint(columns), columns * units), self._low, self._high)
        return self._solution(found.status, columns, found.x * units)

    def _solution(self, status: int, columns: Floats, unrounded: Floats) -> Solution:
        program = self.program
        x = np.array([variable.at(columns) for variable in program.variables])
        bound = program.cost.at(unrounded) if status == OPTIMAL else -math.inf
        return Solution(status, x, columns, bound, program.cost.size_at(columns))


def _units(sizes: Floats, limits: Floats, farthest: Floats, whole: Floats) -> Floats:
    """A continuous column is measured against its bounds, or against the least limit that it can reach.

    One that meets no limit, such as the column for abs(x - y), goes by the other terms in its rows.
    """

    def least(table: Floats, axis: int) -> Floats:
        return np.where(table > 0, table, np.inf).min(axis=axis, initial=np.inf)

    reach = np.where(whole, 1.0, least(limits[:, None] / sizes, 0))
    units = np.where(whole, 1.0, np.minimum(farthest, reach))
    beside = least(least(sizes * np.where(reach < np.inf, units, 0.0), 1)[:, None] / sizes, 0)
    return np.where(reach < np.inf, units, np.minimum(farthest, beside))


def _power_of_two(sizes: Floats) -> Floats:
    return 2.0 ** np.rint(np.log2(np.where((sizes > 0) & (sizes < np.inf), sizes, 1.0)))
