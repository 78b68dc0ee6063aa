"""Ties, and the line L."""

from chtcore.figures.numbers import number, operand, signed
from chtcore.figures.plane import Layers
from chtcore.ui import nodes
from chtcore.ui.lesson.ranks import GRID
from chtcore.ui.lesson.scene import WHO_WINS, WINNER, Question, Scene, is_revealed
from chtcore.ui.page import Page
from chtcore.ui.plane_view import VERDICTS, live_plane, point_settings, read_pair, true_scales

ASKED = (-0.15, 0.3)

TEXT = f"""
In the [cells marked 0]{{tie}} the ranks cancel: φ = 0. One solution is cheaper and the other is closer to
legal, by about as much. There the paper draws a **line L** through the cells' corners, z = −e·y.

Its **slope e** = ξϑ̄/Δf = {number(GRID.slope)} is an exchange rate: one unit of cost is worth e units of
violation. Below L, where z + e·y is negative, [x₁ is better]{{first}}. Above it, [x₂ is]{{second}}.
The ranks and L together are called the **criterion**.
"""


def scene(page: Page) -> Scene:
    revealed, point, (y, z) = is_revealed(page), point_settings(GRID, *ASKED), ASKED
    pair = read_pair(page, true_scales(GRID), point)
    question = Question(
        f"At y = {number(y)}, z = {number(z)} the ranks cancel. Which solution is better?",
        WHO_WINS,
        WINNER[GRID.verdict(y, z)],
        f"z + e·y = {number(z)} + {number(GRID.slope)} · {operand(y)} = {signed(z + GRID.slope * y)}, so the"
        " pair lies above L. Notice that L now separates the two colours everywhere, not only in the tied"
        " cells.",
        {"y": None, "z": None},
    )
    figure = live_plane(pair, "verdict" if revealed else "phi", layers=Layers(line=revealed))
    now = nodes.prose(VERDICTS[pair.verdict], "verdict") if revealed else None
    return Scene(TEXT, [figure], [*page.each(*point), now], question)
