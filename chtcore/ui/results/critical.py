"""Report on `critical`, the handler that estimates the critical slope as it runs."""

from functools import cache

import pandas as pd

from chtcore.figures.evidence import evidence_chart
from chtcore.study.reports import overview, report
from chtcore.study.sources import recorded, recorded_summary
from chtcore.study.summary import count_wins
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.results.data_tables import data_table, origin
from chtcore.ui.results.table_style import Best

METHODS = ["critical", "critical-one-weight", "adaptive", "CHT1"]
DIMENSIONS = 10, 30
WORDS = (
    "The paper needs a tolerance chosen for each problem. **critical** works the right slope out from its own"
    " duels, with a weight for each constraint. This is our addition, not the paper's."
    f" [Watch it estimate]({link('run', problem='G15', methods='critical,pi', budget=6000)})."
)
CAVEAT = (
    "All four run in the paper's DE, and CHT1 has the authors' settings. critical was developed on both"
    " suites,"
    " with other seeds than these."
)


def view(page: Page) -> list[Node]:
    plans = "critical", "no-tuning", "cec2006"
    runs = pd.concat([recorded(plan).runs for plan in plans], ignore_index=True)
    runs = runs[runs["method"].isin(METHODS)]
    table = overview(runs).set_index("method")
    bars = [
        evidence_chart(measure, list(table.index), {"ours": values.tolist()}, title, ("critical",))
        for title, measure, values in (
            ("Cost on CEC 2006", "mean evaluations", table["evaluations"]),
            ("Reliability on CEC 2006", "runs that succeed, %", 100 * table["sr"]),
        )
    ]
    each = report(runs.sort_values("problem", kind="stable"), "summary")[
        ["problem", "method", "sr", "evaluations"]
    ]
    best = Best({"sr": 1, "evaluations": -1}, within=["problem"])
    return [
        nodes.prose(WORDS),
        nodes.box("pair", *map(ChartView, bars)),
        nodes.plain(CAVEAT, "small"),
        nodes.heading("On CEC 2017, against the authors' settings for each problem", 3),
        data_table(page, "critical against A1-authors", pd.DataFrame(map(against_authors, DIMENSIONS))),
        nodes.fold("CEC 2006, problem by problem", data_table(page, "critical by problem", each, best=best)),
        origin("critical", *(f"critical-d{dim}" for dim in DIMENSIONS)),
    ]


@cache
def against_authors(dim: int) -> dict[str, object]:
    """Count medians as the paper's Tables 5–8 do, and name the problems that were lost."""
    summary = recorded_summary(f"critical-d{dim}", f"cec2017-authors-d{dim}").query("method != 'A1-elites'")
    outcomes = {
        name: count_wins(rows, "A1-critical").query("median == 1")["outcome"].item()
        for name, rows in summary.groupby("problem")
    }
    counts = pd.Series(outcomes).value_counts()
    lost = ", ".join(name for name, outcome in outcomes.items() if outcome == "−")
    numbers = {word: counts.get(sign, 0) for word, sign in (("Better", "+"), ("Equal", "="), ("Worse", "−"))}
    return {"D": dim, **numbers, "Worse on": lost}
