"""Show each classic technique on a pair that misleads it (the paper's Figs. 1, 2 and Algorithm 1)."""

import numpy as np

from chtcore.figures.chart import Trace, dots, plain, words
from chtcore.figures.landscape import landscape_chart, level_line, with_other_key
from chtcore.figures.palette import colour
from chtcore.handlers import EpsilonLevel, FeasibilityRules, Handler, StaticPenalty, StochasticRanking
from chtcore.problems import Problem, get_problem
from chtcore.ui.kit import nodes
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Whole
from chtcore.ui.pages.lesson.scene import WINNER, Scene, is_revealed
from chtcore.ui.parts.choosing.techniques import LABELS
from chtcore.ui.parts.map.pair import NAMES, WINNERS_KEY, MapPair, Place
from chtcore.ui.parts.words import verdicts
from chtcore.ui.parts.words.questions import ANSWER, SHOWN
from chtcore.ui.parts.words.steps import Phrase

WEIGHT, LEVEL, CHANCE = 1.0, 0.6, 0.45
HANDLERS: dict[str, Handler] = {
    "rules": FeasibilityRules(),
    "penalty": StaticPenalty(WEIGHT),
    "epsilon": EpsilonLevel(LEVEL),
    "stochastic": StochasticRanking(CHANCE),
}
# In each of these x₂ lies next to the optimum, and x₁ can still win.
MISLEADING: dict[str, Place] = {
    "rules": (-1.0, -0.5, 1.25, 0.95),
    "penalty": (1.65, 1.25, 1.19, 0.89),
    "epsilon": (1.65, 1.25, 1.19, 0.89),
    "stochastic": (2.2, 1.6, 1.19, 0.89),
}
PAPER_CASES: dict[str, dict[str, Place]] = {
    "rules": {
        "1a": (0.8, 0.5, -0.7, -0.5),
        "1b": (0.6, 0.3, -2.0, 1.6),
        "1c": (1.5, 1.2, -2.0, 1.6),
        "1d": MISLEADING["rules"],
    },
    "epsilon": {
        "2a": (0.3, 0.2, 1.5, 1.1),
        "2b": (0.3, 0.2, 2.2, 1.6),
        "2c": (2.0, 1.5, -2.2, 1.9),
        "2d": (2.0, 1.5, -2.0, 1.5),
    },
}

OPTIONS = {name: LABELS[name] for name in HANDLERS}
TECHNIQUE = Choice("technique", "Technique", "rules", OPTIONS, buttons=True, clears=(ANSWER, *NAMES))
TOSS = Whole("toss", "Toss", 0)


def scene(page: Page) -> Scene:
    name, problem, revealed = page[TECHNIQUE], get_problem("boundary"), is_revealed(page)
    handler = HANDLERS[name]
    start = MapPair(problem, MISLEADING[name])
    pair, asked = start.read(page), start.duel
    by_chance = isinstance(handler, StochasticRanking) and 0 < handler.win_chance(*asked) < 1
    correct = "either" if by_chance else WINNER[handler.compare(*asked)]
    figure = landscape_chart(pair.landscape, LABELS[name])
    if name == "epsilon":
        figure = with_other_key(figure, level_line(pair.landscape, LEVEL, "ϑ = ε"))
    marks, buttons = [], []
    if revealed:
        figure = with_other_key(figure, WINNERS_KEY)
        marks = [pair.winners(handler)]
    for case, place in PAPER_CASES.get(name, {}).items():
        changes = {ANSWER: SHOWN, **dict(zip(NAMES, place, strict=True))}
        buttons.append(nodes.Button(f"Fig. {case}", changes, style="quiet", pressed=place == pair.place))
    if name == "stochastic" and revealed:
        marks += _sorted_points(problem, page[TOSS])
        again = {TOSS.name: page[TOSS] + 1}
        buttons.append(nodes.Button("Sort the eight numbered points again", again, style="quiet"))
    now = nodes.prose(f"{verdicts.verdict(handler, pair.duel)}. {verdicts.reason(handler, pair.duel)}")
    controls = [page.control(TECHNIQUE), pair.table(), now if revealed else None, nodes.box("row", *buttons)]
    values = {
        "rule": Phrase(f"rule-{name}"),
        "moral": Phrase(f"moral-{name}"),
        "reason": verdicts.reason(handler, asked),
        "weight": f"{WEIGHT:g}",
        "level": f"{LEVEL:g}",
        "chance": f"{CHANCE:.0%}",
    }
    return Scene([pair.chart(figure, "large square", marks)], controls, values, correct, NAMES)


def _sorted_points(problem: Problem, toss: int) -> list[Trace]:
    """Draw eight points on a spiral, numbered by the order that Algorithm 1 gives them."""
    turn = np.arange(8)
    points = np.column_stack([np.cos(2.4 * turn + 2), np.sin(2.4 * turn + 2)]) * (0.5 + 0.3 * turn)[:, None]
    values, ranking = problem.evaluate(points), StochasticRanking(CHANCE)
    ranking.reset(np.random.default_rng(toss))
    x, y = plain(points[ranking.order(values.cost, values.violation)].T)
    numbers = zip(x, y, (f"#{place}" for place in turn + 1), strict=True)
    triangles = dots(x, y, colour("stochastic"), "triangle-down")
    return [triangles, words(numbers, colour("ink"), 14, "top center")]
