"""Run opens part of the way through a recorded example.

`python -m chtcore.ui.pages.run.opening` records it again.
"""

from typing import Any

import numpy as np

from chtcore.handlers import FeasibilityRules, Pi
from chtcore.method import Schedule
from chtcore.search import DifferentialEvolution
from chtcore.ui.pages.run.playback import contest_of, key_of
from chtcore.ui.pages.run.recorder import RunSnapshot
from chtcore.ui.parts.choosing.problems import built_in
from chtcore.ui.parts.choosing.run_settings import BUDGET, KIND, POWER, SEED, XI_MAX, XI_MIN
from chtcore.ui.parts.choosing.techniques import LABELS
from chtcore.ui.parts.runs.recordings import Recording

PROBLEM = "cabin_exact"
# Here L is still tilted, and π is gathering at the optimum while the rules' members lie along the line.
FIRST_SHOWN = 28


def _work() -> tuple[str, Any]:
    chosen = built_in(PROBLEM)
    schedule = Schedule(KIND.default, XI_MAX.default, XI_MIN.default, POWER.default)
    handlers = {LABELS["pi"]: Pi(schedule), LABELS["rules"]: FeasibilityRules()}
    methods = {label: DifferentialEvolution(handler) for label, handler in handlers.items()}
    contest = contest_of(chosen.problem, methods, BUDGET.default, SEED.default, LABELS["pi"])
    return key_of(contest, chosen.code), [
        [each.frame, each.best_x, each.is_feasible, each.records, each.answers]
        for each in filter(None, contest.moments())
    ]


def _read(rows: Any) -> list[RunSnapshot]:
    return [
        RunSnapshot(frame, None, np.array(x), is_feasible, records, True, answers=answers)
        for frame, x, is_feasible, records, answers in rows
    ]


RUN = Recording("run", _work, _read)

if __name__ == "__main__":
    RUN.record()
