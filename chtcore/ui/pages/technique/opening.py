"""Your technique opens on a recorded race. `python -m chtcore.ui.pages.technique.opening` records it again.

Every rival is recorded, so with the usual runs and budget only the reader's own technique has to be run.
"""

from typing import Any

from chtcore.handlers import TypedHandler
from chtcore.ui.pages.technique.form import SCORE
from chtcore.ui.pages.technique.race import BUDGET, RIVALS, RUNS, Finish, Heat, heats, running
from chtcore.ui.parts.runs.recordings import Recording


def _race() -> tuple[str, Any]:
    return "", [
        each for each in running(heats([TypedHandler(SCORE.default).method, *RIVALS], RUNS, BUDGET)) if each
    ]


def _read_race(rows: Any) -> dict[Heat, Finish]:
    return {Heat(*heat): Finish(*finish) for heat, finish in rows}


FINISHES = Recording("technique", _race, _read_race)

if __name__ == "__main__":
    FINISHES.record()
