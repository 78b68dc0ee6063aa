"""Wrap one of the user's functions with the limits on its values, and check what it returns."""

import math
import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.violations import EQUALITY_TOLERANCE, excess, violation
from chtcore.problems.arguments import check_signature
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, counted, shown

Function = Callable[[Floats], Any]

# How NumPy and Python complain when a function reads x[j], x.T @ w or a, b = x of points that lie in rows.
_SHAPE_ERROR = re.compile(r"out of bounds for axis 0|values to unpack|mismatch in its core dimension")
# How the math module words a domain error. From Python 3.14 on, most of its functions say what they expected.
_DOMAIN_ERROR = re.compile(
    r"math domain error|cannot convert float NaN to integer|\w+\(\) (not defined for|argument must be non)"
    r"|[nk] must be a non-negative integer"
    r"|expected (an? \w+ input|a number (in range|between)|argument value|a noninteger or positive integer)"
)
_ARITHMETIC_ERRORS = (ZeroDivisionError, OverflowError, FloatingPointError)
_BUGS = (InputError, NameError, TypeError, AttributeError, LookupError, ImportError)  # no point causes these


class UserFunction:
    """Each value that the function returns must lie from `low` to `high`. The objective has no limits.

    `place` names it in messages, as in "inequalities[0]". `width` is how many values it returns. That is None
    until it has been called, because calling it just to find out would be a hidden evaluation.
    """

    undefined_on: tuple[type[Exception], ...] = ()

    def __init__(
        self,
        function: Function,
        place: str,
        vectorized: bool,
        low: ArrayLike = -math.inf,
        high: ArrayLike = math.inf,
        width: int | None = None,
        jac: Function | None = None,
    ) -> None:
        if not callable(function):
            raise InputError(
                f"{place} must be a function of x, such as lambda x: x[0] + x[1] - 1, not {shown(function)}."
            )
        check_signature(function, place)
        self.function, self.place, self.vectorized = function, place, vectorized
        self.low, self.high = np.broadcast_arrays(*(np.array(end, float, ndmin=1) for end in (low, high)))
        self.width = len(self.low) if len(self.low) > 1 else width
        self._limits = list(zip(self.low.tolist(), self.high.tolist(), strict=True))
        self._folds = self._reads_rows = False
        self.given_name, self.jac = "", jac
        self.tolerance = EQUALITY_TOLERANCE  # where its equalities have several, the widest

    @property
    def name(self) -> str:
        name = str(getattr(self.function, "__name__", ""))
        return self.given_name or (name if name.isidentifier() and not name.startswith("_") else self.place)

    def means_undefined(self, error: Exception, is_batch: bool = False) -> bool:
        """Return whether the error means an undefined point. If not, note on it how to make it so."""
        is_outside_domain = isinstance(error, ValueError) and bool(_DOMAIN_ERROR.match(str(error)))
        is_arithmetic = is_outside_domain or isinstance(error, _ARITHMETIC_ERRORS)
        if (is_arithmetic and not is_batch) or isinstance(error, self.undefined_on):
            return not isinstance(error, InputError)
        if not isinstance(error, _BUGS):
            error.add_note(
                "A search also tries points that break the constraints. To skip those at which this is "
                f"raised, give undefined_on={type(error).__name__} to Problem, or in scipy_method's options."
            )
        return False

    def guarded(self, function: Function, x: Floats) -> Any:
        try:
            return function(x)
        except Exception as error:
            if not self.means_undefined(error):
                raise
            return math.nan

    def at_point(self, returned: Any) -> float | list[float]:
        """Check and convert what the function returned for one point, when that is not a plain float."""
        values = self._numbers(returned)
        if values.size == 1 and not math.isfinite(values.item()):
            return math.nan  # one NaN may stand for all of its values
        if values.ndim > 1 and values.size not in values.shape:
            raise InputError(f"{self.place} returned shape {values.shape}. Return a number or a flat list.")
        row = self._fitted(values.reshape(1, -1))[0].tolist()
        return row[0] if len(row) == 1 else row

    def stacked(self, returned: list[Any]) -> Floats:
        """Stack floats and the results of `at_point` into an array, one point a row."""
        if self.width is None and any(map(math.isfinite, returned)):
            self.width = 1
        if self.width is None or self.width == 1:
            return np.array(returned, dtype=float)[:, None]
        for value in returned:
            if not isinstance(value, list) and math.isfinite(value):
                raise self._wrong_width(1)
        rows = [value if isinstance(value, list) else [math.nan] * self.width for value in returned]
        return np.array(rows, dtype=float)

    def on_batch(self, points: Floats) -> Floats:
        """Return the values of a vectorised function, one point a row."""
        try:
            values = self._by_rows(points)
        except Exception as error:
            if not self.means_undefined(error, is_batch=True):
                raise
            if len(points) == 1:
                return self.stacked([math.nan])
            rows = [self.on_batch(x[None])[0] for x in points]  # to find those that are at fault
            return self.stacked([self.at_point(row) for row in rows])
        if not self._reads_rows and len(points) > 1:
            # In a square array, columns would pass for rows. One point by itself tells them apart.
            if len(points) in (points.shape[1], values.shape[1]):
                self._by_rows(points[:1])
            self._reads_rows = True
        return self._fitted(values)

    def _by_rows(self, points: Floats) -> Floats:
        count = len(points)
        try:
            values = self._numbers(self.function(points.copy()))
        except (IndexError, ValueError) as error:
            if self._reads_rows or not _SHAPE_ERROR.search(str(error)):
                raise
            raise self._not_by_rows(f"failed on an array of shape {points.shape} ({error})") from error
        if values.ndim not in (1, 2) or len(values) != count:
            raise self._not_by_rows(f"returned shape {values.shape} for {counted(count, 'point')}")
        return values if values.ndim == 2 else values[:, None]

    def _not_by_rows(self, fault: str) -> InputError:
        return InputError(
            f"{self.place} {fault}. With vectorized=True it gets n points, one a row (SciPy gives one a "
            "column), so x[:, 0] is the first variable, and it must return shape (n,). A constraint with k "
            "values returns (n, k), as np.column_stack gives."
        )

    def gradients(self, x: Floats) -> Floats:
        """Return the gradient of each value, one a row. They are NaN if no jac was given."""
        shape = self.fix_width(), len(x)
        if self.jac is None:
            return np.full(shape, np.nan)
        returned = self.jac(x.copy())
        try:
            rows = np.array(returned.toarray() if hasattr(returned, "toarray") else returned, float, ndmin=2)
        except (TypeError, ValueError):
            rows = np.empty(0)
        if self._folds and len(rows) > 1:
            return np.full(shape, np.nan)
        if rows.shape != shape and (min(shape) > 1 or rows.size != max(shape)):
            raise InputError(
                f"The jac of {self.place[0].lower()}{self.place[1:]} returned {shown(returned)}. Return"
                f" shape {shape if shape[0] > 1 else shape[1:]}: a derivative for each variable."
            )
        return rows.reshape(shape)

    def is_met(self, returned: Any) -> bool:
        """Return whether one point's values are within the limits. Plain Python is faster here than NumPy."""
        limits = self._limits
        for i, value in enumerate(returned if isinstance(returned, list) else (returned,)):
            low, high = limits[i % len(limits)]
            within = abs(value - high) <= self.tolerance if low == high else low <= value <= high
            if not within or math.isinf(value):
                return False
        return True

    def fix_width(self) -> int:
        """Fix the width, because every batch of a run must have the same layout.

        A function that has been undefined everywhere so far gets one column, and several values are folded.
        """
        if self.width is None:
            self.width, self._folds = 1, True
        return self.width

    def _fitted(self, values: Floats) -> Floats:
        width = values.shape[1]
        if self.width is None:
            self.width = width
        if width == self.width:
            return values
        if not self._folds:
            raise self._wrong_width(width)
        return self._folded(values)[:, None] if width else np.zeros((len(values), 1))

    def _folded(self, values: Floats) -> Floats:
        """Return one value for each point, with the same violation as its several values."""
        low, high = self._limits[0]
        if low == high:
            broken = excess((), values - high, self.tolerance)[1].sum(axis=1)
            folded = np.where(broken > 0, high + self.tolerance + broken, values[:, 0])
        else:
            broken = violation(np.hstack([values - high, low - values]), values[:, :0])
            outside = high + broken if high < np.inf else low - broken
            nearest = values.max(1) if high < np.inf else values.min(1)
            folded = np.where(broken > 0, outside, nearest)
        return np.where(np.isfinite(values).all(axis=1), folded, np.nan)

    def _wrong_width(self, width: int) -> InputError:
        return InputError(
            f"{self.place} returned {width} value(s) for a point, where {self.width} were expected. The "
            "objective returns one number, unless Problem is given objectives=2 or 3. A constraint returns"
            " as many each time as it has limits or first gave."
        )

    def _numbers(self, returned: Any) -> Floats:
        if isinstance(returned, np.ma.MaskedArray) and returned.dtype.kind in "fiu":
            return np.ma.filled(returned.astype(float), np.nan)  # np.asarray would uncover what is masked
        try:
            values = np.asarray(returned)
        except ValueError:
            raise InputError(f"{self.place} returned lists of unequal length. Return a flat list.") from None
        kind = values.dtype.kind
        # NumPy would turn the True in [0.5, True] into 1.0.
        items = returned if isinstance(returned, list | tuple) else values.ravel() if kind == "O" else ()
        types = set(map(type, items))
        if kind == "b" or bool in types or np.bool_ in types:
            raise InputError(
                f"{self.place} returned True or False, which does not say how far off a point is. Return a "
                "number: for x[0] + x[1] <= 1, return x[0] + x[1] - 1."
            )
        if type(None) in types:
            raise InputError(f"{self.place} returned None. Does it lack a return statement?")
        if kind == "c":
            raise InputError(
                f"{self.place} returned a complex number, as a fractional power of a negative float does. "
                "Use np.sqrt or np.power, which make that point undefined, or return the real part."
            )
        try:
            if kind in "fiuO":
                return values.astype(float)  # a copy, since the function may reuse its array
        except OverflowError:
            return np.full(values.shape, np.nan)
        except (TypeError, ValueError):
            pass
        raise InputError(f"{self.place} returned {shown(returned)}. Return a number or a list of numbers.")
