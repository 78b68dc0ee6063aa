"""Trace a feasible region as plain lines and shading, which the browser can paint at every frame."""

import numpy as np

from chtcore.figures.chart import Points, Trace, lines, tagged
from chtcore.figures.landscape import MAX_DRAWN_CONSTRAINTS, Landscape, scaled, shading, without_jumps
from chtcore.figures.palette import colour
from chtcore.support.arrays import Floats


def zero_segments(landscape: Landscape, heights: Floats) -> Floats:
    """Return the pieces of the line where `heights` is zero, of shape (n, 2, 2), by marching triangles."""
    index = np.arange(len(heights)).reshape(landscape.side, -1)
    a, b, c, d = (part.ravel() for part in (index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]))
    corners = np.vstack([np.column_stack([a, b, c]), np.column_stack([a, c, d])])
    is_above = heights[corners] > 0
    corners = corners[
        is_above.any(axis=1) & ~is_above.all(axis=1) & np.isfinite(heights[corners]).all(axis=1)
    ]
    following = np.roll(corners, 1, axis=1)
    crosses = (heights[corners] > 0) != (heights[following] > 0)  # two sides of each triangle
    first, second = corners[crosses], following[crosses]
    share = (heights[first] / (heights[first] - heights[second]))[:, None]
    return ((1 - share) * landscape.points[first] + share * landscape.points[second]).reshape(-1, 2, 2)


def feasible_outline(landscape: Landscape) -> list[Trace]:
    """Outline and shade the feasible region, or draw the equalities where nothing forbids them."""
    values = landscape.values
    decimals = min(4 - int(np.log10((landscape.high - landscape.low).min())), 15)
    if not values.h.size:
        worst = scaled(values.g).max(axis=1, initial=-1e30)
        edge = zero_segments(landscape, worst).round(decimals).tolist()
        inside = shading(landscape, (values.violation == 0).astype(float), "feasible")
        return [inside, _outline(landscape, edge)]
    drawn = range(min(values.h.shape[1], MAX_DRAWN_CONSTRAINTS))
    pieces = np.vstack([zero_segments(landscape, without_jumps(landscape, i)) for i in drawn])
    if len(pieces):
        pieces = pieces[(landscape.problem.evaluate(pieces.mean(axis=1)).g <= 0).all(axis=1)]
    return [_outline(landscape, pieces.round(decimals).tolist())]


def outline_key(landscape: Landscape) -> Trace:
    """Return the key's entry for `feasible_outline`."""
    name = "equalities" if landscape.values.h.shape[1] > 1 else "feasible"
    return _outline(landscape, []) | {"name": name, "showlegend": True, "meta": ""}


def _outline(landscape: Landscape, pieces: list[Points]) -> Trace:
    """Several equalities are feasible only where they cross, so their lines are not green."""
    hue = "ink" if landscape.values.h.shape[1] > 1 else "feasible"
    return tagged(lines(pieces, colour(hue), 2.5), "feasible")
