"""Find the front of the reader's problem, when it has several objectives, and draw it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

from chtcore.figures.chart import Chart
from chtcore.figures.palette import STYLES
from chtcore.problems import Problem
from chtcore.problems.front_report import front_columns
from chtcore.solutions import to_csv
from chtcore.support.arrays import Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page, file_stem
from chtcore.ui.pages.problem.answer import warnings_apart
from chtcore.ui.parts.choosing.front_design import PAIRS, POINT, design_table, middle_of, pick_point
from chtcore.ui.parts.map.front import objectives_chart, point_marks, ring_at, variables_chart, window_around
from chtcore.ui.parts.runs.stepping import finishing

if TYPE_CHECKING:
    from chtcore.search import Front


def finding_front(problem: Problem, budget: int, seed: int) -> Iterator["Front | None"]:
    from chtcore.search.front.solve import FrontRun

    yield cast("Front", (yield from finishing(FrontRun(problem, "auto", budget, seed))))


def front_answer(page: Page, problem: Problem, front: "Front") -> Node:
    message, notices = warnings_apart(front.message, front.warnings)
    if not len(front):
        verdict = nodes.plain("No feasible point found", "verdict hue-error")
        return nodes.readout(verdict, message, *notices, style="answer")
    index, slider = pick_point(page, len(front), middle_of(front.f[:, 0]))
    window, title = window_around(front.f, 0.06), "The front: click a point"

    def view(chart: Chart, points: Floats) -> Node:
        marks = point_marks(points, STYLES["pi"], 7, numbers=range(1, len(front) + 1))
        return ChartView(chart, marks=[marks, ring_at(points[index])], picks=POINT)

    pairs = PAIRS[problem.objectives]
    charts = [view(objectives_chart(problem, pair, window, title), front.f[:, pair]) for pair in pairs]
    if problem.dim == 2:
        charts.append(view(variables_chart(problem, (0, 1), front.x), front.x))
    filename = f"{file_stem(problem.title)}-front.csv"
    save = page.download("Download the front as CSV", filename, lambda: to_csv(front_columns(problem, front)))
    picked = design_table(problem, front.x[index], front.f[index])
    return nodes.box(
        "stack",
        nodes.readout(message, *notices, style="answer"),
        nodes.box("own-front", *charts),
        nodes.readout(picked, nodes.box("toolbar", slider, save)),
    )
