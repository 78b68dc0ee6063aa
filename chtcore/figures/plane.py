"""Draw the paper's (y, z) plane, coloured by the criterion or by π."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isclose

from chtcore.figures.chart import Chart, Points, Trace, lines, tagged, words
from chtcore.figures.numbers import number, percent, signed, subscript
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import Axis, Plane, disputed, fill
from chtcore.method import Grid, GuessedScales
from chtcore.method.regions import Region, disagreement, regions

COLOURINGS = {
    "phi": "The rank sum φ",
    "verdict": "The criterion's verdict",
    "pi": "The sign of π₁ − π₂",
    "disagree": "Where π and the criterion disagree",
    "kinds": "The four kinds of pair",
    "conditions": "The cases of Eqs. 31–33",
    "blank": "The plane",
}
NAMES = {-1: "x₁ better", 0: "φ = 0", 1: "x₂ better"}
# The share of an axis that a tick needs in a saved figure. On a page, ticks are also fitted to its size.
TICK_ROOM_ACROSS, TICK_ROOM_DOWN = 0.095, 0.048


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
    grid = scales.grid
    found = regions(scales) if colouring in ("verdict", "pi", "disagree") else []
    plane = Plane(grid.f_range, visible_height(scales, zoom), grid.v_max)
    y_cuts, z_cuts = grid.y_cuts if layers.y_cuts else (), grid.z_cuts if layers.z_cuts else ()
    traces = [*_fills(plane, grid, found, colouring), plane.axes()]
    if layers.y_cuts:
        traces.append(plane.y_cuts(grid))
    if layers.z_cuts:
        traces += plane.z_cuts(grid)
    if layers.bands and plane.height > 1.5 * grid.v_max:
        traces += plane.bands(("x₁", "x₂"))
    if layers.line:
        traces += replace(plane, v_max=plane.height).line(grid.slope)  # with α > β, L enters the bands
        if (scales.f_range, scales.v_max) != (grid.f_range, grid.v_max):
            traces += plane.line(scales.slope, "L̂", is_guess=True)
    if layers.phi and colouring not in ("pi", "kinds"):
        has_cases = colouring == "conditions" and (grid.alpha, grid.beta) == (1, 2)  # Eqs. 31 to 33's grid
        traces.append(_cases(plane, grid) if has_cases else plane.sums(grid))
    description = (
        f"The plane of objective difference y against violation difference z, with {len(y_cuts)} cuts on y "
        f"and {len(z_cuts)} on z. Shown: {COLOURINGS[colouring]}. x₁ is better towards the lower left."
    )
    if layers.line:
        description += f" L has slope −{number(grid.slope)}."
    if colouring == "disagree":
        description += f" They disagree on {percent(disagreement(found))} of it."
    if not layers.symbols:
        across = "← x₁ is cheaper  ·  x₂ is cheaper →", _number_ticks(plane.width / 2)
        up = "← x₁ violates less  ·  more →", _number_ticks(plane.height / 2)
        return Chart("", description, traces, plane.layout(across, up, l=54))
    if layers.y_cuts:
        traces.append(plane.y_ranks(grid))
    if layers.z_cuts:
        traces.append(plane.z_ranks(grid))
    frame = plane.layout(_y_axis(grid, y_cuts), _z_axis(grid, z_cuts, plane.height), l=76, r=54, t=26, b=46)
    frame["xaxis"]["tickfont"], frame["yaxis"]["tickfont"] = {"size": 14}, {"size": 16}
    return Chart(COLOURINGS[colouring], description, traces, frame)


def visible_height(scales: GuessedScales, zoom: bool) -> float:
    """Return how far z is shown. Zoomed in, the last cut sits at three quarters of the way."""
    grid = scales.grid
    return min(2 * grid.v_max, 1.35 * (grid.z_cuts or (grid.v_max,))[-1]) if zoom else 2 * grid.v_max


def guides(y: float, z: float) -> Trace:
    """Draw lines from a pair to the two axes."""
    return tagged(lines([[(y, 0), (y, z), (0, z)]], colour("ink", 0.7), 1.3, "dot"), "pair")


def _fills(plane: Plane, grid: Grid, found: Sequence[Region], colouring: str) -> list[Trace]:
    if colouring == "kinds":
        return _kinds(plane)
    if colouring in ("phi", "conditions"):
        return plane.cells(grid, NAMES)
    shapes: dict[int, list[Points]] = defaultdict(list)
    for region in found:
        if colouring == "disagree" and region.verdict != region.pi_verdict:
            shapes[0].append(region.corners)
        else:
            shapes[region.pi_verdict if colouring == "pi" else region.verdict].append(region.corners)
    opacity = 0.09 if colouring == "disagree" else 0.22
    return [
        fill(verdict, each, NAMES[verdict], opacity) if verdict else disputed(each, "they disagree")
        for verdict, each in sorted(shapes.items())
    ]


def _kinds(plane: Plane) -> list[Trace]:
    middle = min(plane.v_max, plane.height) / 2
    neither = [(side * plane.width / 2, side * middle, "neither is feasible") for side in (1, -1)]
    both = [(-plane.width / 2, plane.height / 60, "both are feasible")]
    return [
        *(fill(side, [plane.band(side)]) for side in (-1, 1) if plane.height > plane.v_max),
        lines(plane.horizontals([0]), colour("feasible"), 4),
        words(both, colour("feasible"), 13, "top center"),
        words(neither, colour("ink")),
    ]


def _cases(plane: Plane, grid: Grid) -> Trace:
    labels = plane.sums(grid, (*grid.z_cuts, grid.v_max))
    return labels | {"text": [_condition(grid, y, z) for y, z in zip(labels["x"], labels["y"], strict=True)]}


def _condition(grid: Grid, y: float, z: float) -> str:
    """Return the numbered case of Eqs. 31 to 33 that holds in a cell, with Eq. 32 as the mirror of Eq. 31."""
    phi, z_rank = grid.phi(y, z), grid.z_rank(z)
    if phi == 0:
        return f"33 ({(2, 1, -1, -2).index(z_rank) + 1})"
    case = 1 if abs(z) > grid.v_max else {3: 2, 2: 3, 1: 4, -1: 5}[z_rank if phi > 0 else -z_rank]
    return f"{32 if phi > 0 else 31} ({case})"


def _y_axis(grid: Grid, cuts: Sequence[float]) -> Axis:
    names = {grid.f_range: "Δf"}
    for i, cut in reversed(list(enumerate(cuts, start=1))):
        names[cut] = "ηΔf" if isclose(cut, grid.eta * grid.f_range) and len(cuts) == 1 else f"q{subscript(i)}"
    return "objective difference  y = f₁ − f₂", _mirrored(names, 2 * grid.f_range * TICK_ROOM_ACROSS)


def _z_axis(grid: Grid, cuts: Sequence[float], height: float) -> Axis:
    names = {2 * grid.v_max: "2ϑ̄", grid.v_max: "ϑ̄"}
    tolerated = grid.xi * grid.v_max
    for j, cut in reversed(list(enumerate(cuts, start=1))):
        is_inner = len(cuts) == 2 and isclose(cut, grid.eta * tolerated)
        names[cut] = "ξϑ̄" if isclose(cut, tolerated) else "ηξϑ̄" if is_inner else f"q{subscript(j)}"
    shown = {z: name for z, name in names.items() if z <= height}
    return "violation difference  z = θ₁ − θ₂", _mirrored(shown, 2 * height * TICK_ROOM_DOWN)


def _mirrored(names: dict[float, str], gap: float) -> dict[float, str]:
    """Put labels on both sides of zero. One that is within `gap` of an earlier label is left out."""
    labels = {0.0: "0"}
    for position, name in names.items():
        if all(abs(position - taken) >= gap for taken in labels):
            labels |= {position: name, -position: "−" + name}
    return labels


def _number_ticks(at: float) -> dict[float, str]:
    return {each: signed(each) for each in (-at, 0, at)}
