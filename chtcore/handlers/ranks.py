"""`RankSum`, the method `ranks`: a grid with a cut at every duel, and no settings. It is our extension."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from chtcore.handlers.live_grid import LiveGrid, differences, sorted_sizes
from chtcore.handlers.on_plane import OnPlane
from chtcore.handlers.reasons import by_objective
from chtcore.handlers.technique import Duel, Reason, Technique
from chtcore.support.arrays import Floats

LEAST_WEIGHT, MOST_WEIGHT = 0.1, 0.6
PERIOD = 25  # generations between two changes of the weight
ENOUGH = 0.8  # the share of itself to which the median violation must fall in a period
TIGHTEN, RELAX = 0.7, 1.2


@dataclass
class RankSum(OnPlane):
    """Rank a duel's two differences among those of its generation, and let φ = w·χ + λ decide.

    Duels between feasible points take no part in the ranks, and f decides them. A feasible point has no other
    privilege, so members can close in on a boundary from both sides. Where φ = 0, the smaller violation wins.

    The weight w starts at 0.6. Every 25 generations it is multiplied by 1.2 if the median violation fell by a
    fifth, and otherwise by 0.7. It stays between 0.1 and 0.6.

    Attributes
    ----------
    weight : float
        The latest w.
    cells : LiveGrid
        The grid that judged the latest duels.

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
            median = np.sort(violation, axis=0)[len(violation) // 2]
            factor = np.where(median <= ENOUGH * self._last_median, RELAX, TIGHTEN)
            self.weight, self._last_median = np.clip(self.weight * factor, LEAST_WEIGHT, MOST_WEIGHT), median
        super().update(f, violation, progress)

    def see_duels(self, f: Floats, violation: Floats) -> None:
        y, z = differences(f, violation)
        worse = violation.max(axis=0)
        is_ranked = (worse > 0) & (worse < np.inf)
        self._cells = LiveGrid(sorted_sizes(y, is_ranked), sorted_sizes(z, is_ranked), weight=self.weight)


def explain(handler: RankSum, duel: Duel) -> Reason:
    ranked = handler.cells.explain(duel.f1 - duel.f2, duel.violation1 - duel.violation2)
    opening = (
        "Neither is feasible" if min(duel[1::2]) > 0 else "Only one is feasible, but the ranks still decide"
    )
    return by_objective(duel) or Reason(f"{opening}. {ranked}")


TECHNIQUE = Technique("ranks", "Ranks", RankSum, explain=explain)
