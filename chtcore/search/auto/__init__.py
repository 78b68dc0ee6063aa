"""The default solver. Read solver.py, then evolution.py, scout.py and local.py."""

from chtcore.search.auto.solver import Auto

__all__ = ["Auto"]
