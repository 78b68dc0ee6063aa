"""Problems: the user's own, the two CEC suites, and small ones for teaching.

Read problem.py, box.py and evaluation.py first.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from chtcore.problems.catalogue import get_problem
from chtcore.problems.evaluation import Evaluation
from chtcore.problems.problem import Problem
from chtcore.problems.values import Values

if TYPE_CHECKING:
    from chtcore.problems.typed import load_problem

__all__ = ["Evaluation", "Problem", "Values", "get_problem", "load_problem"]


def __getattr__(name: str) -> Any:
    # The parser is imported on first use, since it takes a browser's Python longer than all the rest here.
    if name not in ("load_problem", "typed"):
        raise AttributeError(f"module 'chtcore.problems' has no attribute {name!r}")
    typed = import_module("chtcore.problems.typed")
    return typed if name == "typed" else typed.load_problem


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
