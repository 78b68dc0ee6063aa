"""The Plane page's own settings are the scales, the colouring, and cuts placed one by one."""

from chtcore.figures.numbers import subscript
from chtcore.figures.plane import COLOURINGS
from chtcore.method import Grid
from chtcore.support.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number, Toggle
from chtcore.ui.parts.choosing.paper_figures import PLANE_FIGURES
from chtcore.ui.parts.plane.pair import ALPHA, BETA, ETA, XI
from chtcore.ui.parts.words.glossary import meaning

F_RANGE = Number("frange", "Objective range Δf", 1, 1e-9, 1e12, help=meaning("Δf"), clears=("y",))
V_MAX = Number("vmax", "Largest violation ϑ̄", 1, 1e-9, 1e12, help=meaning("ϑ̄"), clears=("z",))
COLOUR = Choice(
    "colour",
    "Colour by",
    "verdict",
    {name: title for name, title in COLOURINGS.items() if name != "blank"} | {"both": "φ and π side by side"},
)
ZOOM = Toggle("zoom", "Zoom on the centre", False, help="Stretches z, so that a small ξ stays readable.")
SYMBOLS = Toggle("symbols", "The paper's symbols", True)
BY_HAND = Toggle("cuts", "Place each cut myself", False)


def read_grid(page: Page) -> tuple[Grid, list[Number]]:
    """Return the grid, and the settings of its cuts if they are placed one by one."""
    f_range, v_max = page[F_RANGE], page[V_MAX]
    even = Grid(page[ALPHA], page[BETA], page[ETA], page[XI], f_range, v_max)
    if not page[BY_HAND]:
        return even, []
    on_y = [
        Number(f"qy{i}", f"y cut q{subscript(i)}/Δf", cut / f_range, 0.001, 0.999, 0.001)
        for i, cut in enumerate(even.y_cuts, start=1)
    ]
    on_z = [
        Number(f"qz{j}", f"z cut q{subscript(j)}/ϑ̄", cut / v_max, 0.001, 1, 0.001)
        for j, cut in enumerate(even.z_cuts, start=1)
    ]
    y_cuts, z_cuts = (sorted(page[cut] for cut in cuts) for cuts in (on_y, on_z))
    xi = z_cuts[-1] if z_cuts else even.xi  # the last z cut is ξϑ̄ (Eq. 49)
    try:
        placed = {"y_cuts": [cut * f_range for cut in y_cuts], "z_cuts": [cut * v_max for cut in z_cuts]}
        return Grid(eta=even.eta, xi=xi, f_range=f_range, v_max=v_max, **placed), on_y + on_z  # type: ignore[arg-type]
    except InputError:
        page.notice("Two cuts are in the same place. Move one of them; even cuts are shown until then.")
        return even, on_y + on_z


def figure_buttons(page: Page) -> Node:
    """Make one button for each of the paper's figures. A click replaces every setting."""
    buttons = {
        figure: page.example(figure, settings, ("y", "z")) for figure, (_, settings) in PLANE_FIGURES.items()
    }
    shown = [f"{figure}: {PLANE_FIGURES[figure][0]}" for figure, button in buttons.items() if button.pressed]
    caption = nodes.plain("".join(shown[:1]), "small")
    return nodes.fold(
        "The paper's figures", nodes.box("row tight", *buttons.values()), caption, opened=bool(shown)
    )
