"""Find the equalities whose tolerance is so wide that it has moved the answer."""

from collections.abc import Callable

import numpy as np

from chtcore.support.arrays import Floats

LOOSE = 0.01  # a share of an equality's terms
FAR = 1e-3  # a share of the variables' sizes
USED = 1e-3  # a share of the tolerance
MOVED = 2e-4  # a share of an equality's terms, beyond what its tolerance usually allows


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


def are_squares(
    h: Floats,
    tolerance: Floats,
    slopes: Floats,
    x: Floats,
    sizes: Floats,
    bounds: tuple[Floats, Floats],
    measure: Callable[[Floats], Floats],
) -> list[int]:
    """Return the equalities that flatten towards zero, so that a tolerance of 1e-4 is one of 0.01 or more.

    One and two Newton steps leave 1/4 and 0 of a square, and about 1/e and 1/e² of a high power. They leave
    0 and −1 of a plain equality, and 0 and 1 of an absolute value.
    """
    squares, (lower, upper) = [], bounds
    for i in np.flatnonzero((np.abs(h) > MOVED * np.abs(slopes) @ np.abs(x)) & (np.abs(h) > tolerance / 10)):
        is_free = np.where(h[i] * slopes[i] > 0, x > lower, x < upper)
        direction = slopes[i] * sizes**2 * is_free
        points = x - np.outer([1, 2], direction) * h[i] / (direction @ slopes[i])
        if np.isfinite(points).all():
            once, twice = measure(np.clip(points, lower, upper))[:, i] / h[i]
            if 0.15 < once < 0.45 and -0.05 < twice < once:
                squares.append(int(i))
    return squares
