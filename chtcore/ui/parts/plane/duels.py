"""Draw a generation's duels on the (y, z) plane, over the colouring that their technique gives it.

Whatever its scale, the plane is drawn from −1 to 1. Pairs with one feasible solution lie beyond, in bands.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product
from math import ceil, isfinite, log10
from typing import NamedTuple

import numpy as np

from chtcore.figures import plane_layers
from chtcore.figures.chart import Chart, Points, Trace, dot, lines, polygons, rectangle, tagged, words
from chtcore.figures.numbers import signed
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import Plane, fill, rectangles
from chtcore.handlers import FeasibilityRules, Handler, Pi, RankCriterion, RankSum
from chtcore.handlers.live_grid import are_both_infeasible, differences
from chtcore.handlers.registry import technique_of
from chtcore.handlers.technique import Duel
from chtcore.method.regions import split_by_line
from chtcore.support.arrays import Bools, Floats

WINDOW, PLANE, IN_BAND = Plane(1, 1), Plane(1.04, 1.3, 1), 1.15
SAMPLED = 24  # cells along each axis, where a technique is asked for its colouring
GATHERED = 0.12  # duels within this share of the whole plane are magnified
INSET_CENTRE, INSET_HALF = 0.6, 0.36


class DuelTable(NamedTuple):
    """Row 0 of `f` and `violation` has each duel's x₁, which in a run is the trial."""

    f: Floats
    violation: Floats
    first_wins: Bools

    def duel(self, index: int) -> Duel:
        (f1, f2), (violation1, violation2) = self.f[:, index].tolist(), self.violation[:, index].tolist()
        return Duel(f1, violation1, f2, violation2)

    @property
    def overruled(self) -> Bools:
        """Which duels the feasibility rules would have decided the other way."""
        verdicts = FeasibilityRules().compare(self.f[0], self.violation[0], self.f[1], self.violation[1])
        return np.asarray((verdicts <= 0) != self.first_wins)


class GridCell(NamedTuple):
    """`verdict` is 0 where the line decides. `sides` are left, right, bottom and top, as drawn."""

    chi: int
    lam: int
    verdict: int
    sides: tuple[float, float, float, float]


def duels_chart(
    title: str = "", maximize: bool = False, rings: bool = False, names: tuple[str, str] = ("trial", "parent")
) -> Chart:
    """`names` are those of x₁ and x₂."""
    empty = plane_layers.duel_marks(np.empty((2, 0)), np.empty(0, bool), np.empty(0, bool) if rings else None)
    labels = [*(f"{name} wins" for name in names), "feasibility rules would differ"]
    key = [trace | {"name": name, "showlegend": True} for trace, name in zip(empty, labels, strict=False)]
    across = (
        f"← {names[0]} is {'higher' if maximize else 'cheaper'}  ·  {'lower' if maximize else 'dearer'} →"
    )
    frame = PLANE.layout((across, {0: "0"}), (f"← {names[0]} violates less  ·  more →", {0: "0"}), l=60, r=4)
    description = f"Each duel of a generation as a point on the plane. The {names[0]} wins in the blue part."
    return Chart(
        title,
        description,
        [*PLANE.bands(names, "feasible" if "trial" in names else "legal"), PLANE.axes(), *key],
        frame,
    )


@dataclass(frozen=True, eq=False)
class LivePlane:
    """`handler` is the technique as it stood in these duels.

    The plane is magnified to fit them, unless it `is_whole`. Then its edges are the technique's own scales,
    if it has any, and duels that have gathered are magnified in a corner. Cuts that follow the duels stand
    still, since each axis is stretched to put them at their shares.
    """

    handler: Handler
    duels: DuelTable
    is_whole: bool = False
    window: tuple[float, float] | None = None  # the y and z at the edges, if they are not to be chosen

    @cached_property
    def _differences(self) -> Floats:
        return np.array(differences(self.duels.f, self.duels.violation))

    @cached_property
    def _sizes(self) -> Floats:
        """The sizes of y and z that hold most of the duels between infeasible points, or else of all."""
        found, is_outside = [], are_both_infeasible(self.duels.violation)
        for each in np.abs(self._differences[:, is_outside] if is_outside.sum() > 2 else self._differences):
            sizes = np.sort(each[(each > 0) & (each < 1e150)])
            found.append(max(1.2 * sizes[int(0.85 * len(sizes))], 1e-150) if len(sizes) else 1.0)
        return np.array(found)

    @property
    def follows_duels(self) -> bool:
        handler = self.handler
        return isinstance(handler, RankSum) or (
            isinstance(handler, RankCriterion) and handler.cuts == "duels"
        )

    @cached_property
    def spans(self) -> Floats:
        """The y and z at the plane's edges."""
        if self.window:
            return np.array(self.window)
        if self.is_whole and type(self.handler) in (Pi, RankCriterion) and not self.follows_duels:
            return np.asarray(self.handler._scales)  # type: ignore[attr-defined]
        return np.array([_round_up(each) for each in self._sizes])

    @cached_property
    def cuts(self) -> tuple[list[float], list[float]]:
        """Where the cuts on y and on z are drawn."""
        handler = self.handler
        if not isinstance(handler, RankCriterion):
            return [], []
        if self.follows_duels:
            return handler._y_shares.tolist(), handler._z_shares.tolist()
        return (handler.cells.y_cuts / self.spans[0]).tolist(), (
            handler.cells.z_cuts / self.spans[1]
        ).tolist()

    @cached_property
    def slope(self) -> float:
        """The slope at which the technique's line is drawn, or NaN if it has none."""
        if isinstance(self.handler, RankSum):
            return float(self.handler.weight)
        if self.follows_duels:
            return 0.0
        with np.errstate(all="ignore"):
            return float(technique_of(self.handler).slope(self.handler) * self.spans[0] / self.spans[1])

    @cached_property
    def cells(self) -> list[GridCell]:
        """The grid's cells that are in view."""
        if not isinstance(self.handler, RankCriterion):
            return []
        columns, rows = (_intervals([cut for cut in each if cut < 1]) for each in self.cuts)
        both = list(product(columns, rows))
        verdicts = self.handler.cells.cell_verdict(*np.array([(a[0], b[0]) for a, b in both]).T)
        return [
            GridCell(chi, lam, int(verdict), (*column, *row))
            for ((chi, column), (lam, row)), verdict in zip(both, verdicts, strict=True)
        ]

    @cached_property
    def places(self) -> Floats:
        """Where each duel is drawn. One that lies outside is moved to the edge, towards the origin."""
        handler, (y, z) = self.handler, self._differences
        with np.errstate(all="ignore"):
            if isinstance(handler, RankSum):
                count = np.isfinite(handler.cells.y_cuts).sum() + 1
                places = np.array(handler.cells.ranks(y, z)) / (count + 1)
            elif isinstance(handler, RankCriterion) and self.follows_duels:
                cuts = handler.cells.y_cuts, handler.cells.z_cuts
                places = np.array(list(map(_stretched, (y, z), cuts, self.cuts, self.spans)))
            else:
                places = self._differences / self.spans[:, None]
            sides = np.sign(self.duels.violation[0]) - np.sign(self.duels.violation[1])
            # The cosine keeps a band's points from hiding each other.
            places[1] = np.where(sides == 0, places[1], 0)
            excess = np.maximum(np.abs(places).max(axis=0) / 0.98, 1)
            if self.cells and not self.follows_duels:  # at the edge, it could seem to lie in another cell
                excess[(excess > 1.02) & (sides == 0)] = np.nan
            places /= excess
            places[1] += sides * (IN_BAND + 0.05 * np.cos(2.4 * np.arange(len(y))))
        return np.where(np.isfinite(self.duels.violation).all(axis=0), places, np.nan)

    def marks(self, rings: bool = False, line_name: str | None = "L") -> list[Trace]:
        ringed = self.duels.overruled if rings else None
        duels = plane_layers.duel_marks(self.places, self.duels.first_wins, ringed, 9)
        inset = self._inset(line_name and "")
        return [*self.ground(line_name), self._sums(bool(inset)), *self._ticks(), *duels, *inset]

    def ground(self, line_name: str | None = "L") -> list[Trace]:
        """Colour the plane by its winner, and draw the cuts. The line is left out if its name is None."""
        if not self.cells and not isfinite(self.slope):
            return self._sampled()
        shapes: dict[int, list[Points]] = {-1: [], 1: []}
        for cell in self.cells or [GridCell(0, 0, 0, (-1, 1, -1, 1))]:
            corners = rectangle(*cell.sides)
            parts = [(cell.verdict, corners)] if cell.verdict else split_by_line(list(corners), self.slope, 0)
            for verdict, part in parts:
                shapes[verdict].append([(round(y, 4), round(z, 4)) for y, z in part])
        y_cuts, z_cuts = ([round(cut, 4) for cut in each if cut < 1] for each in self.cuts)
        traces = [
            *(fill(verdict, each) for verdict, each in shapes.items()),
            tagged(lines(WINDOW.verticals(y_cuts), colour("cost", 0.7), 1.4), "cuts y-cut"),
            tagged(lines(WINDOW.horizontals(z_cuts), colour("violation", 0.6), 1.4), "cuts z-cut"),
        ]
        if line_name is None or (self.follows_duels and not self.slope):
            return traces
        return traces + WINDOW.line(self.slope, "" if self.follows_duels else line_name)

    def _sampled(self) -> list[Trace]:
        """Ask the technique about pairs whose better point is a typical parent, and mirror the answers."""
        is_outside = np.flatnonzero((self.duels.violation[1] > 0) & (self.duels.violation[1] < np.inf))
        if self.handler.is_random or not len(is_outside):
            return []
        typical = is_outside[self.duels.violation[1, is_outside].argsort()[len(is_outside) // 2]]
        f, violation = self.duels.duel(typical)[2:]
        middles = (np.arange(SAMPLED) + 0.5) / SAMPLED * 2 - 1
        y, z = np.meshgrid(middles * self.spans[0], middles * self.spans[1])
        verdicts = self.handler.compare(f + y, violation + np.maximum(z, 0), f, violation - np.minimum(z, 0))
        return [fill(each, rectangles(verdicts == each)) for each in (-1, 0, 1) if (verdicts == each).any()]

    def _sums(self, has_inset: bool) -> Trace:
        labels = [
            ((left + right) / 2, (bottom + top) / 2, signed(chi + lam))
            for chi, lam, _, (left, right, bottom, top) in self.cells
            if right - left > 0.16 and top - bottom > 0.11
        ]
        if has_inset:  # which would cover some numbers by half
            labels = [(y, z, text) for y, z, text in labels if min(y, z) < INSET_CENTRE - INSET_HALF - 0.08]
        return tagged(words(labels, colour("ink", 0.55), 13), "phi")

    def _ticks(self) -> list[Trace]:
        """Give one size on each axis: that of the last cut, where the cuts follow the duels."""
        (across, up), sizes = (0.5, 1.0), self.spans * (0.5, 1)
        if isinstance(self.handler, RankSum) or (self.follows_duels and not all(self.cuts)):
            return []
        if isinstance(self.handler, RankCriterion) and self.follows_duels:
            across, up = self.cuts[0][-1], self.cuts[1][-1]
            sizes = np.array([self.handler.cells.y_cuts[-1], self.handler.cells.z_cuts[-1]])
        if not np.isfinite(sizes).all():
            return []
        y, z = (float(f"{each:.2g}") for each in sizes)
        below = [(side * across, -PLANE.height - 0.03, signed(side * y, 2)) for side in (1, -1)]
        beside = [(-PLANE.width - 0.02, side * up, signed(side * z, 2)) for side in (1, -1)]
        ink = colour("muted")
        return [words(below, ink, 12, "bottom center"), words(beside, ink, 12, "middle left")]

    def _inset(self, line_name: str | None) -> list[Trace]:
        """Magnify the origin in the upper right, where x₁ is worse in both ways and nothing is at stake."""
        reach = float((self._sizes / self.spans).max())
        if self.follows_duels or reach > GATHERED:
            return []
        power = 1 / _round_up(reach)
        close = replace(self, window=(self.spans[0] / power, self.spans[1] / power))
        is_inside = np.abs(close.places[1]) <= 1
        duels = plane_layers.duel_marks(
            np.where(is_inside, close.places, np.nan), self.duels.first_wins, None, 6
        )
        corners = rectangle(-1, 1, -1, 1)
        label = words(
            [(1, 1, f"×{power:,.0f}" if power < 1e5 else f"×{power:.0e}")],
            colour("ink"),
            12,
            "bottom left",
            6,
        )
        frame = lines([[*corners, corners[0]]], colour("muted"))
        parts = [polygons([corners], colour("paper")), *close.ground(line_name), frame, *duels, label]
        return [each | {name: _in_corner(each[name]) for name in "xy"} for each in parts]

    def chosen(self, index: int, text: str) -> list[Trace]:
        """Mark one duel."""
        y, z = self.places[:, index].round(3).tolist()
        if not isfinite(y + z):
            return []
        side = "bottom center" if z > 0.9 else "top center"  # clear of the bands' captions
        name = words([(y, z, text)], colour("ink"), 14, side, gap=17, outlined=True)
        return [tagged(dot((y, z), colour("ink"), size=15), "pair"), name]


def _intervals(cuts: list[float]) -> list[tuple[int, tuple[float, float]]]:
    """Return each interval between the cuts, on both sides of zero, after its rank."""
    ranks = [rank for rank in range(-len(cuts) - 1, len(cuts) + 2) if rank]
    ends = [-1, *(-cut for cut in reversed(cuts)), 0, *cuts, 1]
    return list(zip(ranks, pairwise(ends), strict=True))


def _stretched(values: Floats, cuts: Floats, places: list[float], span: float) -> Floats:
    if not np.isfinite(cuts).all():  # there was no duel to follow
        return values / span
    sizes = [0, *cuts, max(span, 1.5 * cuts.max(initial=0))]
    return np.sign(values) * np.interp(np.abs(values), sizes, [0, *places, 0.98])


def _round_up(size: float) -> float:
    """Keep to 1, 2 and 5 times a power of ten, so that the view does not jitter from frame to frame."""
    power = 10.0 ** ceil(log10(max(size, 1e-150)))
    return next(share * power for share in (0.2, 0.5, 1) if share * power >= size or share == 1)


def _in_corner(values: list[float | None]) -> list[float | None]:
    return [None if each is None else round(INSET_CENTRE + INSET_HALF * each, 4) for each in values]
