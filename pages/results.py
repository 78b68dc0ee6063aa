"""Set the paper's results beside ours."""

from chtcore.ui.kit import nodes
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.results import claims, distributions, league, no_tuning, slopes, sorting, tables, tuning
from chtcore.ui.parts.site import open_page

VIEWS = {
    "claims": claims,
    "tuning": tuning,
    "slopes": slopes,
    "tables": tables,
    "spread": distributions,
    "sorting": sorting,
    "ours": no_tuning,
    "league": league,
}
LABELS = {
    "claims": "Claims",
    "tuning": "What tuning buys",
    "slopes": "Tuning and the critical slope",
    "tables": "Tables",
    "spread": "Spread",
    "sorting": "Sorting time",
    "ours": "With no tuning",
    "league": "All techniques",
}
TITLES = {"ours": "Can π do without tuning?", "league": "Which technique is best?"}
VIEW = Choice("view", "Results", "claims", LABELS, buttons=True, clears=("problem", "dim", "row"))

with open_page("results") as page:
    shown = VIEWS[page[VIEW]]
    page.introduce(TITLES.get(page[VIEW], "Does it reproduce?"), shown.LEDE)
    page.add(nodes.box("tabs", page.control(VIEW)))
    page.add(nodes.box("stack", *shown.view(page), name=page[VIEW]))
