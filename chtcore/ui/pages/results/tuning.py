"""Show what the authors' settings for each CEC 2017 problem buy, and how near they bring us to the paper."""

import pandas as pd

from chtcore.problems.cec2017.instances import DIMENSIONS
from chtcore.study.evidence.tuning import (
    RIVALS,
    against_the_paper,
    leads,
    leads_table,
    matches,
    mismatches,
    recount,
    runs_at,
)
from chtcore.study.plan import A1_VERSIONS, plans_at
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.results.data_tables import data_table, origin
from chtcore.ui.pages.results.figures import evidence_chart
from chtcore.ui.pages.results.table_style import RIVAL_NAMES, BestCells

LEDE = (
    "The paper's text gives π one setting for all of CEC 2017, but the authors' scripts choose one for each"
    " problem. We ran both."
)
DIM = Choice("dim", "Variables D", "10", {str(dim): str(dim) for dim in DIMENSIONS}, buttons=True)
TUNED, UNTUNED = "A1-authors", "A1"
VERSIONS = (
    "**Tuned** uses the authors' choice, for each problem and size, of the starting tolerance, how fast it"
    " falls, and the guessed ranges of f and of violation. **Tuned, 3 elites** also lets the three least"
    " violating points so far help to build new trials, as most of their scripts do. **Untuned** starts the"
    " tolerance at 1 everywhere, and measures the ranges on 1,000 random points. A median matches if it is"
    " within 1% or 0.0001."
)
CAUSES = (
    "What may explain the rest: the authors' scripts for single problems depart from their table of settings,"
    " and even let the tolerance rise on C16 and C25. Their code also compares a trial's score at the present"
    " tolerance with its parent's at an earlier one. We do neither."
)
RECOUNT = (
    "A check of our counting: the paper's rule, applied to its own Tables S1–S16, should give its Tables 5–8."
    " The paper gives no violations for A4, so there we count problems with no feasible run by f alone."
)


def view(page: Page) -> list[Node | None]:
    dim = int(page[DIM])
    outcomes, labels = against_the_paper(dim), list(A1_VERSIONS.values())
    matched = (outcomes == "matches").sum()
    found = leads(dim)

    def bars(title: str, measure: str, **values: list[float]) -> Node:
        return ChartView(evidence_chart(measure, labels, values, title, marked=labels[:2]))

    figures = [bars("Matches with the paper", f"medians, of {len(outcomes)}", ours=matched.tolist())]
    for rival in RIVALS:
        title = f"Lead over {RIVAL_NAMES[rival]}"
        measure = "medians won minus lost, of 28"
        ours = found.loc[rival, list(A1_VERSIONS)].tolist()
        paper = [found["paper"][rival]] * len(labels)
        figures.append(bars(title, measure, ours=ours, paper=paper))
    finding = (
        f"At D = {dim}, with {runs_at(dim)} runs each, the authors' settings match the paper's median on"
        f" **{matched[TUNED]} of the {len(outcomes)}** problems that it solves, and beat it on"
        f" {(outcomes[TUNED] == 'better').sum()} more. One setting for all matches {matched[UNTUNED]}."
    )
    against = [f"Against {rival}" for rival in RIVALS]
    tables = (
        _by_size(page, "Medians against the paper's", matches(), ["Matches"]),
        _by_size(page, "Medians won minus lost, of 28", leads_table(), against),
    )
    return [
        nodes.box("toolbar", page.control(DIM), nodes.prose(finding, "finding")),
        nodes.box("three-columns bars", *figures),
        nodes.prose(VERSIONS + " The paper calls this method A1, and its three rivals A2 to A4.", "small"),
        nodes.box("section", nodes.heading("Every size"), nodes.box("columns whole", *tables)),
        nodes.box(
            "section",
            nodes.heading(f"Where the tuned median differs, at D\u00a0=\u00a0{dim}"),
            data_table(page, f"Mismatches at D {dim}", mismatches(dim)),
            nodes.prose(CAUSES, "small"),
        ),
        nodes.fold(
            "Does our counting give the paper's counts?",
            nodes.prose(RECOUNT, "small"),
            data_table(page, "Recount", recount()),
        ),
        origin(*plans_at(dim)),
    ]


def _by_size(page: Page, title: str, table: pd.DataFrame, competing: list[str]) -> Node:
    best = BestCells(dict.fromkeys(competing, 1), within=["D"])
    return nodes.box("stack", nodes.heading(title, 3), data_table(page, title, table, best=best))
