"""Draw the lesson's cabin: the map of its designs, and a slice across the surface that π gives them."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Points,
    axis,
    curve,
    dot,
    layout,
    lines,
    polygons,
    rectangle,
    tagged,
    ticks,
    words,
)
from chtcore.figures.isolines import joined, zero_segments
from chtcore.figures.landscape import map_layout, optimum_mark
from chtcore.figures.lattice import Landscape
from chtcore.figures.map_layers import constraints, terrain
from chtcore.figures.numbers import euros, number
from chtcore.figures.palette import Style, colour
from chtcore.problems import get_problem
from chtcore.ui.kit import nodes

CABIN = get_problem("cabin")
BEST_COST = CABIN.best_f or 0.0
MAP = Landscape.whole(CABIN, 61)
HUES = {"A": "first", "B": "second"}
COST_LEVELS = (150, 200, 250, 300, 350)


def violation_line(level: float) -> Points:
    paths = joined(MAP, zero_segments(MAP, MAP.values.g[:, 0] - level))
    return paths[0] if paths else []


@cache
def cabin_map(has_limit: bool = True, has_optimum: bool = False) -> Chart:
    traces = [terrain(MAP, range(100, 401, 25))]
    description = "A map of every design, by wall and roof insulation. Cost rises towards the upper right."
    if has_limit:
        description += " Only that corner is legal."
        traces += [each | {"showlegend": False} for each in constraints(MAP)]
        for label, hue in ((18.4, 14.6, "legal"), "feasible"), ((6.6, 12.9, "illegal"), "violation"):
            traces.append(tagged(words([label], colour(hue), 16, outlined=True), hue))
    # The cost is linear, so each of its lines is known by its two ends.
    pieces = [zero_segments(MAP, MAP.values.cost - level).reshape(-1, 2) for level in COST_LEVELS]
    ends = np.array([each[[each[:, 1].argmax(), each[:, 1].argmin()]] for each in pieces]).round(3)
    traces.append(tagged(lines(ends.tolist(), colour("cost", 0.45), 1), "cost"))
    places = (0.87 * ends[:, 0] + 0.13 * ends[:, 1]).tolist()
    labels = [(a, b, euros(level)) for (a, b), level in zip(places, COST_LEVELS, strict=True)]
    traces.append(words(labels, colour("cost"), 12.5, outlined=True))
    if has_optimum:
        traces.append(optimum_mark(CABIN.best_x, 17, "best legal design"))
    frame = map_layout(MAP)
    for name in ("xaxis", "yaxis"):
        frame[name] |= ticks({thickness: str(thickness) for thickness in (5, 10, 15, 20)})
    return Chart("Every design", description, traces, frame)


def diagonal_chart(slope: float) -> Chart:
    """Draw f and f + ϑ/e along the map's diagonal, which passes through the optimum."""
    thinnest = MAP.low[0]
    thickest = MAP.high[0]
    span = (220, 400)
    thickness = np.linspace(thinnest, thickest, 301)
    values = CABIN.evaluate(np.column_stack([thickness, thickness]))
    total, best = values.cost + values.violation / slope, float(thickness[values.violation == 0][0])
    traces = [
        tagged(polygons([rectangle(best, thickest, *span)], colour("feasible", 0.16)), "feasible"),
        words([(thickest, span[0], "legal")], colour("feasible"), 15, "top left", gap=14),
        words([(thinnest, span[0], "illegal")], colour("violation"), 15, "top right", gap=14),
        lines([[(thinnest, BEST_COST), (thickest, BEST_COST)]], colour("muted", 0.7), 1, "dot"),
        tagged(curve(thickness, values.cost, Style("cost", "circle", "dash"), "cost f"), "cost"),
        tagged(curve(thickness, total, Style("pi", "circle", "solid"), "total f + ϑ/e"), "pi"),
        optimum_mark((best, BEST_COST), 17, "best legal design"),
    ]
    lowest = int(total.argmin())
    where = "the best legal design"
    if values.violation[lowest] > 0:
        place = thickness.item(lowest), total.item(lowest)
        where = f"an illegal design, {number(thickness[lowest])} cm thick"
        traces.append(tagged(dot(place, colour("differs"), size=13), "differs"))
        traces.append(words([(*place, "false bottom")], colour("differs"), 14, "bottom left", gap=14))
    across = axis("insulation on both walls and roof (cm)", (thinnest, thickest), showgrid=False)
    frame = layout(across, axis("euros", span, nticks=5), l=56)
    description = f"Cost and total against thickness. The total is lowest at {where}."
    return Chart("A slice across the map", description, traces, frame)


def cabin_card(label: str, walls: float, roof: float, hue: str, facts: str) -> nodes.Node:
    drawing = nodes.Drawing(label, (100, 84), cabin_outlines(walls, roof, hue))
    return nodes.box("design", drawing, nodes.prose(facts))


def cabin_outlines(walls: float, roof: float, hue: str) -> Sequence[tuple[str, str]]:
    """Return SVG paths, with their colours, of a cabin in a box of 100 by 84. One unit is a centimetre."""
    # The roof is measured upright across its slope, so the walls are drawn thinner to keep one scale.
    w, r = 0.8 * walls, roof
    return [
        (f"M{28 - w:.1f} 46H{72 + w:.1f}V82H{28 - w:.1f}Z", hue),
        (f"M50 {24 - r:.1f}L94 {57 - r:.1f}V57L50 24L6 57V{57 - r:.1f}Z", hue),
        ("M50 24L72 40.5V82H28V40.5Z", "paper"),
        ("M36 82V58H47V82ZM54 56H65V67H54Z", "muted"),
        ("M2 82H98V84H2Z", "muted"),
    ]
