"""π gives every verdict when β = α + 1. Otherwise the criterion can run in a circle."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from chtcore.arrays import Floats
from chtcore.figures.cycle import NAMES, cycle_chart
from chtcore.figures.numbers import number
from chtcore.figures.plane import plane_chart
from chtcore.method import Grid, pi
from chtcore.method.cycles import find_cycle
from chtcore.ui import nodes
from chtcore.ui.lesson.scene import Question, Scene, is_revealed
from chtcore.ui.page import Page
from chtcore.ui.plane_view import ALPHA, BETA, fixed_plane, true_scales

XI = 0.5
CROOKED = Grid(alpha=1, beta=1, xi=XI)

TEXT = """
Since one line decides every pair, each solution can be given one **score π** ("pi"), and the higher score
wins. In words: [feasible]{feasible} beats infeasible, two feasible solutions compare by f, and two
infeasible ones by **f + ϑ/e**.

That works because we had one more cut on z (their number is **β**, "beta") than on y (**α**, "alpha").
With other numbers, π and the criterion can [disagree]{differs}.
"""


def wins(grid: Grid, solutions: Floats) -> list[tuple[int, int]]:
    return [(a, b) for a, b in permutations(range(3), 2) if grid.verdict(*(solutions[a] - solutions[b])) < 0]


def scene(page: Page) -> Scene:
    revealed = is_revealed(page)
    sliders = replace(ALPHA, high=3), replace(BETA, default=CROOKED.beta, high=4)
    grid = Grid(page[sliders[0]], page[sliders[1]], xi=XI) if revealed else Grid(xi=XI)
    asked = find_cycle(CROOKED)
    assert asked is not None
    cycle = find_cycle(grid)
    solutions = asked if cycle is None else cycle
    question = Question(
        "Take one cut on z away, so that α = β = 1. Suppose that A beats B, and B beats C. Must A beat C?",
        {"yes": "Yes", "no": "No"},
        "yes" if (0, 2) in wins(CROOKED, asked) else "no",
        "For these three, C beats A: a circle, like rock, paper, scissors. No score can be higher all the "
        "way round. Set β = α + 1 and the circle opens.",
        {"alpha": None, "beta": CROOKED.beta},
    )
    scores = pi(solutions[:, 0], solutions[:, 1], XI)
    order = " > ".join(f"{NAMES[i]} ({number(scores[i])})" for i in np.argsort(-scores))
    figures = [
        fixed_plane(plane_chart(true_scales(grid), "disagree"), None),
        nodes.chart(cycle_chart(solutions, wins(grid, solutions), cycle is not None), "hero"),
    ]
    controls = [page.control(slider) if revealed else None for slider in sliders]
    return Scene(TEXT, figures, [*controls, nodes.prose(f"By π: {order}")], question)
