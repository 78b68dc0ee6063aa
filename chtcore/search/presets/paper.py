"""The methods that the paper compares."""

import csv
from functools import cache

from chtcore.handlers import EpsilonLevel, FeasibilityRules, Pi
from chtcore.method import Schedule
from chtcore.paths import DATA_FOLDER
from chtcore.problems import Problem
from chtcore.search.de import DifferentialEvolution
from chtcore.search.presets.preset import Preset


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
    "CHT1": Preset(
        "π with the authors' settings", lambda problem: DifferentialEvolution(authors_pi(problem))
    ),
    "CHT2": Preset("feasibility rules", lambda _: DifferentialEvolution(FeasibilityRules())),
    "CHT3": Preset("ε level", lambda _: DifferentialEvolution(EpsilonLevel())),
}
