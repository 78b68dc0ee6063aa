"""Particle swarm optimisation (Kennedy and Eberhart 1995)."""

from dataclasses import dataclass, field

import numpy as np

from chtcore.checks import check_number, check_whole
from chtcore.handlers import Handler, Pi
from chtcore.search.optimiser import MAX_POPULATION, Optimiser, Steps


@dataclass
class ParticleSwarm(Optimiser):
    """Each particle is pulled towards its own best point and the best of its two neighbours on a ring.

    The handler decides what "best" means. `members` holds the particles' best points.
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
            # A particle that would leave the box goes halfway to the wall, and stops there.
            position = np.where(inside == wanted, wanted, (position + inside) / 2)
            velocity[inside != wanted] = 0.0
            values = yield position
            self.handler.update(bests.cost, bests.violation, self.progress)
            bests.challenge(position, values, self.handler)
