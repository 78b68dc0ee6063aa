"""Two objectives: the line becomes a plane, and φ no longer always agrees with it."""

from dataclasses import replace

from chtcore.figures.numbers import number, operand, percent, signed
from chtcore.figures.objectives import objectives_chart
from chtcore.method import Grid, MultiGrid
from chtcore.ui import nodes
from chtcore.ui.lesson.scene import Question, Scene, is_revealed
from chtcore.ui.page import Page
from chtcore.ui.plane_view import ALPHA, BETA, VERDICTS, XI
from chtcore.ui.settings import Number

SAMPLES = 50_000
PAIR = (
    Number("y1", "Difference y₁", -0.1, -1, 1, 0.01),
    Number("y2", "Difference y₂", -0.1, -1, 1, 0.01),
    Number("z", "Difference z", 0.35, -2, 2, 0.01),
)
ASKED = MultiGrid([Grid(xi=XI.default)] * 2)

TEXT = """
With two objectives, say cost and weight, a pair has two differences, **y₁** and **y₂**, each with its own
rank. φ adds all three ranks. The line L becomes a flat sheet, the **hyperplane** z = −e·y₁ − e·y₂, which
again decides where φ = 0.

Drag to turn the figure, and place the pair with the sliders.
"""


def scene(page: Page) -> Scene:
    revealed = is_revealed(page)
    cuts = replace(ALPHA, high=4), replace(BETA, high=5)
    space = MultiGrid([Grid(page[cuts[0]], page[cuts[1]], xi=page[XI])] * 2)
    y1, y2, z = (page[setting] for setting in PAIR)
    question = Question(
        "With one objective, φ never contradicted L. With two, does φ always agree with the hyperplane?",
        {"yes": "Yes", "no": "No"},
        "no" if ASKED.contradiction_rate(SAMPLES) else "yes",
        "Two tiny savings earn a whole rank each, and together outvote a real violation. So no score like π "
        "follows this criterion, and the paper gives none.",
        dict.fromkeys(setting.name for setting in PAIR),
    )
    first, second = space.y_ranks((y1, y2)).tolist()
    side = {-1: "below", 0: "on", 1: "above"}[space.side((y1, y2), z)]
    reading = (
        f"φ = {number(first)} + {operand(second)} + {operand(space.grids[0].z_rank(z))} = "
        f"**{signed(space.phi((y1, y2), z))}**, so {VERDICTS[space.verdict((y1, y2), z)]}. "
        f"The pair lies {side} the hyperplane. φ [contradicts]{{differs}} it for "
        f"**{percent(space.contradiction_rate(SAMPLES), 2)}** of {SAMPLES:,} random pairs."
    )
    after = [nodes.prose(reading, "wide"), nodes.box("wide", nodes.fold("Cuts", page.controls(*cuts, XI)))]
    figure = nodes.chart(objectives_chart(space, (y1, y2, z), revealed), "hero")
    return Scene(TEXT, [figure], [*page.each(*PAIR), *(after if revealed else ())], question)
