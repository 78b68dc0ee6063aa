"""The violation ϑ, and the shifted violation θ that sets feasible solutions apart."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.inputs import as_floats, refuse_negative
from chtcore.support.arrays import Floats, unwrap
from chtcore.support.checks import check_number

EQUALITY_TOLERANCE = 1e-4  # δ of Eq. 2


def excess(g: ArrayLike, h: ArrayLike, tolerance: ArrayLike = EQUALITY_TOLERANCE) -> tuple[Floats, Floats]:
    """Return by how much each inequality g ≤ 0 and each equality h = 0 is broken (Eq. 3)."""
    return np.maximum(g, 0.0), np.maximum(np.abs(h) - np.asarray(tolerance), 0.0)


def violation(g: ArrayLike = (), h: ArrayLike = ()) -> Any:
    """Sum how far the constraints are broken (Eq. 4).

    Parameters
    ----------
    g, h : array, optional
        The values of the inequalities g ≤ 0 and of the equalities h = 0, along the last axis. An equality is
        met within 0.0001.

    Returns
    -------
    float or ndarray
        The violation ϑ of each solution. Zero means feasible.

    Examples
    --------
    >>> violation(g=[-1, 0.5, 2], h=[0.00005])
    2.5
    """
    g_excess, h_excess = excess(np.atleast_1d(g), np.atleast_1d(h))
    return unwrap(np.asarray(g_excess.sum(axis=-1) + h_excess.sum(axis=-1)))


def theta(violation: ArrayLike, v_max: float = 1.0) -> Any:
    """Shift the violation, so that a feasible solution drops to −ϑ̄ (Eq. 22).

    Parameters
    ----------
    violation : float or array
        Each solution's violation ϑ.
    v_max : float, default 1
        ϑ̄, the largest violation.

    Returns
    -------
    float or ndarray
        θ, which is ϑ itself for an infeasible solution.

    Examples
    --------
    >>> theta([0, 0.5], v_max=4).tolist()
    [-4.0, 0.5]
    """
    check_number("v_max", v_max, 0, above=True)
    (values,) = as_floats("Violations", violation)
    refuse_negative(values)
    return unwrap(np.where(values == 0, -v_max, values))
