"""The score π, which gives the criterion's verdicts when β = α + 1 (section 4.2.2)."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.method.inputs import as_floats
from chtcore.method.violations import theta
from chtcore.support.arrays import unwrap
from chtcore.support.checks import check_number


def pi(f: ArrayLike, violation: ArrayLike, xi: float = 1.0, f_range: float = 1.0, v_max: float = 1.0) -> Any:
    """Compute the paper's score π (Eqs. 34 and 35). Larger is better.

    Use it to see the score, and not to select on. A feasible solution carries the offset Δf/ξ, which swamps f
    in floating point once ξ is small. `chtcore.handlers.Pi` gives the same order without the offset.

    Parameters
    ----------
    f, violation : float or array
        Each solution's objective, and its violation ϑ, which is 0 if it is feasible.
    xi : float, default 1
        The tolerance ξ, above 0 and at most 1.
    f_range, v_max : float, default 1
        Δf, the range of the objective, and ϑ̄, the largest violation.

    Returns
    -------
    float or ndarray
        The scores. A solution whose f or violation is NaN or infinite has −∞.

    Examples
    --------
    A dear feasible solution beats a cheap infeasible one.

    >>> pi([0.75, 0.25], violation=[0, 0.5]).tolist()
    [0.25, -1.75]
    """
    check_number("xi", xi, 0, 1, above=True)
    check_number("f_range", f_range, 0, above=True)
    f, violation = as_floats("f and violation", f, violation)
    defined = np.isfinite(f) & np.isfinite(violation)
    thetas = theta(np.where(defined, violation, 0.0), v_max)
    sigma = np.where(violation > 0, f_range, 0.0) + f_range / (xi * v_max) * thetas  # Eq. 35
    return unwrap(np.where(defined, 0.0 - (f + sigma), -np.inf))  # Eq. 34
