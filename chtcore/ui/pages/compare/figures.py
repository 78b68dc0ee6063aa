"""Draw many solutions at once: where they stand, and how each technique orders them."""

from collections.abc import Mapping, Sequence
from itertools import compress

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Trace,
    axis,
    dot,
    dots,
    hoverable,
    label_text,
    layout,
    lines,
    plain,
    ticks,
    words,
)
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour
from chtcore.figures.scales import with_short_ticks
from chtcore.support.arrays import Floats, Ints
from chtcore.support.checks import first_few
from chtcore.support.distinct import digits_to_tell_apart, short_names

MAX_LINES, MAX_LABEL = 24, 8
ROOM_FOR_NAMES = 36  # letters across the order, on a phone


def order_chart(labels: Sequence[str], ranks: Mapping[str, Ints], violation: Floats, marked: int) -> Chart:
    """Draw a line for each solution through its place under each technique. `marked` is drawn boldly."""
    places = np.array(list(ranks.values())).T
    shown = np.argsort(places[:, 0], kind="stable")[:MAX_LINES].tolist()
    bottom = min(len(labels), MAX_LINES) + 1  # the row for every place further down
    paths = {i: list(enumerate(np.minimum(places[i], bottom).tolist())) for i in (*shown, marked)}
    room = min(MAX_LABEL, ROOM_FOR_NAMES // len(ranks))
    short = dict(zip(paths, short_names([labels[i] for i in paths], room), strict=True))
    traces = [
        lines([paths[i] for i in shown if violation[i] > 0], colour("muted", 0.7), 1.3, "dot", "infeasible"),
        lines([paths[i] for i in shown if violation[i] == 0], colour("feasible"), 1.6, name="feasible"),
        lines([paths[marked]], colour("second"), 3.5, name=short_names(labels, 20)[marked]),
    ]
    for column in range(len(ranks)):
        sharing: dict[int, list[int]] = {}
        for i, path in paths.items():
            sharing.setdefault(path[column][1], []).append(i)
        named = [
            (column, row, label_text(short[each[0]]) if len(each) == 1 else f"{len(each)} tied")
            for row, each in sharing.items()
            if row < bottom
        ]
        x, y = [column] * len(named), [row for _, row, _ in named]
        whole = [label_text(first_few([labels[i][:60] for i in sharing[row]], 6)) for row in y]
        traces += [
            hoverable(dots(x, y, colour("paper"), size=22), whole),
            words(named, colour("ink"), 12, outlined=True),
        ]
    names = {float(i): name.replace(" ", "<br>") for i, name in enumerate(ranks)}
    rows = {float(row): str(row) for row in range(1, bottom) if row == 1 or row % 5 == 0}
    across = axis("", (-0.35, len(ranks) - 0.65), showgrid=False, showline=False, side="top", **ticks(names))
    span, title = (bottom - 0.4, 0.4), "The order"
    if len(labels) > MAX_LINES:
        span = (bottom + 0.6, 0.4)
        title = f"The order of π's best {MAX_LINES}"
        rows[bottom] = "lower"
    upright = axis("place", span, showgrid=False, showline=False, **ticks(rows))
    winners = "; ".join(f"{name} puts {labels[int(each.argmin())]} first" for name, each in ranks.items())
    description = f"Each solution's place under each technique. {winners}."
    return Chart(title, description, traces, layout(across, upright, t=44, b=6, l=52, r=16))


def solutions_chart(labels: Sequence[str], f: Floats, violation: Floats, marked: int) -> Chart:
    traces = solution_dots(labels, f, violation, violation, marked)
    if len(labels) <= MAX_LINES:
        names = zip(plain(f), plain(violation), map(label_text, short_names(labels, MAX_LABEL)), strict=True)
        traces.append(words(names, colour("ink"), 12, "top center", gap=9))
    feasible = np.sum(violation == 0)
    description = f"{len(labels)} solutions by objective and violation. {feasible} are feasible."
    is_drawn = np.isfinite(f) & np.isfinite(violation)
    across = with_short_ticks(axis("objective f", _span(f[is_drawn])), 8)
    low, high = _span(violation[is_drawn])
    upright = with_short_ticks(axis("violation ϑ", (max(low, 0), high)), 6)
    return Chart("The solutions", description, traces, layout(across, upright, l=68, t=18))


def _span(values: Floats) -> tuple[float, float]:
    low, high = np.clip([values.min(), values.max()], -1e300, 1e300).tolist()
    margin = max(0.1 * (high - low), 1e-14 * abs(high), 1e-300) if high > low else 0.1 * abs(high) or 1.0
    return low - margin, high + margin


def solution_dots(labels: Sequence[str], x: Floats, y: Floats, violation: Floats, marked: int) -> list[Trace]:
    across, up = digits_to_tell_apart(x, 3, 12), digits_to_tell_apart(y, 3, 12)
    points = zip(labels, x, y, strict=True)
    texts = [f"{label_text(name[:60])}: {number(a, across)}, {number(b, up)}" for name, a, b in points]
    kinds = (violation == 0, "feasible", "circle"), (violation > 0, "muted", "diamond")
    traces = [
        hoverable(dots(plain(x[chosen]), plain(y[chosen]), colour(hue), symbol), [*compress(texts, chosen)])
        for chosen, hue, symbol in kinds
    ]
    return [*traces, dot((x[marked], y[marked]), colour("second"), "circle-open", 17)]
