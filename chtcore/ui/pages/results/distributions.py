"""Show box plots of evaluations (the paper's Figs. S1–S24), run-length distributions and tests."""

from dataclasses import replace
from functools import cache

import pandas as pd

from chtcore.figures.chart import Chart
from chtcore.figures.palette import STYLES
from chtcore.problems.cec2006 import CEC2006, PAPER_PROBLEMS
from chtcore.study.evidence.sources import recorded
from chtcore.study.reports import report
from chtcore.study.statistics import run_lengths
from chtcore.study.summary import spent
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.results.data_tables import data_table, origin
from chtcore.ui.pages.results.table_style import NAMES
from chtcore.ui.parts.choosing.techniques import legend
from chtcore.ui.parts.runs.distributions import box_chart, run_length_chart

LEDE = (
    "Means hide the spread. Each dot is one run, and a curve further left solves the same share of runs"
    " sooner."
)
PROBLEM = Choice(
    "problem", "Problem", "G11", {name: f"{name}: {CEC2006[name].title}" for name in PAPER_PROBLEMS}
)
STATISTICS = {"tests": "Rank-sum tests", "intervals": "95% intervals"}
STATISTIC = Choice("statistic", "Statistics", "tests", STATISTICS, buttons=True)
READING = {
    "tests": (
        "A win is a run of CHT1 that beats one of the rival. The p-values are corrected by Holm's method,"
        " over all problems and rivals."
    ),
    "intervals": (
        "Wilson's interval for the shares of runs, a bootstrap for mean evaluations, and ranks for the"
        " median f."
    ),
}
# A method has its technique's colour, and a dash of its own.
LOOKS = {
    "CHT1": STYLES["pi"],
    "CHT2": STYLES["rules"],
    "CHT3": STYLES["epsilon"],
    "CHT4": replace(STYLES["epsilon"], dash="dashdot"),
    "CHT5": replace(STYLES["epsilon"], dash="solid"),
    "printed": replace(STYLES["pi"], dash="dot"),
    "adaptive": replace(STYLES["pi"], dash="dashdot"),
    "auto": replace(STYLES["pi"], hue="ink"),
}


def view(page: Page) -> list[Node | None]:
    name, everything = page[PROBLEM], recorded("cec2006").runs
    runs = everything[everything["problem"] == name]
    costs = {method: values.tolist() for method, values in spent(runs).groupby(runs["method"], sort=False)}
    figures = (
        box_chart(f"Fig. S{int(name[1:])}: {name}", costs, [LOOKS[method] for method in costs]),
        solved_chart(f"Run lengths on {name}", runs, named=False),
        _solved_on_all(),
    )
    kind = page[STATISTIC]
    table = _tests() if kind == "tests" else report(runs, kind)
    return [
        nodes.box("toolbar wide", page.control(PROBLEM), page.control(STATISTIC)),
        nodes.box("three-columns", *map(ChartView, figures)),
        legend("", {f"{method}: {NAMES[method]}": LOOKS[method] for method in costs}),
        nodes.plain(READING[kind], "small"),
        data_table(page, f"{name} {kind}", table[table["problem"] == name].drop(columns="dim")),
        origin("cec2006"),
    ]


@cache
def _solved_on_all() -> Chart:
    return solved_chart(f"Run lengths on all {len(PAPER_PROBLEMS)}", recorded("cec2006").runs, named=False)


@cache
def _tests() -> pd.DataFrame:
    return report(recorded("cec2006").runs, "tests")


def solved_chart(title: str, runs: pd.DataFrame, named: bool = True) -> Chart:
    steps, budget = run_lengths(runs), int(runs["max_evals"].max())
    curves = {}
    for method in dict.fromkeys(runs["method"]):
        own = steps[steps["method"] == method]
        budgets, shares = own["evaluations"].tolist(), [0.0, *own["solved"]]
        curves[method] = [*(budgets[:1] or [budget / 10]), *budgets, budget], [*shares, shares[-1]]
    return run_length_chart(title, curves, [LOOKS[method] for method in curves], named)
