"""The paper's results beside ours."""

from chtcore.ui import nodes
from chtcore.ui.page import Page
from chtcore.ui.results import claims, ours, sorting, spread, tables, tuning
from chtcore.ui.settings import Choice

VIEWS = {
    "claims": claims,
    "tuning": tuning,
    "tables": tables,
    "spread": spread,
    "sorting": sorting,
    "ours": ours,
}
LABELS = {
    "claims": "Claims",
    "tuning": "What tuning buys",
    "tables": "Tables",
    "spread": "Spread",
    "sorting": "Sorting time",
    "ours": "With no tuning",
}
VIEW = Choice("view", "Results", "claims", LABELS, buttons=True, clears=("problem", "dim", "row"))

with Page("results") as page:
    shown = VIEWS[page[VIEW]]
    page.introduce("Does it reproduce?", shown.LEDE)
    page.add(nodes.box("tabs", page.control(VIEW)))
    page.add(nodes.box("stack", *shown.view(page)) | {"name": page[VIEW]})
