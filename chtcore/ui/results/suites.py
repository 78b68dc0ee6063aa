"""Set `auto` beside other solvers, on suites from elsewhere."""

import numpy as np
import pandas as pd

from chtcore.figures.chart import Chart
from chtcore.figures.distributions import run_length_chart
from chtcore.figures.palette import STYLES, Style
from chtcore.study.suites import LEVELS, SIZES, recorded_suites, suite_summary
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.results import rdex
from chtcore.ui.results.data_tables import data_table
from chtcore.ui.results.table_style import Best

SUITES = {f"coco-{dim}": f"COCO, {dim} variables" for dim in (5, 10, 20)} | {"hs": "Hock–Schittkowski"}
SUITE = Choice("suite", "Suite", "coco-10", SUITES | {"cec2017-30": "CEC 2017, 30 variables"}, buttons=True)
SOLVERS = {
    "auto": ("auto", Style("ink", "circle", "solid")),
    "slsqp": ("SLSQP, restarted", Style("spare0", "square", "dash")),
    "cobyqa": ("COBYQA, a minute each", STYLES["epsilon"]),
    "pycma-lagrangian": ("pycma's augmented Lagrangian", STYLES["penalty"]),
    "scipy-de": ("SciPy's DE", STYLES["stochastic"]),
}
WORDS = (
    "Our default solver, **auto**, joins a population under π with local steps downhill. Is it better than"
    " what people already use? Each gets the same {problems}. A curve that is higher, or further left, solves"
    " more of them sooner. **auto was developed on these problems,** so it may do less well on your own."
)
PROBLEMS = {
    "coco": "test problems of the COCO benchmark, which run from easy bowls to fields of dips",
    "hs": "small, smooth problems, which Hock and Schittkowski collected from practice and from textbooks",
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
    "Each solver has one run a problem, and the others start again if they stop early. The multiple compares"
    " median evaluations to {level}, on the problems that both solved. Made by `python -m benchmarks.suites`."
)
WITHIN = {"to_1e-4": "10⁻⁴", "to_1e-6": "10⁻⁶", "to_1e-8": "10⁻⁸"}


def view(page: Page) -> list[Node]:
    suite, toolbar = page[SUITE], nodes.box("toolbar", page.control(SUITE))
    if suite not in SUITES:
        return rdex.view(page, toolbar)
    runs = recorded_suites().query("suite == @suite")
    solvers = {name: SOLVERS[name] for name in SOLVERS if name in set(runs["solver"])}
    levels = list(LEVELS)[:1] if suite == "hs" else list(LEVELS)[1:]
    summaries = {level: suite_summary(runs, level).set_index("solver").loc[list(solvers)] for level in levels}
    first, kind = summaries[levels[0]], suite.partition("-")[0]
    solved = {f"Solved to {WITHIN[at]}, of {SIZES[suite]}": each["solved"] for at, each in summaries.items()}
    ratio = (first["shared_median"] / first["auto_median"]).round(1)
    labels = {name: label for name, (label, _) in solvers.items()}
    table = pd.DataFrame({"Solver": labels} | solved | {"Evaluations, as a multiple of auto's": ratio})
    cuts = [
        f"{SOLVERS[row.Index][0].partition(',')[0]} is slow, and its minute of the processor ended first on"
        f" {row.cut} problems. If auto is stopped at the same evaluations on those, it solves"
        f" {row.auto_in_time} in all, against {row.solved}."
        for row in first[first["cut"] > 0].itertuples()
    ]
    return [
        nodes.prose(WORDS.format(problems=f"{SIZES[suite]} {PROBLEMS[kind]}")),
        toolbar,
        nodes.box("pair", *(ChartView(_solved_chart(runs, level, list(solvers))) for level in levels)),
        data_table(page, f"{SUITES[suite]} solved", table, best=Best(dict.fromkeys(solved, 1))),
        nodes.prose(" ".join([*cuts, RULES[kind], METHOD.format(level=WITHIN[levels[0]])]), "small"),
    ]


def _solved_chart(runs: pd.DataFrame, level: str, solvers: list[str]) -> Chart:
    curves = {}
    for solver in solvers:
        own = runs[runs["solver"] == solver]
        costs = sorted(own[level].dropna())
        shares = (np.arange(len(costs) + 1) / len(own)).tolist()
        # A solver that was cut short says nothing about the rest of the budget.
        curves[SOLVERS[solver][0]] = [1, *costs, own["evaluations"].max()], [*shares, shares[-1]]
    styles = [SOLVERS[solver][1] for solver in solvers]
    return run_length_chart(f"Solved to an error of {WITHIN[level]}", curves, styles, counted="problems")
