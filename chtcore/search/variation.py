"""Differential evolution's mutation and crossover (Storn and Price 1997)."""

import numpy as np

from chtcore.arrays import Floats
from chtcore.jit import kernel
from chtcore.search.stream import Stream, below, uniform


@kernel
def three_others(stream: Stream, count: int, member: int) -> tuple[int, int, int]:
    """Three different indices below `count`, none of them `member`."""
    a = b = c = member
    while a == member:
        a = below(stream, count)
    while b == member or b == a:  # noqa: SIM109
        b = below(stream, count)
    while c == member or c == a or c == b:  # noqa: SIM109
        c = below(stream, count)
    return a, b, c


@kernel
def best_first(tier: Floats, score: Floats, a: int, b: int, c: int) -> tuple[int, int, int]:
    """randrl (Kaelo and Ali 2006): the best of three donors becomes the base."""
    if tier[b] < tier[a] or (tier[b] == tier[a] and score[b] < score[a]):
        a, b = b, a
    if tier[c] < tier[a] or (tier[c] == tier[a] and score[c] < score[a]):
        a, c = c, a
    return a, b, c


@kernel
def vary(
    donors: Floats,
    trials: Floats,
    bounds: Floats,
    stream: Stream,
    scale: float,
    crossover_rate: float,
    exponential: bool,
    tier: Floats | None,
    score: Floats | None,
) -> None:
    """Fill `trials`, one for each of the first donors. With the donors' keys, the mutation is randrl/1."""
    size, dim = trials.shape
    for i in range(size):
        for j in range(dim):
            trials[i, j] = donors[i, j]
    for i in range(size):
        base, plus, minus = three_others(stream, len(donors), i)
        if tier is not None and score is not None:
            base, plus, minus = best_first(tier, score, base, plus, minus)
        j = below(stream, dim)
        for step in range(dim):
            if step == 0 or uniform(stream) < crossover_rate:
                k = np.uint64(j)  # unsigned, which spares Numba's test for a negative index
                value = donors[base, k] + scale * (donors[plus, k] - donors[minus, k])
                low, high = bounds[0, k], bounds[1, k]
                if value < low or value > high:
                    value = min(low + uniform(stream) * (high - low), high)
                trials[i, k] = value
            elif exponential:
                break
            j = j + 1 if j + 1 < dim else 0
