"""Checks on the numbers or arrays that the method's functions are given."""

import numpy as np
from numpy.typing import ArrayLike

from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError


def as_floats(names: str, *values: ArrayLike) -> tuple[Floats, ...]:
    """Return the values as arrays of one shape. `names` is what a message calls them."""
    try:
        return tuple(np.broadcast_arrays(*(np.asarray(value, dtype=float) for value in values)))
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{names} must be numbers, or arrays of numbers with matching shapes.") from None


def refuse_negative(violation: Floats) -> None:
    if (violation < 0).any():
        raise InputError("A violation cannot be negative. Give 0 for a feasible solution.")
