"""Cuts, ranks and φ, one layer at a time."""

from chtcore.figures.numbers import number, operand, signed
from chtcore.figures.plane import Layers
from chtcore.method import Grid
from chtcore.ui import nodes
from chtcore.ui.lesson.scene import Question, Scene, is_revealed
from chtcore.ui.page import Page
from chtcore.ui.plane_view import live_plane, point_settings, read_pair, true_scales
from chtcore.ui.settings import Choice

GRID = Grid(xi=0.8)
ASKED = (-0.62, 0.26)
LAYERS = {"y": "1. Cut y", "z": "2. Cut z", "phi": "3. Add the ranks"}

TEXT = f"""
Cost and violation have different units, so each difference becomes a **rank**: its sign, times one more
than the number of **cuts** that it passes. The rank of y is χ ("kai"), and that of z is λ ("lambda").

Two numbers place the cuts. The **tolerance ξ** ("ksai") = {GRID.xi:g} puts the last z cut at ξϑ̄, and
η ("eta") = {GRID.eta:g} puts the others halfway. The sum **φ = χ + λ** ("fai") judges: below zero
[x₁ is better]{{first}}, above zero [x₂ is]{{second}}.
"""


def scene(page: Page) -> Scene:
    revealed = is_revealed(page)
    layer = Choice(
        "layer",
        "Layers",
        "phi" if revealed else "y",
        dict(list(LAYERS.items())[: 2 + revealed]),
        buttons=True,
    )
    point = point_settings(GRID, *ASKED)
    pair, shown = read_pair(page, true_scales(GRID), point), page[layer]
    y, z = ASKED
    y_rank, z_rank = GRID.y_rank(y), GRID.z_rank(z)
    question = Question(
        f"With Δf = ϑ̄ = 1, y is cut at {number(GRID.y_cuts[0])}, and z at"
        f" {' and '.join(map(number, GRID.z_cuts))}. What is φ at y = {number(y)}, z = {number(z)}?",
        {str(phi): signed(phi) for phi in (-3, -1, 0, 1)},
        str(GRID.phi(y, z)),
        f"y passes one cut, so χ = {signed(y_rank)}. z passes none, so λ = {signed(z_rank)}. "
        "A large saving outranks a small violation.",
        {"layer": "phi", "y": None, "z": None},
    )
    layers = Layers(z_cuts=shown != "y", phi=shown == "phi", line=False, bands=False)
    chi, lam = GRID.y_rank(pair.y), GRID.z_rank(pair.z)
    sums = nodes.prose(f"φ = {number(chi)} + {operand(lam)} = **{signed(chi + lam)}**") if revealed else None
    figure = live_plane(pair, "phi" if shown == "phi" else "blank", layers=layers)
    return Scene(TEXT, [figure], [page.control(layer), *page.each(*point), sums], question)
