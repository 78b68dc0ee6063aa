"""Draw the (y, z) plane, with its regions, cuts, ranks and lines."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from chtcore.figures import plane_axes
from chtcore.figures.chart import Chart, Points, Trace, layout, lines, polygons, rectangle, tagged, words
from chtcore.figures.numbers import number, percent, signed
from chtcore.figures.palette import colour
from chtcore.method import Grid, GuessedScales
from chtcore.method.regions import Region, disagreement, edges, regions

COLOURINGS = {
    "phi": "The rank sum φ",
    "verdict": "The criterion's verdict",
    "pi": "The sign of π₁ − π₂",
    "disagree": "Where π and the criterion disagree",
    "kinds": "The four kinds of pair",
    "conditions": "The cases of Eqs. 31–33",
    "blank": "The plane",
}
WINNERS = {-1: ("first_fill", "x₁ better"), 1: ("second_fill", "x₂ better")}


@dataclass(frozen=True)
class Layers:
    """Layers are drawn over the colours. The lesson adds them one at a time."""

    y_cuts: bool = True
    z_cuts: bool = True
    phi: bool = True
    line: bool = True
    bands: bool = True
    symbols: bool = True  # without them the axes have words and numbers


ALL_LAYERS = Layers()


def plane_chart(
    scales: GuessedScales, colouring: str = "verdict", zoom: bool = False, layers: Layers = ALL_LAYERS
) -> Chart:
    grid, found = scales.grid, regions(scales)
    width, height = grid.f_range, visible_height(scales, zoom)
    y_cuts, z_cuts = grid.y_cuts if layers.y_cuts else (), grid.z_cuts if layers.z_cuts else ()
    traces = list(_fills(grid, found, colouring))
    cuts = [[(y, -height), (y, height)] for y in edges(y_cuts, width)]
    cuts += [[(-width, z), (width, z)] for z in edges(z_cuts, height)]
    traces.append(tagged(lines(cuts, colour("ink", 0.22)), "cuts"))
    traces.append(lines([[(0, -height), (0, height)], [(-width, 0), (width, 0)]], colour("ink", 0.5)))
    if layers.bands and height > 1.5 * grid.v_max:
        traces += _bands(grid, height)
    if colouring == "kinds":
        traces += _kinds(grid, height)
    if layers.line:
        traces += _lines(scales, height)
    if layers.phi and colouring not in ("pi", "kinds"):
        traces.append(words(_cell_labels(grid, height, colouring == "conditions"), colour("ink", 0.8), 14))
    description = (
        f"The plane of objective difference y against violation difference z, with {len(y_cuts)} cuts on y "
        f"and {len(z_cuts)} on z. Shown: {COLOURINGS[colouring]}. x₁ is better towards the lower left."
    )
    if layers.line:
        description += f" L has slope −{number(grid.slope)}."
    if colouring == "disagree":
        description += f" They disagree on {percent(disagreement(found))} of it."
    if not layers.symbols:
        return Chart("", description, traces, layout(*plane_axes.plain_axes(grid, height), l=54))
    traces += plane_axes.rank_labels(grid, height, layers.y_cuts, layers.z_cuts)
    axes = plane_axes.y_axis(grid, y_cuts), plane_axes.z_axis(grid, z_cuts, height)
    return Chart(COLOURINGS[colouring], description, traces, layout(*axes, l=76, r=52, t=26, b=46))


def visible_height(scales: GuessedScales, zoom: bool) -> float:
    """Return how far z is shown. Zoomed in, the last cut sits at three quarters of the way."""
    grid = scales.grid
    return min(2 * grid.v_max, 1.35 * (grid.z_cuts or (grid.v_max,))[-1]) if zoom else 2 * grid.v_max


def guides(y: float, z: float) -> Trace:
    """Draw lines from a pair to the two axes."""
    return tagged(lines([[(y, 0), (y, z), (0, z)]], colour("ink", 0.7), 1.3, "dot"), "pair")


def _fills(grid: Grid, found: Sequence[Region], colouring: str) -> Iterator[Trace]:
    if colouring == "blank":
        return
    if colouring == "kinds":
        for side in (-1, 1):
            strip = rectangle(-grid.f_range, grid.f_range, side * grid.v_max, side * 2 * grid.v_max)
            yield polygons([strip], colour(WINNERS[side][0], 0.22))
        return
    groups: dict[int, list[Points]] = defaultdict(list)
    for region in found:
        value = {"verdict": region.verdict, "pi": region.pi_verdict}.get(colouring, region.phi)
        if colouring == "disagree":
            value = region.verdict if region.verdict == region.pi_verdict else 0
        groups[value].append(region.corners)
    for value, shapes in sorted(groups.items()):
        if value == 0 and colouring == "disagree":
            hatched = polygons(shapes, colour("differs", 0.3), "they disagree", hatch=colour("differs"))
            yield tagged(hatched, "differs")
        elif value == 0:
            yield tagged(polygons(shapes, colour("tie", 0.07), "φ = 0", hatch=colour("tie", 0.4)), "tie")
        else:
            hue, name = WINNERS[1 if value > 0 else -1]
            by_size = 0.1 + 0.42 * abs(value) / max(groups)
            opacity = {"verdict": 0.24, "pi": 0.24, "disagree": 0.09}.get(colouring, by_size)
            yield polygons(shapes, colour(hue, opacity), name if abs(value) == (max(groups) + 1) // 2 else "")


def _bands(grid: Grid, height: float) -> list[Trace]:
    width, edge = grid.f_range, grid.v_max
    return [
        lines([[(-width, z), (width, z)] for z in (edge, -edge)], colour("feasible"), 1.5, "dash"),
        words([(width, height, "only x₂ is feasible")], colour("ink"), 13, "bottom left", gap=8),
        words([(-width, -height, "only x₁ is feasible")], colour("ink"), 13, "top right", gap=8),
    ]


def _kinds(grid: Grid, height: float) -> list[Trace]:
    width = grid.f_range
    middle = min(grid.v_max, height) / 2
    neither = [(side * width / 2, side * middle, "neither is feasible") for side in (1, -1)]
    return [
        lines([[(-width, 0), (width, 0)]], colour("feasible"), 4),
        words([(-width / 2, height / 60, "both are feasible")], colour("feasible"), 13, "top center"),
        words(neither, colour("ink")),
    ]


def _lines(scales: GuessedScales, height: float) -> list[Trace]:
    grid = scales.grid

    def ends(slope: float, limit: float) -> Points:
        y = min(grid.f_range, limit / slope)
        return [(-y, slope * y), (y, -slope * y)]

    traces = [tagged(lines([ends(grid.slope, height)], colour("ink"), 2.5, name="L"), "line")]
    if (scales.f_range, scales.v_max) != (grid.f_range, grid.v_max):
        guessed = ends(scales.slope, min(height, grid.v_max))
        traces.append(tagged(lines([guessed], colour("differs"), 2.5, "dash", name="L̂"), "differs"))
    return traces


def _cell_labels(grid: Grid, height: float, conditions: bool) -> Iterator[tuple[float, float, str]]:
    by_case = conditions and (grid.alpha, grid.beta) == (1, 2)  # the equations cover no other grid
    z_cuts = [cut for cut in ((*grid.z_cuts, grid.v_max) if by_case else grid.z_cuts) if cut < height]
    columns = plane_axes.roomy(edges(grid.y_cuts, grid.f_range), plane_axes.ROOM_ACROSS)
    rows = plane_axes.roomy(edges(z_cuts, height), plane_axes.ROOM_DOWN)
    sums = grid.phi([y for y, _ in columns], np.reshape([z for z, _ in rows], (-1, 1))).tolist()
    for (z, tall), row in zip(rows, sums, strict=True):
        for (y, wide), phi in zip(columns, row, strict=True):
            # L runs through the middle of a tied cell, so its label steps towards a corner that L misses.
            aside = math.copysign(0.2, z) * (phi == 0)
            rise = aside * tall * (tall > 3 * plane_axes.ROOM_DOWN * height)
            yield y + aside * wide, z + rise, _condition(grid, y, z) if by_case else signed(phi)


def _condition(grid: Grid, y: float, z: float) -> str:
    """Return the numbered case of Eqs. 31 to 33 that holds in a cell, with Eq. 32 as the mirror of Eq. 31."""
    phi, z_rank = grid.phi(y, z), grid.z_rank(z)
    if phi == 0:
        return f"33 ({(2, 1, -1, -2).index(z_rank) + 1})"
    case = 1 if abs(z) > grid.v_max else {3: 2, 2: 3, 1: 4, -1: 5}[z_rank if phi > 0 else -z_rank]
    return f"{32 if phi > 0 else 31} ({case})"
