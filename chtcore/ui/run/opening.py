"""Run opens on a recorded example, which plays while the same run is compiled and done live.

`python -m chtcore.ui.run.opening` records it again.
"""

import gzip
import json
from dataclasses import replace
from functools import cache

import numpy as np

from chtcore.handlers import FeasibilityRules, Pi
from chtcore.method import Schedule
from chtcore.paths import DATA_FOLDER
from chtcore.problems import get_problem
from chtcore.search import DifferentialEvolution
from chtcore.ui.views.playback import Playback, contest_of
from chtcore.ui.views.recorder import Contest, Moment
from chtcore.ui.views.run_settings import BUDGET, KIND, POWER, SEED, XI_MAX, XI_MIN
from chtcore.ui.views.techniques import LABELS

FILE = DATA_FOLDER / "results" / "opening-run.json.gz"
PROBLEM = "ring"


def opening_contest() -> Contest:
    schedule = Schedule(KIND.default, XI_MAX.default, XI_MIN.default, POWER.default)
    handlers = {LABELS["pi"]: Pi(schedule), LABELS["rules"]: FeasibilityRules()}
    methods = {label: DifferentialEvolution(handler) for label, handler in handlers.items()}
    return contest_of(get_problem(PROBLEM), methods, BUDGET.default, SEED.default, LABELS["pi"])


def with_recording(playback: Playback) -> Playback:
    """Fill in the moments that the opening example has not reached yet. Any other run stays as it is."""
    contest = playback.contest
    if playback.is_done or contest.problem.name != PROBLEM or contest.settings != opening_contest().settings:
        return playback
    return replace(playback, moments=_recorded(), is_recorded=True)


@cache
def _recorded() -> list[Moment]:
    rows = json.loads(gzip.decompress(FILE.read_bytes()))
    return [
        Moment(frame, None, np.array(x), is_feasible, records, True)
        for frame, x, is_feasible, records in rows
    ]


if __name__ == "__main__":
    moments = filter(None, opening_contest().moments())
    text = json.dumps(
        [[each.frame, each.best_x.tolist(), each.is_feasible, each.records] for each in moments]
    )
    FILE.write_bytes(gzip.compress(text.encode(), mtime=0))
