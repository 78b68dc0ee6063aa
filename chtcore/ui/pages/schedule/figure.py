"""Draw a sweep with a column for each value: how its runs end, and how they converge.

Curves of neighbouring values would hide each other on one pair of axes. Here each has its own stretch of the
horizontal axis, and a row shares one vertical scale.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from chtcore.figures.chart import Chart, Trace, axis, band, curve, layout, polygons, ticks, words
from chtcore.figures.numbers import percent
from chtcore.figures.palette import colour
from chtcore.figures.progress import Series, endings, upright_scale
from chtcore.figures.scales import LINEAR_BUDGET, evaluations_share, share_axis
from chtcore.support.arrays import Floats

HALF_WIDTH = 0.43  # of a column, whose middles are 1 apart
ROWS = ((0.73, 1.0), (0.32, 0.68), (0.0, 0.27))  # shares of the height, from the top row down
HUES = {"feasible": "feasible", "optimal": "ink"}
NUMBERS_AT = (1.52, 1.19)
BARS = {"feasible": colour("feasible", 0.4), "optimal": colour("ink", 0.85)}


@dataclass(frozen=True)
class SweepRow:
    """A row has a series for each column so far. `scale` is "log" or "linear"."""

    title: str
    series: Sequence[Series]
    scale: str


def sweep_chart(
    title: str,
    labels: Sequence[str],
    rates: Mapping[str, Sequence[float]],
    rows: tuple[SweepRow, SweepRow],
    budget: int,
    lax: int = 0,
) -> Chart:
    """`rates` are the shares of runs that ended "feasible" and, where that can be told, "optimal".

    The first `lax` columns are above the critical tolerance.
    """
    count = len(labels)
    shares = share_axis() | {"range": [0, 1.7], "hoverformat": ".0%"}
    traces, uprights = _bars(rates), [shares]
    for index, row in enumerate(rows, start=2):
        place, upright = upright_scale(row.series, row.scale)
        curves = _curves(row.series, place, budget, is_named=row is rows[0])
        traces += [trace | {"yaxis": f"y{index}"} for trace in curves]
        uprights.append(upright)
    heads = ticks(dict(enumerate(labels))) | {"tickfont": {"size": 15, "weight": 600, "color": colour("ink")}}
    across = axis("", (-0.5, count - 0.5), side="top", showline=False, showgrid=False, **heads)
    frame = layout(across, {}, l=64, r=4, t=26, b=26)
    frame |= {"barmode": "overlay", "bargap": 0.45, "shapes": _backgrounds(count, lax)}
    for name, upright, domain in zip(("yaxis", "yaxis2", "yaxis3"), uprights, ROWS, strict=True):
        frame[name] = upright | {"domain": list(domain), "showline": False}
    foot = f"each column: {budget:,} evaluations"
    if budget > LINEAR_BUDGET:
        foot += ", on a log scale"
    frame["annotations"] = _captions(("runs that end", *(row.title for row in rows)), foot)
    facts = [f"{name}: {', '.join(map(percent, each))}" for name, each in rates.items()]
    description = f"{title}: {', '.join(labels)}. Runs that end {'; '.join(facts)}."
    description += "".join(f" Median {row.title}: {endings(row.series, row.scale)}." for row in rows)
    if lax:
        traces.append(polygons([], colour("differs", 0.16), "too lax: above ξ*"))
        description += f" The first {lax} are above the critical tolerance."
    return Chart(title, description, traces, frame)


def _bars(rates: Mapping[str, Sequence[float]]) -> list[Trace]:
    """An optimal run is feasible too, so its bar stands within the other. Their numbers are above both."""
    traces: list[Trace] = [
        {
            "type": "bar",
            "name": name,
            "showlegend": True,
            "x": list(range(len(shares))),
            "y": list(shares),
            "marker": {"color": BARS[name]},
            "hoverinfo": "y",
        }
        for name, shares in rates.items()
    ]
    for (name, shares), height in zip(rates.items(), NUMBERS_AT[-len(rates) :], strict=True):
        labels = [(column, height, percent(share, 2)) for column, share in enumerate(shares)]
        traces.append(words(labels, colour(HUES[name])))
    return traces


def _curves(
    series: Sequence[Series], place: Callable[[Floats], Floats], budget: int, is_named: bool
) -> list[Trace]:
    traces = []
    for column, each in enumerate(series):
        x = (column + HALF_WIDTH * (2 * evaluations_share(each.evaluations, budget) - 1)).round(4)
        is_key = is_named and column == 0
        if each.spread:
            spread = band(x, place(each.spread[0]), place(each.spread[1]), colour(each.style.hue, 0.2))
            traces.append(spread | {"name": "middle half of the runs", "showlegend": is_key})
        traces.append(curve(x, place(each.values), each.style, "median run" if is_key else ""))
    return traces


def _captions(titles: Sequence[str], foot: str) -> list[dict[str, Any]]:
    """Axis titles would each keep their own distance from their ticks, and so not line up."""
    on_paper = {"xref": "paper", "yref": "paper", "showarrow": False}
    aside = on_paper | {"x": 0, "xshift": -54, "xanchor": "center", "yanchor": "middle", "textangle": -90}
    return [
        *(aside | {"text": title, "y": sum(ends) / 2} for title, ends in zip(titles, ROWS, strict=True)),
        on_paper | {"text": foot, "x": 0.5, "y": 0, "yanchor": "top", "yshift": -4},
    ]


def _backgrounds(count: int, lax: int) -> list[dict[str, Any]]:
    """Give each panel a background of its own, so that its curve is not read as part of its neighbour's."""
    return [
        {
            "type": "rect",
            "layer": "below",
            "x0": column - HALF_WIDTH,
            "x1": column + HALF_WIDTH,
            "yref": "paper",
            "y0": bottom,
            "y1": top,
            "fillcolor": colour("differs", 0.08) if column < lax else colour("muted", 0.06),
            "line": {"width": 0},
        }
        for column in range(count)
        for bottom, top in ROWS
    ]
