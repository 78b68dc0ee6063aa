"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), on ranks."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.handlers import Handler, Pi
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps
from chtcore.search.population import joined
from chtcore.support.checks import check_number, check_whole

COOLING = 1e-3  # the last temperature, as a share of the first
FIRST_STEP, SMALLEST_STEP = 0.2, 1e-14  # as shares of the box


@dataclass
class SimulatedAnnealing(Optimiser):
    """Chains step at random side by side, and accept a worse point with chance exp(−Δ/T).

    A handler gives an order but no energy, so a point's energy is its rank, from 0 to 1, among the chains'
    points and proposals. That works with every technique, and needs no scale.

    Parameters
    ----------
    handler : Handler, default Pi()
        The technique that orders the points.
    population : int, default 40
        The number of chains.
    temperature : float, default 0.05
        T at the start. It falls to a thousandth of that over the budget.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> round(minimize(get_problem("boundary"), SimulatedAnnealing(), max_evals=8000).f, 1)
    1.0
    """

    handler: Handler = field(default_factory=Pi)
    population: int = 40
    temperature: float = 0.05

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        check_number("temperature", self.temperature, 0, 10, above=True)

    def _search(self) -> Steps[None]:
        chains = yield from self._first_population(self.population)
        box, size = self._box, self.population
        step = np.full(size, FIRST_STEP)
        while True:
            jump = step[:, None] * box.ranges(chains.x) * self._rng.standard_normal(chains.x.shape)
            proposals = np.clip(chains.x + jump, box.lower, box.upper)
            values = chains.weighed((yield proposals), self.handler)
            self.handler.update(chains.cost, chains.violation, self.progress)
            tier, score = self.handler.keys(*joined(values, chains))
            energy = np.argsort(np.lexsort((score, tier))) / (2 * size)
            rise = energy[:size] - energy[size:]
            temperature = self.temperature * COOLING**self.progress
            accepted = rise <= temperature * self._rng.standard_exponential(size)  # Metropolis's rule
            chains.accept(proposals, values, accepted & (np.isfinite(values.cost) | np.isinf(chains.cost)))
            # Steps settle where one in five is accepted.
            step = np.clip(step * np.where(accepted, 1.1**4, 1 / 1.1), SMALLEST_STEP, FIRST_STEP)
