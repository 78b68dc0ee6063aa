"""List short runs that between them compile every kernel."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import product

from chtcore.handlers import TECHNIQUES
from chtcore.problems import Problem, get_problem
from chtcore.problems.cec2006 import CEC2006
from chtcore.problems.cec2017 import CEC2017
from chtcore.search.optimiser import Optimiser
from chtcore.search.optimisers.annealing import SimulatedAnnealing
from chtcore.search.optimisers.swarm import ParticleSwarm
from chtcore.search.presets import PRESETS
from chtcore.search.run.solve import minimize

BUDGET = 3000  # enough to get past the samples that some presets begin with
OTHER_OPTIMISERS = (ParticleSwarm, SimulatedAnnealing)
BUILT_IN = (*CEC2006, *CEC2017)


def compiling_runs(names: Sequence[str] = BUILT_IN) -> list[Callable[[], object]]:
    """A problem's own kernel needs one run. The optimisers' differ between a plain and a compiled problem."""
    problems = [get_problem(name) for name in names]
    others = [kind(each.for_run()) for kind in OTHER_OPTIMISERS for each in TECHNIQUES.values()]
    runs: list[tuple[Problem, str | Optimiser]] = [(problem, "CHT2") for problem in problems]
    runs += product([get_problem("ring"), *problems[:1]], [*PRESETS, *others])
    return [partial(minimize, problem, method, BUDGET) for problem, method in runs]
