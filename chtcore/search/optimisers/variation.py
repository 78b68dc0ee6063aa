"""Differential evolution's mutation and crossover (Storn and Price 1997)."""

import math
from typing import Any

import numpy as np

from chtcore.problems.box import Box
from chtcore.search.optimisers.random_numbers import RandomState, random_index, uniform
from chtcore.search.population import precedes
from chtcore.support.arrays import Floats, Ints
from chtcore.support.jit import inlined, scalar_kernel, unsigned

SCALE_SPREAD = 0.1
FARTHEST_MUTANT = 6  # times the largest donor; with F up to 2, a mutant is at most five


@inlined
def three_others(state: RandomState, count: int, member: int) -> tuple[int, int, int]:
    """Draw three different indices below `count`, none of them `member`."""
    # Each is drawn from the places that are left, then moved past the taken ones: no draw is rejected.
    a, b, c = random_index(state, count - 1), random_index(state, count - 2), random_index(state, count - 3)
    c += c >= b
    b += b >= a
    c += c >= a
    return a + (a >= member), b + (b >= member), c + (c >= member)


@inlined
def best_first(tier: Floats, score: Floats, a: int, b: int, c: int) -> tuple[int, int, int]:
    """Put the best of three donors first, to be the base of a randrl mutation (Kaelo and Ali 2006)."""
    if precedes(tier[b], score[b], tier[a], score[a]):
        a, b = b, a
    if precedes(tier[c], score[c], tier[a], score[a]):
        a, c = c, a
    return a, b, c


@inlined
def draw_scale(centre: float, state: RandomState) -> float:
    """Draw F from a Cauchy distribution, again until it is above 0, and cut it at 1."""
    scale = 0.0
    while scale <= 0:
        scale = centre + SCALE_SPREAD * math.tan(math.pi * (uniform(state) - 0.5))
    return min(scale, 1.0)


@scalar_kernel
def vary(
    bounds: Floats,
    state: RandomState,
    scale: float,
    crossover_rate: float,
    exponential: bool,
    chosen: Ints,
    donors: Floats,
    trials: Floats,
    tier: Floats | None,
    score: Floats | None,
) -> None:
    """Fill `trials`, one for each of the first donors. With the donors' keys, the mutation is randrl/1.

    `chosen` gets a row for each trial: its base, and the donors that were added and subtracted.
    """
    size, dim = trials.shape
    copies, parents = np.asarray(trials).flat, np.asarray(donors).flat
    for n in range(size * dim):
        copies[n] = parents[n]
    for i in range(size):
        a, b, c = three_others(state, len(donors), i)
        if tier is not None and score is not None:
            a, b, c = best_first(tier, score, a, b, c)
        chosen[i, 0], chosen[i, 1], chosen[i, 2] = a, b, c
        base, plus, minus = unsigned(a), unsigned(b), unsigned(c)
        start = random_index(state, dim)
        # Exponential crossover takes more than n coordinates with chance CRⁿ, so one draw sets its length.
        draw, chance = uniform(state), 1.0
        for step in range(dim):
            if exponential:
                if draw >= chance:
                    break
                chance *= crossover_rate
            elif step > 0 and uniform(state) >= crossover_rate:
                continue
            j = unsigned(start + step if start + step < dim else start + step - dim)
            value = donors[base, j] + scale * (donors[plus, j] - donors[minus, j])
            low, high = bounds[0, j], bounds[1, j]
            if value < low or value > high:
                value = min(low + uniform(state) * (high - low), high)
            trials[i, j] = value


def vary_in_open_box(box: Box, *arguments: Any) -> None:
    """Do as `vary` does, but send a coordinate that left an open range halfway back to its bound.

    Drawn again, it would land astronomically far away.
    """
    vary(*arguments)
    donors, trials = arguments[-4:-2]
    was_drawn = box.is_open & (np.abs(trials) > FARTHEST_MUTANT * np.abs(donors).max(axis=0))
    bounds = np.where(box.open_sides[0], box.upper, box.lower)
    np.copyto(trials, (donors[: len(trials)] + bounds) / 2, where=was_drawn)
