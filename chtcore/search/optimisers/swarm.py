"""Particle swarm optimisation (Kennedy and Eberhart 1995), the shortest optimiser to learn from."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.handlers import Handler, Pi
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps
from chtcore.support.checks import check_number, check_whole


@dataclass
class ParticleSwarm(Optimiser):
    """Each particle is pulled towards its own best point, and the best of its two neighbours on a ring.

    `members` holds the particles' best points.

    Parameters
    ----------
    handler : Handler, default Pi()
        The technique that decides what "best" means.
    population : int, default 40
        The number of particles.
    inertia : float, default 0.72
        The share of its velocity that a particle keeps.
    pull : float, default 1.49
        The strength of each of the two attractions.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> round(minimize(get_problem("boundary"), ParticleSwarm(), max_evals=4000).f, 1)
    1.0
    """

    handler: Handler = field(default_factory=Pi)
    population: int = 40
    inertia: float = 0.72
    pull: float = 1.49

    def __post_init__(self) -> None:
        self.population = check_whole("population", self.population, 4, MAX_POPULATION)
        check_number("inertia", self.inertia, 0, 1, below=True)
        check_number("pull", self.pull, 0, 4, above=True)

    def _search(self) -> Steps[None]:
        bests = yield from self._first_population(self.population)
        position, velocity = bests.x.copy(), np.zeros_like(bests.x)
        index = np.arange(self.population)
        ring = np.array([index, np.roll(index, 1), np.roll(index, -1)])
        while True:
            tier, score = self.handler.keys(bests.cost[ring], bests.violation[ring])
            leaders = bests.x[ring[np.lexsort((score, tier), axis=0)[0], index]]
            own, social = self.pull * self._rng.random((2, *position.shape))
            velocity = self.inertia * velocity + own * (bests.x - position) + social * (leaders - position)
            wanted = position + velocity
            inside = np.clip(wanted, self._box.lower, self._box.upper)
            # A particle that would leave the box goes halfway to the bound, and stops there.
            position = np.where(inside == wanted, wanted, (position + inside) / 2)
            velocity[inside != wanted] = 0.0
            values = yield position
            self.handler.update(bests.cost, bests.violation, self.progress)
            bests.select_survivors(position, values, self.handler)
