"""Differential evolution with elites, as in the authors' scripts for CEC 2017."""

from dataclasses import dataclass

import numpy as np

from chtcore.problems import Evaluation
from chtcore.search.optimiser import Steps
from chtcore.search.optimisers.de import DifferentialEvolution
from chtcore.search.population import Population, joined
from chtcore.support.arrays import Floats
from chtcore.support.checks import check_whole


class Elites:
    """Keep the `count` least violating points so far, least first. A tie keeps the older point."""

    def __init__(self, count: int, members: Population) -> None:
        self._count = count
        self._keep(members.x, members.cost, members.violation)

    def offer(self, points: Floats, values: Evaluation) -> None:
        """Take in whichever of these points violate less than an elite."""
        if self._count and values.violation.min() < self.violation[-1]:
            self._keep(np.concatenate([self.x, points]), *joined(self, values))

    def _keep(self, points: Floats, cost: Floats, violation: Floats) -> None:
        least = np.argsort(violation, kind="stable")[: self._count]
        self.x, self.cost, self.violation = points[least], cost[least], violation[least]


@dataclass
class EliteDE(DifferentialEvolution):
    """The `elites` least violating points so far are extra donors, until one is feasible."""

    elites: int = 3

    def __post_init__(self) -> None:
        super().__post_init__()
        self.elites = check_whole("elites", self.elites, 1, self.population)

    def _search(self) -> Steps[None]:
        members = yield from self._first_population(self.population)
        elites = Elites(self.elites, members)
        handler, make_trials = self.handler, self._variation()
        while elites.violation[0] > 0:
            trials, tier, score = np.empty(members.x.shape), None, None
            if self.mutation == "randrl":
                tier, score = handler.keys(*joined(members, elites))
            make_trials(np.concatenate([members.x, elites.x]), trials, tier, score)
            values = yield trials
            elites.offer(trials, values)
            handler.update(members.cost, members.violation, self.progress)
            members.select_survivors(trials, values, handler)
            if self.final_population:
                self._shrink(members, self.population, self.final_population)
        yield from self._generations(members, make_trials)
