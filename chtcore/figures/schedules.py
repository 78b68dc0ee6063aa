"""Draw ξ over a run for each schedule."""

import math
from dataclasses import replace

import numpy as np

from chtcore.figures.chart import Chart, axis, curve, layout, lines, polygons, rectangle, tagged, ticks, words
from chtcore.figures.numbers import number
from chtcore.figures.palette import Style, colour
from chtcore.figures.scales import LogScale
from chtcore.method import Schedule

SCHEDULE_NAMES = {"decay": "authors' code", "eq38": "Eq. 38", "constant": "constant"}
_DASHES = {"decay": "solid", "eq38": "dash", "constant": "dot"}


def schedules_chart(
    chosen: Schedule, critical: float | None = None, others: bool = True, is_fixed: bool = False
) -> Chart:
    """Draw ξ over a run, with `others` beside the other kinds, and mark the `critical` tolerance if given.

    With `is_fixed`, the axis is logarithmic and ends at 1, so that it holds still while the start moves.
    """
    progress = np.linspace(0, 1, 201)
    # A critical tolerance that is far from the start could not be told from zero, or seen, on a linear axis.
    is_log = is_fixed or (critical is not None and not chosen.xi_max / 12 < critical < 3 * chosen.xi_max)
    highest, lowest = 1 if is_fixed else chosen.xi_max, min(critical or 1, chosen.xi_max) / 100
    scale = LogScale.around([[highest, lowest, critical or chosen.xi_max]])
    traces, halfway = [], []
    for kind, name in SCHEDULE_NAMES.items() if others else [(chosen.kind, "tolerance ξ")]:
        schedule = replace(chosen, kind=kind)
        style = Style("pi" if kind == chosen.kind else "muted", "circle", _DASHES[kind])
        xi = schedule.along(progress)
        heights = np.log10(np.maximum(xi, 10.0 ** (scale.low - 1))) if is_log else xi
        traces.append(tagged(curve(progress, heights, style, name), style.hue))
        halfway.append(f"{number(schedule.at(0.5))} by {name}" if others else number(schedule.at(0.5)))
    description = f"The tolerance ξ over a run. Halfway it is {', '.join(halfway)}."
    top = 1.06 * max(chosen.xi_max, critical or 0)
    title = "tolerance ξ"
    upright = scale.axis(title) if is_log else axis(title, (0, top), nticks=5, tickformat="~g")
    if critical is not None:
        height = math.log10(critical) if is_log else critical
        too_lax = polygons([rectangle(0, 1, height, upright["range"][1])], colour("differs", 0.08), "too lax")
        line = lines([[(0, height), (1, height)]], colour("ink"), 1.5, "longdash")
        label = 0, height, f"critical ξ* = {number(critical, 2)}"
        position = "bottom right" if chosen.xi_max > critical else "top right"  # away from the curves' start
        traces = [tagged(too_lax, "differs"), *traces, tagged(line, "critical")]
        traces.append(words([label], colour("ink"), 13, position, gap=6, outlined=True))
        description += f" The critical tolerance is {number(critical)}."
    across = axis("budget spent", (0, 1), showgrid=False, **ticks({0: "0", 0.5: "half", 1: "all"}))
    return Chart("The tolerance over a run", description, traces, layout(across, upright, l=60))
