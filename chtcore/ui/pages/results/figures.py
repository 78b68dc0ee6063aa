"""Draw the paper's figures beside ours, and the time that sorting takes."""

import math
from collections.abc import Container, Mapping, Sequence

from chtcore.figures.chart import (
    Chart,
    Trace,
    axis,
    curve,
    dots,
    layout,
    lines,
    plain,
    polygons,
    ticks,
    words,
)
from chtcore.figures.numbers import number
from chtcore.figures.palette import STYLES, colour


def evidence_chart(
    measure: str,
    labels: Sequence[str],
    values: Mapping[str, Sequence[float]],
    title: str = "",
    marked: Container[str] = (),
    hue: str = "pi",
) -> Chart:
    """Draw a bar for each of `values["ours"]`, with marks for `values["paper"]` and `values["untuned"]`.

    The bars of the `marked` labels have the colour `hue`.
    """
    rows, ours, paper = [-i for i in range(len(labels))], list(values["ours"]), list(values.get("paper", ()))
    known = [value for value in (0, *ours, *paper, *values.get("untuned", ())) if math.isfinite(value)]
    low, high = min(known), max(known) or 1
    room = 0.03 * (high - low)
    look = {"type": "bar", "orientation": "h", "hoverinfo": "skip"}
    hues = [colour(hue if label in marked else "muted", 0.32) for label in labels]
    key = "ours, tuned" if "untuned" in values else "ours"
    numbers = [(0, row, number(value)) for row, value in zip(rows, ours, strict=True)]
    traces: list[Trace] = [
        look | {"x": plain(ours), "y": rows, "marker": {"color": hues}},
        polygons([], hues[0] if len(set(hues)) == 1 else colour("muted", 0.32), key if paper else ""),
        lines([[(0, 0.5), (0, 0.5 - len(labels))]], colour("muted")),
        words(numbers, colour("ink"), 13, "middle right", gap=7),
    ]
    facts = [f"{label}: {number(value)}" for label, value in zip(labels, ours, strict=True)]
    if paper:
        traces.append(dots(plain(paper), rows, colour("ink"), "diamond", 9, "paper"))
        for i, value in enumerate(paper):
            if math.isfinite(value):
                facts[i] += f" (paper: {number(value)})"
    if untuned := list(values.get("untuned", ())):
        below = [row - 0.3 for row in rows]  # clear of the bar's number
        traces.append(dots(plain(untuned), below, colour("ink"), "triangle-up-open", 8, "untuned"))
        facts = [f"{fact} (untuned: {number(value)})" for fact, value in zip(facts, untuned, strict=True)]
    across = axis(measure, (low - room if low else 0, high + room), nticks=5, tickformat="~s")
    names = ticks(dict(zip(rows, labels, strict=True)))
    upright = axis("", (0.5 - len(labels), 0.5), showgrid=False, showline=False, **names)
    frame = layout(across, upright, l=16 + 7 * max(map(len, labels)), r=24, t=2, b=40) | {"bargap": 0.25}
    return Chart(title, f"{measure}. {'; '.join(facts)}.", traces, frame)


def timing_chart(
    title: str, across: str, places: Sequence[int], times: Mapping[str, Sequence[float]]
) -> Chart:
    """Draw the microseconds of each way of sorting, at each of `places` along the axis `across`."""
    styles = STYLES["pi"], STYLES["rules"], STYLES["penalty"]
    traces = [
        curve(places, each, style, name) for (name, each), style in zip(times.items(), styles, strict=True)
    ]
    ends = ", ".join(f"{number(each[-1])} by {name}" for name, each in times.items() if len(each))
    description = f"Microseconds against {across}. At the right end: {ends or 'not measured yet'}."
    frame = layout(axis(across, showgrid=False), axis("µs", rangemode="tozero"), l=56)
    return Chart(title, description, traces, frame)
