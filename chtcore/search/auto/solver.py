"""Rounds of differential evolution with local steps, until they stop finding anything new."""

import math
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np

from chtcore.checks import InputError, check_whole, shown
from chtcore.handlers import AdaptivePi, Handler
from chtcore.search.auto.evolution import Evolution
from chtcore.search.auto.finding import Finding
from chtcore.search.auto.scout import Scout
from chtcore.search.auto.watch import GENERATIONS_PER_LOOK, Watch
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps

CONFIRMATIONS = 4  # rounds that end at the best point again, before the run believes it
FRUITLESS_ROUNDS = 8
LARGEST_GROWTH = 16
FEWEST_GENERATIONS = 200  # a population grows only as far as the budget leaves it these


@dataclass
class Auto(Optimiser):
    """Differential evolution under `handler`, with four ingredients that can each be switched off.

    `local_steps` runs SLSQP from members now and then. `learning` tunes F and CR. `restarts` follows a
    spent population with a new one. `fallback` runs that one at the strict end of the handler's schedule
    if the last never became feasible. The run ends by itself once new populations find nothing better.
    """

    handler: Handler = field(default_factory=AdaptivePi)
    population: int = 40
    local_steps: bool = True
    learning: bool = True
    restarts: bool = True
    fallback: bool = True

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        for name in ("local_steps", "learning", "restarts", "fallback"):
            if not isinstance(switch := getattr(self, name), bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {shown(switch)}.")

    def _search(self) -> Steps[None]:
        """`_rounds`, cut off at the budget."""
        with closing(self._rounds()) as rounds:
            points = next(rounds)
            while len(points) <= self.max_evals - self.evaluations:
                values = yield points
                try:
                    points = rounds.send(values)
                except StopIteration:
                    return
        if self.evaluations < self.max_evals:
            yield points[: self.max_evals - self.evaluations]

    def _rounds(self) -> Steps[None]:
        strict = False
        best, reached_feasible = yield from self._round(self.population, strict)
        size, growth, confirmations, fruitless = self.population, 2, 0, 0
        while self.restarts and confirmations < CONFIRMATIONS and fruitless < FRUITLESS_ROUNDS:
            affordable = (self.max_evals - self.evaluations) // FEWEST_GENERATIONS
            size = max(self.population, min(growth * size, LARGEST_GROWTH * self.population, affordable))
            # A tolerant handler can let a fast population collapse outside. So can a strict one: take turns.
            strict = self.fallback and not reached_feasible and not strict
            found, reached_feasible = yield from self._round(size, strict)
            agrees = found.violation < math.inf and found.repeats(best, self._box)
            if found.improves_on(best, self._box):
                confirmations = fruitless = 0
            else:
                confirmations, fruitless = confirmations + agrees, fruitless + 1
            # Rounds that disagree, or find nothing feasible, call for a wider search.
            growth = 1 if agrees and not found.violation else 2
            best = min(best, found)

    def _round(self, size: int, strict: bool) -> Steps[tuple[Finding, bool]]:
        """One population from its birth until it is spent. To the handler, that is a run of its own.

        Returns the round's best point, and whether any member is feasible in the end.
        """
        born = self.evaluations
        members = yield from self._first_population(size)
        if born and not self.handler.samples:  # a calibrated handler would forget its samples
            self.handler.reset(self._rng)
            self.handler.update(members.cost, members.violation, 0.0)
        evolution = Evolution(members, self.handler, self._box, self._rng, self.learning)
        watch = Watch(members, self._box)
        scout = Scout(members, self._box, self._rng, self.max_evals, self.local_steps)
        while True:
            if scout.is_due(self.evaluations):
                yield from scout.explore(evolution.ranking()[0], lambda: self.evaluations)
            for _ in range(GENERATIONS_PER_LOOK):
                values = yield evolution.propose()
                progress = 1.0 if strict else (self.evaluations - born) / (self.max_evals - born)
                evolution.select(values, progress)
            if watch.is_spent():
                return (yield from scout.finish()), not members.violation.all()
