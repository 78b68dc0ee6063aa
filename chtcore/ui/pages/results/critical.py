"""Report on `critical`, the handler that estimates the critical slope as it runs."""

from functools import cache

import pandas as pd

from chtcore.study.evidence.sources import recorded_summary
from chtcore.study.reports import overview
from chtcore.study.summary import count_wins
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.results.data_tables import by_problem, data_table, origin, runs_of
from chtcore.ui.pages.results.figures import evidence_chart
from chtcore.ui.pages.results.league import who_is_ahead

METHODS = {
    "critical": "critical",
    "critical-one-weight": "critical, one weight",
    "adaptive": "adaptive",
    "CHT1": "π, tuned by the authors",
    "pi": "π, one setting for all",
}
DIMENSIONS = 10, 30
WORDS = (
    "The paper's π works best with a slope that was chosen for each problem. Can it find that slope by"
    " itself? Our technique **critical** estimates it from its own duels. [Watch it do"
    f" so]({link('run', problem='G05', methods='critical,pi', budget=12000)}). It was developed on the test"
    " problems below, so expect less of it on your own."
)
KEY = (
    "CEC 2006 is the paper's first set of 22 test problems. A run succeeds once it is within 0.0001 of the"
    " optimum, and a failure costs its whole budget. All five use the paper's optimiser. **critical** finds a"
    " price for breaking each constraint, and with **one weight** charges the highest of them for all."
    " **adaptive**, also ours, flattens its slope when the population is stuck outside."
)
DRAW = 1  # a lead of at most this many problems is called a draw


def view(page: Page) -> list[Node]:
    runs = runs_of("critical", "no-tuning", "cec2006", "techniques")
    runs = runs[runs["method"].isin(METHODS)]
    table = overview(runs).set_index("method").loc[list(METHODS)]
    labels = list(METHODS.values())
    bars = [
        evidence_chart(measure, labels, {"ours": values.tolist()}, title, labels[:1], "critical")
        for title, measure, values in (
            ("Cost on CEC 2006: shorter is better", "mean evaluations", table["evaluations"]),
            ("Reliability on CEC 2006", "runs that succeed, %", 100 * table["sr"]),
        )
    ]
    runs = runs.sort_values("problem", kind="stable")
    counts = pd.DataFrame(map(against_authors, DIMENSIONS))
    verdicts = " ".join(
        f"With {dim} variables {_verdict(lead)}."
        for dim, lead in zip(DIMENSIONS, counts["critical is better"] - counts["Worse"], strict=True)
    )
    return [
        nodes.prose(WORDS),
        nodes.box("pair", *map(ChartView, bars)),
        nodes.prose(KEY, "small"),
        nodes.prose(f"{who_is_ahead()} [See all techniques]({link('results', view='league')}).", "small"),
        nodes.heading("On the 28 harder problems of CEC 2017", 3),
        nodes.prose(f"Here we compare its median answer with that of the authors' tuned π. **{verdicts}**"),
        data_table(page, "critical against A1-authors", counts),
        nodes.fold("CEC 2006, problem by problem", by_problem(page, "critical by problem", runs)),
        origin("critical", *(f"critical-d{dim}" for dim in DIMENSIONS)),
    ]


def _verdict(lead: int) -> str:
    return "it is a draw" if abs(lead) <= DRAW else f"critical is {'ahead' if lead > 0 else 'behind'}"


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
    words = {"critical is better": "+", "Equal": "=", "Worse": "−"}
    numbers = {word: counts.get(sign, 0) for word, sign in words.items()}
    return {"D": dim, **numbers, "Worse on": lost}
