"""Choose a sweep's values, and run it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from chtcore.figures.numbers import number
from chtcore.figures.schedules import SCHEDULE_NAMES
from chtcore.handlers import Handler
from chtcore.method import Schedule
from chtcore.problems import Problem
from chtcore.search import DifferentialEvolution
from chtcore.ui.parts.choosing.paper_figures import FIG14
from chtcore.ui.parts.runs.repeated_runs import RunCurves, outcomes

SWEEPS = {"xi": "Start ξ̄", "p": "Power p", "kind": "Schedule", "cliff": "Around ξ*"}
TITLES = {
    "xi": "By starting tolerance ξ̄",
    "p": "By power p",
    "kind": "By schedule",
    "cliff": "By multiple of ξ*",
}
SCHEDULE_IN_WORDS = (
    "As the progress t/T goes from 0 to 1, the tolerance falls from its start ξ̄ to its end ξ̲, bent by a power"
    " p. Here ξ = {}. The paper's Eq. 38 and its authors' code differ in this."
)

EXAMPLES: dict[str, dict[str, object]] = {
    "A sweet spot": {},
    "The cliff": {"sweep": "cliff"},
    "No cliff": {"sweep": "cliff", "problem": "G06"},
    "An early cliff": {"sweep": "cliff", "problem": "G21", "budget": 200_000, "seeds": 5},
    "No slope works": {"sweep": "cliff", "problem": "G03", "budget": 200_000, "seeds": 5},
    "Strict is slow": {"problem": "G11", "budget": 6000},
    "The power p": {"sweep": "p", "ximax": 1},
    "The paper's Fig. 14": FIG14,
}


@dataclass(frozen=True)
class Sweep:
    """Each handler is run with each seed. `de` is the year of the suite whose optimiser is used.

    The repr is the key of its job and its recording. `identity` is any text that makes it differ by problem.
    """

    problem: Problem
    identity: str
    handlers: Mapping[str, Handler]
    de: str
    budget: int
    seeds: int

    def outcomes(self) -> Iterator[RunCurves | None]:
        optimiser = partial(DifferentialEvolution)
        if self.de == "2017":
            optimiser = partial(DifferentialEvolution, mutation="randrl", final_population=4)
        builders = {label: partial(optimiser, each) for label, each in self.handlers.items()}
        return outcomes(self.problem, builders, self.budget, self.seeds)


def swept_schedules(base: Schedule, swept: str) -> dict[str, Schedule]:
    """Return the schedules by their labels."""
    if swept == "kind":
        return {label: replace(base, kind=kind) for kind, label in SCHEDULE_NAMES.items()}
    if swept == "p":
        return {number(p): replace(base, p=p) for p in (0.2, 0.5, 1, 2, 5, 20)}
    schedules = {}
    for power in range(6):
        xi = 10.0**-power
        label = number(xi) if xi > 0.005 else f"1e−{power}"
        schedules[label] = replace(base, xi_max=xi, xi_min=min(base.xi_min, xi))
    return schedules
