"""Show the difference-rank plane, with every setting."""

from chtcore.figures.plane import Layers
from chtcore.method import GuessedScales
from chtcore.ui.kit import nodes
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
    "The thin lines are *cuts*. They give each difference a *rank*: 1 if it is small, and more if large."
    " A cell shows the sum of its two ranks, with a minus for x₁. Where that is 0, the thick line L decides."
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
    more = [
        page.fold(
            "More or fewer cuts",
            page.controls(ALPHA, BETA, *(() if cuts else (ETA,))),
            nodes.prose(plane_view.cut_values(grid), "small"),
            nodes.prose(plane_view.agreement(scales), "small"),
            page.control(BY_HAND),
            page.controls(*cuts),
        ),
        nodes.fold("The pair in numbers", page.controls(*point), plane_view.facts(pair)),
        page.fold("Colours, symbols and zoom", page.controls(COLOUR, SYMBOLS, ZOOM)),
        page.fold(
            "Scales, true and guessed",
            page.controls(F_RANGE, V_MAX, F_GUESS, V_GUESS),
            nodes.prose(plane_view.wedge(scales), "small"),
        ),
        figure_buttons(page),
    ]
    page.add(
        Screen(
            LEAD, [planes], dials, [*plane_view.reading(pair), nodes.prose(RANKS, "small")], more=more
        ).node("Who wins a duel?", "plane")
    )
