"""The layers that every (y, z) plane is drawn from.

The objective difference y goes across, and the violation difference z up. A verdict of −1 means that x₁ wins.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import numpy as np

from chtcore.figures import chart
from chtcore.figures.chart import Points, Trace, dots, lines, plain, polygons, rectangle, tagged, words
from chtcore.figures.numbers import signed
from chtcore.figures.palette import colour
from chtcore.method import Grid
from chtcore.method.regions import edges
from chtcore.support.arrays import Bools, Floats

HUES = {-1: "first", 0: "tie", 1: "second"}
# The share of an axis that a label needs on a phone: across, across with its symbol, and down.
ROOM_ACROSS, ROOM_FOR_SYMBOL, ROOM_DOWN = 0.058, 0.17, 0.04

Axis = tuple[str, dict[float, str]]  # a title, and the labels of the ticks


@dataclass(frozen=True)
class Plane:
    """y runs to ±`width`, and z to ±`height`. Beyond z = ±`v_max`, only one of a pair is feasible."""

    width: float
    height: float
    v_max: float = math.inf

    def layout(self, y: Axis, z: Axis, quadrant: bool = False, **margin: int) -> dict[str, Any]:
        """With `quadrant`, show only the upper left, where x₁ is cheaper but violates more."""
        share = 0.03 if quadrant else 1
        spans = (-self.width, share * self.width), (-share * self.height, self.height)
        across, up = (
            chart.axis(title, span, showgrid=False, mirror=True, **chart.ticks(labels))
            for (title, labels), span in zip((y, z), spans, strict=True)
        )
        return chart.layout(across, up, **margin)

    def axes(self) -> Trace:
        return lines([*self.verticals([0]), *self.horizontals([0])], colour("ink", 0.45))

    def verticals(self, places: Iterable[float]) -> list[Points]:
        """Return the paths at plus and minus each of these y."""
        return [[(y, -self.height), (y, self.height)] for each in places for y in _both_signs(each)]

    def horizontals(self, places: Iterable[float]) -> list[Points]:
        return [[(-self.width, z), (self.width, z)] for each in places for z in _both_signs(each)]

    def winners(self, slope: float) -> list[Trace]:
        """Fill the two sides of a line of this slope. Each band goes to its feasible solution."""
        (y, z), width, height = self._line_end(slope), self.width, self.height
        below = [(-width, z), (-y, z), (y, -z), (width, -z), (width, -height), (-width, -height)]
        return [fill(-1, [below]), fill(1, [[(-a, -b) for a, b in below]])]

    def line(self, slope: float, name: str = "L", is_guess: bool = False) -> list[Trace]:
        """Draw z = −slope·y as far as the bands, with its name beside it."""
        y, z = self._line_end(slope)
        hue, dash, along = ("differs", "dash", 0.62) if is_guess else ("ink", "solid", -0.9)
        line = lines([[(-y, z), (y, -z)]], colour(hue), 2.5, dash) | {"name": name}
        label = words([(along * y, -along * z, name)], colour(hue), 15, "top right", 6, outlined=True)
        return [tagged(line, "differs" if is_guess else "line pi"), label]

    def _line_end(self, slope: float) -> list[float]:
        """The end is rounded, to keep a run's frames small."""
        top = min(self.height, self.v_max)
        y = self.width if slope * self.width <= top else top / slope
        return [float(f"{each:.7g}") for each in (y, min(slope * self.width, top))]

    def band(self, side: int) -> Points:
        return rectangle(-self.width, self.width, side * self.v_max, side * self.height)

    def bands(self, names: Sequence[str], feasible: str = "feasible", tint: bool = False) -> list[Trace]:
        """Mark where only one of the two `names` is feasible. A `tint` suits bands that no winner fills."""
        first, second = (f"only {name} is {feasible}" for name in names)
        both = polygons([self.band(1), self.band(-1)], colour("feasible", 0.12 if tint else 0))
        return [
            tagged(both, "feasible"),
            lines(self.horizontals([self.v_max]), colour("feasible"), 1.5, "dash"),
            words([(self.width, self.height, second)], colour("ink"), 13, "bottom left", gap=6),
            words([(-self.width, -self.height, first)], colour("ink"), 13, "top right", gap=6),
        ]

    def y_cuts(self, grid: Grid) -> Trace:
        return tagged(lines(self.verticals(grid.y_cuts), colour("cost", 0.6), 1.2), "cuts y-cut")

    def z_cuts(self, grid: Grid) -> list[Trace]:
        """The last cut is the one that ξ sets, so the tolerance's term lights it too."""
        kinds = (grid.z_cuts[:-1], "cuts z-cut"), (grid.z_cuts[-1:], "cuts z-cut pi")
        return [tagged(lines(self.horizontals(at), colour("violation", 0.5), 1.2), tag) for at, tag in kinds]

    def y_ranks(self, grid: Grid, symbol: str = "χ") -> Trace:
        """Write each column's rank above the plane."""
        ends = edges(grid.y_cuts, self.width)
        has_room = len(_roomy(ends, ROOM_FOR_SYMBOL)) == len(ends) - 1
        prefix = f"{symbol} = " if symbol and has_room else ""
        labels = [(y, self.height, prefix + signed(grid.y_rank(y))) for y, _ in _roomy(ends, ROOM_ACROSS)]
        if not has_room:
            labels.append((-self.width, self.height, symbol))
        return tagged(words(labels, colour("cost"), 13.5, "top center", gap=8), "y-rank")

    def z_ranks(self, grid: Grid) -> Trace:
        """Write each row's rank on the plane's right."""
        labels = [(self.width, z, f"λ = {signed(grid.z_rank(z))}") for z, _ in self._rows(grid.z_cuts)]
        return tagged(words(labels, colour("violation"), 13.5, "middle right", gap=6), "z-rank")

    def cells(self, grid: Grid, names: Mapping[int, str]) -> list[Trace]:
        """Fill each cell by the sum of its ranks, more deeply for a larger sum. `names` are for the key."""
        shapes: dict[int, list[Points]] = defaultdict(list)
        sides = list(product(pairwise(edges(grid.y_cuts, self.width)), pairwise(self._row_ends(grid.z_cuts))))
        for phi, (column, row) in zip(grid.phi(*np.mean(sides, axis=2).T).tolist(), sides, strict=True):
            shapes[phi].append(rectangle(*column, *row))
        most, traces = max(shapes), []
        for phi in sorted(shapes):
            verdict = int(np.sign(phi))
            name = names[verdict] if abs(phi) in (0, (most + 1) // 2) else ""
            traces.append(fill(verdict, shapes[phi], name, 0.1 + 0.36 * abs(phi) / most))
        return traces

    def sums(self, grid: Grid, z_cuts: Sequence[float] = ()) -> Trace:
        """Write the sum of the ranks in each cell that has room. `z_cuts` replace the grid's as rows."""
        columns = _roomy(edges(grid.y_cuts, self.width), ROOM_ACROSS)
        rows, labels = self._rows(z_cuts or grid.z_cuts), []
        sums = grid.phi([y for y, _ in columns], np.reshape([z for z, _ in rows], (-1, 1))).ravel().tolist()
        limit = self.v_max + (self.height - self.v_max) / 4  # keeps clear of the bands' captions
        for phi, ((z, tall), (y, wide)) in zip(sums, product(rows, columns), strict=True):
            if phi == 0:  # L runs through a tied cell's middle, so step towards a corner that it misses
                y += math.copysign(0.2 * wide, z)
                z += math.copysign(0.2 * tall, z) if tall > 3 * ROOM_DOWN * self.height else 0
            labels.append((y, min(max(z, -limit), limit), signed(phi)))
        return tagged(words(labels, colour("ink", 0.8), 14), "phi")

    def _row_ends(self, cuts: Sequence[float]) -> list[float]:
        return edges([cut for cut in cuts if cut < self.height], self.height)

    def _rows(self, cuts: Sequence[float]) -> list[tuple[float, float]]:
        return _roomy(self._row_ends(cuts), ROOM_DOWN)


def fill(verdict: int, shapes: Iterable[Points], name: str = "", opacity: float = 0.22) -> Trace:
    """Fill shapes in their winner's colour, or hatch them for a tie."""
    if verdict == 0:
        return tagged(polygons(shapes, colour("tie", 0.07), name, hatch=colour("tie", 0.4)), "tie")
    return tagged(polygons(shapes, colour(f"{HUES[verdict]}_fill", opacity), name), HUES[verdict])


def disputed(shapes: Iterable[Points], name: str = "") -> Trace:
    """Hatch shapes that get more than one verdict."""
    return tagged(polygons(shapes, colour("differs", 0.2), name, hatch=colour("differs", 0.8)), "differs")


def duel_marks(
    places: Floats, first_wins: Bools, ringed: Bools | None = None, size: float = 10
) -> list[Trace]:
    """Mark duels by their winner, and ring some. `places` is y and z, and `customdata` counts them from 1."""
    kinds = [(first_wins, "first", "triangle-down", size), (~first_wins, "second", "triangle-up", size)]
    if ringed is not None:
        kinds.append((ringed, "differs", "circle-open", 1.9 * size))
    traces = []
    for chosen, hue, symbol, extent in kinds:
        y, z = (plain(each, 3) or [None] for each in places[:, chosen])  # Plotly's key omits an empty trace
        numbers = {"customdata": (np.flatnonzero(chosen) + 1).tolist()}
        traces.append(tagged(dots(y, z, colour(hue), symbol, extent), hue) | numbers)
    return traces


def rectangles(chosen: Bools) -> list[Points]:
    """Cover the chosen cells of a square lattice from −1 to 1. Equal rows share theirs."""
    starts = np.flatnonzero(np.r_[True, (chosen[1:] != chosen[:-1]).any(axis=1), True]).tolist()
    sides = np.linspace(-1, 1, len(chosen) + 1).round(3).tolist()
    found = []
    for bottom, top in pairwise(starts):
        ends = np.flatnonzero(np.diff(np.r_[False, chosen[bottom], False])).tolist()
        found += [
            rectangle(sides[left], sides[right], sides[bottom], sides[top])
            for left, right in zip(ends[::2], ends[1::2], strict=True)
        ]
    return found


def _both_signs(value: float) -> list[float]:
    return [value, -value] if value else [value]


def _roomy(ends: Sequence[float], room: float) -> list[tuple[float, float]]:
    """Return the middle and length of each interval that takes at least the share `room` of its axis."""
    return [((a + b) / 2, b - a) for a, b in pairwise(ends) if b - a >= room * (ends[-1] - ends[0])]
