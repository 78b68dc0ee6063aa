"""Named methods: an optimiser and a handler, ready to run."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from chtcore.checks import check_name
from chtcore.handlers import EpsilonLevel, FeasibilityRules, Pi
from chtcore.method import Schedule
from chtcore.paths import DATA_FOLDER
from chtcore.problems import Problem
from chtcore.search.de import DifferentialEvolution
from chtcore.search.optimiser import Optimiser


@dataclass(frozen=True)
class Preset:
    summary: str
    build: Callable[[Problem], Optimiser]


@cache
def _authors_settings() -> dict[str, dict[str, float]]:
    with (DATA_FOLDER / "paper" / "cec2006_settings.csv").open(encoding="utf-8", newline="") as file:
        return {row.pop("problem"): {k: float(v) for k, v in row.items()} for row in csv.DictReader(file)}


def authors_pi(problem: Problem) -> Pi:
    """π with the authors' settings for this problem. Where they give none: ξ̄ = 1, and sampled scales."""
    settings = _authors_settings().get(problem.name)
    if settings is None:
        return Pi(Schedule(), samples=1000)
    return Pi(Schedule(xi_max=settings["xi_max"], p=settings["p"]), settings["f_range"], settings["v_max"])


PRESETS = {
    "auto": Preset("the default solver", lambda _: DifferentialEvolution(Pi())),
    "adaptive": Preset("π with no settings", lambda _: DifferentialEvolution(Pi())),
    "CHT1": Preset(
        "π with the authors' settings", lambda problem: DifferentialEvolution(authors_pi(problem))
    ),
    "CHT2": Preset("feasibility rules", lambda _: DifferentialEvolution(FeasibilityRules())),
    "CHT3": Preset("ε level", lambda _: DifferentialEvolution(EpsilonLevel())),
}


def build_preset(name: str, problem: Problem) -> Optimiser:
    """A new optimiser for the preset called `name`, in any letter case."""
    return PRESETS[check_name("method", name, PRESETS)].build(problem)
