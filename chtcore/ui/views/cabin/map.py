"""Draw the lesson's cabin: the map of its designs, and a slice across the surface that π gives them."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Trace,
    axis,
    curve,
    dots,
    layout,
    lines,
    polygons,
    rectangle,
    tagged,
    ticks,
    words,
)
from chtcore.figures.landscape import Landscape, map_layout
from chtcore.figures.numbers import euros, number
from chtcore.figures.palette import Style, colour
from chtcore.problems import get_problem
from chtcore.support.arrays import Floats
from chtcore.ui.figures.isolines import zero_segments

CABIN = get_problem("cabin")
MAP = Landscape.whole(CABIN, 61)
COST_LEVELS = (150, 200, 250, 300, 350)


def _line_where(heights: Floats) -> list[tuple[float, float]]:
    """Return the line on which `heights` is zero, from left to right. On this map, every such line falls."""
    points = np.unique(zero_segments(MAP, heights).reshape(-1, 2).round(3), axis=0)
    return [(a, b) for a, b in points[np.argsort(points[:, 0] - points[:, 1])].tolist()]


def violation_line(level: float) -> list[tuple[float, float]]:
    return _line_where(MAP.values.g[:, 0] - level)


@cache
def cabin_map(has_limit: bool = True, has_optimum: bool = False) -> Chart:
    (left, bottom), (right, top) = MAP.low.tolist(), MAP.high.tolist()
    traces: list[Trace] = []
    if has_limit:
        edge = violation_line(0)
        illegal = [*edge, (right, bottom), (left, bottom), (left, top)]
        traces += [
            tagged(polygons([[*edge, (right, top)]], colour("feasible", 0.24)), "feasible"),
            tagged(
                polygons([illegal], colour("violation", 0.05), hatch=colour("violation", 0.13)), "violation"
            ),
            lines([edge], colour("feasible"), 2),
        ]
    contours = [_line_where(MAP.values.cost - level) for level in COST_LEVELS]
    traces.append(tagged(lines([[line[0], line[-1]] for line in contours], colour("cost", 0.45), 1), "cost"))
    labels = [
        (*(0.87 * np.array(line[0]) + 0.13 * np.array(line[-1])).tolist(), euros(level))
        for line, level in zip(contours, COST_LEVELS, strict=True)
    ]
    traces.append(words(labels, colour("cost"), 12.5, outlined=True))  # type: ignore[arg-type]
    if has_limit:
        traces.append(words([(18.4, 14.6, "legal")], colour("feasible"), 16, outlined=True))
        traces.append(words([(6.6, 12.9, "illegal")], colour("violation"), 16, outlined=True))
    if has_optimum and CABIN.best_x is not None:
        a, b = CABIN.best_x.tolist()
        traces.append(tagged(dots([a], [b], colour("ink"), "star", 16, "best legal design"), "optimum"))
    description = "A map of every design, by wall and roof insulation. Cost rises towards the upper right"
    frame = map_layout(MAP)
    for name in ("xaxis", "yaxis"):
        frame[name] |= ticks({thickness: str(thickness) for thickness in (5, 10, 15, 20)})
    return Chart(
        "Every design",
        description + ", and only that corner is legal." * has_limit + "." * (not has_limit),
        traces,
        frame,
    )


def diagonal_chart(slope: float) -> Chart:
    """Draw f and f + ϑ/e along the map's diagonal, which passes through the optimum."""
    thickness = np.linspace(MAP.low[0], MAP.high[0], 301)
    values = CABIN.evaluate(np.column_stack([thickness, thickness]))
    total, best = values.cost + values.violation / slope, float(thickness[values.violation == 0][0])
    lowest, span = int(total.argmin()), (220, 400)
    traces = [
        tagged(polygons([rectangle(best, thickness[-1], *span)], colour("feasible", 0.16)), "feasible"),
        words([(thickness[-1], span[0], "legal")], colour("feasible"), 15, "top left", gap=14),
        words([(thickness[0], span[0], "illegal")], colour("violation"), 15, "top right", gap=14),
        lines(
            [[(thickness[0], CABIN.best_f or 0), (thickness[-1], CABIN.best_f or 0)]],
            colour("muted", 0.7),
            1,
            "dot",
        ),
        tagged(curve(thickness, values.cost, Style("cost", "circle", "dash"), "cost f"), "cost"),
        tagged(curve(thickness, total, Style("pi", "circle", "solid"), "total f + ϑ/e"), "pi"),
        tagged(dots([best], [CABIN.best_f], colour("ink"), "star", 17, "best legal design"), "optimum"),
    ]
    where = "the best legal design"
    if values.violation[lowest] > 0:
        place, where = (
            (thickness.item(lowest), total.item(lowest)),
            f"an illegal design, {number(thickness[lowest])} cm thick",
        )
        traces.append(tagged(dots(place[:1], place[1:], colour("differs"), size=13), "differs"))
        traces.append(words([(*place, "false bottom")], colour("differs"), 14, "bottom left", gap=14))
    axes = (
        axis("insulation on both walls and roof (cm)", (thickness[0], thickness[-1]), showgrid=False),
        axis("euros", span, nticks=5),
    )
    return Chart(
        "A slice across the map",
        f"Cost and total against thickness. The total is lowest at {where}.",
        traces,
        layout(*axes, l=56),
    )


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
