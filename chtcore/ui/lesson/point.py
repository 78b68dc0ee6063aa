"""A pair becomes a point, and why θ jumps."""

from chtcore.figures.landscape import landscape_chart
from chtcore.figures.numbers import number
from chtcore.figures.plane import Layers, plane_chart
from chtcore.problems import get_problem
from chtcore.ui import nodes
from chtcore.ui.lesson.scene import Question, Scene, is_revealed
from chtcore.ui.map_view import MapPair, placed, read_map_pair
from chtcore.ui.page import Page
from chtcore.ui.plane_view import fixed_plane

OUTSIDE = (0.0, -1.55, 1.8, 1.6)
INSIDE = (0.0, -1.45, 1.8, 1.6)

TEXT = """
The paper's idea: forget the two solutions, and keep their **differences**. Across goes y = f₁ − f₂, which
is at most Δf, the whole range of f. Up goes z, the difference in violation. Left or down is good for
[x₁]{first}.

One twist sets [feasible]{feasible} solutions apart. z compares **θ**, which is the violation ϑ, except
that a feasible solution gets −ϑ̄: minus the largest violation anywhere.
"""


def scene(page: Page) -> Scene:
    problem, revealed = get_problem("boundary"), is_revealed(page)
    pair = read_map_pair(page, problem, INSIDE if revealed else OUTSIDE)
    before, after = (MapPair(problem, place).on_plane(1).z for place in (OUTSIDE, INSIDE))
    v_max = pair.scales[1]
    question = Question(
        "[x₁]{first} starts just outside the disc, and takes one small step inside. What happens to z?",
        {"same": "It barely moves", "down": "It jumps down", "up": "It jumps up"},
        "same" if abs(after - before) < v_max / 2 else "down" if after < before else "up",
        f"z goes from {number(before)} to {number(after)}, a drop of just over ϑ̄ = {number(v_max)}. So pairs "
        "with one feasible solution get bands of their own. Drag both to find all four kinds of pair.",
        placed(INSIDE),
    )
    point = pair.on_plane(1)
    bare = Layers(y_cuts=False, z_cuts=False, phi=False, line=False, bands=revealed)
    plane = plane_chart(point.scales, "kinds" if revealed else "blank", layers=bare)
    figures = [pair.chart(landscape_chart(pair.landscape), "hero"), fixed_plane(plane, point)]
    place = nodes.prose(f"The pair is at y = **{number(point.y)}** and z = **{number(point.z)}**.")
    return Scene(TEXT, figures, [pair.table(), place], question)
