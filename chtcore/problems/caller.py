"""Call the user's functions on a batch of points, and turn their values into f, g and h."""

import math
from contextlib import suppress
from copy import copy
from typing import Any

import numpy as np

from chtcore.problems.evaluation import Evaluation, Senses, keep_finished
from chtcore.problems.function import UserFunction
from chtcore.problems.layout import Layout, Tolerance
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, shown

_PLAIN = frozenset({float, np.float64})


Entries = list[Any]  # what one point gave: a float or a list of them for each function


class Caller:
    """Each function sees each point once, in an array of its own that it may change or keep."""

    def __init__(
        self, objective: UserFunction, constraints: list[UserFunction], tolerance: Tolerance, maximize: Senses
    ) -> None:
        self._constraints, self._tolerance, self.maximize = constraints, tolerance, maximize
        self.functions = [objective, *constraints, *tolerance.functions]
        self._layout: Layout | None = None
        for constraint in constraints:
            constraint.tolerance = tolerance.widest

    def set_undefined_on(self, errors: Any) -> None:
        """Take `undefined_on`: one class of exception, or several."""
        kinds = tuple(errors) if isinstance(errors, list | tuple) else (errors,)
        if not all(isinstance(kind, type) and issubclass(kind, Exception) for kind in kinds):
            raise InputError(
                "undefined_on must be a class of exception, such as np.linalg.LinAlgError, or a tuple of "
                f"them, not {shown(errors)}."
            )
        for function in self.functions:
            function.undefined_on = kinds

    def trial_copy(self) -> "Caller":
        """Return a caller for values that may be another problem's, which must not fix this one's layout."""
        other = copy(self)
        other.functions = list(map(copy, self.functions))
        other._constraints = other.functions[1 : 1 + len(self._constraints)]
        return other

    @property
    def constraint_names(self) -> list[str] | None:
        return None if self._layout is None else self._layout.names

    def evaluate(self, points: Floats, stop_at: float) -> Evaluation:
        functions = self.functions
        if not len(points):
            layout = self._layout or Layout([], Tolerance(), functions[0].fix_width())
            return layout.no_points(self.maximize)
        with np.errstate(all="ignore"):
            if functions[0].vectorized:
                return self._evaluation([_on_all(function, points) for function in functions])
            returned: list[Any] = []  # point after point, one entry for each function
            try:
                self._point_by_point(points, stop_at, returned)
                return self._from_entries(returned)
            except BaseException as error:
                del returned[len(returned) - len(returned) % len(functions) :]  # the unfinished point
                if returned:
                    with suppress(InputError):  # these values may themselves be what raised the error
                        keep_finished(error, self._from_entries(returned))
                raise

    def entries(self, points: Floats) -> list[Entries]:
        """Call the functions, and return plain numbers that can be sent or saved."""
        with np.errstate(all="ignore"):
            if self.functions[0].vectorized:
                columns = [_listed(function, points) for function in self.functions]
                return [list(row) for row in zip(*columns, strict=True)]
            returned: list[Any] = []
            self._call(points, returned)
        count = len(self.functions)
        return [returned[i : i + count] for i in range(0, len(returned), count)]

    def assemble(self, rows: list[Entries]) -> Evaluation:
        """Turn `entries` into values. They may have come from another process, so they are checked again."""
        if any(len(row) != len(self.functions) for row in rows):
            raise InputError("These values belong to a problem with other constraints.")
        checked = [
            function.at_point(entry) if isinstance(entry, list) else entry
            for row in rows
            for function, entry in zip(self.functions, row, strict=True)
        ]
        with np.errstate(all="ignore"):
            return self._from_entries(checked)

    def reaches(self, entries: Entries, stop_at: float) -> bool:
        """Return whether a point is feasible with a cost of at most `stop_at`. Quick tests come first."""
        return (
            -math.inf < (-entries[0] if self.maximize else entries[0]) <= stop_at
            and all(map(UserFunction.is_met, self._constraints, entries[1:]))
            and not self.assemble([entries]).violation[0]
        )

    def jacobian(self, x: Floats) -> Floats:
        """Return the gradients of the cost, each g and each h, one a row, with NaN where none is given."""
        assert self._layout is not None
        blocks = []
        for function in self.functions[: 1 + len(self._constraints)]:
            with np.errstate(all="ignore"):
                rows = function.guarded(function.gradients, x)
            blocks.append(np.broadcast_to(rows, (function.fix_width(), len(x))))
        return self._layout.jacobian(np.vstack(blocks), self.maximize)

    def without_objective(self, points: Floats) -> Evaluation:
        """Evaluate only the constraints, and give f as zero."""
        with np.errstate(all="ignore"):
            blocks = [_on_all(function, points) for function in self.functions[1:]]
            return self._evaluation([np.zeros((len(points), 1)), *blocks])

    def _call(self, points: Floats, returned: list[Any]) -> None:
        _call_in_turn(self.functions, points, returned)

    def _point_by_point(self, points: Floats, stop_at: float, returned: list[Any]) -> None:
        if stop_at == -math.inf:
            self._call(points, returned)
            return
        for i in range(len(points)):
            self._call(points[i : i + 1], returned)
            if self.reaches(returned[-len(self.functions) :], stop_at):
                return

    def _from_entries(self, returned: list[Any]) -> Evaluation:
        count = len(self.functions)
        return self._evaluation([f.stacked(returned[i::count]) for i, f in enumerate(self.functions)])

    def _evaluation(self, blocks: list[Floats]) -> Evaluation:
        if self._layout is None:
            self._layout = Layout(self._constraints, self._tolerance, self.functions[0].fix_width())
        return self._layout.evaluation(np.concatenate(blocks, axis=1), self.maximize)


class SimulationCaller(Caller):
    """One call of the objective's function gives f, g and h together."""

    def _call(self, points: Floats, returned: list[Any]) -> None:
        parts = self.functions[:3]
        for x in points:
            found = parts[0].guarded(parts[0].function, x.copy())
            first = found[0] if isinstance(found, tuple | list) and found else found
            if isinstance(first, float | np.floating) and not math.isfinite(first):
                found = (math.nan,) * 3  # a failed simulation need not give g and h
            if not isinstance(found, tuple | list) or len(found) not in (2, 3):
                raise InputError(
                    f"simulate returned {shown(found)}. Return (f, g) or (f, g, h), where g and h are each a "
                    "number or a list, which may be empty."
                )
            f, *limited = (*found, ())[:3]
            values = f, *(() if each is None else each for each in limited)
            returned += [part.at_point(value) for part, value in zip(parts, values, strict=True)]
            _call_in_turn(self.functions[3:], x[None], returned)


def _call_in_turn(functions: list[UserFunction], points: Floats, returned: list[Any]) -> None:
    keep = returned.append
    for function, x in zip(functions * len(points), points.repeat(len(functions), axis=0), strict=False):
        try:
            value = function.function(x)
        except Exception as error:
            if isinstance(error, IndexError) and str(error).startswith("too many indices"):
                raise InputError(
                    f"{function.place} used too many indices. It gets one point, so x[0] is the first "
                    "variable. For a function that reads x[:, 0], pass vectorized=True."
                ) from error
            if not function.means_undefined(error):
                raise
            value = math.nan
        keep(value if type(value) in _PLAIN else function.at_point(value))


def _on_all(function: UserFunction, points: Floats) -> Floats:
    return function.on_batch(points) if function.vectorized else function.stacked(_listed(function, points))


def _listed(function: UserFunction, points: Floats) -> list[Any]:
    if function.vectorized:
        return [row[0] if len(row) == 1 else row for row in function.on_batch(points).tolist()]
    returned: list[Any] = []
    _call_in_turn([function], points, returned)
    return returned
