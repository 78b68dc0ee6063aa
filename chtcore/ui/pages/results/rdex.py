"""Set `auto` beside RDEx, problem by problem."""

import pandas as pd

from chtcore.study.evidence.rdex import PLAN, against_rdex, deciding_values
from chtcore.study.evidence.sources import recorded
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.results.data_tables import data_table, origin

HEADINGS = {
    "outcome": "Outcome", "measure": "Judged on", "ours": "auto", "rdex": "RDEx", "f": "auto's f",
    "rdex_f": "RDEx's f", "violation": "auto's violation", "rdex_violation": "RDEx's violation",
}  # fmt: skip
OUTCOME = (
    "RDEx, a form of differential evolution by Tao and others, won the 2025 competition on these {count}"
    " rugged problems. **auto ends better on {better}, equal on {equal} and worse on {worse}.**\n\n"
    "Each solver is run several times, and judged on its median result. If both keep every constraint, the"
    " lower objective f wins. Otherwise the lower violation does, which is how far the constraints are"
    " broken."
    " Values within 1% or 0.0001 tie, except that zero violation always beats any other.\n\n"
    "That exception alone gives auto C11, where RDEx breaks a constraint by a hair and has a far lower f."
    " **Judged on f, C11 would be a loss,** which makes {forgiven_better} better and {forgiven_worse} worse."
)
ORIGIN = (
    "On C15 and C24, f cannot be negative, so RDEx's code must use another formula there. We count both as"
    " lost all the same. Its figures are from 9 runs of that code. 1e−23 means 10⁻²³."
)


def view(page: Page) -> list[Node]:
    table = against_rdex(recorded(PLAN).runs)
    better, equal, worse = (table[table["outcome"] == sign] for sign in "+=−")
    counts = {"count": len(table), "better": len(better), "equal": len(equal), "worse": len(worse)}
    words = OUTCOME.format(**counts, forgiven_better=len(better) - 1, forgiven_worse=len(worse) + 1)
    unequal = deciding_values(pd.concat([worse, better])).rename(columns=HEADINGS)
    told = nodes.box("stack", nodes.prose(words), nodes.plain(ORIGIN, "small"))
    whole = data_table(page, "auto against RDEx", table.rename(columns=HEADINGS))
    return [
        nodes.box("columns", told, data_table(page, "auto against RDEx, where they differ", unequal)),
        nodes.fold(f"All {len(table)} problems, with f and violation", whole),
        origin(PLAN),
    ]
