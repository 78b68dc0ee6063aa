"""Solve a linear program by the simplex method and by branch and bound, where there is no SciPy.

The table holds whole numbers over one denominator (Edmonds 1967). Nothing is rounded, so no tolerance can
spoil a verdict, however the problem is scaled.
"""

import math
import time
from copy import copy
from fractions import Fraction
from itertools import count

import numpy as np

from chtcore.problems.linear.program import Affine, LinearProgram
from chtcore.support.arrays import Floats

OPTIMAL, LIMIT, INFEASIBLE, UNBOUNDED, FAILED = range(5)  # as `milp`'s status
ROUNDING = 1e-13  # the share by which arithmetic may have moved a typed number
GREEDY_STEPS = 200  # after which Bland's rule chooses, which is slower but cannot cycle


def simplex(
    program: LinearProgram, margins: Floats | None = None, seconds: float = math.inf
) -> tuple[int, Floats | None]:
    """Return the status, and the best columns that were found. Each row is met with its margin to spare."""
    deadline = time.monotonic() + seconds
    margins = np.zeros(len(program.rows)) if margins is None else margins
    status, columns = _branch_and_bound(program, margins, deadline)
    if status == INFEASIBLE and not margins.any() and not any(is_whole for *_, is_whole in program.columns):
        # Limits that meet in one point on paper miss each other once a number such as sqrt(2) is rounded.
        limits = np.abs([row.value.constant for row in program.rows])
        return _branch_and_bound(program, -ROUNDING / 2 * limits, deadline)
    return status, columns


def _branch_and_bound(program: LinearProgram, margins: Floats, deadline: float) -> tuple[int, Floats | None]:
    waiting, best = [_Table(program, margins)], None
    whole = [j for j, (_, _, is_whole) in enumerate(program.columns) if is_whole]
    while waiting:
        table = waiting.pop()
        status = table.solve(deadline)
        if status in (LIMIT, UNBOUNDED):
            break
        if status == INFEASIBLE or (best and table.cost >= best.cost):
            continue
        if broken := [j for j in whole if table.column(j) % 1]:
            waiting += table.branches(broken[0])
        else:
            best = table
    else:
        status = OPTIMAL if best else INFEASIBLE
    if best is None:
        return status, None
    return status, np.array([float(best.column(j)) for j in range(len(program.columns))])


class _Table:
    """Each row is a constant, and a factor for each of the `_active` limits, which are zero at this corner.

    The rows are the columns' values, the cost, a stand-in for the cost, and then the `_limits`, which must be
    at least zero. The first of those are each column's two bounds.
    """

    def __init__(self, program: LinearProgram, margins: Floats) -> None:
        self._size = size = len(program.columns)
        columns = [Affine(0.0, {j: 1.0}) for j in range(size)]
        values = [*columns, Affine(0.0, program.cost.terms), Affine()]
        for column, (low, high, _) in zip(columns, program.columns, strict=True):
            values.append(column - Affine(low) if low > -math.inf else Affine())
            values.append(Affine(high) - column if high < math.inf else Affine())
        rows = [_whole_row(value, size) for value in values]
        for i in _needed_rows(program):
            value, is_equality, _ = program.rows[i]
            for sign in (-1.0, 1.0) if is_equality else (-1.0,):
                rows.append(_whole_row(value * sign, size, margins.item(i)))
        self._unit = math.lcm(*(row[0].denominator for row in rows))  # makes the constants whole
        self._rows = np.array([[int(row[0] * self._unit), *map(int, row[1:])] for row in rows], dtype=object)
        self._denominator, self._active, self._first_limit = 1, np.zeros(size + 1, int), size + 2
        for j in range(1, size + 1):
            if len(limits := self._limits(self._rows[:, j] != 0)):
                self._pivot(limits[0], j)
            elif self._rows[size, j] > 0:  # nothing limits this direction, so let it be the downhill one
                self._rows[:, j] *= -1

    def column(self, j: int) -> Fraction:
        return Fraction(self._rows[j, 0], self._denominator * self._unit)

    @property
    def cost(self) -> Fraction:
        """The cost in some unit, which is the same in every branch."""
        return self.column(self._size)

    def solve(self, deadline: float) -> int:
        """Go to a feasible corner by the dual method, and then to the best one by the primal method."""
        cost = guide = self._size
        if (self._rows[cost, 1:] < 0).any():  # the dual method needs a cost that is least at this corner
            guide += 1
            self._rows[guide] = self._denominator
        for step in count():
            if time.monotonic() > deadline:
                break
            rows, is_greedy = self._rows, step < GREEDY_STEPS
            if len(broken := self._limits(rows[:, 0] < 0)):
                i = broken[rows[broken, 0].argmin() if is_greedy else 0]
                if not (rising := self._directions(rows[i] > 0)):
                    return INFEASIBLE
                j = rising[_least_ratio(rows[guide, rising], rows[i, rising])]
            elif downhill := self._directions(rows[cost] < 0):
                j = downhill[rows[cost, downhill].argmin() if is_greedy else 0]
                if not len(falling := self._limits(rows[:, j] < 0)):
                    return UNBOUNDED
                i = falling[_least_ratio(rows[falling, 0], -rows[falling, j])]
            else:
                return OPTIMAL
            self._pivot(i, j)
        return LIMIT

    def branches(self, j: int) -> "list[_Table]":
        """Return the tables in which column j is rounded up and down, with the nearer one last."""
        value, branches = self.column(j), []
        for side, (sign, end) in enumerate([(1, math.ceil(value)), (-1, math.floor(value))]):
            branch, bound = copy(self), self._first_limit + 2 * j + side
            branch._rows, branch._active = self._rows.copy(), self._active.copy()
            branch._rows[bound] = sign * self._rows[j]
            branch._rows[bound, 0] -= sign * end * self._denominator * self._unit
            branches.append(branch)
        return branches if value % 1 < 0.5 else branches[::-1]

    def _limits(self, is_wanted: np.ndarray) -> np.ndarray:
        return self._first_limit + np.flatnonzero(is_wanted[self._first_limit :])

    def _directions(self, is_wanted: np.ndarray) -> list[int]:
        """Return them in the order of their limits, as Bland's rule needs."""
        return sorted((1 + np.flatnonzero(is_wanted[1:])).tolist(), key=self._active.item)

    def _pivot(self, i: int, j: int) -> None:
        """Make limit i active, in place of the one in place j."""
        rows, last, pivot = self._rows, self._denominator, self._rows[i, j]
        column = rows[:, j] * (1 if pivot > 0 else -1)
        changed = np.flatnonzero(column) if abs(pivot) == last else slice(None)
        rows[changed] = (rows[changed] * abs(pivot) - np.outer(column[changed], rows[i])) // last
        rows[:, j], self._denominator, self._active[j] = column, abs(pivot), i


def _least_ratio(above: np.ndarray, below: np.ndarray) -> int:
    least = 0
    for k in range(1, len(above)):
        if above[k] * below[least] < above[least] * below[k]:
            least = k
    return least


def _whole_row(value: Affine, size: int, margin: float = 0.0) -> list[Fraction]:
    """Return the constant and the factors, in a unit that makes the factors whole."""
    terms = {j: _as_typed(factor) for j, factor in value.terms.items()}
    scale = math.lcm(*(factor.denominator for factor in terms.values()))
    constant = _as_typed(value.constant) - Fraction(margin)
    return [constant * scale, *(terms.get(j, Fraction()) * scale for j in range(size))]


def _as_typed(number: float) -> Fraction:
    """Return 3/10 for 0.1 + 0.2, and a third for 1/3, so that what is parallel on paper stays parallel."""
    if number % 1:
        for simple in (Fraction(f"{number:.8g}"), Fraction(number).limit_denominator(10_000)):
            if math.isclose(simple, number, rel_tol=ROUNDING):
                return simple
    return Fraction(repr(float(number)))


def _needed_rows(program: LinearProgram) -> list[int]:
    """Leave out an equality that follows from others but for rounding, which would make it a new limit."""
    table = np.zeros((len(program.rows), len(program.columns) + 1))
    for i, (value, is_equality, _) in enumerate(program.rows):
        if is_equality:
            table[i, [*value.terms, -1]] = [*value.terms.values(), value.constant]
    for axis in (1, 0, 1):
        table /= np.abs(table).max(axis=axis, keepdims=True, initial=1e-300)
    equalities: list[int] = []
    for i in np.flatnonzero(table.any(axis=1)).tolist():
        if np.linalg.matrix_rank(table[[*equalities, i]], ROUNDING) > len(equalities):
            equalities.append(i)
    return equalities + [i for i, row in enumerate(program.rows) if not row.is_equality]
