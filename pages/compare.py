"""All five techniques side by side: on one pair, on a population, or on the reader's own solutions."""

from chtcore.ui.compare import crowd, own_file, pair
from chtcore.ui.page import Page
from chtcore.ui.settings import Choice

# name: its button, what to try, and what draws it
VIEWS = {
    "pair": (
        "One pair",
        "Drag [x₁]{first} and [x₂]{second}. The techniques part ways when neither is feasible.",
        pair.view,
    ),
    "population": (
        "A population",
        "Each line is one solution. Where lines cross, the techniques disagree.",
        crowd.population_view,
    ),
    "file": (
        "Your solutions",
        "Load a table of solutions, and see how much their order depends on the technique.",
        own_file.view,
    ),
}
VIEW = Choice(
    "view",
    "Compare on",
    "pair",
    {name: view[0] for name, view in VIEWS.items()},
    buttons=True,
    clears=(crowd.MARKED,),
)

with Page("compare") as page:
    _, lede, draw = VIEWS[page[VIEW]]
    page.introduce("Five techniques", lede)
    page.add(*draw(page, page.control(VIEW)))
