"""`FrontDE`: differential evolution with non-dominated sorting, under any order of tiers and scores."""

import math
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from chtcore.handlers import Handler
from chtcore.problems.evaluation import VectorEvaluation
from chtcore.search.evaluation.evaluator import Evaluator
from chtcore.search.front.archive import Archive, Batch
from chtcore.search.front.dominance import are_crowded, no_worse, survivors
from chtcore.search.front.laggards import FrontPolisher
from chtcore.search.front.prices import VectorPi
from chtcore.search.front.projection import MOST_PROBED, Projector
from chtcore.search.front.variation import Variation
from chtcore.search.optimiser import Optimiser, Steps
from chtcore.search.population import Population
from chtcore.support.arrays import Floats

# The shares of the budget after which repair begins: with an equality, and else if feasible trials are RARE.
EARLY, LATE, RARE = 0.2, 0.6, 0.02
SNAPSHOT, CLOSING = 0.6, 0.85  # shares of the budget
LAST_TIER = float(np.finfo(float).max)
LEAST_REPAIRED = 0.03  # of the trials, while repair keeps failing


@dataclass
class FrontDE(Optimiser):
    """Parents and trials are sorted together. The handler's keys are taken for each objective in turn.

    So the lower tier wins, and within a tier the scores are compared by Pareto dominance. With `repairs`,
    infeasible trials are moved onto their constraints once the handler has led the population near the front.
    """

    handler: Handler = field(default_factory=VectorPi)
    repairs: bool = False
    population: int = 100

    _finds_a_front = True

    def start(
        self, problem: Any, max_evals: int = 30_000, seed: int | None = 1, x0: ArrayLike | None = None
    ) -> None:
        self.archive, self._is_challenging = Archive(), False
        self.has_loose_end = False  # whether an end of the front is likely to be short
        self.earlier: Batch | None = None  # the front at the time of the SNAPSHOT
        super().start(problem, max_evals, seed, x0)

    def evaluate_next(self, evaluator: Evaluator, until: int) -> None:
        """Every trial is offered to the archive, even one of a batch that was cut short."""
        points = cast(Floats, self._points)
        values = cast(VectorEvaluation, evaluator.evaluate(points))
        if not self._is_challenging:
            self.archive.add(points, values)
        if len(values) == len(points):
            self._resume(values, len(points))

    def _search(self) -> Steps[None]:
        self._projector, self._variation = Projector(self._box), Variation(self._box, self._rng)
        self._feasible_share, self._repair_rate, self._is_repairing = 1.0, 1.0, False
        x, values = yield from self._with_starts(self._box.sample(self.population, self._rng))
        self._set_members(x, cast(VectorEvaluation, values))
        self.first_costs = self.member_values.costs
        self.handler.update(values.cost, values.violation, self.progress)
        yield from self._evolve(until=SNAPSHOT)
        self.earlier = self.archive.front()
        yield from self._evolve(until=CLOSING)
        # Newton steps onto an equality are a repair, so a method that has none takes no such steps.
        if len(self._projector.moved) and (self.repairs or not values.h.size):
            yield from self._close()
        yield from self._evolve(until=math.inf)

    def _set_members(self, x: Floats, values: VectorEvaluation) -> None:
        self._x, self.members, self.member_values = x, Population(x, values), values

    def _evolve(self, until: float) -> Steps[None]:
        while self.progress < until:
            yield from self._generation()

    def _close(self) -> Steps[None]:
        """Challenge the laggards, and fill the front's gaps. DE's trials would bring new laggards."""
        polisher = FrontPolisher(self._box, self.archive)
        if (front := self.archive.settle()) and len(front[0]) > 1:
            self._is_challenging = True
            budget = 2 * (self.max_evals - self.evaluations) // 3
            self.has_loose_end = yield from polisher.push_ends(front, budget)
        while True:
            front, self._is_challenging = self.archive.settle(), False
            if front is None or len(front[0]) == 1:
                yield from self._generation()
                continue
            self._is_challenging = True
            has_any = yield from polisher.challenge(front, self.max_evals - self.evaluations)
            self._is_challenging = False
            if not has_any:
                yield _between_neighbours(front[0], self._rng)

    def _generation(self) -> Steps[None]:
        handler, size, x, values = self.handler, self.population, self._x, self.member_values
        trials = self._variation.trials(x, values.costs)
        found: Any = yield trials
        handler.update(values.cost, values.violation, self.progress)
        handler.weigh(found, values)
        if self.repairs and self._needs_repair(found):
            found = yield from self._repaired(trials, found, values)
        both = values.with_table(np.hstack([found.table, values.table]))
        is_new = (self._box.snap(trials) != self._box.snap(x)).any(axis=1)
        rivals = np.flatnonzero(np.r_[is_new, np.ones(size, bool)])
        tier, scores = handler.keys(both.costs, handler.violation_of(both))
        if both.h.size and not self._is_repairing:
            # On an equality, the offspring of one lucky hit would otherwise take every place.
            tier = np.where(are_crowded(scores, both.violation == 0, scores[:, size:]), LAST_TIER, tier)
        kept = rivals[survivors(tier[rivals], scores[:, rivals], size)]
        self._variation.learn(np.isin(np.arange(size), kept))
        self._set_members(np.vstack([trials, x])[kept], both._take(kept))

    def _needs_repair(self, found: VectorEvaluation) -> bool:
        self._feasible_share += (np.mean(found.violation == 0) - self._feasible_share) / 5
        is_overdue = self.progress >= LATE and self._feasible_share < RARE
        is_due = self.progress >= EARLY if found.h.size else is_overdue
        self._is_repairing |= bool(is_due and len(self._projector.moved))
        return self._is_repairing

    def _repaired(self, trials: Floats, found: VectorEvaluation, members: VectorEvaluation) -> Steps[Any]:
        """Put each trial that could be made feasible in its own place. Return the trials' values."""
        # A trial that a feasible member dominates is unlikely to gain from the move.
        is_hopeless = no_worse(members.costs[:, members.violation == 0], found.costs).any(axis=0)
        is_drawn = self._rng.random(len(trials)) < max(self._repair_rate, LEAST_REPAIRED)
        chosen = np.flatnonzero((found.violation > 0) & (found.violation < np.inf) & ~is_hopeless & is_drawn)
        if not len(chosen):
            return found
        # With many variables, one generation's Jacobians could take the whole budget, or the memory.
        most = min(self.max_evals // 10, MOST_PROBED // self._box.dim) // len(self._projector.moved)
        chosen = chosen[: max(most, 1)]
        points, values = yield from self._projector.repaired(trials[chosen], found._take(chosen))
        worked, table = values.violation == 0, found.table.copy()
        self._repair_rate += (worked.mean() - self._repair_rate) / 2
        trials[chosen[worked]], table[:, chosen[worked]] = points[worked], values.table[:, worked]
        return found.with_table(table)


def _between_neighbours(points: Floats, rng: np.random.Generator) -> Floats:
    """Return a point on the way from each point of a front to the nearest other."""
    shares = (points - points[0]) / np.maximum(np.ptp(points, axis=0), 1e-300)
    distances = (shares * shares).sum(axis=1) - 2 * shares @ shares.T
    np.fill_diagonal(distances, np.inf)
    return points + rng.random((len(points), 1)) * (points[distances.argmin(axis=1)] - points)
