"""Set `auto` beside other solvers, on two suites from elsewhere."""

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
from chtcore.ui.results.data_tables import data_table
from chtcore.ui.results.table_style import Best

SUITES = {f"coco-{dim}": f"COCO, {dim} variables" for dim in (5, 10, 20)} | {"hs": "Hock–Schittkowski"}
SOLVERS = {
    "auto": ("auto", Style("ink", "circle", "solid")),
    "slsqp": ("SLSQP, restarted", Style("spare0", "square", "dash")),
    "cobyqa": ("COBYQA, restarted", STYLES["epsilon"]),
    "pycma-lagrangian": ("pycma's augmented Lagrangian", STYLES["penalty"]),
    "scipy-de": ("SciPy's DE", STYLES["stochastic"]),
}
COCO = (
    "COCO's bbob-constrained suite, instance 1, with 5,000 evaluations for each variable. The error is"
    " the excess"
    " of f plus the violation, and auto must also be strictly feasible. auto was developed on instances 1"
    " to 5."
)
HS = (
    "Hock and Schittkowski's problems from S2MPJ, with their own starts and open bounds, and 3,000"
    " evaluations."
    " The error is relative, and each constraint must hold to 10⁻⁶. auto was developed on these too."
)
WITHIN = {"to_1e-4": "10⁻⁴", "to_1e-6": "10⁻⁶", "to_1e-8": "10⁻⁸"}


def view(page: Page) -> list[Node]:
    everything = recorded_suites()
    known = {name: label for name, label in SUITES.items() if name in set(everything["suite"])}
    choice = Choice("suite", "Suite", "coco-10", known, buttons=True)
    runs = everything[everything["suite"] == (suite := page[choice])]
    solvers = {name: SOLVERS[name] for name in SOLVERS if name in set(runs["solver"])}
    levels = list(LEVELS)[:1] if suite == "hs" else list(LEVELS)[1:]
    table = pd.DataFrame({"Solver": [label for label, _ in solvers.values()]})
    for level in levels:
        summary = suite_summary(runs, level).set_index("solver").loc[list(solvers)]
        table[f"Solved to {WITHIN[level]}"] = summary["solved"].to_numpy()
        table[f"Median evaluations to {WITHIN[level]}"] = summary["median"].round().to_numpy()
    table["Out of time"] = summary["cut"].to_numpy()
    return [
        nodes.box("toolbar", page.control(choice)),
        nodes.prose(
            f"A curve that is higher, or further left, solves more of the {SIZES[suite]} problems sooner."
        ),
        nodes.box("pair", *(ChartView(_solved_chart(runs, level, list(solvers))) for level in levels)),
        data_table(
            page, f"{SUITES[suite]} solved", table, best=Best({c: 1 for c in table if c.startswith("Solved")})
        ),
        nodes.prose(
            f"{HS if suite == 'hs' else COCO} A median is over the problems that were solved. Each solver"
            " has one"
            " run a problem, and a minute of the processor for it. Made by `python -m benchmarks.suites`.",
            "small",
        ),
    ]


def _solved_chart(runs: pd.DataFrame, level: str, solvers: list[str]) -> Chart:
    curves = {}
    for solver in solvers:
        own = runs[runs["solver"] == solver]
        costs = sorted(own[level].dropna())
        shares = (np.arange(len(costs) + 1) / len(own)).tolist()
        curves[SOLVERS[solver][0]] = [1, *costs, own["budget"].max()], [*shares, shares[-1]]
    styles = [SOLVERS[solver][1] for solver in solvers]
    return run_length_chart(f"Solved to {WITHIN[level]}", curves, styles)
