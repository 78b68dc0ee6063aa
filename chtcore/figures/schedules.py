"""Draw ξ over a run for each schedule, and the outcome of many runs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from chtcore.figures.chart import Chart, Trace, axis, curve, layout, ticks
from chtcore.figures.numbers import number, percent
from chtcore.figures.palette import Style, colour
from chtcore.figures.scales import share_axis
from chtcore.method import Schedule

SCHEDULE_NAMES = {"decay": "authors' code", "eq38": "Eq. 38", "constant": "constant"}
_DASHES = {"decay": "solid", "eq38": "dash", "constant": "dot"}


def schedules_chart(chosen: Schedule) -> Chart:
    progress = np.linspace(0, 1, 101)
    traces, halfway = [], []
    for kind, name in SCHEDULE_NAMES.items():
        schedule = replace(chosen, kind=kind)
        style = Style("pi" if kind == chosen.kind else "muted", "circle", _DASHES[kind])
        traces.append(curve(progress, schedule.along(progress), style, name))
        halfway.append(f"{number(schedule.at(0.5))} by {name}")
    across = axis("budget spent  t/T", (0, 1), showgrid=False, **ticks({0: "0", 0.5: "half", 1: "all"}))
    upright = axis("tolerance ξ", (-0.03 * chosen.xi_max, 1.06 * chosen.xi_max), nticks=5, tickformat="~g")
    description = f"The tolerance ξ over a run. Halfway it is {', '.join(halfway)}."
    return Chart("ξ(t)", description, traces, layout(across, upright, l=60))


def rates_chart(
    title: str, across: str, labels: Sequence[str], rates: Mapping[str, Sequence[float]]
) -> Chart:
    """Draw, for each label, the share of runs that ended feasible and the share that found the optimum."""
    hues = {"feasible": colour("feasible", 0.4), "optimal": colour("ink", 0.85)}
    traces: list[Trace] = [
        {
            "type": "bar",
            "name": name,
            "showlegend": True,
            "x": list(range(len(shares))),
            "y": list(shares),
            "marker": {"color": hues[name]},
            "hoverinfo": "y",
        }
        for name, shares in rates.items()
    ]
    bottom = axis(across, (-0.5, len(labels) - 0.5), showgrid=False, **ticks(dict(enumerate(labels))))
    facts = [f"{name}: {', '.join(map(percent, shares))}" for name, shares in rates.items()]
    description = f"{title}, for {across} = {', '.join(labels)}. {'; '.join(facts)}."
    upright = share_axis() | {"hoverformat": ".0%", "range": [0, 1.04]}
    return Chart(title, description, traces, layout(bottom, upright, l=48) | {"bargap": 0.3})
