"""Trace the lines on which a lattice's values are zero."""

import math
from collections import defaultdict
from functools import lru_cache

import numpy as np

from chtcore.figures.chart import Points
from chtcore.figures.lattice import Landscape
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.support.arrays import Floats

BISECTIONS = 6


def zero_segments(landscape: Landscape, heights: Floats) -> Floats:
    """Return the pieces of the line where `heights` is zero, of shape (n, 2, 2), by marching triangles."""
    side, above = landscape.side, (heights > 0).reshape(landscape.side, -1).view(np.uint8)
    count = above[:-1, :-1] + above[:-1, 1:] + above[1:, 1:] + above[1:, :-1]
    row, column = np.nonzero(count % 4)  # the cells that the line crosses
    corners = ((row * side + column)[:, None] + [[[0, 1, side + 1]], [[0, side + 1, side]]]).reshape(-1, 3)
    corners = corners[np.isfinite(heights[corners]).all(axis=1)]
    following = np.roll(corners, 1, axis=1)
    crosses = (heights[corners] > 0) != (heights[following] > 0)  # two sides of each triangle
    first, second = corners[crosses], following[crosses]
    share = (heights[first] / (heights[first] - heights[second]))[:, None]
    return ((1 - share) * landscape.points[first] + share * landscape.points[second]).reshape(-1, 2, 2)


def joined(landscape: Landscape, pieces: Floats) -> list[Points]:
    """Round the pieces of a line to what a screen can show, and join them end to end."""
    decimals = min(4 - math.floor(math.log10((landscape.high - landscape.low).min())), 300)
    return list(_joined(pieces.round(decimals).tobytes()))


@lru_cache(32)  # a drag changes one line of several
def _joined(pieces: bytes) -> list[Points]:
    neighbours: dict[tuple[float, float], list[tuple[float, float]]] = defaultdict(list)
    for ax, ay, bx, by in np.frombuffer(pieces).reshape(-1, 4).tolist():
        if (a := (ax, ay)) != (b := (bx, by)):
            neighbours[a].append(b)
            neighbours[b].append(a)
    paths: list[Points] = []
    for start in sorted(neighbours, key=lambda point: len(neighbours[point])):  # loose ends before loops
        while neighbours[start]:
            path = [start]
            while neighbours[path[-1]]:
                path.append(neighbours[path[-1]].pop())
                neighbours[path[-1]].remove(path[-2])
            paths.append(path)
    return paths


def without_jumps(landscape: Landscape, equality: int) -> Floats:
    """Return an equality's values, with NaN where they change sign at a pole or a step."""
    heights, points = landscape.values.h[:, equality].copy(), landscape.points
    index = np.arange(len(heights)).reshape(landscape.side, -1)
    first = np.concatenate([index[:, :-1].ravel(), index[:-1].ravel()])
    second = np.concatenate([index[:, 1:].ravel(), index[1:].ravel()])
    crosses = np.sign(heights[first]) * np.sign(heights[second]) < 0
    first, second = first[crosses], second[crosses]
    if not crosses.any():
        return heights
    a, b, at_a, at_b = points[first], points[second], heights[first], heights[second]
    for _ in range(BISECTIONS):
        middle = (a + b) / 2
        found = landscape.problem.evaluate(middle).h[:, equality]
        is_like_a = np.sign(found) == np.sign(at_a)
        a, at_a = np.where(is_like_a[:, None], middle, a), np.where(is_like_a, found, at_a)
        b, at_b = np.where(is_like_a[:, None], b, middle), np.where(is_like_a, at_b, found)
    with np.errstate(all="ignore"):
        narrows = np.abs(at_a - at_b) < np.abs(heights[first] - heights[second]) / 2
    jumps = ~(narrows | (np.minimum(np.abs(at_a), np.abs(at_b)) <= EQUALITY_TOLERANCE))
    heights[first[jumps]] = heights[second[jumps]] = np.nan
    return heights
