"""The plane's axes: the cuts by their symbols on two sides, and the ranks on the other two."""

from collections.abc import Sequence
from itertools import pairwise
from math import isclose
from typing import Any

from chtcore.figures.chart import Trace, axis, ticks, words
from chtcore.figures.numbers import signed, subscript
from chtcore.figures.palette import colour
from chtcore.method import Grid
from chtcore.method.regions import edges

# The share of an axis that a label needs, on a phone.
ROOM_ACROSS = 0.058
ROOM_FOR_NAME = 0.17  # across, with its rank's name
ROOM_DOWN = 0.04
# The share that a tick with a bar needs in a saved figure. On a page, ticks are also fitted to its size.
TICK_ROOM_DOWN = 0.048


def y_axis(grid: Grid, cuts: Sequence[float]) -> dict[str, Any]:
    names = {grid.f_range: "Δf"}
    for i, cut in reversed(list(enumerate(cuts, start=1))):
        names[cut] = "ηΔf" if isclose(cut, grid.eta * grid.f_range) and len(cuts) == 1 else f"q{subscript(i)}"
    labels = _mirrored(names, 2 * grid.f_range * 0.095)
    span = (-grid.f_range, grid.f_range)
    frame = {"showgrid": False, "mirror": True, "tickfont": {"size": 14}}
    return axis("objective difference  y = f₁ − f₂", span, **frame, **ticks(labels))


def z_axis(grid: Grid, cuts: Sequence[float], height: float) -> dict[str, Any]:
    names = {2 * grid.v_max: "2ϑ̄", grid.v_max: "ϑ̄"}
    tolerated = grid.xi * grid.v_max
    for j, cut in reversed(list(enumerate(cuts, start=1))):
        is_inner = len(cuts) == 2 and isclose(cut, grid.eta * tolerated)
        names[cut] = "ξϑ̄" if isclose(cut, tolerated) else "ηξϑ̄" if is_inner else f"q{subscript(j)}"
    labels = _mirrored({z: name for z, name in names.items() if z <= height}, 2 * height * TICK_ROOM_DOWN)
    span = (-height, height)
    frame = {"showgrid": False, "mirror": True, "tickfont": {"size": 16}}
    return axis("violation difference  z = θ₁ − θ₂", span, **frame, **ticks(labels))


def plain_axes(grid: Grid, height: float) -> list[dict[str, Any]]:
    titles = "← x₁ is cheaper  ·  x₂ is cheaper →", "← x₁ violates less  ·  more →"
    return [
        axis(
            title,
            (-end, end),
            showgrid=False,
            mirror=True,
            **ticks({at: signed(at) for at in (-mark, 0, mark)}),
        )
        for title, end, mark in zip(
            titles, (grid.f_range, height), (grid.f_range / 2, height / 2), strict=True
        )
    ]


def rank_labels(grid: Grid, height: float, on_y: bool, on_z: bool) -> list[Trace]:
    traces = []
    if on_y:
        columns = edges(grid.y_cuts, grid.f_range)
        middles = [y for y, _ in roomy(columns, ROOM_ACROSS)]
        prefix = "χ = " if len(roomy(columns, ROOM_FOR_NAME)) == len(columns) - 1 else ""
        ranks = zip(middles, grid.y_rank(middles), strict=True)
        labels = [(y, height, prefix + signed(chi)) for y, chi in ranks]
        if not prefix:
            traces.append(words([(-grid.f_range, height, "χ")], colour("muted"), 13, "top right", gap=8))
        traces.append(words(labels, colour("muted"), 13, "top center", gap=8))
    if on_z:
        ends = edges([cut for cut in grid.z_cuts if cut < height], height)
        middles = [z for z, _ in roomy(ends, ROOM_DOWN)]
        ranks = zip(middles, grid.z_rank(middles), strict=True)
        labels = [(grid.f_range, z, f"λ = {signed(lam)}") for z, lam in ranks]
        traces.append(words(labels, colour("muted"), 13, "middle right", gap=6))
    return traces


def roomy(ends: Sequence[float], room: float) -> list[tuple[float, float]]:
    """Return the middle and length of each interval that takes at least the share `room` of its axis."""
    return [((a + b) / 2, b - a) for a, b in pairwise(ends) if b - a >= room * (ends[-1] - ends[0])]


def _mirrored(names: dict[float, str], gap: float) -> dict[float, str]:
    """Put labels on both sides of zero. One that is within `gap` of an earlier label is left out."""
    labels = {0.0: "0"}
    for position, name in names.items():
        if all(abs(position - taken) >= gap for taken in labels):
            labels |= {position: name, -position: "−" + name}
    return labels
