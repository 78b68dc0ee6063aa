"""Set `auto` beside RDEx, problem by problem."""

import pandas as pd

from chtcore.study.rdex import PLAN, against_rdex
from chtcore.study.sources import recorded
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.results.data_tables import data_table, origin

HEADINGS = {
    "outcome": "Outcome",
    "f": "auto's f",
    "rdex_f": "RDEx's f",
    "violation": "auto's violation",
    "rdex_violation": "RDEx's violation",
}
NEED = (
    "CEC 2017 is a set of {count} rugged test problems. RDEx, a form of differential evolution by Tao and"
    " others, won the 2025 competition on them. With 30 variables, **our default solver auto ends better on"
    " {better}, equal on {equal} and worse on {worse}.** It wins C11 only because RDEx breaks a constraint"
    " there by a hair. auto was developed on these problems, so it may do less well on your own."
)
RULES = (
    "Each row has the median run, by violation and then by f, and lower is better. Feasible beats infeasible,"
    " however small the violation. Where neither is feasible, only the violation counts. Values within 1% or"
    " 0.0001 are equal. On C15 and C24, f is a largest absolute value, so RDEx's negative f must come from"
    " another formula. We count those as lost all the same. Its figures are from 9 runs of its own code."
)


def view(page: Page, toolbar: Node) -> list[Node]:
    table = against_rdex(recorded(PLAN).runs)
    better, equal, worse = (table[table["outcome"] == sign] for sign in "+=−")
    words = NEED.format(count=len(table), better=len(better), equal=len(equal), worse=len(worse))
    unequal = pd.concat([worse, better]).rename(columns=HEADINGS)
    return [
        nodes.prose(words),
        toolbar,
        data_table(page, "auto against RDEx", unequal),
        nodes.plain(RULES, "small"),
        nodes.fold(
            f"The {len(equal)} on which they are equal",
            data_table(page, "auto equal to RDEx", equal.rename(columns=HEADINGS)),
        ),
        origin(PLAN),
    ]
