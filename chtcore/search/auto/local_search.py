"""Decide when a population takes a local step, and from which member."""

import math
from collections.abc import Callable

import numpy as np

from chtcore.problems.box import Box
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.scaled_problem import smooth_variables
from chtcore.search.auto.slsqp import run_slsqp
from chtcore.search.auto.stagnation import CHECK_INTERVAL
from chtcore.search.optimiser import Steps
from chtcore.search.population import Population

MAX_VARIABLES = 100  # SLSQP's work grows with their cube
BACKOFF = 2
RESERVE = 2  # the last step starts when the budget has room for this many of the longest


class LocalSearch:
    """Take local steps from the best member and from a random one in turn.

    Their results never join the population, because they would draw it to the first local optimum.
    """

    def __init__(
        self, members: Population, box: Box, rng: np.random.Generator, max_evals: int, enabled: bool
    ) -> None:
        self._members, self._box, self._rng, self._max_evals = members, box, rng, max_evals
        self._enabled = enabled and 0 < len(smooth_variables(box)) <= MAX_VARIABLES
        self._best = Candidate.best_member(members, box)
        self._from_leader = True
        self._wait_factor = 1.0  # the population's evaluations for each that the last step took
        self._due = 0.0
        self._longest_step = 0

    def is_due(self, evaluations: int) -> bool:
        return self._enabled and evaluations >= self._due

    def step(self, leader: int, evaluations: Callable[[], int]) -> Steps[None]:
        """Take one step. Each that gains nothing doubles the wait, so their cost shrinks over a run."""
        members, before = self._members, evaluations()
        i = leader if self._from_leader else int(self._rng.integers(len(members)))
        start = Candidate(
            self._box.snap(members.x[i].copy()), members.cost.item(i), members.violation.item(i)
        )
        if start.cost == math.inf:
            self._from_leader = True
            return
        found = yield from run_slsqp(start, self._box)
        has_improved = found.improves_on(self._best, self._box)
        self._wait_factor = (
            max(self._wait_factor / BACKOFF, 1.0) if has_improved else self._wait_factor * BACKOFF
        )
        self._best = min(self._best, found)
        now = evaluations()
        self._longest_step = max(self._longest_step, now - before)
        self._due, self._from_leader = now + self._wait_factor * (now - before), not self._from_leader
        last_start = self._max_evals - RESERVE * self._longest_step - CHECK_INTERVAL * len(members)
        if now < last_start < self._due:
            self._due, self._from_leader = last_start, True

    def finish(self) -> Steps[Candidate]:
        """Take a last step from the best member, and return the best point of members and steps."""
        found = Candidate.best_member(self._members, self._box)
        if self._enabled and found.cost < math.inf:
            found = yield from run_slsqp(found, self._box)
        return min(self._best, found)
