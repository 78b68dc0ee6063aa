"""Compute sine and cosine by plain arithmetic, which the compiler can inline and vectorise.

The C library's versions take most of a CEC 2017 run's time. These are as accurate as their argument.
"""

import math

import numpy as np

from chtcore.support.jit import inlined

# Taylor's series of sin πr, highest power first. For |r| ≤ 1/2 the first term left out is below 1e-17.
_SERIES = tuple((-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(10, -1, -1))


@inlined
def _sin_pi_near_zero(r: float) -> float:
    a, b, c, d, e, f, g, h, i, j, k = _SERIES
    s = r * r
    higher = ((((a * s + b) * s + c) * s + d) * s + e) * s + f
    return r * (((((higher * s + g) * s + h) * s + i) * s + j) * s + k)


@inlined
def sin_pi(t: float) -> float:
    """Return sin πt."""
    whole = np.rint(t)
    value = _sin_pi_near_zero(t - whole)
    return value if whole == 2 * np.rint(whole / 2) else -value


@inlined
def cos_pi(t: float) -> float:
    """Return cos πt, which is exactly 1 at 0."""
    return 1 - 2 * _sin_pi_near_zero(t / 2 - np.rint(t / 2)) ** 2


@inlined
def sin(x: float) -> float:
    return sin_pi(x * (1 / math.pi))


@inlined
def cos(x: float) -> float:
    return cos_pi(x * (1 / math.pi))
