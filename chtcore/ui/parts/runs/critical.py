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
    heights = np.where(np.isfinite(values), scale.place(values), np.nan)
    traces = []
    if len(starts):
        stems = [
            [(i, a), (i, b)]
            for i, a, b in zip(across, plain(heights), plain(scale.place(starts)), strict=True)
            if a is not None
        ]
        traces += [
            lines(stems, colour("muted", 0.4), 1.5),
            dots(
                across,
                plain(scale.place(starts)),
                colour("pi"),
                "circle",
                14,
                "the authors' starting tolerance ξ̄",
            ),
        ]
    if level:
        height = math.log10(level)
        traces.append(
            tagged(lines([[(-0.6, height), (len(names), height)]], colour("pi"), 2, name="tolerance ξ"), "pi")
        )
    traces.append(
        tagged(
            dots(across, plain(heights), colour("ink"), "diamond", 10, "critical tolerance ξ*"), "critical"
        )
    )
    ceiling = scale.axis("")["range"][1]
    missing = [(i, ceiling, "∞") for i in across if np.isinf(values[i])]
    # Each is a trace of its own, since a phone would leave out a label that is this close to another.
    traces += [words([each], colour("ink"), 14, "bottom center", gap=4) for each in missing]
    facts = [
        f"{name}: {number(value) if math.isfinite(value) else 'none'}"
        for name, value in zip(names, values, strict=True)
    ]
    labels = ticks(dict(enumerate(names))) | {"tickangle": -90}
    axes = axis("test problem", (-0.6, len(names) - 0.4), showgrid=False, **labels), scale.axis("tolerance")
    return Chart(
        "Critical tolerances",
        f"The critical tolerance of each problem. {'; '.join(facts)}.",
        traces,
        layout(*axes, l=62, b=64),
    )
