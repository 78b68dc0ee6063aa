"""Draw each problem's critical tolerance, and the starting tolerance that the authors chose."""

import math
from collections.abc import Sequence

import numpy as np

from chtcore.figures.chart import Chart, axis, dots, layout, lines, plain, tagged, ticks, words
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour
from chtcore.figures.scales import LogScale


def tolerances_chart(
    names: Sequence[str], critical: Sequence[float], chosen: Sequence[float] = (), level: float | None = None
) -> Chart:
    """`critical` is infinite where a problem has none. `level` adds a line at that tolerance."""
    order = np.argsort(critical, kind="stable").tolist()
    names, across = [names[i] for i in order], list(range(len(order)))
    values, starts = np.array(critical)[order], np.array(chosen)[order] if len(chosen) else np.empty(0)
    scale = LogScale.around([values, starts, [level or 1]])
    heights = plain(scale.place(values))
    traces = []
    if len(starts):
        tops = plain(scale.place(starts))
        stems = [[(i, height), (i, tops[i])] for i, height in enumerate(heights) if height is not None]
        traces.append(lines(stems, colour("muted", 0.4), 1.5))
        traces.append(dots(across, tops, colour("pi"), "circle", 14, "the authors' starting tolerance ξ̄"))
    if level:
        ends = [(-0.6, math.log10(level)), (len(names), math.log10(level))]
        traces.append(tagged(lines([ends], colour("pi"), 2, name="tolerance ξ"), "pi"))
    diamonds = dots(across, heights, colour("ink"), "diamond", 10, "critical tolerance ξ*")
    traces.append(tagged(diamonds, "critical"))
    ceiling = scale.axis("")["range"][1]
    missing = [(i, ceiling, "∞") for i in across if np.isinf(values[i])]
    # Each is a trace of its own, since a phone would leave out a label that is this close to another.
    traces += [words([each], colour("ink"), 14, "bottom center", gap=4) for each in missing]
    facts = [f"{names[i]}: {number(values[i]) if math.isfinite(values[i]) else 'none'}" for i in across]
    labels = ticks(dict(enumerate(names))) | {"tickangle": -90}
    axes = axis("test problem", (-0.6, len(names) - 0.4), showgrid=False, **labels), scale.axis("tolerance")
    description = f"The critical tolerance of each problem. {'; '.join(facts)}."
    return Chart("Critical tolerances", description, traces, layout(*axes, l=62, b=64))
