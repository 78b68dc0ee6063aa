"""This is the default solver. Read solver.py, then shade.py, local_search.py and slsqp.py."""

from chtcore.search.auto.solver import Auto

__all__ = ["Auto"]
