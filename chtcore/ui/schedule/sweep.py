"""Choose a sweep's values, run it, and say what the finished sweep shows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from chtcore.figures.numbers import number, percent
from chtcore.handlers import Pi
from chtcore.method import Schedule
from chtcore.problems import Problem
from chtcore.search import DifferentialEvolution
from chtcore.ui.views.paper_figures import FIG14
from chtcore.ui.views.runs.repeated_runs import Group, Outcome, outcomes

SYMBOLS = {"xi": "ξ̄", "p": "p", "cliff": "ξ/ξ*"}
SWEEPS = {"xi": "Start ξ̄", "p": "Power p", "cliff": "Around ξ*"}
TITLES = {"xi": "By starting tolerance ξ̄", "p": "By power p", "cliff": "By multiple of ξ*"}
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

    `identity` is any text that tells this problem from others, so the repr tells this sweep from others.
    """

    problem: Problem
    identity: str
    handlers: Mapping[str, Pi]
    de: str
    budget: int
    seeds: int

    def outcomes(self) -> Iterator[Outcome | None]:
        optimiser = (
            partial(DifferentialEvolution, mutation="randrl", final_population=4)
            if self.de == "2017"
            else DifferentialEvolution
        )
        builders = {label: partial(optimiser, each) for label, each in self.handlers.items()}
        return outcomes(self.problem, builders, self.budget, self.seeds)


def swept_schedules(base: Schedule, swept: str) -> dict[str, Schedule]:
    """Return six schedules by their labels."""
    if swept == "p":
        return {number(p): replace(base, p=p) for p in (0.2, 0.5, 1, 2, 5, 20)}
    values = [10.0**-power for power in range(6)]
    labels = [number(xi) if xi > 0.005 else f"1e−{power}" for power, xi in enumerate(values)]
    return {
        label: replace(base, xi_max=xi, xi_min=min(base.xi_min, xi))
        for label, xi in zip(labels, values, strict=True)
    }


def conclusion(groups: Sequence[Group], swept: str, maximize: bool = False) -> str:
    """Say what the finished sweep shows, from its own numbers."""

    def final(group: Group, quantity: str) -> float:
        return float(np.median([getattr(run, quantity)[-1] for run in group.runs]))

    def standing(group: Group) -> tuple[float, ...]:
        objective = -final(group, "error") if maximize else final(group, "error")
        return (
            -group.optimal,
            -group.feasible,
            float(np.mean(group.costs)),
            final(group, "violation"),
            objective,
        )

    def outcome(group: Group) -> str:
        name = f"**{SYMBOLS[swept]} = {group.label}**"
        if group.optimal:
            return (
                f"{name} finds the optimum in {percent(group.optimal, 2)} of runs, "
                f"with {np.mean(group.costs):,.0f} evaluations on average"
            )
        if group.feasible:
            is_solvable = any(other.optimal for other in groups)
            tail = (
                "but never at the optimum"
                if is_solvable
                else f"at a median of {number(final(group, 'error'))}"
            )
            return f"{name} ends feasible in {percent(group.feasible, 2)} of runs, {tail}"
        return f"{name} never ends feasible (median violation {number(final(group, 'violation'), 2)})"

    best = min(groups, key=standing)
    if len({standing(group)[:2] for group in groups}) == 1 and best.optimal == 1:
        slowest = max(float(np.mean(group.costs)) for group in groups)
        if slowest < 1.15 * np.mean(best.costs):
            return (
                f"**{SYMBOLS[swept]} hardly matters here:** every value finds the optimum, about equally"
                " fast."
            )
    lax, strict = (
        f" At the {end} end, {outcome(group)}." * (group is not best)
        for end, group in (("lax", groups[0]), ("strict", groups[-1]))
    )
    if swept == "p":  # which end is strict depends on the schedule
        lax, strict = lax.replace("lax", "low"), strict.replace("strict", "high")
    return f"Best here: {outcome(best)}.{lax}{strict}"
