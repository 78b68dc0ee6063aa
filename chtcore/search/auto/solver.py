"""Rounds of differential evolution with local steps, until they stop finding anything new."""

import math
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np

from chtcore.checks import InputError, check_whole, shown
from chtcore.handlers import AdaptivePi, Handler
from chtcore.search.auto.evolution import Evolution
from chtcore.search.auto.finding import Finding
from chtcore.search.auto.local import local_step
from chtcore.search.auto.model import smooth_variables
from chtcore.search.auto.watch import GENERATIONS_PER_LOOK, Watch
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps
from chtcore.search.population import Population

CONFIRMATIONS = 4  # rounds that end at the best point again, before the run believes it
FRUITLESS_ROUNDS = 8
LARGEST_GROWTH = 16
FEWEST_GENERATIONS = 200  # a population grows only as far as the budget leaves it these
MAX_LOCAL_VARIABLES = 100  # SLSQP's work grows with their cube
BACKOFF = 1.5
RANDOM = 2


@dataclass
class Auto(Optimiser):
    """Differential evolution under `handler`, with three ingredients that can each be switched off.

    `local_steps` runs SLSQP from members now and then. `learning` tunes F and CR. `restarts` follows a
    spent population with a new one. The run ends by itself once new populations find nothing better.
    """

    handler: Handler = field(default_factory=AdaptivePi)
    population: int = 40
    local_steps: bool = True
    learning: bool = True
    restarts: bool = True

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        for name in ("local_steps", "learning", "restarts"):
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
        size, confirmations, fruitless = self.population, 0, 0
        best = yield from self._round(size)
        grow = True
        while self.restarts and confirmations < CONFIRMATIONS and fruitless < FRUITLESS_ROUNDS:
            affordable = (self.max_evals - self.evaluations) // FEWEST_GENERATIONS
            size = max(self.population, min(size * (1 + grow), LARGEST_GROWTH * self.population, affordable))
            if not self.handler.samples:  # else it would forget its calibration
                self.handler.reset(self._rng)
            found = yield from self._round(size)
            grow = not found.repeats(best, self._box) or bool(found.violation)
            if found.improves_on(best, self._box):
                confirmations = fruitless = 0
            else:
                confirmations += found.violation < math.inf and found.repeats(best, self._box)
                fruitless += 1
            best = min(best, found)

    def _round(self, size: int) -> Steps[Finding]:
        members = yield from self._first_population(size)
        evolution = Evolution(members, self.handler, self._box, self._rng, self.learning)
        watch = Watch(members, self._box)
        best = watch.best()
        polishes = self.local_steps and 0 < len(smooth_variables(self._box)) <= MAX_LOCAL_VARIABLES
        due, wait, count = (0 if polishes else math.inf), 1.0, 0
        while True:
            if self.evaluations >= due:
                before = self.evaluations
                count += 1
                index = self._rng.integers(size) if count % RANDOM == 0 else evolution.ranking()[0]
                found = yield from self._polish(members, index)
                wait = 1.0 if found.improves_on(best, self._box) else wait * BACKOFF
                best = min(best, found)
                due = self.evaluations + wait * (self.evaluations - before)
            for _ in range(GENERATIONS_PER_LOOK):
                evolution.select((yield evolution.propose()), self.progress)
            if watch.is_spent():
                break
        if polishes:
            best = min(best, (yield from local_step(watch.best(), self._box)))
        return min(best, watch.best())

    def _polish(self, members: Population, i: int) -> Steps[Finding]:
        start = Finding(self._box.snap(members.x[i].copy()), members.cost.item(i), members.violation.item(i))
        return (yield from local_step(start, self._box))
