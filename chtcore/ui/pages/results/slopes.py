"""Set the authors' hand-picked starting tolerances beside the critical ones."""

import numpy as np
import pandas as pd

from chtcore.figures.numbers import number
from chtcore.study.evidence.slopes import recorded_slopes
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.results.data_tables import data_table
from chtcore.ui.parts.runs.critical import tolerances_chart

LEDE = (
    "The authors picked a starting tolerance ξ̄ for each problem by hand. Above a critical tolerance ξ\\*,"
    " breaking a constraint pays."
)
NOTES = (
    "ξ\\* uses the authors' own scales, and is infinite where the optimum lies inside the feasible region. A"
    " constraint's multiplier is what a unit of its violation gains in f. Where several sets of multipliers"
    " fit the optimum, they are *degenerate*, and ξ\\* is only a guide. The command `cht study slopes` makes"
    " this table."
)
LOW = 0.1  # a critical tolerance below this calls for a smaller start than the paper's ξ̄ = 1
NEAR = 10  # a factor


def view(page: Page) -> list[Node | None]:
    table = recorded_slopes()
    low = table[table["critical_xi"] < LOW]
    is_near = np.abs(np.log10(low["authors_xi"] / low["critical_xi"])) <= np.log10(NEAR)
    above = table[table["authors_xi"] > table["critical_xi"]]
    finding = (
        f"On {len(low)} of the {len(table)} problems ξ\\* is below {LOW}. On **{is_near.sum()} of those"
        f" {len(low)}**, the authors' ξ̄ is within a factor of {NEAR} of it. On {len(table) - len(above)}"
        " problems they start below ξ\\*, so no false bottom opens beside the optimum. On"
        f" {', '.join(above['problem'])} they start above it, and rely on the fall."
    )
    columns = {
        "Problem": table["problem"],
        "Critical slope e*": table["critical_slope"].map(_shown),
        "Critical tolerance ξ*": table["critical_xi"].map(_shown),
        "The authors' ξ̄": table["authors_xi"].map(number),
        "Multipliers": table["degenerate"].map({True: "degenerate", False: "unique"}),
    }
    chart = tolerances_chart(*(table[name].tolist() for name in ("problem", "critical_xi", "authors_xi")))
    return [
        nodes.prose(finding),
        ChartView(chart, "slopes", painted=True),
        nodes.prose(f"{NOTES} [The lesson explains]({link('lesson', chapter='slope')}).", "small"),
        data_table(page, "Critical slopes", pd.DataFrame(columns), _to_landscape, "See it"),
    ]


def _to_landscape(row: dict[str, str]) -> Node:
    return nodes.anchor(link("landscape", problem=row["Problem"]), "Landscape")


def _shown(value: float) -> str:
    return number(value) if np.isfinite(value) else "∞"
