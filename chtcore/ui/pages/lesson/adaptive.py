"""Show π steering its own slope, so that the unit of f does not matter to it."""

from dataclasses import replace

import numpy as np

from chtcore.figures.palette import STYLES
from chtcore.figures.progress import Series, error, objective_chart, series_chart
from chtcore.problems import Problem, get_problem
from chtcore.search import Result
from chtcore.search.run.loop import Run
from chtcore.study.tasks import success_level
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.jobs import Steps
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.lesson.scene import Scene, is_revealed
from chtcore.ui.parts.runs.stepping import finishing

BUDGET = 50_000
FACTOR = 1024  # a power of two, so that scaling f rounds nothing
PROBLEM = Choice(
    "problem", "Test problem", "G13", {name: name for name in ("G13", "G05", "G11")}, buttons=True
)
UNITS = [(1, "f as given", STYLES["pi"]), (FACTOR, f"f × {FACTOR:,}", STYLES["stochastic"])]


def scaled(problem: Problem, factor: float) -> Problem:
    """Return the same problem with f in another unit."""
    return Problem(
        lambda points: factor * problem.evaluate(points).f,
        list(zip(problem.lower, problem.upper, strict=True)),
        [lambda points: problem.evaluate(points).g] if problem.evaluate(problem.upper).g.size else [],
        [lambda points: problem.evaluate(points).h],
        vectorized=True,
    )


def both_units(name: str) -> Steps[Result]:
    problem = get_problem(name)
    for factor, _, _ in UNITS:
        target = factor * (success_level(problem) or 0.0)
        yield (yield from finishing(Run(scaled(problem, factor), "adaptive", BUDGET, 1, target)))


def scene(page: Page) -> Scene:
    name, revealed = page[PROBLEM], is_revealed(page)
    job, status = page.live_job(name, lambda: both_units(name), 2, "runs")
    best_f, results = get_problem(name).best_f, job.items
    end = max((result.evaluations for result in results), default=BUDGET)
    slopes, errors = [], []
    for (factor, label, look), result in zip(UNITS if revealed else UNITS[:1], results, strict=False):
        history = result.history
        slope = np.where(history.slope > 0, history.slope, np.nan)
        slopes.append(Series(label, look, history.evaluations, slope))
        errors.append(Series(label, look, history.evaluations, error(history.f / factor, best_f)))
    correct, values = None, {"factor": f"{FACTOR:,}"}
    if job.done:
        first, second = results
        correct = "same" if np.array_equal(first.x, second.x) else "other"
        values["first"] = f"{first.evaluations:,}"
        values["second"] = f"{second.evaluations:,}"
        values["ratio"] = f"{first.history.slope[-1] / second.history.slope[-1]:,.0f}"
    chosen = series_chart("The slope e that it chose", slopes, end, "log")
    distance = objective_chart(errors, best_f, end, named=False)
    figures = chosen, replace(distance, title="The best point's distance from the optimal f")
    views = [ChartView(figure, "large") for figure in figures]
    return Scene(views, [page.control(PROBLEM), status], values, correct, is_pending=not job.done)
