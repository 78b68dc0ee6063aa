"""How far a solution is from feasible: the violation ϑ, and θ, which sets feasible solutions apart."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.arrays import Floats, unwrap
from chtcore.checks import check_number
from chtcore.method.inputs import as_floats, refuse_negative

EQUALITY_TOLERANCE = 1e-4  # δ of Eq. 2


def excess(g: ArrayLike, h: ArrayLike) -> tuple[Floats, Floats]:
    """By how much each inequality g ≤ 0 and each equality h = 0 is broken (Eq. 3)."""
    return np.maximum(g, 0.0), np.maximum(np.abs(h) - EQUALITY_TOLERANCE, 0.0)


def violation(g: ArrayLike = (), h: ArrayLike = ()) -> Any:
    """ϑ, summed over the constraints, which lie along the last axis (Eq. 4). Zero means feasible."""
    g_excess, h_excess = excess(np.atleast_1d(g), np.atleast_1d(h))
    return unwrap(np.asarray(g_excess.sum(axis=-1) + h_excess.sum(axis=-1)))


def theta(violation: ArrayLike, v_max: float = 1.0) -> Any:
    """θ: the violation, except that a feasible solution drops to −ϑ̄ (Eq. 22)."""
    check_number("v_max", v_max, 0, above=True)
    (values,) = as_floats("Violations", violation)
    refuse_negative(values)
    return unwrap(np.where(values == 0, -v_max, values))
