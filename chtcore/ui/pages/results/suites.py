"""Set `auto` beside other solvers, on suites from elsewhere."""

import numpy as np
import pandas as pd

from chtcore.figures.chart import Chart
from chtcore.figures.palette import STYLES, Style
from chtcore.study.evidence.suites import SIZES, levels_of, recorded_suites, suite_summary
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.results import rdex
from chtcore.ui.pages.results.data_tables import data_table
from chtcore.ui.pages.results.table_style import BestCells
from chtcore.ui.parts.runs.distributions import run_length_chart

SUITES = {f"coco-{dim}": f"COCO, {dim} variables" for dim in (5, 10, 20)} | {"hs": "Hock–Schittkowski"}
SUITE = Choice("suite", "Suite", "coco-10", SUITES | {"cec2017-30": "CEC 2017, 30 variables"}, buttons=True)
SOLVERS = {
    "auto": ("auto", Style("ink", "circle", "solid")),
    "slsqp": ("SLSQP, restarted", Style("spare", "square", "dash")),
    "cobyqa": ("COBYQA, a minute each", STYLES["epsilon"]),
    "pycma-lagrangian": ("pycma's Lagrangian", STYLES["penalty"]),
    "scipy-de": ("SciPy's DE", STYLES["stochastic"]),
}
NEED = (
    "Our default solver, **auto**, improves many points at once, ranked by π, and also steps downhill. Is it"
    " better than the solvers that people already use? Choose a set of test problems. **auto was developed on"
    " all of these,** so it may do less well on your own."
)
OUTCOME = (
    "Of {count} {problems}, **auto solves {ours} and the best of the others {theirs},** within {level}. An"
    " evaluation tries one point, so a curve that rises sooner took less work."
)
CUT = (
    "**{name} ran out of its one minute** on {cut} problems. If auto is stopped there too, after as many"
    " evaluations, it solves {ours} in all and {name} {theirs}."
)
PROBLEMS = {
    "coco": "problems, from easy bowls to fields of dips",
    "hs": "small, smooth problems from practice and textbooks",
}
RULES = {
    "coco": (
        "COCO's bbob-constrained suite, instance 1, with 5,000 evaluations for each variable. The error is"
        " how far f is above its optimum, plus the violation. Only auto must also meet every constraint"
        " exactly."
    ),
    "hs": (
        "The problems are from S2MPJ, with their own starts and open bounds, and 3,000 evaluations. The error"
        " is relative, and each constraint must hold to 10⁻⁶."
    ),
}
METHOD = (
    "SLSQP follows gradients, and COBYQA fits a bowl to nearby points. pycma moves a cloud of points, and"
    " SciPy's DE mixes the members of a population. Each solver has one run a problem, and the others start"
    " again if they stop early. Work is the median of the evaluations to {level}, on the problems that auto"
    " solved too, so less is better. Made by `python -m benchmarks.suites`."
)
WITHIN = {"to_1e-4": "10⁻⁴", "to_1e-6": "10⁻⁶", "to_1e-8": "10⁻⁸"}


def view(page: Page) -> list[Node]:
    suite = page[SUITE]
    outcome = _solved(page, suite) if suite in SUITES else rdex.view(page)
    return [nodes.prose(NEED), nodes.box("toolbar", page.control(SUITE)), *outcome]


def _solved(page: Page, suite: str) -> list[Node]:
    runs = recorded_suites().query("suite == @suite")
    levels = levels_of(suite)
    summaries = {level: suite_summary(runs, level).set_index("solver").loc[[*SOLVERS]] for level in levels}
    first, kind = summaries[levels[0]], suite.partition("-")[0]
    solved = {f"Solved to {WITHIN[at]}, of {SIZES[suite]}": each["solved"] for at, each in summaries.items()}
    ratio = (first["shared_median"] / first["auto_median"]).round(1)
    labels = {name: label for name, (label, _) in SOLVERS.items()}
    table = pd.DataFrame({"Solver": labels} | solved | {"Work, with auto's as 1": ratio})
    rival = first.drop("auto")["solved"].max()
    counts = {"count": SIZES[suite], "ours": first.at["auto", "solved"], "theirs": rival}
    cuts = [
        CUT.format(
            name=labels[row.Index].partition(",")[0], cut=row.cut, ours=row.auto_in_time, theirs=row.solved
        )
        for row in first[first["cut"] > 0].itertuples()
    ]
    return [
        nodes.prose(OUTCOME.format(problems=PROBLEMS[kind], level=WITHIN[levels[0]], **counts)),
        nodes.box("pair", *(ChartView(_solved_chart(runs, level)) for level in levels)),
        *map(nodes.prose, cuts),
        data_table(page, f"{SUITES[suite]} solved", table, best=BestCells(dict.fromkeys(solved, 1))),
        nodes.prose(f"{RULES[kind]}\n\n{METHOD.format(level=WITHIN[levels[0]])}", "small"),
    ]


def _solved_chart(runs: pd.DataFrame, level: str) -> Chart:
    curves = {}
    for solver, (label, _) in SOLVERS.items():
        own = runs[runs["solver"] == solver]
        costs = sorted(own[level].dropna())
        shares = (np.arange(len(costs) + 1) / len(own)).tolist()
        # A solver that was cut short says nothing about the rest of the budget.
        curves[label] = [1, *costs, own["evaluations"].max()], [*shares, shares[-1]]
    styles = [style for _, style in SOLVERS.values()]
    return run_length_chart(f"Solved to an error of {WITHIN[level]}", curves, styles, counted="problems")
