"""Draw the playground's map, and its curves over the generations."""

from collections.abc import Sequence
from functools import lru_cache
from math import log10

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Trace,
    arrow,
    layout,
    lines,
    plain,
    polygons,
    rectangle,
    scatter,
    words,
)
from chtcore.figures.lattice import Landscape
from chtcore.figures.map_layers import constraints, terrain, whole_limits
from chtcore.figures.numbers import number, two_digits
from chtcore.figures.palette import colour
from chtcore.figures.plane_layers import rectangles
from chtcore.handlers import Pi, RankCriterion
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.pages.playground.answer import CURVE_STEP, SeedRuns
from chtcore.ui.pages.playground.drawing import Drawing
from chtcore.ui.pages.playground.handles import ARROW_FOOT, radii_of
from chtcore.ui.pages.playground.technique import LEAST_XI
from chtcore.ui.parts.map.bare import COARSE, bare_axis
from chtcore.ui.parts.runs.outcome import ROUNDS
from chtcore.ui.parts.words.phrases import Words

TIME = -0.06 * ROUNDS, 1.06 * ROUNDS
MARGINS = {"l": 46, "r": 4, "t": 2}
FLOOR = -6  # a power of ten


def map_chart(drawing: Drawing, description: str, handles: Sequence[Handle]) -> Chart:
    """No constraint is named here, since its handle has its number."""
    sheet, traces = drawing.sheet, list(_ground(drawing))
    traces.append(lines(radii_of(handles), colour("feasible"), 1.5, "dot"))
    if handles and sheet.slope(drawing.fields["objective"]) is not None:
        tip = np.array(handles[0].at)
        foot, head = ARROW_FOOT.tolist(), (ARROW_FOOT + 0.85 * (tip - ARROW_FOOT)).round(4).tolist()
        traces.append(arrow((foot[0], foot[1]), (head[0], head[1]), colour("cost")))
    across, up = (
        bare_axis("", (0, 1), {0: number(low), 0.5: name[:12], 1: number(low + size)})
        for name, low, size in zip(sheet.names, sheet.low.tolist(), sheet.size.tolist(), strict=True)
    )
    return Chart("", description, traces, layout(across, up | {"scaleanchor": "x"}, l=26, r=10, t=8, b=20))


@lru_cache(4)
def _ground(drawing: Drawing) -> list[Trace]:
    landscape = drawing.landscape
    traces = [terrain(Landscape.whole(landscape.problem, COARSE)), whole_limits(landscape)]
    traces += [each | {"showlegend": False} for each in constraints(landscape)]
    if (is_undefined := np.isinf(landscape.values.violation)).any():
        cells = rectangles(is_undefined.reshape(landscape.side, -1))
        shapes = [[((x + 1) / 2, (y + 1) / 2) for x, y in each] for each in cells]
        traces.append(polygons(shapes, colour("paper", 0.6), hatch=colour("muted", 0.5)))
    return traces


def convergence_chart(say: Words, own: SeedRuns, pinned: SeedRuns | None) -> Chart:
    """Each curve is the median over the seeds. The pinned technique's are dashed."""
    traces: list[Trace] = []
    for runs, dash in ((pinned, "dash"), (own, "solid")):
        if runs and runs.runs:
            length = min(each.shape[1] for each in runs.curves)
            middle = np.sort([each[:, :length] for each in runs.curves], axis=0)[len(runs.curves) // 2]
            for values, hue in zip(
                np.log10(np.maximum(middle, 10.0**FLOOR)), ("cost", "violation"), strict=True
            ):
                line = {"color": colour(hue), "width": 2, "dash": dash}
                traces.append(
                    scatter(
                        "lines", list(range(0, ROUNDS + 1, CURVE_STEP))[:length], plain(values, 2), line=line
                    )
                )
    top = max(int(max((y for each in traces for y in each["y"] if y is not None), default=0)) + 1, 1)
    traces.insert(0, polygons([rectangle(*TIME, FLOOR - 0.4, top)], colour("muted", 0.07)))
    for name, hue in (("error", "cost"), ("violation", "violation")):
        traces.append(lines([], colour(hue), 2, name=say(name)))
    if pinned:
        traces.append(lines([], colour("muted"), 2, "dash", name=say("pinned")))
    ticks = {float(power): number(10.0**power) for power in (-3, 0)} | {FLOOR: "≤1e−6"}
    time = bare_axis("", TIME, {0: "0", ROUNDS / 2: say("generations"), ROUNDS: str(ROUNDS)})
    frame = layout(time, bare_axis("", (FLOOR - 0.4, top), ticks), **MARGINS, b=20)
    return Chart("", say("convergence"), traces, frame)


def priced(say: Words, xi: float, scale: float | None) -> str:
    if scale and xi:
        return say("xi_and_price", xi=number(xi, 2), price=number(two_digits(scale / xi)))
    return say("xi", xi=number(xi, 2))


def schedule_view(say: Words, handler: Pi | RankCriterion, method: str, scale: float | None) -> ChartView:
    """`scale` is the price at ξ = 1, where that holds for the whole run."""
    shares = np.linspace(0, 1, 21)
    xis = handler.schedule.along(shares)
    heights, span = np.log10(np.maximum(xis, LEAST_XI)), (log10(LEAST_XI) - 0.9, 0.9)
    curve: Sequence[tuple[float, float]] = list(zip(plain(ROUNDS * shares), plain(heights, 3), strict=True))
    traces = [polygons([rectangle(*TIME, *span)], colour("muted", 0.07)), lines([curve], colour("pi"), 2.5)]
    handles = []
    for name, i, side in (("start", 0, "right"), ("end", -1, "left")):
        text = priced(say, xis[i], scale)
        position = f"{'bottom' if heights[i] > -2 else 'top'} {side}"
        if i == 0 or xis[i] != xis[0]:
            traces.append(words([(*curve[i], text)], colour("pi"), 13, position, 22, True))
        limits = log10(LEAST_XI), float(heights[0]) if i else 0
        label = say(name, xi=number(xis[i], 2))
        handles.append(Handle(("", name), curve[i], label, "", "pi", limits, hint=say("drag"), base=method))
    frame = layout(bare_axis("", TIME), bare_axis("", span, {0: "1", -2: "0.01", -4: "1e−4"}), **MARGINS, b=2)
    return ChartView(
        Chart(say("schedule_title"), say("schedule"), traces, frame), "schedule", handles=handles, bare=True
    )
