"""Draw the plane of differences in euros and watts, with only the layers that the lesson has introduced."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Points,
    Trace,
    axis,
    dots,
    layout,
    lines,
    polygons,
    rectangle,
    tagged,
    ticks,
    words,
)
from chtcore.figures.numbers import signed
from chtcore.figures.palette import colour
from chtcore.method import Grid
from chtcore.method.regions import edges

STRIP = 0.24  # the height of the bands with one legal design, as a share of ϑ̄, when they are not to scale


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

    def height(self, z: float) -> float:
        """Return where z is drawn."""
        beyond = abs(z) - self.grid.v_max
        is_squeezed = self.layers.bands == "strips" and beyond > 0
        return (
            float(np.sign(z) * (self.grid.v_max + STRIP * beyond)) if is_squeezed else z * self.layers.has_z
        )

    def chart(self, guessed_slope: float | None = None) -> Chart:
        grid, layers = self.grid, self.layers
        width, top = grid.f_range, self.top
        traces = [*self._shading(), *self._ranks(), *self._bands()]
        cross: list[Points] = [[(0, -top), (0, top)], [(-width, 0), (width, 0)]]
        traces.append(lines(cross, colour("ink", 0.45)))
        if layers.edge:
            sides = [
                [(s * width, -top), (s * width, top)]
                if layers.edge == "y"
                else [(-width, s * top), (width, s * top)]
                for s in (1, -1)
            ]
            hue = "cost" if layers.edge == "y" else "violation"
            traces.append(tagged(lines(sides, colour(hue), 3) | {"cliponaxis": False}, "edge"))
        if layers.line:
            traces += self._line(
                grid.slope,
                "ink",
                "L" if "L" in layers.known else "",
                "solid",
                0.58 if layers.shading == "phi" else 0.97,
            )
        if guessed_slope is not None:
            traces += self._line(
                guessed_slope, "differs", "L̂" if "L̂" in layers.known else "π's line", "dash", 0.62
            )
        description = (
            "The pair as one dot. Left means that A is cheaper"
            + ", and down that A is less illegal" * layers.has_z
        )
        return Chart("The pair as one dot", f"{description}.", traces, self._layout())

    def marks(self, y: float, z: float) -> list[Trace]:
        """Draw the pair, with a bar along each axis for its two differences."""
        up, share = self.height(z), y / self.grid.f_range
        side = "left" if -0.7 < share < 0 or share > 0.7 else "right"
        position = f"middle {side}" if self.layers.has_z else "bottom center"
        if self.layers.line and self.layers.shading == "verdict" and abs(up) < self.grid.v_max:
            is_above = z + self.grid.slope * y > 0  # the label goes on the side away from the line
            position = (
                "top center"
                if is_above and up > 0
                else "bottom center"
                if not is_above and up < 0
                else position
            )
        return [
            tagged(lines([[(0, 0), (y, 0)]], colour("cost"), 4), "cost"),
            tagged(lines([[(y, 0), (y, up)]], colour("violation"), 4), "violation"),
            tagged(dots([y], [up], colour("ink"), size=17), "pair"),
            words(
                [(y, up, "A − B" if self.layers.known else "this pair")],
                colour("ink"),
                13,
                position,
                gap=19,
                outlined=True,
            ),
        ]

    def _shading(self) -> Iterator[Trace]:
        grid, shading = self.grid, self.layers.shading
        width, top, inner = grid.f_range, self.top, grid.v_max
        if not self.layers.has_z:
            yield words(
                [(-width / 2, top / 4, "A is cheaper"), (width / 2, top / 4, "B is cheaper")],
                colour("cost"),
                15,
            )
        for side, hue, name in ((-1, "first", "A"), (1, "second", "B")):
            if shading == "corners":
                yield tagged(
                    polygons([rectangle(0, side * width, 0, side * inner)], colour(f"{hue}_fill", 0.22)), hue
                )
                yield words(
                    [(side * width / 2, side * inner * 0.8, f"{name} is better in both")], colour(hue), 14
                )
                yield words([(-side * width / 2, side * inner * 0.8, "a trade-off")], colour("muted"), 14)
            elif shading == "verdict":
                rise = grid.slope * width
                shape = [(-width, rise), (width, -rise), (width, side * top), (-width, side * top)]
                yield tagged(polygons([shape], colour(f"{hue}_fill", 0.22)), hue)
                yield words([(side * width / 2, side * inner * 0.78, f"{name} wins")], colour(hue), 16)
        if shading == "phi":
            yield from self._cells()

    def _cells(self) -> Iterator[Trace]:
        grid, labels = self.grid, []
        shapes: dict[int, list[Points]] = {-1: [], 0: [], 1: []}
        for left, right in pairwise(edges(grid.y_cuts, grid.f_range)):
            for bottom, top in pairwise(edges(grid.z_cuts, self.top)):
                phi = grid.phi((left + right) / 2, (bottom + top) / 2)
                shapes[int(np.sign(phi))].append(rectangle(left, right, bottom, top))
                middle = (max(bottom, -grid.v_max) + min(top, grid.v_max)) / 2
                if top - bottom > 0.16 * grid.v_max:  # at the outer side, which L and most dots leave free
                    across = left + (right - left) * (0.8 if right > 0 else 0.2)
                    up = middle - (phi == 0) * np.sign(middle) * (top - bottom) / 5
                    labels.append((across, up, signed(phi)))
        yield tagged(polygons(shapes[-1], colour("first_fill", 0.22), "A wins"), "first")
        yield tagged(polygons(shapes[1], colour("second_fill", 0.22), "B wins"), "second")
        yield tagged(
            polygons(shapes[0], colour("tie", 0.07), "ranks cancel", hatch=colour("tie", 0.35)), "tie"
        )
        yield tagged(words(labels, colour("ink", 0.8), 14), "phi")

    def _bands(self) -> Iterator[Trace]:
        if not self.layers.bands:
            return
        width, inner, top = self.grid.f_range, self.grid.v_max, self.top
        strips = [rectangle(-width, width, side * inner, side * top) for side in (1, -1)]
        yield tagged(
            polygons(strips, colour("feasible", 0 if self.layers.shading in ("phi", "verdict") else 0.12)),
            "feasible",
        )
        yield lines([[(-width, z), (width, z)] for z in (inner, -inner)], colour("feasible"), 1.5, "dash")
        middle = (inner + top) / 2
        captions = [
            (side * width / 2, side * middle, f"only {name} is legal") for side, name in ((1, "B"), (-1, "A"))
        ]
        yield words(
            [
                (a, b + np.sign(b) * inner * 0.3 * (self.layers.bands == "true"), text)
                for a, b, text in captions
            ],
            colour("ink"),
            12.5,
            outlined=True,
        )

    def _ranks(self) -> Iterator[Trace]:
        grid, layers, width, top = self.grid, self.layers, self.grid.f_range, self.top
        if layers.y_ranks:
            ends = edges(grid.y_cuts, width)
            yield tagged(
                lines([[(y, -top), (y, top)] for y in ends[1:-1] if y], colour("cost", 0.8), 1.5), "y-cut"
            )
            middles = [(a + b) / 2 for a, b in pairwise(ends) if b - a > width / 8]
            prefix = "χ = " if "χ" in layers.known and min(np.diff(ends)) > width / 3 else ""
            yield tagged(
                words(
                    [(y, top, prefix + signed(grid.y_rank(y))) for y in middles],
                    colour("cost"),
                    14,
                    "top center",
                    gap=8,
                ),
                "y-rank",
            )
        if layers.z_ranks:
            ends = edges(grid.z_cuts, top)
            for cut, name in zip(grid.z_cuts, ("z-cut", "z-cut pi"), strict=True):
                yield tagged(
                    lines([[(-width, z), (width, z)] for z in (cut, -cut)], colour("violation", 0.7), 1.5),
                    name,
                )
            middles = [(a + b) / 2 for a, b in pairwise(ends) if b - a > top / 13]
            yield tagged(
                words(
                    [(width, z, f"λ = {signed(grid.z_rank(z))}") for z in middles],
                    colour("violation"),
                    13.5,
                    "middle right",
                    gap=6,
                ),
                "z-rank",
            )

    def _line(self, slope: float, hue: str, name: str, dash: str, along: float) -> list[Trace]:
        y = min(self.grid.f_range, self.grid.v_max / slope)
        line = lines([[(-y, slope * y), (y, -slope * y)]], colour(hue), 2.5, dash)
        label = words(
            [(along * y, -along * slope * y, name)],
            colour(hue),
            16,
            "top right" if along < 0.9 else "bottom left",
            gap=8,
            outlined=True,
        )
        return [tagged(line, "line pi" if hue == "ink" else hue), label]

    def _layout(self) -> dict[str, object]:
        grid, layers = self.grid, self.layers
        y_name, z_name = (f" {symbol}" if symbol in layers.known else "" for symbol in "yz")
        y_ticks = {y: signed(y) for y in edges([grid.f_range / 2], grid.f_range)}
        marked = [*grid.z_cuts, grid.v_max] if layers.z_ranks else [grid.v_max / 2, grid.v_max]
        shown = [
            z
            for z, above in zip(marked, [*marked[1:], np.inf], strict=True)
            if min(z, above - z) > self.top / 11
        ]
        shown = [grid.v_max, 2 * grid.v_max] if layers.bands == "true" else shown
        z_ticks = {z: signed(round(z)) for z in edges(shown, 0)} if layers.has_z else {}
        frame = {"showgrid": False, "mirror": True}
        kind = "shifted violation" if layers.bands and "θ" in layers.known else "violation"
        titles = f"cost difference{y_name}, A − B (€)", f"{kind} difference{z_name}, A − B (W)"
        if not layers.known:
            titles = "how much dearer A is than B (€)", "how much more illegal A is (W)"
        across = axis(titles[0], (-grid.f_range, grid.f_range), **frame, **ticks(y_ticks))
        upright = axis(titles[1] * layers.has_z, (-self.top, self.top), **frame, **ticks(z_ticks))
        return layout(across, upright, l=70, r=54 if layers.z_ranks else 22, t=24 if layers.y_ranks else 8)
