"""Schedule opens on a recorded sweep. `python -m chtcore.ui.pages.schedule.opening` records it again."""

from dataclasses import astuple, replace
from typing import Any

import numpy as np

from chtcore.method import Schedule
from chtcore.search.presets.paper import authors_pi_for_any
from chtcore.ui.pages.schedule.settings import BUDGET, DE, PROBLEM, SEEDS, SWEEP, XI_MAX
from chtcore.ui.pages.schedule.sweep import Sweep, swept_schedules
from chtcore.ui.parts.choosing.problems import built_in
from chtcore.ui.parts.choosing.run_settings import KIND, POWER, XI_MIN
from chtcore.ui.parts.runs.recordings import Recording
from chtcore.ui.parts.runs.repeated_runs import RunCurves


def _sweep() -> tuple[str, Any]:
    chosen, base = built_in(PROBLEM), Schedule(KIND.default, XI_MAX.default, XI_MIN.default, POWER.default)
    handlers = {
        label: replace(authors_pi_for_any(chosen.problem), schedule=schedule)
        for label, schedule in swept_schedules(base, SWEEP.default).items()
    }
    sweep = Sweep(chosen.problem, chosen.code, handlers, DE.default, BUDGET.default, SEEDS.default)
    return repr(sweep), [astuple(each) for each in sweep.outcomes() if each]


def _read_sweep(rows: Any) -> list[RunCurves]:
    return [
        RunCurves(label, np.array(error), np.array(violation), solved_after)
        for label, error, violation, solved_after in rows
    ]


RUNS = Recording("schedule", _sweep, _read_sweep)

if __name__ == "__main__":
    RUNS.record()
