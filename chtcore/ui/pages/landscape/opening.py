"""Landscape opens on a recorded run, which ends in a false bottom.

`python -m chtcore.ui.pages.landscape.opening` records it again.
"""

from typing import Any

import numpy as np

from chtcore.method import critical_slope
from chtcore.ui.pages.landscape.settings import (
    PROBLEM,
    SEED,
    budget_setting,
    critical_tolerance,
    tolerance_setting,
)
from chtcore.ui.pages.landscape.view import scales_of
from chtcore.ui.parts.choosing.problems import built_in
from chtcore.ui.parts.runs.recordings import Recording
from chtcore.ui.parts.runs.surface_run import Members, SurfaceRun


def _work() -> tuple[str, Any]:
    chosen = built_in(PROBLEM)
    problem = chosen.problem
    assert problem.best_x is not None
    f_range, v_max, _ = scales_of(problem)
    critical = critical_tolerance(critical_slope(problem, problem.best_x), (f_range, v_max))
    slope = tolerance_setting(critical).default * v_max / f_range
    fresh = SurfaceRun(problem, chosen.code, slope, slope, budget_setting(problem).default, SEED.default)
    (run,) = filter(None, fresh.recording())
    return repr(run), run.moments


def _read(rows: Any) -> list[Members]:
    return [Members(evaluations, slope, *map(np.array, members)) for evaluations, slope, *members in rows]


RUN = Recording("landscape", _work, _read)

if __name__ == "__main__":
    RUN.record()
