"""A study is many runs, which are planned, executed, stored and summarised here.

Read plan.py, tasks.py, store.py, execute.py, then summary.py. Only running a study imports Numba.
"""

from chtcore.study.execute import run_study
from chtcore.study.plan import Plan
from chtcore.study.store import load_study
from chtcore.study.summary import summarise

__all__ = ["Plan", "load_study", "run_study", "summarise"]
