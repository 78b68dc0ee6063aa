"""Two solutions dragged over a problem, judged by all five techniques."""

from dataclasses import replace

import numpy as np

from chtcore.figures.chart import Chart
from chtcore.figures.landscape import landscape_chart
from chtcore.figures.plane import Layers, plane_chart
from chtcore.handlers import EpsilonLevel, FeasibilityRules, Handler, Pi, StaticPenalty, StochasticRanking
from chtcore.method import Schedule
from chtcore.ui import nodes, verdicts
from chtcore.ui.glossary import meaning
from chtcore.ui.map_view import NAMES, WINNERS_KEY, MapPair, place_settings, read_map_pair
from chtcore.ui.nodes import Node
from chtcore.ui.page import Page
from chtcore.ui.plane_view import XI, fixed_plane
from chtcore.ui.problem_choice import choose_problem
from chtcore.ui.settings import Choice, Number
from chtcore.ui.techniques import PROBABILITY, TECHNIQUES, WEIGHT

START = np.array([49, 43, 16, 42]) / 60  # x₁ and x₂ as shares of the box
SHADE = Choice(
    "shade",
    "Shade where x₁ would win by",
    "pi",
    TECHNIQUES | {"all": "All five, side by side", "none": "None"},
)


def view(page: Page, switch: Node) -> list[Node | None]:
    chosen = choose_problem(page, "boundary", clears=(*NAMES, "r", "epsilon"), flat=True)
    problem = chosen.problem
    lower, upper = np.tile(problem.lower, 2), np.tile(problem.upper, 2)
    rounded = [float(f"{value:.3g}") for value in lower + START * (upper - lower)]
    a1, b1, a2, b2 = np.clip(rounded, lower, upper).tolist()
    pair = read_map_pair(page, problem, (a1, b1, a2, b2))
    handlers, settings = _handlers(page, pair)
    landscape, shade = landscape_chart(pair.landscape), page[SHADE]
    judged = {
        name: [
            nodes.box(
                "row spread",
                nodes.plain(TECHNIQUES[name], "hue"),
                nodes.prose(verdicts.verdict(handler, pair.duel)),
            ),
            nodes.prose(verdicts.reason(handler, pair.duel), "small"),
        ]
        for name, handler in handlers.items()
    }
    if shade == "all":
        bare = _bare(landscape)
        panels = [
            nodes.box("stack judge", pair.chart(bare, "", [pair.winners(handler)]), *judged[name])
            for name, handler in handlers.items()
        ]
        figures = nodes.box("five", *panels)
    else:
        marks = [pair.winners(handlers[shade])] if shade in handlers else []
        landscape = replace(
            landscape,
            traces=[trace for trace in landscape.traces if trace.get("name") != "equal f"]
            + [WINNERS_KEY] * len(marks),
        )
        judges = nodes.box("readout", *(nodes.box("judge", *rows) for rows in judged.values()))
        figures = nodes.box("court", pair.chart(landscape, "", marks), _plane(pair, page[XI]), judges)
    typed = page.controls(*place_settings(problem, (a1, b1, a2, b2)))
    return [
        nodes.box("toolbar", switch, *chosen.controls, page.control(SHADE)),
        figures,
        nodes.box("bench", page.controls(XI, *settings), pair.table()),
        nodes.fold("Type the two solutions", typed),
    ]


def _handlers(page: Page, pair: MapPair) -> tuple[dict[str, Handler], list[Number]]:
    """The penalty and ε start from the problem's own scales, as a practitioner's first guess would."""
    f_range, v_max = pair.scales
    price, level = _round(0.1 * f_range / v_max), _round(0.2 * v_max)
    weight = replace(WEIGHT, default=price, low=price / 1000, high=price * 1000)
    epsilon = Number("epsilon", "Level ε", level, 0, 5 * level, level / 20, help=meaning("ε"))
    handlers: dict[str, Handler] = {
        "pi": Pi(Schedule("constant", page[XI]), f_range, v_max),
        "rules": FeasibilityRules(),
        "epsilon": EpsilonLevel(page[epsilon]),
        "penalty": StaticPenalty(page[weight]),
        "stochastic": StochasticRanking(page[PROBABILITY]),
    }
    return handlers, [epsilon, weight, PROBABILITY]


def _bare(figure: Chart) -> Chart:
    """Without its key and axis labels, to fit five across."""
    quiet = {
        name: figure.layout[name] | {"title": {}, "showticklabels": False} for name in ("xaxis", "yaxis")
    }
    frame = figure.layout | quiet | {"margin": dict.fromkeys("lrtb", 2)}
    return replace(figure, traces=[trace | {"showlegend": False} for trace in figure.traces], layout=frame)


def _plane(pair: MapPair, xi: float) -> Node:
    if not pair.is_defined:
        return nodes.prose("One solution is undefined here, so the pair has no place on the plane.", "small")
    point = pair.on_plane(xi)
    figure = replace(plane_chart(point.scales, layers=Layers(phi=False)), title="The pair on π's plane")
    return fixed_plane(figure, point, "")


def _round(value: float) -> float:
    return float(f"{value:.0e}")
