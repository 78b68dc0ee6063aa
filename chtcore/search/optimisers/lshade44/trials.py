"""LSHADE44's trials: current-to-pbest/1 or randrl/1, with binomial or exponential crossover."""

import math

import numpy as np

from chtcore.search.optimisers.lshade44.learning import HEAD_START, MEMORY, RATE, SCALE, STRATEGIES, STRATEGY
from chtcore.search.optimisers.random_numbers import RandomState, random_index, uniform
from chtcore.search.optimisers.variation import draw_scale, three_others
from chtcore.support.arrays import Floats, Ints
from chtcore.support.jit import inlined, kernel

BEST_SHARE = 0.11  # p
RATE_VARIANCE = 0.1


@kernel
def propose(
    x: Floats,
    order: Ints,
    archive: Floats,
    memories: Floats,
    successes: Ints,
    bounds: Floats,
    state: RandomState,
    trials: Floats,
    choices: Floats,
) -> None:
    """Fill `trials`, and `choices` with how each was made. `order` lists the members, best first."""
    size = len(x)
    for rank in range(size):
        i = order[rank]
        strategy = _draw_strategy(successes, state)
        slot = random_index(state, MEMORY)
        scale = draw_scale(memories[strategy, SCALE, slot], state)
        rate = _draw_rate(memories[strategy, RATE, slot], state)
        choices[i, SCALE], choices[i, RATE], choices[i, STRATEGY] = scale, rate, strategy
        a, b, c = three_others(state, size, rank)  # ranks, so the smallest is the best
        if strategy < 2:
            leader = order[random_index(state, max(2, round(BEST_SHARE * size)))]
            # The last donor is any other member, or a beaten parent.
            place = random_index(state, size - 2 + len(archive))
            if place < len(archive):
                _to_leader(trials[i], x[i], x[leader], x[order[a]], archive[place], scale, bounds)
            else:
                _to_leader(trials[i], x[i], x[leader], x[order[a]], x[order[b]], scale, bounds)
        else:
            a, b = min(a, b), max(a, b)
            if c < a:
                a, c = c, a
            if uniform(state) < 0.5:  # or the difference would lean from the better donor to the worse
                b, c = c, b
            _from_base(trials[i], x[order[a]], x[order[b]], x[order[c]], scale, bounds)
        _cross(trials[i], x[i], rate, strategy % 2 == 1, state)


@inlined
def _draw_strategy(successes: Ints, state: RandomState) -> int:
    ticket = random_index(state, STRATEGIES * HEAD_START + successes.sum())
    for strategy in range(STRATEGIES):
        ticket -= HEAD_START + successes[strategy]
        if ticket < 0:
            break
    return strategy


@inlined
def _draw_rate(centre: float, state: RandomState) -> float:
    radius = math.sqrt(-2 * RATE_VARIANCE * math.log(1 - uniform(state)))  # Box and Muller
    return min(max(centre + radius * math.cos(2 * math.pi * uniform(state)), 0.0), 1.0)


@inlined
def _to_leader(
    mutant: Floats, parent: Floats, leader: Floats, plus: Floats, minus: Floats, scale: float, bounds: Floats
) -> None:
    for j in range(len(mutant)):
        value = parent[j] + scale * (leader[j] - parent[j] + plus[j] - minus[j])
        inside = min(max(value, bounds[0, j]), bounds[1, j])
        mutant[j] = value if value == inside else (parent[j] + inside) / 2


@inlined
def _from_base(
    mutant: Floats, base: Floats, plus: Floats, minus: Floats, scale: float, bounds: Floats
) -> None:
    for j in range(len(mutant)):
        value, low, high = base[j] + scale * (plus[j] - minus[j]), bounds[0, j], bounds[1, j]
        wall = min(max(value, low), high)
        mutant[j] = min(max(wall + (wall - value), low), high)  # reflected


@inlined
def _cross(mutant: Floats, parent: Floats, rate: float, exponential: bool, state: RandomState) -> None:
    """Give back to the parent the coordinates that crossover does not take."""
    dim = len(mutant)
    start = random_index(state, dim)
    if exponential:
        length = 1
        while length < dim and uniform(state) < rate:
            length += 1
        for j in range(dim):
            taken = (start <= j) & (j < start + length) | (j < start + length - dim)
            mutant[j] = mutant[j] if taken else parent[j]
    else:
        forced = mutant[start]
        for j in range(dim):
            kept = np.float64(uniform(state) >= rate)  # arithmetic, since a branch here is a coin toss
            mutant[j] = kept * parent[j] + (1 - kept) * mutant[j]
        mutant[start] = forced
