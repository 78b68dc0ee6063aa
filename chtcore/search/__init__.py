"""The optimisers are here, with `minimize`, which runs one. Importing this package imports Numba.

Read optimiser.py, population.py, de.py, evaluator.py, run.py, then solve.py.
"""

from chtcore.search.annealing import SimulatedAnnealing
from chtcore.search.auto import Auto
from chtcore.search.cma_es import CmaEs
from chtcore.search.de import DifferentialEvolution
from chtcore.search.epsilon_de import EpsilonDE
from chtcore.search.history import History
from chtcore.search.lshade44 import LShade44
from chtcore.search.optimiser import Optimiser
from chtcore.search.result import Result
from chtcore.search.scipy_interface import scipy_method
from chtcore.search.solve import minimize
from chtcore.search.swarm import ParticleSwarm

__all__ = [
    "Auto",
    "CmaEs",
    "DifferentialEvolution",
    "EpsilonDE",
    "History",
    "LShade44",
    "Optimiser",
    "ParticleSwarm",
    "Result",
    "SimulatedAnnealing",
    "minimize",
    "scipy_method",
]
