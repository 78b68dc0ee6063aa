"""Draw how many evaluations runs took: each as a dot, as boxes, or as a run-length distribution."""

from collections.abc import Mapping, Sequence

import numpy as np

from chtcore.figures.chart import Chart, Trace, axis, curve, dots, layout, lines, plain, ticks, words
from chtcore.figures.palette import Style, colour
from chtcore.figures.scales import share_axis

Costs = Mapping[str, Sequence[float]]


def swarm_chart(costs: Costs, styles: Sequence[Style], budget: int) -> Chart:
    traces: list[Trace] = []
    for row, ((name, values), style) in enumerate(zip(costs.items(), styles, strict=False)):
        stagger = 0.5 * ((np.arange(len(values)) * 0.618) % 1 - 0.5)
        mean, failed = float(np.mean(values)), sum(value >= budget for value in values)
        failures = [(budget, -row - 0.3, f"{failed} failed")] if failed else []
        traces += [
            dots(plain(values), plain(stagger - row, 3), colour(style.hue, 0.75), style.symbol, name=name),
            lines([[(mean, -row - 0.32), (mean, -row + 0.32)]], colour("ink"), 2),
            words([(mean, -row + 0.33, f"mean {mean:,.0f}")], colour("ink"), 14, "top center"),
            words(failures, colour("ink"), 13, "bottom center"),
        ]
    title = "evaluations to the optimum (a failure counts as the budget)"
    across = axis(title, (0, 1.06 * budget), tickformat="~s")
    upright = axis("", (-1.5, 0.6), showgrid=False, showline=False, **ticks({}), showticklabels=False)
    return Chart("One dot, one run", _means(costs), traces, layout(across, upright, l=34, r=24))


def box_chart(title: str, costs: Costs, styles: Sequence[Style]) -> Chart:
    traces = [
        {
            "type": "box",
            "name": name,
            "y": plain(values),
            "showlegend": False,
            "boxpoints": "all",
            "pointpos": 0,
            "jitter": 0.5,
            "hoverinfo": "skip",
            "marker": {"color": colour(style.hue, 0.6), "size": 4},
            "line": {"color": colour(style.hue), "width": 1.5},
            "fillcolor": colour(style.hue, 0.1),
        }
        for (name, values), style in zip(costs.items(), styles, strict=False)
    ]
    upright = axis("evaluations to success", type="log", tickformat="~s", dtick="D2")
    return Chart(title, _means(costs), traces, layout(axis(showgrid=False, automargin=True), upright, l=60))


def run_length_chart(
    title: str,
    curves: Mapping[str, tuple[Sequence[float], Sequence[float]]],
    styles: Sequence[Style],
    named: bool = True,
    counted: str = "runs",
) -> Chart:
    """Draw each curve, which gives budgets and the share of the `counted` that were solved within each."""
    traces = []
    for (name, points), style in zip(curves.items(), styles, strict=False):
        steps = curve(*points, style, name if named else "")
        steps["line"]["shape"] = "hv"
        traces.append(steps)
    ends = ", ".join(f"{name} {shares[-1]:.0%}" for name, (_, shares) in curves.items() if len(shares))
    across = axis("evaluations", type="log", dtick=1, tickformat="~s")
    description = f"The share of {counted} solved within each budget. In the end: {ends}."
    return Chart(title, description, traces, layout(across, share_axis(f"{counted} solved"), l=62))


def _means(costs: Costs) -> str:
    means = ", ".join(f"{np.mean(values):,.0f} for {name}" for name, values in costs.items())
    return f"Evaluations that each run needed. The means are {means or 'not known yet'}."
