"""Intervals and tests that need only NumPy, so that a browser's Python has them too."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from chtcore.support.arrays import Floats, Ints

LEVEL, NORMAL_QUANTILE = 0.05, 1.959963984540054
RESAMPLES = 2000


def share_interval(successes: int, runs: int) -> tuple[float, float]:
    """Return Wilson's 95% interval."""
    square = NORMAL_QUANTILE**2
    half = NORMAL_QUANTILE * math.sqrt(successes * (runs - successes) / runs + square / 4)
    low, high = ((successes + square / 2 + side * half) / (runs + square) for side in (-1, 1))
    return max(low, 0.0) if successes else 0.0, min(high, 1.0) if successes < runs else 1.0


def mean_interval(values: Floats) -> tuple[float, float]:
    """Return a seeded percentile bootstrap's 95% interval."""
    means, tail = np.sort(values[_resamples(len(values))].mean(axis=1)), round(RESAMPLES * LEVEL / 2)
    return means.item(tail), means.item(-1 - tail)


@lru_cache(4)
def _resamples(count: int) -> Ints:
    return np.random.default_rng(1).integers(count, size=(RESAMPLES, count))


def sign_test(wins: int, losses: int) -> float:
    """Return the exact two-sided p-value of so uneven a split. Ties are left out beforehand."""
    tail = sum(math.comb(wins + losses, count) for count in range(min(wins, losses) + 1))
    return min(2 * tail / 2 ** (wins + losses), 1.0)


def holm(p_values: ArrayLike) -> Floats:
    """Apply Holm's (1979) step-down correction."""
    p = np.asarray(p_values, dtype=float)
    order = np.argsort(p)
    corrected = np.empty(len(p))
    corrected[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(corrected, 1.0)
