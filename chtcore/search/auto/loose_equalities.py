"""Find the equalities whose tolerance is so wide that it has moved the answer."""

import numpy as np

from chtcore.arrays import Floats

LOOSE = 0.01  # a share of an equality's terms
FAR = 1e-3  # a share of the variables' sizes
USED = 1e-3  # a share of the tolerance


def loose_equalities(
    h: Floats, tolerance: Floats, slopes: Floats, x: Floats, sizes: Floats, are_all_free: bool
) -> tuple[int, ...]:
    """Judge each equality by its value and its `slopes` along the free variables `x`."""
    error = np.abs(h)
    is_off = error > LOOSE * np.abs(slopes) @ np.abs(x)
    # In x == y near the origin the terms are as small as the error, but the answer has hardly moved. Nor has
    # it in x * y == 0, where the error is all one variable's.
    without = np.column_stack([slopes @ x, slopes * x]) - h[:, None]
    has_constant = np.abs(without).min(axis=1) > LOOSE * error
    is_far = error > FAR * np.abs(slopes) @ sizes
    # An error far inside the tolerance is rounding, unless the equality hardly changes at all.
    is_used = (error > USED * tolerance) | (is_far & (slopes.any(axis=1) | are_all_free))
    return tuple(np.flatnonzero(is_off & (has_constant | is_far) & is_used).tolist())
