"""Sine and cosine as plain arithmetic, which the compiler inlines and which has no branch to mispredict.

The C library's versions take most of a CEC 2017 run's time. These are as accurate as their argument.
"""

import math

import numpy as np

from chtcore.jit import part

# Taylor's series of sin πr, highest power first. For |r| ≤ 1/2 the first term left out is below 1e-17.
_SERIES = tuple((-1) ** k * math.pi ** (2 * k + 1) / math.factorial(2 * k + 1) for k in range(10, -1, -1))


@part
def _sin_pi_near_zero(r: float) -> float:
    a, b, c, d, e, f, g, h, i, j, k = _SERIES
    s = r * r
    return r * (
        (((((((((a * s + b) * s + c) * s + d) * s + e) * s + f) * s + g) * s + h) * s + i) * s + j) * s + k
    )


@part
def sin_pi(t: float) -> float:
    """sin πt"""
    whole = np.rint(t)
    value = _sin_pi_near_zero(t - whole)
    return value if whole == 2 * np.rint(whole / 2) else -value


@part
def cos_pi(t: float) -> float:
    """cos πt, exactly 1 at 0"""
    return 1 - 2 * _sin_pi_near_zero(t / 2 - np.rint(t / 2)) ** 2


@part
def sin(x: float) -> float:
    return sin_pi(x * (1 / math.pi))


@part
def cos(x: float) -> float:
    return cos_pi(x * (1 / math.pi))
