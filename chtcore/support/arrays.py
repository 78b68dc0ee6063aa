"""These names stand for the array types that are used everywhere, and for the rows of their tables."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

COST, VIOLATION, CONSTRAINTS = 0, 1, 2  # the rows of a table of values, which has a column for each point


def unwrap(values: NDArray[Any]) -> Any:
    """Return a plain Python number for a scalar, and the array itself otherwise."""
    return values.item() if values.ndim == 0 else values
