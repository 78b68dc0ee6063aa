"""How LSHADE44 learns from each generation which strategies, F and CR succeeded."""

import numpy as np

from chtcore.search.optimisers.random_numbers import RandomState, random_index
from chtcore.search.population import MEMBER, TRIAL
from chtcore.support.arrays import COST, VIOLATION, Bools, Floats, Ints
from chtcore.support.jit import kernel

STRATEGIES, MEMORY = 4, 6
SCALE, RATE, STRATEGY = 0, 1, 2  # F, CR and the strategy's number, as a trial's row of choices holds them
HEAD_START = 2  # successes that every strategy is credited with
LEAST_SHARE = 1 / 20


@kernel
def learn(
    parents: Floats,
    won: Bools,
    values: Floats,
    constraint_count: int,
    choices: Floats,
    memories: Floats,
    next_slot: Ints,
    successes: Ints,
    archive: Floats,
    archived: int,
    state: RandomState,
) -> int:
    """Update the memories, the successes and the archive of beaten parents. Return the archive's size."""
    sums = np.zeros((STRATEGIES, 4))  # Σw, ΣwF, ΣwF², ΣwCR
    for i in range(len(parents)):
        row = VIOLATION if values[VIOLATION, TRIAL, i] + values[VIOLATION, MEMBER, i] > 0 else COST
        gain = abs(values[row, TRIAL, i] - values[row, MEMBER, i])
        if not (won[i] and 0 < gain < np.inf):  # a tie goes to the trial, but teaches nothing
            continue
        if row == VIOLATION:
            gain /= constraint_count  # LSHADE44's violation is the mean over the constraints
        strategy, scale = int(choices[i, STRATEGY]), choices[i, SCALE]
        sums[strategy, 0] += gain
        sums[strategy, 1] += gain * scale
        sums[strategy, 2] += gain * (scale * scale)
        sums[strategy, 3] += gain * choices[i, RATE]

        successes[strategy] += 1
        if HEAD_START + successes.min() < LEAST_SHARE * (STRATEGIES * HEAD_START + successes.sum()):
            successes.fill(0)

        place = archived if archived < len(archive) else random_index(state, archived)
        archived = min(archived + 1, len(archive))
        for j in range(parents.shape[1]):
            archive[place, j] = parents[i, j]

    for strategy in range(STRATEGIES):
        if sums[strategy, 2] > 0 and sums[strategy, 0] < np.inf:
            slot = next_slot[strategy]
            memories[strategy, SCALE, slot] = sums[strategy, 2] / sums[strategy, 1]  # Lehmer's mean
            memories[strategy, RATE, slot] = sums[strategy, 3] / sums[strategy, 0]
            next_slot[strategy] = (slot + 1) % MEMORY
    return archived
