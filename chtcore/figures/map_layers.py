"""The layers of every map: the objective as terrain, and on it the feasible region as the one bright thing.

They use only such traces as a page can paint without Plotly.
"""

from collections.abc import Sequence

import numpy as np

from chtcore.figures.chart import Points, Trace, arrow, lines, polygons, rectangle, tagged, words
from chtcore.figures.isolines import joined, without_jumps, zero_segments
from chtcore.figures.lattice import Landscape
from chtcore.figures.numbers import subscript
from chtcore.figures.palette import colour
from chtcore.support.arrays import Bools, Floats

BANDS = 12
MOST_DRAWN = 8  # constraints of each kind that get a line of their own
LONGEST_LABEL = 24
TINT = 0.62
BRIGHT = colour("feasible_fill", TINT)


def terrain(landscape: Landscape, levels: Sequence[float] | None = None) -> Trace:
    """Shade the cost in bands, the lowest darkest. They share the map evenly, unless `levels` part them."""
    cost = landscape.values.cost
    known = np.unique(cost[np.isfinite(cost)])
    if levels is None and len(known) > 1:
        levels = np.quantile(known, np.linspace(0, 1, BANDS + 1)).tolist()
    if not levels:
        (left, bottom), (right, top) = landscape.low.tolist(), landscape.high.tolist()
        return polygons([rectangle(left, right, bottom, top)], colour("muted", 0.1))
    heights = np.interp(cost, levels, np.linspace(0, 255, len(levels)))
    scale: list[list[object]] = [[0, colour("terrain_low")], [1, colour("terrain_high")]]
    return _bands(landscape, heights, 255 / (len(levels) - 1), scale)


def constraints(
    landscape: Landscape, labels: Sequence[str] = (), covered: tuple[Floats, float] | None = None
) -> list[Trace]:
    """Draw what is feasible. `labels` name the inequalities and then the equalities, each on its own line.

    Beside an equality only a line is feasible, so there the inequalities tint what they forbid. The labels
    keep clear of a `covered` square, which is given by its middle and half its side.
    """
    values = landscape.values
    count, has_equalities = values.g.shape[1], values.h.size > 0
    depths = _depths(landscape)
    worst = np.where(np.isinf(values.violation), 2, depths.max(axis=1, initial=-2))
    # Each limit is traced alone, which keeps a thin tip whole, and is drawn where the others are met.
    limits = [_met(landscape, values.g[:, i], but=i) for i in range(count)] if count <= MOST_DRAWN else []
    limits = limits or [joined(landscape, zero_segments(landscape, worst))]
    edges = [path for each in limits for path in each]
    if has_equalities:
        heights = [without_jumps(landscape, i) for i in range(min(values.h.shape[1], MOST_DRAWN))]
        curves = [_met(landscape, each) for each in heights]
        # Of several equalities only the crossings are feasible, so their lines are not green.
        hue, name = ("feasible", "feasible") if len(curves) == 1 else ("ink", "equalities")
        paths = [path for each in curves for path in each]
        traces = [tagged(lines(paths, colour(hue), 2.5, name=name), "feasible")]
        if len(curves) == 1:
            traces.insert(0, lines(paths, BRIGHT, 9))
        if (worst > 0).any():
            whole = [path for each in heights for path in joined(landscape, zero_segments(landscape, each))]
            forbidden = _tint(landscape, worst, "forbidden")
            edge = tagged(lines(edges, colour("violation"), 1.5), "violation")
            traces = [forbidden, lines(whole, colour("muted", 0.6), 1), edge, *traces]
        named = [(each, "violation") for each in limits[:count]] + [(each, hue) for each in curves]
    else:
        fill = _tint(landscape, 1e-9 - worst, "feasible_fill")
        edge = tagged(lines(edges, colour("feasible"), 2), "feasible")
        traces = [fill, polygons([], BRIGHT, "feasible"), edge]
        named = [(each, "ink") for each in limits]
    return traces + (_labels(landscape, named, labels, covered) if len(named) == len(labels) else [])


def whole_limits(landscape: Landscape) -> Trace:
    """Draw each inequality's line faintly, also where the others are not met."""
    paths = [
        path for each in landscape.values.g.T for path in joined(landscape, zero_segments(landscape, each))
    ]
    return lines(paths, colour("feasible", 0.6), 1.2)


def labels_of(landscape: Landscape) -> list[str]:
    """Name each constraint by its text, if that is short and Plotly would read no markup in it."""
    inequalities, equalities = landscape.values.g.shape[1], landscape.values.h.shape[1]
    labels = [f"g{subscript(i + 1)} ≤ 0" for i in range(inequalities)]
    labels += [f"h{subscript(i + 1)} = 0" for i in range(equalities)]
    if len(labels) == 1:
        labels = ["feasible" if equalities else "the limit"]
    is_typed = not hasattr(landscape.problem, "_caller")  # Python functions have only their code's names
    for i, text in enumerate((is_typed and landscape.problem._constraint_names()) or ()):
        text = text.replace("<=", "≤").replace(">=", "≥").replace("==", "=")
        if len(text) <= LONGEST_LABEL and not set(text) & set("<>&$"):
            labels[i] = text
    return labels


def downhill(landscape: Landscape, text: str) -> list[Trace]:
    """Point the way down from the highest corner, where a search seldom is."""
    side, size = landscape.side, landscape.high - landscape.low
    cost = np.where(np.isfinite(landscape.values.cost), landscape.values.cost, np.nan).reshape(side, side)
    near, far = side // 7, side - 1 - side // 7
    corners = [(row, column) for row in (near, far) for column in (near, far)]
    row, column = max(corners, key=lambda at: np.nan_to_num(cost[at], nan=-np.inf))
    with np.errstate(all="ignore"):
        slope = cost[[row, row - 1], [column - 1, column]] - cost[[row, row + 1], [column + 1, column]]
        step = 0.06 * size * slope / np.hypot(*slope)
    if not np.isfinite(step).all():
        return []
    middle = landscape.points[row * side + column]
    start, end = (middle - step).tolist(), (middle + 1.3 * step).tolist()
    position = "top center" if step[1] <= 0 else "bottom center"
    return [
        arrow(tuple(start), tuple(end), colour("muted")),
        words([(start[0], start[1], text)], colour("muted"), 13, position, gap=4),
    ]


def _bands(landscape: Landscape, heights: Floats, step: float, scale: list[list[object]]) -> Trace:
    contours = {"start": step, "end": max(255 - step / 2, step + 1), "size": step, "showlines": False}
    look = {"contours": contours, "colorscale": scale, "zmin": 0, "zmax": 255}
    return landscape.surface("contour", np.rint(heights).astype(np.uint8)) | look


def _tint(landscape: Landscape, depth: Floats, hue: str) -> Trace:
    """Tint where the depth is above zero. That edge is drawn sharply, however coarse the lattice is."""
    # Plotly lays each band over those below it, so the clear one must be the lowest.
    clear, tinted = colour(hue, 0), colour(hue, TINT)
    heights = np.where(depth > 0, np.maximum(127.5 + 63 * depth, 128), np.minimum(127.5 + 63 * depth, 127))
    return _bands(landscape, heights, 128, [[0, clear], [0.4, clear], [0.6, tinted], [1, tinted]])


def _depths(landscape: Landscape) -> Floats:
    """Return how many cells each point lies outside each inequality, to first order, from −2 to 2."""
    g = landscape.values.g.reshape(landscape.side, landscape.side, -1)
    with np.errstate(all="ignore"):
        depths = g / np.hypot(*np.gradient(g, axis=(0, 1)))
        depths = np.where(np.isfinite(depths) & (depths != 0), depths, np.where(g <= 0, -2, 2) * (g != 0))
    return np.clip(depths, -2, 2).reshape(len(landscape.points), -1)


def _met(landscape: Landscape, heights: Floats, but: int = -1) -> list[Points]:
    """Return the line where `heights` is zero, as far as it meets every inequality `but` one."""
    pieces = zero_segments(landscape, heights)
    if len(pieces):
        g = landscape.problem.evaluate(pieces.mean(axis=1)).g
        meets: Bools = (g <= 0) | (np.arange(g.shape[1]) == but)
        pieces = pieces[meets.all(axis=1)]
    return joined(landscape, pieces)


def _labels(
    landscape: Landscape,
    named: list[tuple[list[Points], str]],
    texts: Sequence[str],
    covered: tuple[Floats, float] | None,
) -> list[Trace]:
    """Set each text on its line, clear of the map's edge, of the optimum and of the texts before it."""
    size, best = landscape.high - landscape.low, landscape.problem.best_x
    taken = [np.full(2, -1.0) if best is None else (best - landscape.low) / size]
    traces = []
    for (paths, hue), text in zip(named, texts, strict=True):
        if paths and text:
            points = np.vstack(paths)
            shares = (points - landscape.low) / size
            to_edge = (0.5 - np.abs(shares - 0.5)).min(axis=1)
            to_others = np.abs(shares[:, None] - taken).max(axis=2).min(axis=1)
            # At a line's end it meets another, and the text could be either's.
            to_end = np.abs(shares[:, None] - shares[[0, -1]]).max(axis=2).min(axis=1)
            if covered:
                to_square = ((np.abs(points - covered[0]) - covered[1]) / size).max(axis=1)
                to_edge = np.minimum(to_edge, to_square)
            at = np.min([2.5 * to_edge, to_others, 3 * to_end], axis=0).argmax()
            taken.append(shares[at])
            x, y = points[at].tolist()
            traces.append(words([(x, y, text)], colour(hue), 14, outlined=True))
    return traces
