"""Names for the array types and for the rows of a table of values, and small conversions."""

import math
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


def distinct_rows(points: Floats) -> Floats:
    """Return the first copy of each row, in their order."""
    return points[np.sort(np.unique(points, axis=0, return_index=True)[1])]


def for_json(value: Any) -> Any:
    """Return plain data with None for each NaN and infinity, which JSON lacks."""
    if isinstance(value, dict):
        return {key: for_json(item) for key, item in value.items()}
    if isinstance(value, list):
        return [for_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
