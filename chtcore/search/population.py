"""A population, and the one-to-one duels that renew it."""

from dataclasses import dataclass

import numpy as np

from chtcore.arrays import Bools, Floats, Ints
from chtcore.handlers import Handler
from chtcore.jit import kernel
from chtcore.problems.evaluation import CONSTRAINTS, COST, VIOLATION, Evaluation

TRIAL, MEMBER = 0, 1


@dataclass(frozen=True)
class Duels:
    """One generation's duels, with the trial as x₁ and its parent as x₂."""

    trial_cost: Floats
    trial_violation: Floats
    parent_cost: Floats
    parent_violation: Floats
    trial_won: Bools


class Population:
    """Members' points `x`, with their `cost` and `violation`."""

    def __init__(self, points: Floats, values: Evaluation) -> None:
        self._hold(points.copy(), values.table[:CONSTRAINTS])

    def __len__(self) -> int:
        return len(self.x)

    def challenge(self, trials: Floats, values: Evaluation, handler: Handler) -> None:
        """Each trial replaces its parent unless the handler finds it worse."""
        self._trial_values[...] = values.table[:CONSTRAINTS]
        tier, score = handler.keys(self._paired_cost, self._paired_violation)
        _select(tier, score, self._values, trials, self.x, self._won)
        self._has_fought = True

    def keep(self, indices: Ints) -> None:
        """Drop every member but these."""
        self._hold(self.x[indices], self._values[:, MEMBER, indices])

    @property
    def duels(self) -> Duels | None:
        """The last `challenge`, or None if there was none since the population was made or cut."""
        if not self._has_fought:
            return None
        won, losers, winners = self._won.copy(), self._values[:, TRIAL], self._values[:, MEMBER]
        trial, parent = np.where(won, winners, losers), np.where(won, losers, winners)
        return Duels(trial[COST], trial[VIOLATION], parent[COST], parent[VIOLATION], won)

    def _hold(self, points: Floats, values: Floats) -> None:
        # Trials lie beside their parents, so that one call to the handler judges a whole generation.
        self.x = points
        self._values = np.empty((CONSTRAINTS, 2, len(points)))
        self._values[:, MEMBER] = values
        self._trial_values = self._values[:, TRIAL]
        self._paired_cost, self._paired_violation = self._values[COST], self._values[VIOLATION]
        self.cost, self.violation = self._paired_cost[MEMBER], self._paired_violation[MEMBER]
        self._won = np.zeros(len(points), dtype=bool)
        self._has_fought = False


@kernel
def _select(tier: Floats, score: Floats, values: Floats, trials: Floats, x: Floats, won: Bools) -> None:
    for i in range(len(x)):
        same_tier = tier[TRIAL, i] == tier[MEMBER, i]
        won[i] = (tier[TRIAL, i] < tier[MEMBER, i]) | (same_tier & (score[TRIAL, i] <= score[MEMBER, i]))
        if won[i]:
            for row in range(CONSTRAINTS):  # a swap, so that the loser's values stay readable
                values[row, TRIAL, i], values[row, MEMBER, i] = values[row, MEMBER, i], values[row, TRIAL, i]
            for j in range(x.shape[1]):
                x[i, j] = trials[i, j]
