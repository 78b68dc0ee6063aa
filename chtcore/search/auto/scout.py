"""When a population's local steps are taken, and from which member."""

import math
from collections.abc import Callable

import numpy as np

from chtcore.problems.box import Box
from chtcore.search.auto.finding import Finding
from chtcore.search.auto.local import local_step
from chtcore.search.auto.model import smooth_variables
from chtcore.search.auto.watch import GENERATIONS_PER_LOOK
from chtcore.search.optimiser import Steps
from chtcore.search.population import Population

MAX_VARIABLES = 100  # SLSQP's work grows with their cube
BACKOFF = 2
RESERVE = 2  # the last step starts when the budget has this many of the dearest left


class Scout:
    """Local steps, from the leader and from a random member in turn.

    What they find never joins the population, which it would draw to the first local optimum.
    """

    def __init__(
        self, members: Population, box: Box, rng: np.random.Generator, max_evals: int, enabled: bool
    ) -> None:
        self._members, self._box, self._rng, self._max_evals = members, box, rng, max_evals
        self._enabled = enabled and 0 < len(smooth_variables(box)) <= MAX_VARIABLES
        self._best = Finding.best_member(members, box)
        self._from_leader = True
        self._pause = 1.0  # the population's evaluations for each that the last step took
        self._due = 0.0
        self._dearest = 0

    def is_due(self, evaluations: int) -> bool:
        return self._enabled and evaluations >= self._due

    def explore(self, leader: int, evaluations: Callable[[], int]) -> Steps[None]:
        """Take one step. Fruitless steps come ever more rarely, so they cost a shrinking share of the run."""
        members, before = self._members, evaluations()
        i = leader if self._from_leader else int(self._rng.integers(len(members)))
        start = Finding(self._box.snap(members.x[i].copy()), members.cost.item(i), members.violation.item(i))
        if start.cost == math.inf:
            self._from_leader = True
            return
        found = yield from local_step(start, self._box)
        fruitful = found.improves_on(self._best, self._box)
        self._pause = max(self._pause / BACKOFF, 1.0) if fruitful else self._pause * BACKOFF
        self._best = min(self._best, found)
        now = evaluations()
        self._dearest = max(self._dearest, now - before)
        self._due, self._from_leader = now + self._pause * (now - before), not self._from_leader
        last_call = self._max_evals - RESERVE * self._dearest - GENERATIONS_PER_LOOK * len(members)
        if now < last_call < self._due:
            self._due, self._from_leader = last_call, True

    def finish(self) -> Steps[Finding]:
        """The best that the population and its steps have found, after a step from its best member."""
        found = Finding.best_member(self._members, self._box)
        if self._enabled and found.cost < math.inf:
            found = yield from local_step(found, self._box)
        return min(self._best, found)
