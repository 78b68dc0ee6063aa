"""Make one run and then a hundred, on problems where π wins, makes no difference, and loses."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from chtcore.figures.palette import STYLES, Style
from chtcore.figures.progress import Series, objective_chart
from chtcore.handlers import FeasibilityRules
from chtcore.method import Schedule
from chtcore.problems import get_problem
from chtcore.search import DifferentialEvolution
from chtcore.search.presets.paper import authors_pi
from chtcore.study.plan import SUCCESS_MARGIN
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.lesson.scene import Scene, is_revealed
from chtcore.ui.parts.runs.distributions import swarm_chart
from chtcore.ui.parts.runs.repeated_runs import Group, RunCurves, groups, moments, outcomes
from chtcore.ui.parts.words.questions import ANSWER
from chtcore.ui.parts.words.steps import Phrase

RUNS, CLEAR_GAP = 100, 0.8
BUDGETS = {"G11": 20_000, "G24": 6_000, "G16": 40_000}
PROBLEM = Choice(
    "problem", "Test problem", "G11", {name: name for name in BUDGETS}, buttons=True, clears=(ANSWER,)
)
LOOKS = [STYLES["pi"], STYLES["rules"]]


def runs_of_both(name: str, runs: int) -> Iterator[RunCurves | None]:
    problem = get_problem(name)
    builders = {
        "π": lambda: DifferentialEvolution(replace(authors_pi(problem), schedule=Schedule())),
        "Feasibility rules": lambda: DifferentialEvolution(FeasibilityRules()),
    }
    return outcomes(problem, builders, BUDGETS[name], runs, stop_at_success=True)


def faster(found: Sequence[Group]) -> str:
    ours, theirs = (float(np.mean(group.costs)) for group in found)
    return "pi" if ours < CLEAR_GAP * theirs else "rules" if theirs < CLEAR_GAP * ours else "same"


def _until_solved(group: Group, look: Style) -> Series:
    evaluations = moments(group.budget)
    end = int(np.searchsorted(evaluations, group.costs[0])) + 1
    return Series(group.label, look, evaluations[:end], group.runs[0].error[:end])


def scene(page: Page) -> Scene:
    name, revealed = page[PROBLEM], is_revealed(page)
    runs, budget = RUNS if revealed else 1, BUDGETS[name]
    job, status = page.live_job((name, runs), lambda: runs_of_both(name, runs), 2 * runs, "runs")
    found = groups(job.items, budget)
    winner = faster(found) if job.done and revealed else None
    if revealed:
        figure = swarm_chart({group.label: group.costs for group in found}, LOOKS, budget)
    else:
        curves = [_until_solved(group, look) for group, look in zip(found, LOOKS, strict=False)]
        title = "One run each: the best point's distance from the optimal f"
        figure = replace(objective_chart(curves, 0.0, budget), title=title)
    watch = link("run", problem=name, budget=budget, scales="authors", ximax=1, follow=0)
    values = {
        "runs": str(RUNS), "margin": f"{SUCCESS_MARGIN:g}", "watch": watch, "setting": Phrase(name),
        "moral": Phrase(winner) if winner else "",
    }  # fmt: skip
    controls = [page.control(PROBLEM), status]
    return Scene([ChartView(figure, "large")], controls, values, winner, is_pending=winner is None)
