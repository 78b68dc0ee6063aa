"""The presets of the methods that the paper compares."""

import csv
from dataclasses import replace
from functools import cache

from chtcore.handlers import EpsilonLevel, FeasibilityRules, Handler, Pi
from chtcore.method import Schedule
from chtcore.problems import Problem
from chtcore.search.optimisers.de import DifferentialEvolution
from chtcore.search.optimisers.elite_de import EliteDE
from chtcore.search.optimisers.epsilon_de import EpsilonDE
from chtcore.search.optimisers.lshade44 import LShade44
from chtcore.search.presets.preset import Preset
from chtcore.support.paths import DATA_FOLDER


@cache
def _authors_settings(suite: str) -> dict[str, dict[str, float]]:
    with (DATA_FOLDER / "paper" / f"{suite}_settings.csv").open(encoding="utf-8", newline="") as file:
        return {row.pop("problem"): {k: float(v) for k, v in row.items()} for row in csv.DictReader(file)}


def untuned_pi() -> Pi:
    """Return π with ξ̄ = 1 and sampled scales, for problems on which the authors give no settings."""
    return Pi(Schedule(), samples=1000)


def authors_pi(problem: Problem) -> Pi:
    """Return π with the authors' CEC 2006 settings for this problem, or untuned where they give none."""
    settings = _authors_settings("cec2006").get(problem.name)
    if settings is None:
        return untuned_pi()
    return Pi(Schedule(xi_max=settings["xi_max"], p=settings["p"]), settings["f_range"], settings["v_max"])


def authors_pi_2017(problem: Problem) -> Pi:
    """Return π with the authors' CEC 2017 settings for this problem and size, or else untuned."""
    settings = _authors_settings("cec2017").get(problem.name, {})
    if f"f_range_{problem.dim}" not in settings:
        return untuned_pi()
    xi_max, p = settings["xi_max"], settings["p"]
    schedule = Schedule(xi_max=xi_max, p=p) if p else Schedule("constant", xi_max)  # (1 − t/T)⁰ is 1
    return Pi(schedule, settings[f"f_range_{problem.dim}"], settings[f"v_max_{problem.dim}"])


def authors_pi_for_any(problem: Problem) -> Pi:
    """Return π with the authors' settings from whichever suite the problem belongs to."""
    return authors_pi_2017(problem) if problem.name in _authors_settings("cec2017") else authors_pi(problem)


def printed_pi(problem: Problem) -> Pi:
    """Return π as the paper's text gives it: ξ̄ = 1, p = 5 and Eq. 38, with the authors' scales."""
    return replace(authors_pi(problem), schedule=Schedule("eq38"))


def simplified_de(handler: Handler) -> DifferentialEvolution:
    """Return the DE of the paper's CEC 2017 experiments."""
    return DifferentialEvolution(handler, mutation="randrl", final_population=4)


PRESETS = {
    "CHT1": Preset(
        "π with the authors' settings", lambda problem: DifferentialEvolution(authors_pi(problem))
    ),
    "CHT2": Preset("feasibility rules", lambda _: DifferentialEvolution(FeasibilityRules())),
    "CHT3": Preset("ε level", lambda _: DifferentialEvolution(EpsilonLevel())),
    "CHT4": Preset("ε level with elites", lambda _: EpsilonDE()),
    "CHT5": Preset("ε level with elites and repair", lambda _: EpsilonDE(repair_rate=0.01)),
    "printed": Preset("π as printed", lambda problem: DifferentialEvolution(printed_pi(problem))),
    # The paper's text gives one setting for all problems. A1-authors has those of the authors' scripts.
    "A1": Preset("shrinking DE with π", lambda _: simplified_de(untuned_pi())),
    "A1-authors": Preset(
        "A1 with the authors' settings for C01–C28", lambda problem: simplified_de(authors_pi_2017(problem))
    ),
    "A2": Preset("shrinking DE with feasibility rules", lambda _: simplified_de(FeasibilityRules())),
    "A3": Preset("shrinking DE with ε level", lambda _: simplified_de(EpsilonLevel(cutoff=0.8))),
    "A4": Preset("LSHADE44", lambda _: LShade44()),
}

FIG14_SCALES = 100.0, 1.1e6  # Δf and ϑ̄ in the authors' script for C08


def _fig14(xi_max: float) -> Preset:
    schedule = Schedule(xi_max=xi_max)
    return Preset(f"A1 with ξ̄ = {xi_max:g}", lambda _: simplified_de(Pi(schedule, *FIG14_SCALES)))


VARIANTS = {
    "A1-elites": Preset(
        "A1-authors with the 3 elites of their scripts",
        lambda problem: EliteDE(authors_pi_2017(problem), mutation="randrl", final_population=4),
    ),
} | {f"A1-xi-{xi_max:g}": _fig14(xi_max) for xi_max in (1, 0.1, 0.01, 0.001, 0.0001, 0.00001)}
