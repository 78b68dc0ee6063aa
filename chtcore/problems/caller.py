"""Call the user's functions on a batch of points, and turn their values into f, g and h."""

import math
import re
from typing import Any

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError
from chtcore.problems.evaluation import Evaluation, Interrupted
from chtcore.problems.function import UserFunction

_PLAIN = frozenset({float, np.float64})
# How the math module words a domain error. From Python 3.14 on, most of its functions say what they expected.
_DOMAIN_ERROR = re.compile(
    r"math domain error|cannot convert float NaN to integer|\w+\(\) (not defined for|argument must be non)"
    r"|[nk] must be a non-negative integer"
    r"|expected (an? \w+ input|a number (in range|between)|argument value|a noninteger or positive integer)"
)


class Caller:
    """Each function sees each point once, in an array of its own that it may change or keep."""

    def __init__(self, objective: UserFunction, constraints: list[UserFunction]) -> None:
        self._functions = [objective, *constraints]
        self._layout: _Layout | None = None

    @property
    def constraint_names(self) -> list[str] | None:
        return None if self._layout is None else self._layout.names

    def evaluate(self, points: Floats, stop_at: float, maximize: bool) -> Evaluation:
        functions = self._functions
        if not len(points):
            return (self._layout or _Layout([])).no_points(maximize)
        with np.errstate(all="ignore"):
            if functions[0].vectorized:
                return self._evaluation([_on_all(function, points) for function in functions], maximize)
            returned: list[Any] = []  # point after point, one entry for each function
            try:
                self._point_by_point(points, stop_at, maximize, returned)
                return self._from_entries(returned, maximize)
            except KeyboardInterrupt:
                del returned[len(returned) - len(returned) % len(functions) :]  # the unfinished point
                if not returned:
                    raise
                raise Interrupted(self._from_entries(returned, maximize)) from None

    def _point_by_point(self, points: Floats, stop_at: float, maximize: bool, returned: list[Any]) -> None:
        functions, count = self._functions, len(self._functions)
        if stop_at == -math.inf:
            _call_in_turn(functions, points, returned)
            return
        sign, constraints = -1.0 if maximize else 1.0, functions[1:]
        for i in range(len(points)):
            _call_in_turn(functions, points[i : i + 1], returned)
            if -math.inf < sign * returned[-count] <= stop_at and all(
                map(UserFunction.is_met, constraints, returned[len(returned) - count + 1 :])
            ):
                return

    def _from_entries(self, returned: list[Any], maximize: bool) -> Evaluation:
        count = len(self._functions)
        return self._evaluation(
            [f.stacked(returned[i::count]) for i, f in enumerate(self._functions)], maximize
        )

    def _evaluation(self, blocks: list[Floats], maximize: bool) -> Evaluation:
        if self._layout is None:
            self._layout = _Layout(self._functions[1:])
        return self._layout.evaluation(np.concatenate(blocks, axis=1), maximize)


def _call_in_turn(functions: list[UserFunction], points: Floats, returned: list[Any]) -> None:
    keep = returned.append
    for function, x in zip(functions * len(points), points.repeat(len(functions), axis=0), strict=False):
        try:
            value = function.function(x)
        except (ZeroDivisionError, OverflowError, FloatingPointError):
            value = math.nan
        except ValueError as error:
            if not _DOMAIN_ERROR.match(str(error)):
                raise
            value = math.nan
        except IndexError as error:
            if not str(error).startswith("too many indices"):
                raise
            raise InputError(
                f"{function.place} used too many indices. It gets one point, so x[0] is the first variable. "
                "For a function that reads x[:, 0], pass vectorized=True."
            ) from error
        keep(value if type(value) in _PLAIN else function.at_point(value))


def _on_all(function: UserFunction, points: Floats) -> Floats:
    if function.vectorized:
        return function.on_batch(points)
    returned: list[Any] = []
    _call_in_turn([function], points, returned)
    return function.stacked(returned)


class _Layout:
    """Each g and h is sign · (a column of the functions' values − a limit).

    This holds those three for each.
    """

    def __init__(self, constraints: list[UserFunction]) -> None:
        inequalities: list[tuple[int, float, float, str]] = []
        equalities: list[tuple[int, float, float, str]] = []
        column = 0  # the objective's
        for constraint in constraints:
            width = constraint.settle()
            lows, highs = np.broadcast_to(constraint.low, width), np.broadcast_to(constraint.high, width)
            for i, (low, high) in enumerate(zip(lows.tolist(), highs.tolist(), strict=True)):
                column += 1
                name = constraint.name if width == 1 else f"{constraint.name}[{i}]"
                if low == high:
                    equalities.append((column, 1.0, high, f"{name} == {high:g}"))
                    continue
                if low > -math.inf:
                    inequalities.append((column, -1.0, low, f"{name} >= {low:g}"))
                if high < math.inf:
                    inequalities.append((column, 1.0, high, f"{name} <= {high:g}"))
        columns, signs, limits, names = zip((0, 1.0, 0.0, "f"), *inequalities, *equalities, strict=True)
        self._columns, self._signs, self._limits = np.array(columns), np.array(signs), np.array(limits)
        self._first_equality = 1 + len(inequalities)
        self.names: list[str] = list(names[1:])

    def evaluation(self, values: Floats, maximize: bool) -> Evaluation:
        rows, split = (values[:, self._columns] - self._limits) * self._signs, self._first_equality
        return Evaluation.of(rows[:, 0], rows[:, 1:split], rows[:, split:], maximize)

    def no_points(self, maximize: bool) -> Evaluation:
        return self.evaluation(np.empty((0, self._columns.max() + 1)), maximize)
