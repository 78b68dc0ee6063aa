"""Home's race is recorded for every seed, since `critical` would keep a reader waiting for a compiler.

`python -m chtcore.ui.pages.home.opening` records it again.
"""

from typing import Any

from chtcore.handlers import CriticalPi, FeasibilityRules
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.outcome import MapRun, play
from chtcore.ui.parts.runs.recordings import Recording


def _work() -> tuple[str, Any]:
    runs = {"rules": play(CABIN, FeasibilityRules()), "critical": play(CABIN, CriticalPi())}
    return "", {judge: [run.data() for run in each] for judge, each in runs.items()}


def _read(data: Any) -> dict[str, list[MapRun]]:
    return {judge: list(map(MapRun.read, runs)) for judge, runs in data.items()}


RACE = Recording("home", _work, _read)

if __name__ == "__main__":
    RACE.record()
