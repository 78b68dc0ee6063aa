"""Differential evolution that selects by a sort, which is how stochastic ranking was meant to be used."""

from dataclasses import dataclass

import numpy as np

from chtcore.search.optimiser import Steps
from chtcore.search.optimisers.de import DifferentialEvolution
from chtcore.search.population import Population


@dataclass
class SortingDE(DifferentialEvolution):
    """The handler sorts parents and trials together, and the better half survives."""

    def _what_needs_an_order(self) -> str:
        return type(self).__name__

    def _search(self) -> Steps[None]:
        x, values = yield from self._with_starts(self._box.sample(self.population, self._rng))
        make_trials = self._variation()
        while True:
            self.members, trials = Population(x, values), np.empty(x.shape)
            self.handler.update(values.cost, values.violation, self.progress)
            make_trials(x, trials, None, None)
            both = values.with_table(np.hstack([values.table, (yield trials).table]))
            kept = self.handler.order(both.cost, both.violation)[: self.population]
            x, values = np.vstack([x, trials])[kept], both.with_table(both.table.take(kept, axis=1))
