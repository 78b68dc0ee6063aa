"""Random numbers for kernels, from SplitMix64 (Steele, Lea and Flood 2014).

Handing a NumPy generator to a kernel costs more than a whole generation, so kernels keep one word of state.
"""

import numpy as np
from numpy.typing import NDArray

from chtcore.support.jit import inlined, signed, unsigned

RandomState = NDArray[np.uint64]

_STEP, _FIRST_MIX, _SECOND_MIX = map(unsigned, (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB))
_WORD = unsigned(2**64 - 1)  # Python's int does not wrap round by itself


def new_state(rng: np.random.Generator) -> RandomState:
    return rng.integers(2**64, size=1, dtype=np.uint64)


@inlined
def random_bits(state: RandomState) -> int:
    state[0] = bits = (unsigned(state[0]) + _STEP) & _WORD
    bits = ((bits ^ (bits >> 30)) * _FIRST_MIX) & _WORD
    bits = ((bits ^ (bits >> 27)) * _SECOND_MIX) & _WORD
    return bits ^ (bits >> 31)


@inlined
def uniform(state: RandomState) -> float:
    """Draw a number from [0, 1)."""
    return signed(random_bits(state) >> 11) * 2.0**-53


@inlined
def random_index(state: RandomState, count: int) -> int:
    """Draw a whole number from [0, count)."""
    return signed(((random_bits(state) >> 32) * unsigned(count)) >> 32)
