"""A built-in formula without Numba: each variable is a whole batch's column, and rounds as in the kernel."""

import math
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numpy as np

from chtcore.problems.tabulate import tabulate
from chtcore.support.arrays import Floats


class _Column(np.ndarray[Any, Any]):
    def __pow__(self, exponent: Any) -> Any:  # type: ignore[override]
        """Numba finds a whole power by repeated squaring, which rounds otherwise than `pow` does."""
        if not isinstance(exponent, int) or exponent < 1:
            return _one_by_one(lambda base: math.pow(base, exponent))(self)
        if exponent == 1:
            return self
        highest = 1 << ((exponent - 1).bit_length() - 1)  # of the powers of two below it
        lower = self ** (exponent - highest)
        return lower * (lower if 2 * highest == exponent else self**highest)


def _one_by_one(function: Callable[[float], float]) -> Callable[[Any], _Column]:
    """Kernels call the C library, as `math` does. NumPy's own functions may differ in the last digit."""

    def at(number: float) -> float:
        try:
            return function(number)
        except OverflowError:
            return math.inf
        except ValueError:  # only the logarithm refuses zero
            return -math.inf if number == 0 else math.nan

    return lambda column: np.array([at(each) for each in np.ravel(column).tolist()]).view(_Column)


_ON_COLUMNS = {name: _one_by_one(getattr(math, name)) for name in ("cos", "exp", "log", "sin")}
_ON_COLUMNS |= {"sqrt": np.sqrt, "min": np.minimum, "max": np.maximum}


def on_columns(formula: Any, g_count: int, h_count: int) -> Callable[[Floats, Floats, Floats], None]:
    """Return what the formula's kernel would be. The formula must not branch on a variable."""
    batched = FunctionType(formula.__code__, formula.__globals__ | _ON_COLUMNS)

    def fill(points: Floats, table: Floats, _: Floats) -> None:
        g: Any = np.empty((g_count, len(points)))
        h: Any = np.empty((h_count, len(points)))
        with np.errstate(all="ignore"):
            f = batched(points.T.view(_Column), g, h)
        cells: Any = table.data  # a memoryview, which is quicker with single numbers
        for i, (cost, g_at, h_at) in enumerate(zip(f.tolist(), g.T.tolist(), h.T.tolist(), strict=True)):
            tabulate(cells, i, cost, g_at, h_at, g_count, h_count)

    return fill
