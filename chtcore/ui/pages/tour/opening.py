"""Some of the tour's runs are the same for every reader, and too slow or too many to make them wait.

`python -m chtcore.ui.pages.tour.opening` records them again.
"""

from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from math import log
from typing import Any, NamedTuple

import numpy as np

from chtcore.handlers import CriticalPi
from chtcore.search.lockstep import evolve
from chtcore.ui.pages.tour.exercises import RING, WALLED
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import ROUNDS, MapRun, play, typical
from chtcore.ui.parts.runs.recordings import Recording

SWEPT_PRICES = (0.05, 0.09, 0.16, 0.28, 0.45, 0.55, 0.9, 1.6, 2.8, 5, 9, 16, 28, 50, 90, 160, 280, 500)
RING_PRICES = np.geomspace(0.1, 100_000, 13).tolist()  # at the start and at the end

Counts = dict[str, float]  # of the runs that end in each way


class Recorded(NamedTuple):
    """`sweep` has each run's rounds at each price, one too many for a failure.

    `critical` has its runs in each unit, and `prices` what the typical one charged for the wall and the watt.
    `on_cabin` has how runs end at each swept price, and `on_ring` at each first and last price.
    """

    sweep: dict[float, list[int]]
    critical: dict[str, list[MapRun]]
    prices: dict[str, list[float]]
    on_cabin: list[Counts]
    on_ring: list[list[Counts]]

    def cabin_endings(self, price: float) -> Counts:
        return _between(price, SWEPT_PRICES, self.on_cabin)

    def ring_endings(self, first: float, last: float) -> Counts:
        return _between(first, RING_PRICES, [_between(last, RING_PRICES, row) for row in self.on_ring])


def _between(price: float, prices: Sequence[float], counts: Sequence[Counts]) -> Counts:
    """Interpolate the counts, on a log scale of prices."""
    above = min(max(bisect(prices, price), 1), len(prices) - 1)
    low, high = counts[above - 1], counts[above]
    share = min(max(log(price / prices[above - 1]) / log(prices[above] / prices[above - 1]), 0), 1)
    return {kind: (1 - share) * low.get(kind, 0) + share * high.get(kind, 0) for kind in sorted(low | high)}


def _counted(runs: Sequence[MapRun]) -> Counter[str]:
    return Counter(run.kind for run in runs)


def _work() -> tuple[str, Any]:
    swept = [play(CABIN, Judge(price)) for price in SWEPT_PRICES]
    sweep = [[run.rounds if run.is_won else ROUNDS + 1 for run in runs] for runs in swept]
    on_ring = [[_counted(play(RING, Judge(first, last))) for last in RING_PRICES] for first in RING_PRICES]
    critical, prices = {}, {}
    for unit, exercise in WALLED.items():
        runs = play(exercise, CriticalPi())
        critical[unit] = [run.data(has_places=run is typical(runs)) for run in runs]
        (handler,) = evolve(exercise, CriticalPi(), [typical(runs).seed], typical(runs).rounds).handlers
        assert isinstance(handler, CriticalPi)
        prices[unit] = [float(f"{each:.3g}") for each in handler.weights]
    return "", [sweep, critical, prices, list(map(_counted, swept)), on_ring]


def _read(data: Any) -> Recorded:
    sweep, critical, *rest = data
    runs = {unit: list(map(MapRun.read, found)) for unit, found in critical.items()}
    return Recorded(dict(zip(SWEPT_PRICES, sweep, strict=True)), runs, *rest)


RUNS = Recording("tour", _work, _read)

if __name__ == "__main__":
    RUNS.record()
