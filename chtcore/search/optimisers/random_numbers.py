"""Kernels draw their random numbers from SplitMix64 (Steele, Lea and Flood 2014).

Handing a NumPy generator to a kernel costs more than a whole generation, so kernels keep one word of state.
"""

import numpy as np
from numpy.typing import NDArray

from chtcore.support.jit import inlined

RandomState = NDArray[np.uint64]


def new_state(rng: np.random.Generator) -> RandomState:
    return rng.integers(2**64, size=1, dtype=np.uint64)


@inlined
def random_bits(state: RandomState) -> np.uint64:
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def uniform(state: RandomState) -> float:
    """Draw a number from [0, 1)."""
    return float(np.int64(random_bits(state) >> np.uint64(11))) * 2.0**-53


@inlined
def random_index(state: RandomState, count: int) -> int:
    """Draw a whole number from [0, count)."""
    return np.int64(((random_bits(state) >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32))  # type: ignore[return-value]
