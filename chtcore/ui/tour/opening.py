"""Some of the tour's runs are the same for every reader, and too slow or too many to make them wait.

`python -m chtcore.ui.tour.opening` records them again.
"""

from typing import Any, NamedTuple

from chtcore.handlers import CriticalPi
from chtcore.ui.tour.exercises import WALLED
from chtcore.ui.views.judging.exercises import CABIN
from chtcore.ui.views.judging.judge import Judge
from chtcore.ui.views.judging.lockstep import evolve
from chtcore.ui.views.judging.outcome import ROUNDS, Outcome, play, play_critical, typical
from chtcore.ui.views.runs.recordings import Recording

SWEPT_PRICES = (0.05, 0.09, 0.16, 0.28, 0.45, 0.55, 0.9, 1.6, 2.8, 5, 9, 16, 28, 50, 90, 160, 280, 500)


class Recorded(NamedTuple):
    """`sweep` has each run's rounds at each price, one too many for a failure.

    `critical` has its runs in each unit, and `prices` what the typical one charged for the wall and the watt.
    """

    sweep: dict[float, list[int]]
    critical: dict[str, list[Outcome]]
    prices: dict[str, list[float]]


def _work() -> tuple[str, Any]:
    sweep = [
        [run.rounds if run.is_won else ROUNDS + 1 for run in play(CABIN, Judge(price))]
        for price in SWEPT_PRICES
    ]
    critical, prices = {}, {}
    for unit, exercise in WALLED.items():
        runs = list(play_critical(exercise))
        critical[unit] = [run.data(has_places=run is typical(runs)) for run in runs]
        evolve(exercise, handler := CriticalPi(), [typical(runs).seed], typical(runs).rounds)
        prices[unit] = [float(f"{each:.3g}") for each in handler.weights]
    return "", [sweep, critical, prices]


def _read(data: Any) -> Recorded:
    sweep, critical, prices = data
    runs = {unit: list(map(Outcome.read, found)) for unit, found in critical.items()}
    return Recorded(dict(zip(SWEPT_PRICES, sweep, strict=True)), runs, prices)


RUNS = Recording("tour", _work, _read)

if __name__ == "__main__":
    RUNS.record()
