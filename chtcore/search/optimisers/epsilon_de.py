"""εDE (Takahama and Sakai 2006): the winner of CEC 2006, and the paper's CHT4 and CHT5."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.handlers import EpsilonLevel
from chtcore.problems import Evaluation
from chtcore.search.optimiser import Steps
from chtcore.search.optimisers.de import DifferentialEvolution
from chtcore.search.optimisers.elite_de import Elites
from chtcore.search.optimisers.repair import repair_step
from chtcore.search.population import Population
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_number, check_whole

REPAIR_STEPS = 3


@dataclass
class EpsilonDE(DifferentialEvolution):
    """εDE is differential evolution on the ε level, with elites and gradient repair.

    Parameters
    ----------
    handler : EpsilonLevel, default EpsilonLevel()
        No other technique will do.
    population, scale, crossover_rate, crossover, mutation, final_population
        As for `DifferentialEvolution`, except that the last two must keep their defaults.
    elites : int, default 3
        This many of the least violating points so far are extra donors while ε > 0.
    repair_rate : float, default 0
        The chance that a trial which is not ε-feasible takes Newton steps towards the constraints.
    needs_equality : bool, default False
        If True, ε stays at zero on problems without equalities, as in Takahama and Sakai's runs. A
        repairing run always does that.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> minimize(get_problem("ring"), EpsilonDE(repair_rate=0.01), max_evals=4000).feasible
    True
    """

    handler: EpsilonLevel = field(default_factory=EpsilonLevel)
    elites: int = 3
    repair_rate: float = 0.0
    needs_equality: bool = False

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
        points, values = yield from self._with_starts(self._box.sample(self.population, self._rng))
        self.members = members = Population(points, values)
        if (self.needs_equality or self.repair_rate) and not values.h.size:
            self.handler.drop_to_zero()
        self.handler.update(members.cost, members.violation, self.progress)
        elites = Elites(self.elites, members)
        make_trials = self._variation()
        while True:
            relaxed = self.handler.epsilon > 0
            trials = np.empty(members.x.shape)
            donors = np.concatenate([members.x, elites.x]) if relaxed else members.x
            make_trials(donors, trials, None, None)
            values = yield trials
            if self.repair_rate:
                values = yield from self._repair_some(trials, values)
            if relaxed:
                elites.offer(trials, values)
            self.handler.update(members.cost, members.violation, self.progress)
            members.select_survivors(trials, values, self.handler)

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
