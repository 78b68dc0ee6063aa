"""Run the paper's DE/rand/1/exp on two variables, for many seeds in one array.

The engine is quick only once it is compiled. Here twenty runs cost little more than one, with NumPy alone, so
a page can redo them while a slider moves. The draws are not the engine's, so neither is a seed's run.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from chtcore.handlers import Handler
from chtcore.support.arrays import CONSTRAINTS, Floats, Ints
from chtcore.ui.views.judging.exercises import Exercise

MEMBERS, SCALE, CROSSOVER_RATE = 40, 0.7, 0.9


@dataclass(frozen=True, eq=False)
class Runs:
    """Both arrays are indexed by round, seed and member, and then hold x₁, x₂, the cost and the violation.

    Round 0 has the first members, who are their own trials.
    """

    members: Floats
    trials: Floats


def evolve(exercise: Exercise, handler: Handler, seeds: Sequence[int], rounds: int) -> Runs:
    """One handler serves all the seeds, so one that learns from its run must get a single seed."""
    donors, is_kept, fresh = _draws(tuple(seeds), rounds)
    # Whole arrays of bounds, since NumPy takes longer to broadcast them than to compare.
    low, high = (np.full(fresh.shape[1:], each, float) for each in (exercise.low, exercise.high))
    fresh = low + fresh * (high - low)
    x, values = fresh[0], exercise.evaluate(fresh[0])
    members, trials = [(x, values.table)], [(x, values.table)]
    for t in range(1, rounds + 1):
        picked = x.take(donors[t], axis=0)
        tried = picked[0] + SCALE * (picked[1] - picked[2])
        np.copyto(tried, fresh[t], where=(tried < low) | (tried > high))
        np.copyto(tried, x, where=is_kept[t])
        found, cost = exercise.evaluate(tried), values.cost
        handler.update(cost, values.violation, t / rounds)
        tier, score = handler.keys(np.array([found.cost, cost]), np.array(handler.weigh(found, values)))
        new, old = tier[0], tier[1]
        wins = np.where(new == old, score[0] <= score[1], new < old)
        x = np.where(wins[:, None], tried, x)
        values = values.with_table(np.where(wins, found.table, values.table))
        members.append((x, values.table))
        trials.append((tried, found.table))
    return Runs(_joined(members), _joined(trials))


def first_donors(seed: int) -> Ints:
    """Return for the first round each mutant's base, and the two members whose difference is added to it."""
    return _draws((seed,), 1)[0][1]


def _joined(rounds: list[tuple[Floats, Floats]]) -> Floats:
    points, tables = map(np.array, zip(*rounds, strict=True))
    joined = np.concatenate([points, tables[:, :CONSTRAINTS].transpose(0, 2, 1)], axis=2)
    return joined.reshape(len(rounds), -1, MEMBERS, 4)


@lru_cache(8)
def _draws(seeds: tuple[int, ...], rounds: int) -> tuple[Ints, Floats, Floats]:
    """Return for each round the donors, the coordinates that stay the parent's, and fresh random places."""
    draws = np.hstack([np.random.default_rng(seed).random((rounds + 1, MEMBERS, 7)) for seed in seeds])
    # Each donor is drawn from the places that are left, and then moved past the taken ones.
    a, b, c = (draws[..., :3] * (MEMBERS - np.arange(1, 4))).astype(int).transpose(2, 0, 1)
    c += c >= b
    b += b >= a
    c += c >= a
    run, member = np.divmod(np.arange(draws.shape[1]), MEMBERS)
    donors = np.stack([each + (each >= member) + run * MEMBERS for each in (a, b, c)], axis=1)
    is_kept = (draws[..., 3:4] >= CROSSOVER_RATE) & ((draws[..., 4:5] < 0.5) == [True, False])
    return donors, is_kept, draws[..., 5:]
