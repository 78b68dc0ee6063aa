"""Differential evolution, as the paper's experiments use it."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from chtcore.checks import check_name, check_number, check_whole
from chtcore.handlers import Handler, Pi
from chtcore.handlers.base import can_compile, can_look_ahead
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps
from chtcore.search.sprint import compiled_sprint
from chtcore.search.stream import new_stream
from chtcore.search.variation import vary

MUTATIONS = ("rand", "randrl")
CROSSOVERS = ("exp", "bin")


@dataclass
class DifferentialEvolution(Optimiser):
    """DE/rand/1 or DE/randrl/1, with exponential or binomial crossover. `scale` is F.

    A whole generation is built from the one before, and a coordinate that leaves the box is drawn again.
    With `final_population`, the worst members are dropped as the budget is spent, down to that many.
    The defaults are the paper's settings for CEC 2006.
    """

    handler: Handler = field(default_factory=Pi)
    population: int = 40
    scale: float = 0.7
    crossover_rate: float = 0.9
    mutation: str = "rand"
    crossover: str = "exp"
    final_population: int | None = None

    def __post_init__(self) -> None:
        self._sprinting: partial[None] | None = None  # the breeder, where a sprint can use it
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        self.scale = check_number("scale (F)", self.scale, 0, 2, above=True)
        self.crossover_rate = check_number("crossover_rate (CR)", self.crossover_rate, 0, 1)
        self.mutation = check_name("mutation", self.mutation, MUTATIONS)
        self.crossover = check_name("crossover", self.crossover, CROSSOVERS)
        if self.final_population is not None:
            self.final_population = check_whole("final_population", self.final_population, 4, self.population)

    def _search(self) -> Steps[None]:
        members = yield from self._first_population(self.population)
        handler, breed, best_base = self.handler, self._breeder(), self.mutation == "randrl"
        self._allow_sprints(breed)
        trials, tier, score, final = np.empty(members.x.shape), None, None, self.final_population
        while True:
            if best_base:
                tier, score = members.keys(handler)
            breed(members.x, trials, tier, score)
            values = yield trials
            handler.update(members.cost, members.violation, self.progress)
            members.challenge(trials, values, handler)
            if final and self._shrink(members, self.population, final):
                trials = np.empty(members.x.shape)

    def _allow_sprints(self, breed: partial[None]) -> None:
        """To be called once every further generation is that of `_search` above."""
        self._sprinting = breed if can_compile(self.handler) and can_look_ahead(self.handler) else None

    def _sprint(self, generations: int, *run: Any) -> int:
        compiled, members = self.handler.formula(), self.members
        if self._sprinting is None or compiled is None or members is None:
            return 0
        spent = self.evaluations + len(members) * np.arange(1, generations + 1)
        progress = spent / self.max_evals
        if self.final_population:  # a sprint ends before the generation that drops a member
            sizes = np.rint(self.population + (self.final_population - self.population) * progress)
            progress = progress[sizes >= len(members)]
        parameters = self.handler.parameters_ahead(progress)
        if parameters is None or not len(parameters):
            return 0
        best_base = self.mutation == "randrl"
        done = compiled_sprint()(
            *run, *members.selection(compiled[0]), *self._sprinting.args, best_base, self._points, parameters
        )
        self.evaluations += len(members) * done
        self.progress = self.evaluations / self.max_evals
        return done

    def _breeder(self) -> partial[None]:
        """`vary` with this run's settings: it takes the donors, the trials to fill, and the donors' keys."""
        bounds, exponential = np.array([self._box.lower, self._box.upper]), self.crossover == "exp"
        return partial(vary, bounds, new_stream(self._rng), self.scale, self.crossover_rate, exponential)
