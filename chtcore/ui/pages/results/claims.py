"""Give each of the paper's headline claims a picture and a verdict."""

from collections import Counter
from dataclasses import replace

from chtcore.study.evidence.claims import HOLDS, NOT_REPRODUCED, WITH_TUNING, Claim, claims
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.results.figures import evidence_chart
from chtcore.ui.pages.results.table_style import NAMES
from chtcore.ui.parts.choosing.paper_figures import FIG14

LEDE = (
    "The paper's headline claims, each set against our own runs. Open a claim to see its table, and to run a"
    " row again."
)
BADGES = {HOLDS: ("✓", "feasible"), WITH_TUNING: ("≈", "tie"), NOT_REPRODUCED: ("✗", "error")}
RIVALS = {*(NAMES[f"CHT{i}"] for i in range(2, 6)), "key", "comparator"}
FIGURES = {"Fig. 14": link("schedule", **FIG14), "Fig. 11": link("results", view="sorting")}


def view(page: Page) -> list[Node | None]:
    when = "When this site was built" if page.is_recorded else "Just now"
    found = [replace(claim, finding=claim.finding.replace("Just now", when)) for claim in claims()]
    counts = Counter(claim.verdict for claim in found)
    tally = " · ".join(
        f"[{sign} {verdict}: {counts[verdict]}]{{{hue}}}" for verdict, (sign, hue) in BADGES.items()
    )
    note = f"{tally}. *Tuning* is the authors' choice of settings for each problem, found in their scripts."
    note += f" [See what it buys]({link('results', view='tuning')})."
    return [nodes.prose(note, "small"), nodes.box("claims", *map(_card, found))]


def _card(claim: Claim) -> Node:
    sign, hue = BADGES[claim.verdict]
    labels = [NAMES.get(label, label) for label in claim.evidence.index]
    source = f"[Table {claim.table}]({link('results', view='tables', table=claim.table)})"
    if claim.table in FIGURES:
        source = f"[{claim.table}]({FIGURES[claim.table]})"
    chart = evidence_chart(claim.measure, labels, claim.evidence.to_dict("list"), marked=set(labels) - RIVALS)
    return nodes.box(
        "claim",
        nodes.plain(f"{sign} {claim.verdict}", f"hue hue-{hue}"),
        nodes.heading(claim.statement),
        ChartView(chart),
        nodes.prose(f"{claim.finding} {source}\n\n{claim.explanation}"),
    )
