"""All that an expression can do, each by a NumPy function."""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np


def odd_power(base: Any, exponent: Any) -> Any:
    """Return a power such as x^(1/3), which has the sign of x."""
    return np.where(base < 0, -1.0, 1.0) * np.abs(base) ** exponent


def even_power(base: Any, exponent: Any) -> Any:
    """Return a power such as x^(2/3), which is the same at x and at -x."""
    return np.abs(base) ** exponent


ODD_POWER, EVEN_POWER = odd_power.__name__, even_power.__name__  # used as signs, which no text can hold
CONSTANTS = {"pi": math.pi, "π": math.pi, "e": math.e}
ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": operator.pow,
    ODD_POWER: odd_power, EVEN_POWER: even_power,
}  # fmt: skip
COMPARISONS: dict[str, np.ufunc] = {
    "<=": np.less_equal, ">=": np.greater_equal, "<": np.less, ">": np.greater, "==": np.equal,
}  # fmt: skip
FUNCTIONS: dict[str, np.ufunc] = {
    "abs": np.absolute, "sqrt": np.sqrt, "exp": np.exp, "log": np.log, "ln": np.log, "log10": np.log10,
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos, "atan": np.arctan,
    "sinh": np.sinh, "cosh": np.cosh, "tanh": np.tanh, "floor": np.floor, "ceil": np.ceil, "round": np.rint,
    "min": np.minimum, "max": np.maximum,
}  # fmt: skip


def holds(tests: Any, *sides: Any) -> Any:
    """Return a chain of comparisons as 1 or 0. It is undefined where a side is."""
    result: Any = 1.0
    for test, left, right in zip(tests, sides, sides[1:], strict=False):
        result = result * np.where(np.isnan(left) | np.isnan(right), np.nan, test(left, right))
    return result
