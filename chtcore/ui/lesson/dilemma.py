"""Two solutions, one cheaper and one closer to legal."""

from chtcore.figures.landscape import landscape_chart
from chtcore.figures.numbers import number
from chtcore.problems import get_problem
from chtcore.ui.lesson.scene import WHO_WINS, WINNER, Question, Scene, is_revealed
from chtcore.ui.map_view import MapPair, placed, read_map_pair
from chtcore.ui.markup import link
from chtcore.ui.page import Page

ASKED = (1.5, 1.15, -0.9, 1.3)
OPPOSITE = (2.4, 1.8, 1.25, 0.95)

TEXT = """
We want the point where the **objective f**, think of a cost, is smallest. Here f grows with distance from
the middle of the grey rings. But only points in the [green disc]{feasible} are allowed: they are
[feasible]{feasible}. How far a point lies outside is its **violation ϑ** ("theta").

An optimiser improves by comparing two solutions, [x₁]{first} and [x₂]{second}, and keeping one. It sees
only their f and ϑ, never the map. Drag them and watch the numbers.
"""


def scene(page: Page) -> Scene:
    problem = get_problem("boundary")
    pair, asked = read_map_pair(page, problem, ASKED), MapPair(problem, ASKED)
    f1, v1, f2, v2 = map(number, asked.duel)
    opposite = link("lesson", chapter="dilemma", answer="shown", **placed(OPPOSITE))
    question = Question(
        f"At the start [x₁]{{first}} is cheaper (f = {f1} against {f2}), and [x₂]{{second}} is closer to"
        f" legal (ϑ = {v2} against {v1}). Which is nearer to the best feasible point?",
        {key: WHO_WINS[key] for key in ("x1", "x2")},
        WINNER[asked.nearer],
        f"The star marks it. Yet in [this other pair]({opposite}) the cheaper one is farther away. Neither "
        "number can be trusted alone, so we need a rule that weighs them.",
        dict.fromkeys(placed(ASKED)),
    )
    figure = landscape_chart(pair.landscape, "The problem", optimum=is_revealed(page))
    return Scene(TEXT, [pair.chart(figure, "hero square")], [pair.table()], question)
