"""Studies: many runs, planned, executed, stored and summarised.

Read plan.py, tasks.py, store.py, execute.py, then summary.py. Only running a study imports Numba.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from chtcore.study.plan import Plan
from chtcore.support.packages import require

if TYPE_CHECKING:
    from chtcore.study.execute import run_study
    from chtcore.study.store import load_study
    from chtcore.study.summary import summarise

__all__ = ["Plan", "load_study", "run_study", "summarise"]
_HOMES = {"load_study": "store", "run_study": "execute", "summarise": "summary"}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that plans and tasks need only NumPy.
    if name not in _HOMES:
        raise AttributeError(f"module 'chtcore.study' has no attribute {name!r}")
    require("A study", "pandas", "filelock", "tqdm", otherwise="call minimize once for each seed")
    return getattr(import_module(f"chtcore.study.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
