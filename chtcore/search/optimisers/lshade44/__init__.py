"""LSHADE44 (Poláková 2017): the winner of CEC 2017's constrained track, and the paper's A4."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.handlers import FeasibilityRules, Handler
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps
from chtcore.search.optimisers.lshade44.learning import MEMORY, STRATEGIES, learn
from chtcore.search.optimisers.lshade44.trials import propose
from chtcore.search.optimisers.random_numbers import new_state
from chtcore.support.arrays import CONSTRAINTS

MEMBERS_PER_VARIABLE, FINAL_POPULATION = 18, 4
ARCHIVE_RATE = 2.6


@dataclass
class LShade44(Optimiser):
    """Four strategies of differential evolution compete, and each learns its own F and CR.

    The population shrinks from 18 members for each variable to 4.

    Parameters
    ----------
    handler : Handler, default FeasibilityRules()
        The technique that decides between a trial and its parent.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> round(minimize(get_problem("boundary"), LShade44(), max_evals=4000).f, 3)
    1.0
    """

    handler: Handler = field(default_factory=FeasibilityRules)

    def _search(self) -> Steps[None]:
        size = min(MEMBERS_PER_VARIABLE * self._box.dim, MAX_POPULATION)
        members = yield from self._first_population(size)
        handler, state = self.handler, new_state(self._rng)
        bounds = np.array([self._box.lower, self._box.upper])
        memories = np.full((STRATEGIES, 2, MEMORY), 0.5)
        successes, next_slot = np.zeros((2, STRATEGIES), dtype=np.int64)
        archive, archived = np.empty((round(ARCHIVE_RATE * size), self._box.dim)), 0
        while True:
            order = np.lexsort(members.keys(handler)[::-1])
            trials, choices = np.empty(members.x.shape), np.empty((len(members), 3))
            propose(members.x, order, archive[:archived], memories, successes, bounds, state, trials, choices)
            values = yield trials
            handler.update(members.cost, members.violation, self.progress)
            parents = members.x.copy()
            members.select_survivors(trials, values, handler)
            archived = learn(
                parents, *members.outcome, max(len(values.table) - CONSTRAINTS, 1), choices,
                memories, next_slot, successes, archive, archived, state,
            )  # fmt: skip
            if self._shrink(members, size, FINAL_POPULATION):
                room = round(ARCHIVE_RATE * len(members))
                for _ in range(archived - room):
                    archived -= 1
                    archive[self._rng.integers(archived + 1)] = archive[archived]
                archive = archive[:room]
