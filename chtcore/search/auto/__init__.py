"""This is the default solver.

Read solver.py, then agreement.py, rounds.py, local_search.py and smooth_step.py.
"""

from chtcore.search.auto.solver import Auto

__all__ = ["Auto"]
