"""Set the techniques side by side: on one pair, on a population, or on the reader's own solutions."""

from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.compare import own_file, pair, ranking
from chtcore.ui.parts.site import open_page

# name: its button, what to try, and what draws it
VIEWS = {
    "pair": ("One pair", "", pair.view),
    "population": (
        "A population",
        "Each line is one solution. Where lines cross, the techniques disagree.",
        ranking.population_view,
    ),
    "file": (
        "Your solutions",
        "Load a table of solutions, and see how much their order depends on the technique.",
        own_file.view,
    ),
}
LABELS = {name: view[0] for name, view in VIEWS.items()}
VIEW = Choice("view", "Compare on", "pair", LABELS, buttons=True, clears=(ranking.MARKED,))

with open_page("compare") as page:
    _, lede, draw = VIEWS[page[VIEW]]
    if lede:
        page.introduce("Compare techniques", lede)
    page.add(*draw(page, page.control(VIEW)))
