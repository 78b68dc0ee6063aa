"""Put one seed's duels on the plane, generation by generation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from chtcore.handlers import Handler
from chtcore.problems import Problem
from chtcore.search.lockstep import Runs, run_with_handlers
from chtcore.ui.parts.plane.duels import DuelTable, LivePlane


@dataclass(frozen=True, eq=False)
class DuelFilm:
    """The run has `generations` in all, and is made only as far as `last`, if that is given."""

    problem: Problem
    handler: Handler
    seed: int
    generations: int
    last: int | None = None

    @cached_property
    def _run(self) -> tuple[Runs, list[Handler]]:
        return run_with_handlers(self.problem, self.handler, self.seed, self.generations, self.last)

    def pair(self, generation: int) -> np.ndarray:
        """Return the trials and then the parents. Generation 0 has no duels, so it shows the first."""
        runs, generation = self._run[0], max(generation, 1)
        return np.array([runs.trials[generation, 0], runs.members[generation - 1, 0]])

    def plane(self, generation: int) -> LivePlane:
        (runs, handlers), pair = self._run, self.pair(generation)
        trial_won = (runs.members[max(generation, 1), 0] == pair[0]).all(axis=1)
        return LivePlane(
            handlers[generation], DuelTable(pair[..., -2], pair[..., -1], trial_won), is_whole=True
        )
