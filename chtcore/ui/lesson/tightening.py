"""ξ falls during a run, and L turns with it."""

from dataclasses import replace

from chtcore.figures.chart import dots
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour
from chtcore.figures.plane import Layers
from chtcore.figures.schedules import schedules_chart
from chtcore.method import Grid, Schedule
from chtcore.ui import nodes
from chtcore.ui.glossary import meaning
from chtcore.ui.lesson.scene import WHO_WINS, WINNER, Question, Scene, is_revealed
from chtcore.ui.page import Page
from chtcore.ui.plane_view import VERDICTS, live_plane, point_settings, read_pair, true_scales
from chtcore.ui.settings import Number

SCHEDULE = Schedule()
ASKED, HALFWAY = (-0.62, 0.26), 0.5
PROGRESS = Number("t", "Budget spent t/T", HALFWAY, 0, 0.9, 0.01, help=meaning("t/T"))

TEXT = """
Early on, a cheap infeasible solution is a useful scout. At the end, only [feasible]{feasible} ones count.
So the [tolerance ξ]{pi} starts high and falls as the run spends its budget: t/T goes from 0 to 1.

**To choose ξ:** start at 1. If the run ends infeasible, or gets there late, divide by ten and try again.
Keep the largest start that works, since a tiny one gives up the scouts.
[See this measured](schedule).
"""


def scene(page: Page) -> Scene:
    revealed = is_revealed(page)
    progress = page[PROGRESS] if revealed else 0.0
    grid, later = Grid(xi=SCHEDULE.at(progress)), Grid(xi=SCHEDULE.at(HALFWAY))
    point = point_settings(grid, *ASKED)
    pair = read_pair(page, true_scales(grid), point)
    question = Question(
        f"At the start, the cheaper [x₁]{{first}} wins this pair. Halfway, ξ is {number(later.xi, 2)}. Who"
        " wins then?",
        WHO_WINS,
        WINNER[later.verdict(*ASKED)],
        "L has turned almost flat, so violation decides nearly alone. As ξ reaches 0, the technique "
        "becomes the feasibility rules. Move the slider to find the moment when the verdict flips.",
        {PROGRESS.name: HALFWAY, "y": None, "z": None},
    )
    curves = schedules_chart(SCHEDULE)
    ours = replace(curves, title="The tolerance", traces=[curves.traces[0] | {"showlegend": False}])
    figures = [
        live_plane(pair, "verdict", layers=Layers(phi=False)),
        nodes.chart(ours, "hero", marks=[dots([progress], [grid.xi], colour("pi"), size=14)]),
    ]
    now = nodes.prose(f"ξ = **{number(grid.xi, 2)}**, and {VERDICTS[pair.verdict]}.")
    return Scene(TEXT, figures, [page.control(PROGRESS) if revealed else None, now], question)
