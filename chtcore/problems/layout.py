"""Arrange the values of the user's functions as f, g and h, each equality with its tolerance."""

import math
from typing import Any

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.evaluation import Evaluation, Senses
from chtcore.problems.function import UserFunction
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_number


class Tolerance:
    """Read `tolerance=`: one number, or for each equality a number or a function of x."""

    def __init__(self, given: Any = EQUALITY_TOLERANCE, vectorized: bool = False) -> None:
        self._is_shared = not isinstance(given, list | tuple) and not np.ndim(given)
        entries = [given] if self._is_shared else list(given)
        self.functions = [
            UserFunction(entry, f"tolerance[{i}]", vectorized, width=1)
            for i, entry in enumerate(entries)
            if callable(entry)
        ]
        numbers = [np.nan if callable(entry) else check_number("tolerance", entry, 0) for entry in entries]
        self._numbers = np.array(numbers)
        self.widest = math.inf if self.functions else self._numbers.max(initial=0.0)

    def places(self, owners: list[int]) -> list[int]:
        """Return which entry serves each equality. `owners` says which function each comes from."""
        distinct = sorted(set(owners))
        if self._is_shared:
            return [0] * len(owners)
        if len(self._numbers) == len(owners):
            return list(range(len(owners)))
        if len(self._numbers) == len(distinct):
            return [distinct.index(owner) for owner in owners]
        raise InputError(
            f"tolerance has {len(self._numbers)} entries, but the problem has {len(owners)} equalities. Give "
            "one number for all, or one for each."
        )

    def at(self, values: Floats) -> Floats | None:
        """Return each entry for each row of `values`, whose last columns are from `functions`."""
        if (self._numbers == EQUALITY_TOLERANCE).all():
            return None
        table = np.tile(self._numbers, (len(values), 1))
        table[:, np.isnan(self._numbers)] = values[:, values.shape[1] - len(self.functions) :]
        return table


class Layout:
    """Each g and h is sign · (a column of the functions' values − a limit).

    This holds those three for each.
    """

    _objectives = 1  # a pickle from before there could be several lacks this

    def __init__(self, constraints: list[UserFunction], tolerance: Tolerance, objectives: int = 1) -> None:
        inequalities: list[tuple[int, float, float, str]] = []
        equalities: list[tuple[int, float, float, str]] = []
        self._objectives, column = objectives, objectives - 1  # the constraints' columns come after this
        owners = []
        for owner, constraint in enumerate(constraints):
            width = constraint.fix_width()
            lows, highs = np.broadcast_to(constraint.low, width), np.broadcast_to(constraint.high, width)
            for i, (low, high) in enumerate(zip(lows.tolist(), highs.tolist(), strict=True)):
                column += 1
                name = constraint.name if width == 1 else f"{constraint.name}[{i}]"
                if low == high:
                    equalities.append((column, 1.0, high, f"{name} == {high:g}"))
                    owners.append(owner)
                    continue
                if low > -math.inf:
                    inequalities.append((column, -1.0, low, f"{name} >= {low:g}"))
                if high < math.inf:
                    inequalities.append((column, 1.0, high, f"{name} <= {high:g}"))
        columns, signs, limits, names = zip((0, 1.0, 0.0, "f"), *inequalities, *equalities, strict=True)
        self._columns, self._signs, self._limits = np.array(columns), np.array(signs), np.array(limits)
        self._first_equality = 1 + len(inequalities)
        self.names: list[str] = list(names[1:])
        self._tolerance, self._places = tolerance, tolerance.places(owners)
        self._width = column + 1 + len(tolerance.functions)

    def evaluation(self, values: Floats, maximize: Senses) -> Evaluation:
        rows, split = (values[:, self._columns] - self._limits) * self._signs, self._first_equality
        tolerances = self._tolerance.at(values)
        own = None if tolerances is None else tolerances[:, self._places]
        f = rows[:, 0] if self._objectives == 1 else values[:, : self._objectives]
        return Evaluation.of(f, rows[:, 1:split], rows[:, split:], maximize, own)

    def jacobian(self, gradients: Floats, maximize: Senses) -> Floats:
        rows = gradients[self._columns] * self._signs[:, None]
        rows[0] *= -1.0 if maximize else 1.0
        return rows

    def no_points(self, maximize: Senses) -> Evaluation:
        return self.evaluation(np.empty((0, self._width)), maximize)
