"""The built-in problems' optima are recorded, so that no page has to search for one.

`python -m chtcore.ui.parts.runs.known_optima` records them again.
"""

from dataclasses import astuple, replace
from functools import partial
from typing import Any

import numpy as np

from chtcore.method import CriticalSlope
from chtcore.problems import Problem
from chtcore.problems.cec2006 import CEC2006
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.parts.choosing.problems import Chosen, built_in, examples, typed_in
from chtcore.ui.parts.runs.optimum import Optimum, located
from chtcore.ui.parts.runs.recordings import Recording


def recorded_problems() -> list[Chosen]:
    return [*map(built_in, CEC2006), *map(typed_in, examples().values())]


def _work() -> tuple[str, Any]:
    found = {each.code: next(filter(None, located(each.problem))) for each in recorded_problems()}
    # An optimum keeps all its digits, since rounding could carry it over a constraint.
    return "", {
        code: [each.x.tolist(), each.critical and astuple(each.critical), each.fault]
        for code, each in found.items()
    }


OPTIMA = Recording[dict[str, Any]]("optima", _work, dict)


def find_optimum(page: Page, problem: Problem, code: str) -> tuple[Optimum | None, Node | None]:
    """Return the optimum of the problem that `code` defines, or the status of the job that looks for it."""
    if (page.kept("optimum") or (None,))[0] != code:
        if (found := known_optimum(problem, code)) is None:
            job, status = page.live_job(code, partial(located, problem))
            if not job.items:
                return None, status
            found = replace(job.items[0], problem=problem)
        page.keep("optimum", (code, found))
    return page.kept("optimum")[1], None


def known_optimum(problem: Problem, code: str) -> Optimum | None:
    if code not in OPTIMA.found:
        return None if problem.best_x is None else Optimum.at(problem, problem.best_x)
    x, critical, fault = OPTIMA.found[code]
    critical = critical and CriticalSlope(critical[0], np.array(critical[1]), *critical[2:])
    return Optimum(problem, np.array(x), critical, fault)


if __name__ == "__main__":
    OPTIMA.record()
