"""Show the results of `adaptive` and `auto`, which need no settings."""

import pandas as pd

from chtcore.study.evidence.sources import recorded
from chtcore.study.plan import plans_at
from chtcore.study.reports import overview, report
from chtcore.study.summary import count_wins, summarise
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.results import critical, suites
from chtcore.ui.pages.results.data_tables import by_problem, data_table, origin, runs_of
from chtcore.ui.pages.results.distributions import solved_chart
from chtcore.ui.pages.results.figures import evidence_chart
from chtcore.ui.pages.results.table_style import BestCells

LEDE = "The paper's score π needs settings for each problem. These methods, our own additions, need none."
PARTS = {
    "cec2006": "CEC 2006",
    "critical": "Estimating the slope",
    "ablation": "What each part earns",
    "suites": "Beside other solvers",
    "cec2017": "CEC 2017",
    "g20-g22": "G20 and G22",
}
PART = Choice("part", "Results on", "cec2006", PARTS, buttons=True)
OVERVIEW = BestCells({"fr": 1, "sr": 1, "evaluations": -1, "always_solved": 1})


def view(page: Page) -> list[Node | None]:
    draw = {
        "cec2006": _cec2006, "critical": critical.view, "ablation": _ablation, "suites": suites.view,
        "cec2017": _cec2017, "g20-g22": _hardest,
    }[page[PART]]  # fmt: skip
    return [nodes.box("toolbar", page.control(PART)), *draw(page)]


def _overview(page: Page, title: str, runs: pd.DataFrame) -> Node:
    return data_table(page, title, overview(runs)[["method", *OVERVIEW.columns]], best=OVERVIEW)


def _bars(title: str, measure: str, values: pd.Series) -> Node:
    ours = "auto", "adaptive"
    return ChartView(evidence_chart(measure, list(values.index), {"ours": values.tolist()}, title, ours))


def _cost_and_success(runs: pd.DataFrame) -> list[Node]:
    table = overview(runs).set_index("method")
    return [
        _bars("Cost", "mean evaluations", table["evaluations"]),
        _bars("Reliability", "runs that succeed, %", 100 * table["sr"]),
    ]


def _cec2006(page: Page) -> list[Node]:
    plans = "no-tuning", "cec2006", "cec2006-printed"
    runs = runs_of(*plans).query("method not in ('CHT3', 'CHT4')")
    return [
        nodes.prose(
            "In **adaptive**, π flattens its slope when the population is stuck outside. Our default solver,"
            " **auto**, adds restarts, and local steps that follow the gradient downhill."
        ),
        nodes.box("three-columns", ChartView(solved_chart("Run lengths", runs)), *_cost_and_success(runs)),
        nodes.plain(
            "Each run stops at the known optimum, and both methods were developed on this suite. With no"
            " target, auto goes on until starts or restarts confirm its answer, which takes many more"
            " evaluations.",
            "small",
        ),
        _overview(page, "No tuning", runs),
        nodes.plain(
            "CHT1 is π with the authors' settings, and CHT2 the feasibility rules. CHT5, the ε level with"
            " elites and repair, is the most reliable of the paper's five.",
            "small",
        ),
        nodes.fold("Problem by problem", by_problem(page, "No tuning by problem", runs_of(plans[0]))),
        origin(*plans),
    ]


def _ablation(page: Page) -> list[Node]:
    runs = runs_of("no-tuning", "ablation").query("method != 'adaptive'")
    cost = overview(runs).set_index("method")["evaluations"]
    note = (
        "Each variant is auto with parts taken away. Most of auto's gain is its local steps', not π's:"
        f" without them it needs {cost['auto-no-local']:,.0f} evaluations in place of {cost['auto']:,.0f},"
        f" and with the feasibility rules in place of π it needs {cost['auto-rules']:,.0f}. Where local steps"
        f" are off, the rules need {cost['auto-rules-no-local']:,.0f}."
    )
    return [
        nodes.box("pair", *_cost_and_success(runs)),
        nodes.plain(note, "small"),
        _overview(page, "Ablation", runs),
        origin("no-tuning", "ablation"),
    ]


def _cec2017(page: Page) -> list[Node]:
    plans = "no-tuning-cec2017", *plans_at(10)
    runs = runs_of(*plans)
    summary = summarise(runs)
    bars = [_bars("Feasibility", "runs that end feasible, %", 100 * overview(runs).set_index("method")["fr"])]
    for method in recorded(plans[0]).settings["methods"]:
        medians = count_wins(summary, method).pivot(index="rival", columns="outcome", values="median")
        leads = medians["+"] - medians["−"]
        bars.append(_bars(f"{method} against each", "medians won minus lost, of 28", leads))
    note = (
        "auto was developed on these problems too, with other seeds, and adaptive was not. D = 10, official"
        " data. No method has found a feasible point of C17, C19, C26 or C28. A1-authors and A1-elites are"
        " tuned for each problem."
    )
    columns = ["problem", "method", "fr", "median", "median_violation", "evaluations"]
    rows = report(runs.sort_values("problem", kind="stable"), "summary")[columns]
    best = BestCells({"fr": 1, "median": -1}, within=["problem"])
    table = data_table(page, "No tuning on CEC 2017", rows, best=best)
    return [nodes.box("three-columns", *bars), nodes.plain(note, "small"), table, origin(*plans)]


def _hardest(page: Page) -> list[Node]:
    columns = ["problem", "method", "fr", "sr", "best", "median", "median_violation"]
    table = summarise(recorded("g20-g22").runs)[columns]
    note = (
        "The paper leaves these two out. G20 has no known feasible point, so the smallest violation is the"
        " best answer there."
    )
    best = BestCells({"fr": 1, "sr": 1, "best": -1, "median": -1}, within=["problem"])
    return [nodes.plain(note), data_table(page, "G20 and G22", table, best=best), origin("g20-g22")]
