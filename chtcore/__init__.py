"""Solve constrained problems, and study the pairwise-comparison constraint handling technique.

`minimize` solves a `Problem`, and `help(minimize)` shows how. With several objectives, `pareto_front` does.
`Grid` and `pi` are the paper's criterion and score. The techniques are in `chtcore.handlers`, and the
optimisers in `chtcore.search`.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from chtcore.support.checks import InputError
from chtcore.support.moved import NEW_NAMES, FormerNames

if TYPE_CHECKING:
    from chtcore.method import Grid, critical_slope, pi
    from chtcore.problems import Problem, Values, get_problem, load_problem
    from chtcore.search import minimize, pareto_front, scipy_method

__all__ = [
    "Grid",
    "InputError",
    "Problem",
    "Values",
    "critical_slope",
    "get_problem",
    "load_problem",
    "minimize",
    "pareto_front",
    "pi",
    "scipy_method",
]
__version__ = "0.3.0"

sys.meta_path.insert(0, FormerNames())

_HOMES = dict.fromkeys(("Grid", "critical_slope", "pi"), "method")
_HOMES |= dict.fromkeys(("Problem", "Values", "get_problem", "load_problem"), "problems")
_HOMES |= dict.fromkeys(("minimize", "pareto_front", "scipy_method"), "search")


def __getattr__(name: str) -> Any:
    # Imported on first use, so that a program that runs no search never waits for Numba.
    if f"chtcore.{name}" in NEW_NAMES:
        return import_module(f"chtcore.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'chtcore' has no attribute {name!r}")
    return getattr(import_module(f"chtcore.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
