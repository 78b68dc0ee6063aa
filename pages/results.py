"""Set the paper's results beside ours."""

from chtcore.ui.kit import nodes
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.results import claims, distributions, league, no_tuning, slopes, sorting, tables, tuning
from chtcore.ui.parts.site import open_page

VIEWS = {
    "claims": ("Claims", claims),
    "tuning": ("What tuning buys", tuning),
    "slopes": ("Tuning and the critical slope", slopes),
    "tables": ("Tables", tables),
    "spread": ("Spread", distributions),
    "sorting": ("Sorting time", sorting),
    "ours": ("With no tuning", no_tuning),
    "league": ("All techniques", league),
}
LABELS = {name: label for name, (label, _) in VIEWS.items()}
TITLES = {"ours": "Can π do without tuning?", "league": "Which technique is best?"}
VIEW = Choice("view", "Results", "claims", LABELS, buttons=True, clears=("problem", "dim", "row"))

with open_page("results") as page:
    _, shown = VIEWS[page[VIEW]]
    page.introduce(TITLES.get(page[VIEW], "Does it reproduce?"), shown.LEDE)
    page.add(nodes.box("tabs", page.control(VIEW)))
    page.add(nodes.box("stack", *shown.view(page), name=page[VIEW]))
