"""Your technique opens on a recorded race. `python -m chtcore.ui.pages.technique.opening` records it again.

Every rival is recorded, so with the usual runs and budget only the reader's own technique has to be run.
"""

from typing import Any

from chtcore.handlers import TypedHandler
from chtcore.ui.pages.technique.form import SCORE
from chtcore.ui.pages.technique.race import (
    BUDGET,
    RIVALS,
    RUNS,
    PlannedRun,
    RunOutcome,
    planned_runs,
    running,
)
from chtcore.ui.parts.runs.recordings import Recording


def _race() -> tuple[str, Any]:
    planned = planned_runs([TypedHandler(SCORE.default).method, *RIVALS], RUNS, BUDGET)
    return "", list(filter(None, running(planned)))


def _read_race(rows: Any) -> dict[PlannedRun, RunOutcome]:
    return {PlannedRun(*run): RunOutcome(*outcome) for run, outcome in rows}


OUTCOMES = Recording("technique", _race, _read_race)

if __name__ == "__main__":
    OUTCOMES.record()
