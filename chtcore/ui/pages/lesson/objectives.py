"""With two objectives the line becomes a plane, and φ no longer always agrees with it."""

from dataclasses import replace

from chtcore.figures.numbers import number, operand, percent, signed
from chtcore.method import Grid, MultiGrid
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number
from chtcore.ui.pages.lesson.objectives_figure import objectives_chart
from chtcore.ui.pages.lesson.scene import SIDES, Scene, is_revealed
from chtcore.ui.parts.plane.pair import ALPHA, BETA, VERDICTS, XI
from chtcore.ui.parts.words.steps import Phrase

SAMPLES = 50_000
PAIR = (
    Number("y1", "Difference y₁", -0.1, -1, 1, 0.01),
    Number("y2", "Difference y₂", -0.1, -1, 1, 0.01),
    Number("z", "Difference z", 0.35, -2, 2, 0.01),
)
ASKED = MultiGrid([Grid(xi=XI.default)] * 2)


def scene(page: Page) -> Scene:
    revealed = is_revealed(page)
    cuts = replace(ALPHA, high=4), replace(BETA, high=5)
    space = MultiGrid([Grid(page[cuts[0]], page[cuts[1]], xi=page[XI])] * 2)
    y1, y2, z = (page[setting] for setting in PAIR)
    correct = "no" if ASKED.contradiction_rate(SAMPLES) else "yes"
    first, second = space.y_ranks((y1, y2)).tolist()
    side = SIDES[space.side((y1, y2), z)]
    values = {
        "first": number(first), "second": operand(second), "third": operand(space.grids[0].z_rank(z)),
        "phi": signed(space.phi((y1, y2), z)), "verdict": VERDICTS[space.verdict((y1, y2), z)], "side": side,
        "rate": percent(space.contradiction_rate(SAMPLES), 2), "samples": f"{SAMPLES:,}",
        "reading": Phrase("reading") if revealed else "",
    }  # fmt: skip
    more = nodes.box("wide", nodes.fold("Cuts", page.controls(*cuts, XI))) if revealed else None
    figure = ChartView(objectives_chart(space, (y1, y2, z), revealed), "large")
    return Scene([figure], [*page.each(*PAIR), more], values, correct, [setting.name for setting in PAIR])
