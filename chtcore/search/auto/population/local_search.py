"""When a population takes a local step, and from which member."""

import math
from collections.abc import Callable

from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.auto.local.smooth_step import Depth
from chtcore.search.auto.local_step import local_step
from chtcore.search.auto.population.stagnation import CHECK_INTERVAL
from chtcore.search.optimiser import Steps
from chtcore.search.population import Population

BACKOFF = 2
RESERVE = 2  # the last step starts when the budget has room for this many of the longest
LEAST_COST = 40  # or a step among remembered points, which costs no evaluation, would cause no wait


class LocalSearch:
    """Take local steps from a random member and from the best one in turn.

    Their results never join the population, because they would draw it to the first local optimum.
    """

    def __init__(self, members: Population, context: Context, max_evals: int, enabled: bool) -> None:
        self._members, self._context, self._max_evals, self._enabled = members, context, max_evals, enabled
        self._best = Candidate(members.x[0], math.inf, math.inf)
        self._from_leader = False
        self._wait_factor = 1.0  # the population's evaluations for each that the last step took
        self._due = 0.0
        self._longest_step = 0

    def is_due(self, evaluations: int) -> bool:
        return self._enabled and evaluations >= self._due

    def step(self, leader: int, evaluations: Callable[[], int]) -> Steps[None]:
        """Take one step. Each that gains nothing doubles the wait, so their cost shrinks over a run."""
        members, box, before = self._members, self._context.box, evaluations()
        i = leader if self._from_leader else int(self._context.rng.integers(len(members)))
        if members.cost[i] == math.inf:
            self._from_leader = True
            return
        unpaid = self._context.extra_work
        _, found = yield from local_step(box.snap(members.x[i].copy()), self._context, Depth.BRIEF)
        has_improved = found.improves_on(self._best, box)
        self._wait_factor = max(self._wait_factor * (1 / BACKOFF if has_improved else BACKOFF), 1.0)
        self._best = min(self._best, found)
        now = evaluations()
        spent = max(now - before + self._context.extra_work - unpaid, LEAST_COST)
        self._longest_step = max(self._longest_step, now - before)
        self._due, self._from_leader = now + self._wait_factor * spent, not self._from_leader
        last_start = self._max_evals - RESERVE * self._longest_step - CHECK_INTERVAL * len(members)
        if now < last_start < self._due:
            self._due, self._from_leader = last_start, True

    def finish(self) -> Steps[Candidate]:
        """Take a last step from the best member, and return the best point of members and steps."""
        x = Candidate.best_member(self._members, self._context.box).x
        if self._enabled:
            return min(self._best, (yield from local_step(x, self._context, Depth.FULL))[1])
        return (yield from evaluated(x[None]))
