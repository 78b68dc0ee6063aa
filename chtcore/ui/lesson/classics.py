"""The four classic techniques, each with a pair that misleads it (the paper's Figs. 1, 2 and Algorithm 1)."""

from dataclasses import replace

import numpy as np

from chtcore.figures.chart import Trace, dots, plain, words
from chtcore.figures.landscape import landscape_chart, level_line
from chtcore.figures.palette import colour
from chtcore.handlers import EpsilonLevel, FeasibilityRules, Handler, StaticPenalty, StochasticRanking
from chtcore.problems import Problem, get_problem
from chtcore.ui import nodes, verdicts
from chtcore.ui.lesson.scene import ANSWER, SHOWN, WINNER, Question, Scene, is_revealed
from chtcore.ui.map_view import NAMES, WINNERS_KEY, MapPair, Place, placed, read_map_pair
from chtcore.ui.page import Page
from chtcore.ui.settings import Choice, Whole
from chtcore.ui.techniques import TECHNIQUES

WEIGHT, LEVEL, CHANCE = 1.0, 0.6, 0.45
HANDLERS: dict[str, Handler] = {
    "rules": FeasibilityRules(),
    "penalty": StaticPenalty(WEIGHT),
    "epsilon": EpsilonLevel(LEVEL),
    "stochastic": StochasticRanking(CHANCE),
}
RULES = {
    "rules": (
        "The **feasibility rules** let the smaller violation win, and look at f only when the violations "
        "are equal, as when both are feasible."
    ),
    "penalty": (
        f"A **penalty** charges a price r for each unit of violation, here r = {WEIGHT:g}. The smaller "
        "f + r·ϑ wins."
    ),
    "epsilon": (
        f"The **ε level** forgives any violation up to ε, here {LEVEL:g}, and then follows the "
        "feasibility rules."
    ),
    "stochastic": (
        f"**Stochastic ranking** tosses a coin: {CHANCE:.0%} of the time it compares only f, and "
        "otherwise it follows the feasibility rules. To sort many solutions, it does so for one pair of "
        "neighbours after another (the paper's Algorithm 1)."
    ),
}
# In each of these x₂ lies next to the optimum, and x₁ can still win.
MISLEADING: dict[str, Place] = {
    "rules": (-1.0, -0.5, 1.25, 0.95),
    "penalty": (1.65, 1.25, 1.19, 0.89),
    "epsilon": (1.65, 1.25, 1.19, 0.89),
    "stochastic": (2.2, 1.6, 1.19, 0.89),
}
MORALS = {
    "rules": "A near miss beside the optimum is thrown away for a poor feasible point.",
    "penalty": "The price is too low, so breaking the rule pays. The right r differs for every problem.",
    "epsilon": "While ε is this large, the search settles outside the feasible region.",
    "stochastic": "However large the violation, the coin can overlook it.",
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

TECHNIQUE = Choice(
    "technique",
    "Technique",
    "rules",
    {name: TECHNIQUES[name] for name in HANDLERS},
    buttons=True,
    clears=(ANSWER, *NAMES),
)
TOSS = Whole("toss", "Toss", 0)


def scene(page: Page) -> Scene:
    name, problem, revealed = page[TECHNIQUE], get_problem("boundary"), is_revealed(page)
    handler, pair = HANDLERS[name], read_map_pair(page, problem, MISLEADING[name])
    asked = MapPair(problem, MISLEADING[name]).duel
    by_chance = isinstance(handler, StochasticRanking) and 0 < handler.win_chance(*asked) < 1
    question = Question(
        "At the start [x₂]{second} sits right beside the optimum. Which one does this technique keep?",
        {"x1": "x₁", "x2": "x₂", "either": "Either may win"},
        "either" if by_chance else WINNER[handler.compare(*asked)],
        f"{verdicts.reason(handler, asked)} {MORALS[name]}",
        dict.fromkeys(NAMES),
    )
    figure = landscape_chart(pair.landscape, TECHNIQUES[name])
    extra = level_line(pair.landscape, LEVEL, "ϑ = ε") if name == "epsilon" else []
    figure = replace(figure, traces=figure.traces + extra + [WINNERS_KEY] * revealed)
    marks = [pair.winners(handler)] if revealed else []
    cases = [
        nodes.button(
            f"Fig. {case}", {ANSWER: SHOWN, **placed(place)}, style="quiet", pressed=place == pair.place
        )
        for case, place in PAPER_CASES.get(name, {}).items()
    ]
    if name == "stochastic" and revealed:
        marks += _sorted_crowd(problem, page[TOSS])
        cases = [
            nodes.button("Sort the eight numbered points again", {TOSS.name: page[TOSS] + 1}, style="quiet")
        ]
    now = f"{verdicts.verdict(handler, pair.duel)}. {verdicts.reason(handler, pair.duel)}"
    controls = [pair.table(), nodes.prose(now) if revealed else None, nodes.box("row", *cases)]
    text = f"Four rules are in common use, and each can be misled. Try them all.\n\n{RULES[name]}"
    return Scene(
        text, [pair.chart(figure, "hero square", marks)], [page.control(TECHNIQUE), *controls], question
    )


def _sorted_crowd(problem: Problem, toss: int) -> list[Trace]:
    """Eight points on a spiral, numbered by the order that Algorithm 1 gives them."""
    turn = np.arange(8)
    points = np.column_stack([np.cos(2.4 * turn + 2), np.sin(2.4 * turn + 2)]) * (0.5 + 0.3 * turn)[:, None]
    values, ranking = problem.evaluate(points), StochasticRanking(CHANCE)
    ranking.reset(np.random.default_rng(toss))
    x, y = plain(points[ranking.order(values.cost, values.violation)].T)
    numbers = zip(x, y, (f"#{place}" for place in turn + 1), strict=True)
    return [
        dots(x, y, colour("stochastic"), "triangle-down"),
        words(numbers, colour("ink"), 14, "top center"),
    ]
