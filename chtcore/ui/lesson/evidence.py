"""One run, then a hundred: a problem where π wins, one where it makes no difference, one where it loses."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from chtcore.figures.distributions import swarm_chart
from chtcore.figures.palette import STYLES, Style
from chtcore.figures.progress import Series, objective_chart
from chtcore.handlers import FeasibilityRules
from chtcore.method import Schedule
from chtcore.problems import get_problem
from chtcore.search import DifferentialEvolution
from chtcore.search.presets.paper import authors_pi
from chtcore.study.plan import SUCCESS_MARGIN
from chtcore.ui import nodes
from chtcore.ui.ensemble import Group, Outcome, groups, moments, outcomes
from chtcore.ui.lesson.scene import ANSWER, Question, Scene, is_revealed
from chtcore.ui.markup import link
from chtcore.ui.page import Page
from chtcore.ui.settings import Choice

RUNS, CLEAR_GAP = 100, 0.8
BUDGETS = {"G11": 20_000, "G24": 6_000, "G16": 40_000}
SETTING = {
    "G11": "In G11 only a thin curve is feasible.",
    "G24": "In G24 almost half of the box is feasible.",
    "G16": "In G16 the largest violation is huge, and the ones that matter are small.",
}
MORALS = {
    "pi": "The feasibility rules freeze wherever they first touch the curve. π slides along it first.",
    "same": "Feasible points are easy to find, and π compares those exactly as the feasibility rules do.",
    "rules": "ξϑ̄ is far too generous here, so π waits outside until ξ has fallen. A smaller ξ cures it.",
}
PROBLEM = Choice(
    "problem", "Test problem", "G11", {name: name for name in BUDGETS}, buttons=True, clears=(ANSWER,)
)
LOOKS = [STYLES["pi"], STYLES["rules"]]


def contest(name: str, runs: int) -> Iterator[Outcome | None]:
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
    job, status = page.live_job((name, runs), lambda: contest(name, runs), 2 * runs, "runs")
    found = groups(job.items, budget)
    winner = faster(found) if job.done and revealed else None
    question = Question(
        f"One run can be luck. Over {RUNS} runs each, which needs at least a fifth fewer evaluations?",
        {"pi": "π", "rules": "Feasibility rules", "same": "Neither"},
        winner,
        f"{MORALS.get(winner or '', '')} Try the other problems too.",
    )
    if revealed:
        figure = swarm_chart({group.label: group.costs for group in found}, LOOKS, budget)
    else:
        curves = [_until_solved(group, look) for group, look in zip(found, LOOKS, strict=False)]
        figure = replace(
            objective_chart(curves, 0.0, budget),
            title="One run each: the best point's distance from the optimal f",
        )
    watch = link("run", problem=name, budget=budget, scales="authors", ximax=1)
    text = (
        "Let a real optimiser do the comparing. **Differential evolution** keeps 40 solutions, builds a"
        " trial for each, and keeps the better of the two. Each new solution costs one **evaluation**.\n\nIt"
        " runs once with [π]{pi}, with ξ falling from 1, and once with the [feasibility rules]{rules},"
        f" until it is feasible and within {SUCCESS_MARGIN:g} of the optimum. {SETTING[name]} [Watch it"
        f" run]({watch})."
    )
    return Scene(text, [nodes.chart(figure, "hero")], [page.control(PROBLEM), status], question)
