"""Differential evolution, as the paper's experiments use it."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.checks import check_name, check_number, check_whole
from chtcore.handlers import Handler, Pi
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps
from chtcore.search.stream import new_stream
from chtcore.search.variation import vary

MUTATIONS = ("rand", "randrl")
CROSSOVERS = ("exp", "bin")


@dataclass
class DifferentialEvolution(Optimiser):
    """DE/rand/1 or DE/randrl/1, with exponential or binomial crossover. `scale` is F.

    A whole generation is built from the one before, and a coordinate that leaves the box is drawn again.
    The defaults are the paper's settings for CEC 2006.
    """

    handler: Handler = field(default_factory=Pi)
    population: int = 40
    scale: float = 0.7
    crossover_rate: float = 0.9
    mutation: str = "rand"
    crossover: str = "exp"

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        self.scale = check_number("scale (F)", self.scale, 0, 2, above=True)
        self.crossover_rate = check_number("crossover_rate (CR)", self.crossover_rate, 0, 1)
        self.mutation = check_name("mutation", self.mutation, MUTATIONS)
        self.crossover = check_name("crossover", self.crossover, CROSSOVERS)

    def _search(self) -> Steps[None]:
        members = yield from self._first_population(self.population)
        handler, stream = self.handler, new_stream(self._rng)
        bounds = np.array([self._box.lower, self._box.upper])
        exponential, best_base = self.crossover == "exp", self.mutation == "randrl"
        trials, tier, score = np.empty(members.x.shape), None, None
        while True:
            if best_base:
                tier, score = handler.keys(members.cost, members.violation)
            vary(members.x, trials, bounds, stream, self.scale, self.crossover_rate, exponential, tier, score)
            values = yield trials
            handler.update(members.cost, members.violation, self.progress)
            members.challenge(trials, values, handler)
