"""Rank many solutions, such as a random population, by every technique."""

from dataclasses import replace

import numpy as np

from chtcore.figures.numbers import number
from chtcore.figures.plane import Layers, plane_chart
from chtcore.handlers import TECHNIQUES
from chtcore.method.violations import excess
from chtcore.solutions import Ranking, Solutions, rank, ranked_columns, to_csv
from chtcore.support.checks import without_flags
from chtcore.support.distinct import digits_to_tell_apart, short_names
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Whole
from chtcore.ui.pages.compare.chooser import choose_techniques
from chtcore.ui.pages.compare.figures import order_chart, solution_dots, solutions_chart
from chtcore.ui.parts.choosing.problems import choose_problem
from chtcore.ui.parts.plane.pair import XI, for_maximising, true_scales

TABLE_ROWS = 100
MARKED = "against"
SIZE = Whole("n", "Solutions", 14, 2, 24, slider=True, clears=(MARKED,))
SEED = Whole(
    "seed", "Seed", 1, help="Draws the population, and tosses stochastic ranking's coins.", clears=(MARKED,)
)


def population_view(page: Page, switch: Node) -> list[Node | None]:
    chosen = choose_problem(page, "boundary", clears=(MARKED,))
    problem = chosen.problem
    values = problem.evaluate(problem.box.sample(page[SIZE], np.random.default_rng(page[SEED])))
    labels = [str(i + 1) for i in range(len(values))]
    notes = [chosen.note] if chosen.note else []
    each = np.hstack(excess(values.g, values.h, values.tolerance))
    solutions = Solutions(labels, values.f, values.violation, {}, notes, constraints=each)
    controls = [switch, *chosen.controls, page.control(SIZE), page.control(SEED)]
    return ranked(page, solutions, problem.maximize, controls)


def ranked(page: Page, solutions: Solutions, maximize: bool, controls: list[Node]) -> list[Node | None]:
    """Return a toolbar that starts with `controls`, and then the figures and the table."""
    ranking = rank(
        solutions.f, solutions.violation, xi=page[XI], seed=page[SEED], maximize=maximize,
        constraints=solutions.constraints,
    )  # fmt: skip
    techniques, chooser = choose_techniques(page)
    shown = [each for each in {"pi": TECHNIQUES["pi"], **techniques}.values() if each.ranks_files]
    labels, places = solutions.labels, {each.label: ranking.ranks[each.column] for each in shown}
    remarks = [
        f"{each.label} is left out here, since it needs a run. See it under One pair, or on Run."
        for each in techniques.values()
        if not each.ranks_files
    ]
    if "pi" not in techniques:
        remarks.append("π is always shown here, since the figures follow its order.")
    defined = [i for i in ranking.order().tolist() if np.isfinite(ranking.violation[i])]
    if not defined:
        notice = nodes.plain("Every solution is undefined, so none can be ranked.", "notice")
        return [nodes.box("toolbar", *controls), notice]
    spread = np.ptp(list(places.values()), axis=0)  # the most disputed solution is the one to follow
    names = short_names(labels, 30)
    options = {str(i + 1): names[i] for i in sorted(defined)}
    follow = Choice(MARKED, "Follow", str(max(defined, key=spread.__getitem__) + 1), options)
    marked = int(page[follow]) - 1
    if page.action == "csv":
        page.offer("ranked-solutions.csv", to_csv(ranked_columns(solutions, ranking, marked)))
    f_digits, v_digits = digits_to_tell_apart(solutions.f, 6), digits_to_tell_apart(solutions.violation, 4)
    rows = []
    for i in ranking.order()[:TABLE_ROWS]:
        f = number(solutions.f[i], f_digits)
        violation = number(solutions.violation[i], v_digits)
        rows.append([labels[i], f, violation, *(str(each[i]) for each in places.values())])
    figures = (
        order_chart(labels, places, ranking.violation, marked),
        solutions_chart(labels, solutions.f, solutions.violation, marked),
    )
    cut = f" The table shows the best {TABLE_ROWS}." if len(labels) > TABLE_ROWS else ""
    remarks += [*solutions.notes, f"{ranking.settings}{cut}"]
    header = ["Solution", "f", "Violation ϑ", *places]
    return [
        nodes.box("toolbar", *controls, page.control(follow), page.control(XI)),
        nodes.box("compare-panels", *map(ChartView, figures), _plane(ranking, labels, marked)),
        chooser,
        nodes.box("", *(nodes.plain(without_flags(remark), "small") for remark in remarks)),
        nodes.box("row", nodes.Button("Download the ranks as CSV", action="csv")),
        nodes.table("Places under each technique", header, rows, "figures long"),
    ]


def _plane(ranking: Ranking, labels: list[str], marked: int) -> Node:
    figure = plane_chart(true_scales(ranking.grid), layers=Layers(phi=False))
    if ranking.settings.maximize:
        figure = for_maximising(figure)
    points = solution_dots(labels, *ranking.plane(marked), ranking.violation, marked)
    title = f"Each against {short_names(labels, 20)[marked]}"
    return ChartView(replace(figure, title=title, traces=figure.traces + points))
