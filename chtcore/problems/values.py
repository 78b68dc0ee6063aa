"""`Values`: what a discrete variable may take, from a list or in equal steps."""

import math
from collections.abc import Iterable
from decimal import Decimal
from numbers import Real

import numpy as np

from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_number, shown

MAX_VALUES = 100_000


class Values:
    """A variable takes only these values. Give it in place of that variable's bounds.

    Parameters
    ----------
    values : iterable of float
        Up to 100,000 finite numbers, in any order.

    Examples
    --------
    >>> from chtcore import Problem, minimize
    >>> widths = Problem(lambda x: abs(x[0] - 50), [Values([38, 47, 63])])
    >>> minimize(widths).x.tolist()
    [47.0]
    """

    def __init__(self, values: Iterable[float]) -> None:
        if not np.iterable(values) or isinstance(values, str):
            raise InputError(f"Values needs a list, as in Values([38, 47, 63]), not {shown(values)}.")
        listed = [value for value, _ in zip(values, range(MAX_VALUES + 1), strict=False)]
        if not 1 <= len(listed) <= MAX_VALUES:
            raise InputError(f"Values needs 1 to {MAX_VALUES:,} numbers. For more, use Values.stepped.")
        self._listed = np.unique([check_number("Each of the Values", value) for value in listed]) + 0.0
        self.low, self.high = self._listed.item(0), self._listed.item(-1)

    @staticmethod
    def stepped(low: float, high: float, step: float) -> "Values":
        """Return the values low, low + step, low + 2·step and so on, as far as `high`.

        Parameters
        ----------
        low, high : float
            Either may be infinite. With no finite `low`, the values are the multiples of `step`.
        step : float
            The distance between neighbours. Decimal steps stay exact, so three steps of 0.1 give 0.3.

        Returns
        -------
        Values
            Give it in place of a variable's bounds.

        Examples
        --------
        >>> Values.stepped(75, 310, 25).high
        300.0
        """
        return SteppedValues(low, high, step)

    def __repr__(self) -> str:
        return f"Values({self._listed.tolist()})"

    def _index(self, x: Floats) -> Floats:
        """Return the place of the nearest value. Neighbours' places differ by one."""
        return np.searchsorted(self._listed[:-1] / 2 + self._listed[1:] / 2, x).astype(float)

    def _at(self, index: Floats) -> Floats:
        return self._listed[np.clip(index, 0, len(self._listed) - 1).astype(np.int64)]


class SteppedValues(Values):
    def __init__(self, low: float, high: float, step: float) -> None:
        self.step = check_number("step", step, 0, above=True)
        if not all(isinstance(end, Real) for end in (low, high)) or not -math.inf < high >= low < math.inf:
            raise InputError(f"Steps need two numbers low <= high, not {shown(low)} and {shown(high)}.")
        self.origin = float(low) if low > -1e20 else 0.0
        self._decimals = max(_decimals(self.origin), _decimals(self.step))
        # The quotient is nudged, so that rounding does not lose an end such as 0.3 in steps of 0.1.
        self._first = np.ceil((low - self.origin) / self.step - 1e-9)
        self._last = np.floor((high - self.origin) / self.step + 1e-9)
        self.low, self.high = self._at(np.array([self._first, self._last])).tolist()

    def __repr__(self) -> str:
        return f"Values.stepped({self.low}, {self.high}, {self.step})"

    def _index(self, x: Floats) -> Floats:
        return np.clip(np.rint((x - self.origin) / self.step), self._first, self._last)

    def _at(self, index: Floats) -> Floats:
        values = self.origin + np.clip(index, self._first, self._last) * self.step
        if self._decimals > 22:  # no such power of ten is exact
            return values
        return np.where(np.abs(values) < 1e15, np.round(np.clip(values, -1e15, 1e15), self._decimals), values)


def _decimals(value: float) -> int:
    return max(-int(Decimal(repr(value)).normalize().as_tuple().exponent), 0)
