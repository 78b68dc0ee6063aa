"""`RankSum`, the method `ranks`: a grid with a cut at every duel, and no settings. It is our extension."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chtcore.handlers.cells import Cells, differences, explain_outside, sorted_sizes
from chtcore.handlers.on_plane import OnPlane
from chtcore.handlers.technique import Technique
from chtcore.support.arrays import Floats

MOST_WEIGHT, PERIOD = 0.6, 25
ENOUGH, TIGHTEN, RELAX = 0.8, 0.7, 1.2


@dataclass
class RankSum(OnPlane):
    """Rank each duel's differences among those of its generation, and let φ = w·χ + λ decide.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> round(minimize(get_problem("ring"), "ranks", max_evals=4000).f, 2)
    -10.0
    """

    _judges_runs_together = True

    def __post_init__(self) -> None:
        self._forget()

    def _forget(self) -> None:
        self._cells, self._generation = None, 0
        self.weight: Any = MOST_WEIGHT
        self._last_median: Any = np.inf

    def update(self, f: Floats, violation: Floats, progress: float) -> None:
        self._generation += 1
        if self._generation % PERIOD == 0:
            median = np.median(violation, axis=0)
            factor = np.where(median <= ENOUGH * self._last_median, RELAX, TIGHTEN)
            self.weight, self._last_median = np.minimum(self.weight * factor, MOST_WEIGHT), median
        super().update(f, violation, progress)

    def see_duels(self, f: Floats, violation: Floats) -> None:
        y, z, is_outside = differences(f, violation)
        self._cells = Cells(sorted_sizes(y, is_outside), sorted_sizes(z, is_outside), weight=self.weight)


TECHNIQUE = Technique(
    "ranks", "Ranks", RankSum, explain=lambda handler, duel: explain_outside(handler.cells, duel)
)
