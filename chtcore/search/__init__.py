"""The optimisers, `minimize`, which runs one, and `pareto_front`.

Using any of these imports Numba, if it is there.

Read optimiser.py, population.py, optimisers/de.py, evaluation/evaluator.py, run/loop.py, then run/solve.py.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from chtcore.search.auto import Auto
    from chtcore.search.front.result import Front
    from chtcore.search.front.solve import pareto_front
    from chtcore.search.history import History
    from chtcore.search.lockstep import tally
    from chtcore.search.optimiser import Optimiser
    from chtcore.search.optimisers.annealing import SimulatedAnnealing
    from chtcore.search.optimisers.cma_es import CmaEs
    from chtcore.search.optimisers.de import DifferentialEvolution
    from chtcore.search.optimisers.epsilon_de import EpsilonDE
    from chtcore.search.optimisers.lshade44 import LShade44
    from chtcore.search.optimisers.swarm import ParticleSwarm
    from chtcore.search.run.result import Result
    from chtcore.search.run.scipy_interface import scipy_method
    from chtcore.search.run.solve import minimize

__all__ = [
    "Auto",
    "CmaEs",
    "DifferentialEvolution",
    "EpsilonDE",
    "Front",
    "History",
    "LShade44",
    "Optimiser",
    "ParticleSwarm",
    "Result",
    "SimulatedAnnealing",
    "minimize",
    "pareto_front",
    "scipy_method",
    "tally",
]

_HOMES = {
    "Auto": "auto",
    "Front": "front.result",
    "pareto_front": "front.solve",
    "History": "history",
    "tally": "lockstep",
    "Optimiser": "optimiser",
    "SimulatedAnnealing": "optimisers.annealing",
    "CmaEs": "optimisers.cma_es",
    "DifferentialEvolution": "optimisers.de",
    "EpsilonDE": "optimisers.epsilon_de",
    "LShade44": "optimisers.lshade44",
    "ParticleSwarm": "optimisers.swarm",
    "Result": "run.result",
    "scipy_method": "run.scipy_interface",
    "minimize": "run.solve",
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that a page that needs only lockstep.py never waits for Numba.
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name.isidentifier() and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
