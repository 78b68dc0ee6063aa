"""εDE (Takahama and Sakai 2006), the winner of CEC 2006: the paper's CHT4 and CHT5."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.arrays import Floats
from chtcore.checks import InputError, check_number, check_whole
from chtcore.handlers import EpsilonLevel
from chtcore.problems import Evaluation
from chtcore.search.de import DifferentialEvolution
from chtcore.search.elite_de import Elites
from chtcore.search.optimiser import Steps
from chtcore.search.population import Population
from chtcore.search.repair import repair_step

REPAIR_STEPS = 3


@dataclass
class EpsilonDE(DifferentialEvolution):
    """DE on the ε level, where the `elites` least violating points so far are extra donors while ε > 0.

    With chance `repair_rate`, a trial that is not ε-feasible is repaired. A repairing run keeps ε at zero
    on problems without equalities.
    """

    handler: EpsilonLevel = field(default_factory=EpsilonLevel)
    elites: int = 3
    repair_rate: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.handler, EpsilonLevel):
            raise InputError(
                "EpsilonDE needs an EpsilonLevel. For other handlers, use DifferentialEvolution."
            )
        if (self.mutation, self.final_population) != ("rand", None):
            raise InputError(
                "EpsilonDE is rand/1 on a fixed population. Leave out mutation and final_population."
            )
        self.elites = check_whole("elites", self.elites, 0, self.population)
        self.repair_rate = check_number("repair_rate", self.repair_rate, 0, 1)

    def _search(self) -> Steps[None]:
        points = self._box.sample(self.population, self._rng)
        values = yield points
        self.members = members = Population(points, values)
        if self.repair_rate and not values.h.size:
            self.handler.drop_to_zero()
        self.handler.update(members.cost, members.violation, self.progress)
        elites = Elites(self.elites, members)
        breed = self._breeder()
        while True:
            relaxed = self.handler.epsilon > 0
            trials = np.empty(members.x.shape)
            donors = np.concatenate([members.x, elites.x]) if relaxed else members.x
            breed(donors, trials, None, None)
            values = yield trials
            if self.repair_rate:
                values = yield from self._repair_some(trials, values)
            if relaxed:
                elites.offer(trials, values)
            self.handler.update(members.cost, members.violation, self.progress)
            members.challenge(trials, values, self.handler)

    def _repair_some(self, trials: Floats, values: Evaluation) -> Steps[Evaluation]:
        repaired = values.with_table(values.table.copy())
        for i in np.flatnonzero(self._rng.random(len(trials)) < self.repair_rate):
            for _ in range(REPAIR_STEPS):
                if not self.handler.epsilon < repaired.violation[i] < np.inf:
                    break
                here = repaired.with_table(repaired.table[:, i : i + 1])
                moved = yield from repair_step(self._box, trials[i], here)
                if moved is None:
                    break
                trials[i], repaired.table[:, i] = moved, (yield moved[None]).table[:, 0]
        return repaired
