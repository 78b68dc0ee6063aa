"""Draw the trench close up, with the legal curve straightened: where a rival must land to beat one design.

Across is a design's direction from the origin, which says where it lies along the curve. Up is its miss.
"""

from functools import cache

import numpy as np

from chtcore.figures.chart import Chart, Trace, dots, layout, lines, polygons, rectangle, tagged
from chtcore.figures.palette import colour
from chtcore.problems.teaching import HEAT_LIMIT
from chtcore.search.lockstep import evolve
from chtcore.support.arrays import Bools, Floats
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.nodes import Node
from chtcore.ui.parts.map.bare import bare_axis, label, mark, star
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import ROUNDS
from chtcore.ui.parts.words.phrases import Words

WATTS, REACH, RIVALS = 9, 1.35, 40  # the view's half height, and its half width in distances to the star
THIN = 40  # euros for a watt, from which the legal line hides the trench
_MISSES = np.sort(np.geomspace(1e-4, 1.1 * WATTS, 300) * [[-1], [1]], axis=None)


def _straightened(points: Floats) -> Floats:
    along = np.arctan2(points[:, 1], points[:, 0]) - np.arctan2(*CABIN.optimum[::-1])
    return np.column_stack([along, CABIN.evaluate(points).h[:, 0]])


@cache
def stuck_design(price: float, seed: int) -> tuple[Floats, Floats]:
    """Return a design that this run left far from the star, and the run's first rivals near it."""
    runs = evolve(CABIN, Judge(price), [seed], ROUNDS)
    members, trials = runs.members[-1, 0, :, :2], runs.trials[:, 0, :, :2].reshape(-1, 2)
    along, miss = np.abs(_straightened(members)).T
    own = members[np.where(along >= np.median(along), miss, np.inf).argmin()]
    view = REACH * abs(_straightened(own[None])[0, 0]), WATTS
    return own, trials[(np.abs(_straightened(trials)) < view).all(axis=1)][:RIVALS]


def beats(rivals: Floats, own: Floats, price: float) -> Bools:
    values = CABIN.evaluate(np.vstack([own, rivals]))
    totals = values.cost + price * values.violation
    return np.asarray(totals[1:] < totals[0])


def close_up(say: Words, own: Floats, rivals: Floats, price: float) -> Node:
    text = say("rivals", price=say.euros(price), wins=beats(rivals, own, price).sum(), rivals=len(rivals))
    view = ChartView(close_up_chart(say, own, rivals, price), "close-up", bare=True)
    return nodes.box("lane", nodes.prose(text, "caption"), view)


def close_up_chart(say: Words, own: Floats, rivals: Floats, price: float) -> Chart:
    (start, miss), *_ = _straightened(own[None])
    x, y = (_straightened(rivals) / [-start, 1]).round(3).T
    is_in = beats(rivals, own, price)
    traces = [
        polygons([rectangle(-2, 2, -2 * WATTS, 2 * WATTS)], colour("muted", 0.07)),
        _trench(own, start, price),
        tagged(lines([[(-REACH, 0), (REACH, 0)]], colour("feasible"), 2), "feasible"),
        dots(x[~is_in].tolist(), y[~is_in].tolist(), colour("muted", 0.8), "circle-open", 7),
        dots(x[is_in].tolist(), y[is_in].tolist(), colour("pi"), size=10),
        star((0, 0)),
        tagged(mark((-1, miss), "second", "circle", 17), "first second"),
    ]
    if price < THIN:
        traces.append(label((0, 0), say("trench"), "pi", 44, "top center"))
    across = bare_axis(say("along" if price < THIN else "thin"), (-REACH, REACH))
    frame = layout(across, bare_axis(say("miss"), (-WATTS, WATTS)), l=22, b=22, r=1, t=1)
    return Chart("", say("close_up"), traces, frame)


def _trench(own: Floats, start: float, price: float) -> Trace:
    """Along one direction the loss falls as 1/size, which gives the design that has any wanted miss."""
    across = np.linspace(-REACH, REACH, 55)
    angles = np.arctan2(*CABIN.optimum[::-1]) - start * across
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    sizes = (CABIN.evaluate(rays).h + HEAT_LIMIT) / (HEAT_LIMIT + _MISSES)
    is_in = beats((sizes[..., None] * rays[:, None]).reshape(-1, 2), own, price).reshape(sizes.shape)
    spans = [(x, _MISSES[row]) for x, row in zip(across.round(3), is_in, strict=True) if row.any()]
    edge = [(x, each[0]) for x, each in spans] + [(x, each[-1]) for x, each in reversed(spans)]
    return tagged(polygons([np.round(edge, 3).tolist()] if edge else [], colour("pi", 0.22)), "pi")
