"""Divide the plane into exact polygons, in each of which the criterion and π have one answer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from chtcore.method.grid import rank
from chtcore.method.guessed import GuessedScales

Polygon = list[tuple[float, float]]


@dataclass(frozen=True)
class Region:
    """A region is a convex polygon. `verdict` is the criterion's and `pi_verdict` is π's, both −1 for x₁."""

    corners: Polygon
    phi: int
    verdict: int
    pi_verdict: int

    @property
    def area(self) -> float:
        (y0, z0), *rest = self.corners  # measured from a corner, so that a thin cell keeps its digits
        return abs(sum((a - y0) * (d - z0) - (c - y0) * (b - z0) for (a, b), (c, d) in pairwise(rest))) / 2


def edges(cuts: Sequence[float], end: float) -> list[float]:
    """Return the ends of an axis's intervals, from −end to end (Eq. 8)."""
    return sorted({sign * edge for edge in (0.0, *cuts, end) for sign in (1, -1)})


def regions(scales: GuessedScales) -> list[Region]:
    """Split every cell of the grid by L where φ = 0, and by π's own boundary.

    Parameters
    ----------
    scales : GuessedScales
        The grid, and the scales that π is given.

    Returns
    -------
    list of Region
        Each has `corners`, `area`, `phi`, `verdict` and `pi_verdict`.

    Examples
    --------
    >>> from chtcore import Grid
    >>> sum(region.area for region in regions(GuessedScales(Grid(), 1, 1)))
    8.0
    """
    grid = scales.grid
    columns = _ranked(edges(grid.y_cuts, grid.f_range), grid.y_cuts)
    found = []
    for bottom, top, z_rank in _ranked(edges([*grid.z_cuts, grid.v_max], 2 * grid.v_max), grid.z_cuts):
        band = (bottom >= grid.v_max) - (top <= -grid.v_max)
        for left, right, y_rank in columns:
            cell = [(left, bottom), (right, bottom), (right, top), (left, top)]
            phi = y_rank + z_rank
            judged = [(1 if phi > 0 else -1, cell)] if phi else split_by_line(cell, grid.slope, 0.0)
            found += [
                Region(piece, phi, verdict, pi_verdict)
                for verdict, part in judged
                for pi_verdict, piece in split_by_line(part, scales.slope, band * scales.band_shift)
            ]
    return found


def disagreement(found: Sequence[Region]) -> float:
    """Measure where π and the criterion prefer different solutions.

    Parameters
    ----------
    found : sequence of Region
        What `regions` returned.

    Returns
    -------
    float
        The share of the plane's area, from 0 to 1.

    Examples
    --------
    >>> from chtcore import Grid
    >>> disagreement(regions(GuessedScales(Grid(), f_range=2, v_max=1)))
    0.0625
    """
    differing = sum(region.area for region in found if region.verdict != region.pi_verdict)
    return differing / sum(region.area for region in found)


def _ranked(ends: Sequence[float], cuts: Sequence[float]) -> list[tuple[float, float, int]]:
    """Return each interval of an axis, with its rank."""
    ranks = rank([(a + b) / 2 for a, b in pairwise(ends)], cuts).tolist()
    return list(zip(ends, ends[1:], ranks, strict=False))


def split_by_line(polygon: Polygon, slope: float, shift: float) -> Iterator[tuple[int, Polygon]]:
    """Yield the parts below (−1) and above (+1) the line z + slope·y + shift = 0."""
    heights = []
    for y, z in polygon:
        height = z + slope * y + shift
        # A corner that the line meets in exact arithmetic must not leave a sliver.
        heights.append(0.0 if abs(height) <= 1e-12 * (abs(z) + abs(slope * y)) else height)
    for side in (-1, 1):
        if not any(side * height > 0 for height in heights):
            continue
        part = []
        for i, ((y, z), height) in enumerate(zip(polygon, heights, strict=True)):
            (last_y, last_z), last_height = polygon[i - 1], heights[i - 1]
            if min(height, last_height) < 0 < max(height, last_height):
                share = last_height / (last_height - height)
                part.append((last_y + share * (y - last_y), last_z + share * (z - last_z)))
            if side * height >= 0:
                part.append((y, z))
        yield side, part
