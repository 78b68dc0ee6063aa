"""Show the difference-rank plane, with every setting."""

from chtcore.figures.plane import Layers
from chtcore.method import GuessedScales
from chtcore.ui.kit import nodes
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.plane.running import running
from chtcore.ui.pages.plane.settings import (
    BY_HAND,
    COLOUR,
    F_RANGE,
    SYMBOLS,
    V_MAX,
    ZOOM,
    figure_buttons,
    read_grid,
)
from chtcore.ui.parts.plane import lemmas
from chtcore.ui.parts.plane import pair as plane_view
from chtcore.ui.parts.plane.pair import ALPHA, BETA, ETA, F_GUESS, V_GUESS, XI
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.screen import Screen
from chtcore.ui.parts.words.terms import OBJECTIVE, VIOLATION

LEAD = (
    f"The dot is one duel, between designs [x₁]{{first}} and [x₂]{{second}}. To the right, x₁ has the worse"
    f" {OBJECTIVE}. Higher up, it has more {VIOLATION}. **Drag it**, and see who wins."
)
RANKS = (
    "This is the grid behind π. *Cuts* give each difference a *rank*: 1 if it is small, and more if it is"
    " larger. Each cell shows the two ranks added, with a minus for x₁. Where they cancel, L decides."
)
LEMMA = Choice(
    "lemma", "Lemma", "", {"": "None"} | {name: each.title for name, each in lemmas.LEMMAS.items()}
)

with open_page("plane") as page:
    page.open_on({SYMBOLS.name: "0"})
    grid, cuts = read_grid(page)
    scales = GuessedScales(grid, page[F_GUESS] * grid.f_range, page[V_GUESS] * grid.v_max)
    point = plane_view.point_settings(grid)
    pair = plane_view.read_pair(page, scales, point)

    colourings = ("phi", "pi") if page[COLOUR] == "both" else (page[COLOUR],)
    layers = Layers(symbols=page[SYMBOLS])
    planes = nodes.box(
        "pair", *(plane_view.live_plane(pair, each, page[ZOOM], layers) for each in colourings)
    )
    dials = [None if cuts else page.control(XI), nodes.prose(plane_view.price_sentence(grid), "price")]
    lemma_links = [
        nodes.anchor(lemmas.link_to(name), each.title, "button quiet") for name, each in lemmas.LEMMAS.items()
    ]
    search, all_grids = running(page, grid)
    more = [
        page.fold(
            "More or fewer cuts",
            page.controls(ALPHA, BETA, *(() if cuts else (ETA,))),
            nodes.prose(plane_view.cut_values(grid), "small"),
            nodes.prose(plane_view.agreement(scales), "small"),
            page.control(BY_HAND),
            page.controls(*cuts),
        ),
        all_grids,
        nodes.fold("The pair in numbers", page.controls(*point), plane_view.facts(pair)),
        page.fold("Colours, symbols and zoom", page.controls(COLOUR, SYMBOLS, ZOOM)),
        page.fold(
            "Scales, true and guessed",
            page.controls(F_RANGE, V_MAX, F_GUESS, V_GUESS),
            nodes.prose(plane_view.wedge(scales), "small"),
        ),
        figure_buttons(page),
        nodes.fold("The paper's lemmas", nodes.box("row tight", *lemma_links)),
    ]
    lead, said = LEAD, [*plane_view.reading(pair), nodes.prose(RANKS, "small")]
    if name := page[LEMMA]:
        lemma = lemmas.LEMMAS[name]
        lead = f"**{lemma.title}.** {lemma.text} **Drag the dot**, and try to break it."
        said[1:] = nodes.prose(lemmas.outcome(name, pair), "lemma"), plane_view.facts(pair)
    page.add(Screen(lead, [planes, search], dials, said, more=more).node("Who wins a duel?", "plane"))
