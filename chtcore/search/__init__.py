"""Optimisers, and `minimize`, which runs one. Importing this package imports Numba.

Read optimiser.py, population.py, de.py, then run.py.
"""

from chtcore.search.de import DifferentialEvolution
from chtcore.search.optimiser import Optimiser
from chtcore.search.result import History, Result
from chtcore.search.run import minimize

__all__ = ["DifferentialEvolution", "History", "Optimiser", "Result", "minimize"]
