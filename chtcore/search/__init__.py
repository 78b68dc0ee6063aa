"""The optimisers, `minimize`, which runs one, and `pareto_front`.

Using any of these imports Numba, if it is there.

Read optimiser.py, population.py, optimisers/de.py, evaluation/evaluator.py, run/loop.py, then run/solve.py.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from chtcore.search.auto import Auto as Auto
    from chtcore.search.front.result import Front as Front
    from chtcore.search.front.solve import pareto_front as pareto_front
    from chtcore.search.history import History as History
    from chtcore.search.lockstep import tally as tally
    from chtcore.search.optimiser import Optimiser as Optimiser
    from chtcore.search.optimisers.annealing import SimulatedAnnealing as SimulatedAnnealing
    from chtcore.search.optimisers.cma_es import CmaEs as CmaEs
    from chtcore.search.optimisers.de import DifferentialEvolution as DifferentialEvolution
    from chtcore.search.optimisers.epsilon_de import EpsilonDE as EpsilonDE
    from chtcore.search.optimisers.lshade44 import LShade44 as LShade44
    from chtcore.search.optimisers.swarm import ParticleSwarm as ParticleSwarm
    from chtcore.search.run.result import Result as Result
    from chtcore.search.run.scipy_interface import scipy_method as scipy_method
    from chtcore.search.run.solve import minimize as minimize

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
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    # Imported on first use, so that a page that needs only lockstep.py never waits for Numba.
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name.isidentifier() and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
