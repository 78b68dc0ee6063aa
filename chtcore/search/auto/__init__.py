"""`auto`, the default solver.

Read solver.py, multistart.py, agreement.py, local_step.py, local/smooth_step.py, then population/rounds.py.
"""

from chtcore.search.auto.solver import Auto

__all__ = ["Auto"]
