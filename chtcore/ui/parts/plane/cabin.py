"""Draw the plane of differences in euros and watts, with only the layers that the lesson has introduced."""

from dataclasses import dataclass
from itertools import pairwise
from math import copysign, inf

from chtcore.figures.chart import Chart, Trace, dots, lines, rectangle, tagged, words
from chtcore.figures.numbers import signed
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import Axis, Plane, fill
from chtcore.method import Grid
from chtcore.method.regions import edges

STRIP = 0.3  # the height of the bands with one legal design, as a share of ϑ̄, when they are not to scale


@dataclass(frozen=True)
class CabinLayers:
    """Say what the plane shows. Only the symbols in `known` may appear in labels.

    `bands` is "" before θ is known, "true" for bands to scale, or "strips". `shading` is "", "corners", "phi"
    or "verdict".
    """

    has_z: bool = True
    bands: str = "strips"
    y_ranks: bool = False
    z_ranks: bool = False
    shading: str = ""
    line: bool = False
    edge: str = ""  # "y" or "z", to mark the end of that axis
    known: str = ""


@dataclass(frozen=True)
class CabinPlane:
    grid: Grid
    layers: CabinLayers

    @property
    def top(self) -> float:
        return self.grid.v_max * {"": 1, "true": 2, "strips": 1 + STRIP}[self.layers.bands]

    def chart(self, guessed_slope: float | None = None) -> Chart:
        grid, layers = self.grid, self.layers
        plane = Plane(grid.f_range, self.top, grid.v_max)
        traces = [*self._shading(plane), plane.axes()]
        if layers.y_ranks:
            traces += [plane.y_cuts(grid), plane.y_ranks(grid, self._known("χ"))]
        if layers.z_ranks:
            traces += [*plane.z_cuts(grid), plane.z_ranks(grid)]
        if layers.bands:
            traces += plane.bands(("A", "B"), "legal", tint=layers.shading not in ("phi", "verdict"))
        if layers.edge:
            sides = plane.verticals([plane.width]) if layers.edge == "y" else plane.horizontals([self.top])
            hue = "cost" if layers.edge == "y" else "violation"
            traces.append(tagged(lines(sides, colour(hue), 3) | {"cliponaxis": False}, "edge"))
        if layers.line:
            traces += plane.line(grid.slope, self._known("L"))
        if guessed_slope is not None:
            traces += plane.line(guessed_slope, self._known("L̂") or "π's line", is_guess=True)
        down = ", and down that A is less illegal" if layers.has_z else ""
        description = f"The pair as one dot. Left means that A is cheaper{down}."
        margin = {"l": 70, "r": 54 if layers.z_ranks else 22, "t": 24 if layers.y_ranks else 8}
        frame = plane.layout(self._y_axis(), self._z_axis(), quadrant=False, **margin)
        return Chart("The pair as one dot", description, traces, frame)

    def marks(self, y: float, z: float) -> list[Trace]:
        """Draw the pair, with a bar along each axis for its two differences."""
        grid, layers = self.grid, self.layers
        up, beyond, share = z if layers.has_z else 0, abs(z) - grid.v_max, y / grid.f_range
        if layers.bands == "strips" and beyond > 0:
            up = copysign(grid.v_max + STRIP * beyond, z)
        position = "middle left" if -0.7 < share < 0 or share > 0.7 else "middle right"
        if not layers.has_z:
            position = "bottom center"
        elif layers.line and layers.shading == "verdict" and beyond < 0 and z * (z + grid.slope * y) > 0:
            position = "top center" if z > 0 else "bottom center"  # away from both L and the bars
        name = "A − B" if layers.known else "this pair"
        return [
            tagged(lines([[(0, 0), (y, 0)]], colour("cost"), 4), "cost"),
            tagged(lines([[(y, 0), (y, up)]], colour("violation"), 4), "violation"),
            tagged(dots([y], [up], colour("ink"), size=17), "pair"),
            words([(y, up, name)], colour("ink"), 13, position, gap=19, outlined=True),
        ]

    def _known(self, symbol: str) -> str:
        return symbol if symbol in self.layers.known else ""

    def _shading(self, plane: Plane) -> list[Trace]:
        grid, shading, y, z = self.grid, self.layers.shading, plane.width / 2, 0.8 * plane.v_max
        if not self.layers.has_z:
            return [words([(-y, z / 3, "A is cheaper"), (y, z / 3, "B is cheaper")], colour("cost"), 15)]
        if shading == "phi":
            return [*plane.cells(grid, {-1: "A wins", 0: "ranks cancel", 1: "B wins"}), plane.sums(grid)]
        if not shading:
            return []
        if shading == "verdict":
            traces, outcome = plane.winners(grid.slope), "wins"
        else:
            traces = [fill(side, [rectangle(0, side * plane.width, 0, side * self.top)]) for side in (-1, 1)]
            traces.append(words([(-y, z, "a trade-off"), (y, -z, "a trade-off")], colour("muted"), 14))
            outcome = "is better in both"
        first = words([(-y, -z, f"A {outcome}")], colour("first"), 14)
        return [*traces, first, words([(y, z, f"B {outcome}")], colour("second"), 14)]

    def _y_axis(self) -> Axis:
        title = "cost difference y, A − B (€)" if self._known("y") else "how much dearer A is than B (€)"
        return title, {y: signed(y) for y in edges([self.grid.f_range / 2], self.grid.f_range)}

    def _z_axis(self) -> Axis:
        grid, layers = self.grid, self.layers
        if not layers.has_z:
            return "", {}
        marked = [*grid.z_cuts, grid.v_max] if layers.z_ranks else [grid.v_max / 2, grid.v_max]
        if layers.bands == "true":
            marked = [grid.v_max, 2 * grid.v_max]
        shown = [z for z, above in pairwise([*marked, inf]) if min(z, above - z) > self.top / 11]
        kind = "shifted violation" if self._known("θ") else "violation"
        title = f"{kind} difference z, A − B (W)" if self._known("z") else "how much more illegal A is (W)"
        return title, {z: signed(round(z)) for z in edges(shown, 0)}
