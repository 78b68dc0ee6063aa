"""Show the difference-rank plane, with every setting."""

from chtcore.method import GuessedScales
from chtcore.ui.kit import nodes
from chtcore.ui.plane.settings import BY_HAND, COLOUR, F_RANGE, V_MAX, ZOOM, figure_buttons, read_grid
from chtcore.ui.views import plane as plane_view
from chtcore.ui.views.plane import ALPHA, BETA, ETA, F_GUESS, V_GUESS, XI
from chtcore.ui.views.site import open_page

with open_page("plane") as page:
    page.introduce(
        "The plane",
        "Drag the pair into a cell marked 0, where the line **L** decides. Then lower the tolerance ξ, and "
        "watch violation take over.",
    )
    grid, cuts = read_grid(page)
    scales = GuessedScales(grid, page[F_GUESS] * grid.f_range, page[V_GUESS] * grid.v_max)
    point = plane_view.point_settings(grid)
    pair = plane_view.read_pair(page, scales, point)

    colourings = ("phi", "pi") if page[COLOUR] == "both" else (page[COLOUR],)
    planes = nodes.box("pair", *(plane_view.live_plane(pair, each, page[ZOOM]) for each in colourings))
    is_guessing = (page[F_GUESS], page[V_GUESS]) != (1, 1)
    side = nodes.box(
        "stack",
        plane_view.reading(pair),
        page.controls(*point, ALPHA, BETA, *(() if cuts else (ETA, XI)), COLOUR, ZOOM),
        nodes.prose(plane_view.cut_values(grid), "small"),
        nodes.prose(plane_view.agreement(scales), "small"),
        nodes.box(
            "stack folds",
            nodes.fold(
                "Guessed scales",
                page.controls(F_GUESS, V_GUESS),
                nodes.prose(plane_view.wedge(scales), "small"),
                opened=is_guessing,
            ),
            nodes.fold("Cuts one by one", page.control(BY_HAND), page.controls(*cuts), opened=bool(cuts)),
            nodes.fold("True scales", page.controls(F_RANGE, V_MAX)),
        ),
    )
    page.add(nodes.box("with-sidebar", nodes.box("stack", planes, figure_buttons(page)), side))
