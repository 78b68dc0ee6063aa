"""Draw many solutions at once: where they stand, and how each technique orders them."""

from collections.abc import Mapping, Sequence

import numpy as np

from chtcore.figures.chart import (
    Chart,
    Trace,
    axis,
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
from chtcore.support.arrays import Floats, Ints

MAX_LINES, MAX_LABEL = 24, 10


def order_chart(labels: Sequence[str], ranks: Mapping[str, Ints], violation: Floats, marked: int) -> Chart:
    """Draw a line for each solution through its place under each technique. `marked` is drawn boldly."""
    places = np.array(list(ranks.values())).T
    shown = np.argsort(places[:, 0], kind="stable")[:MAX_LINES].tolist()
    bottom = min(len(labels), MAX_LINES) + 1  # the row for every place further down
    paths = {i: list(enumerate(np.minimum(places[i], bottom).tolist())) for i in (*shown, marked)}
    traces = [
        lines([paths[i] for i in shown if violation[i] > 0], colour("muted", 0.7), 1.3, "dot", "infeasible"),
        lines([paths[i] for i in shown if violation[i] == 0], colour("feasible"), 1.6, name="feasible"),
        lines([paths[marked]], colour("second"), 3.5, name=_short(labels[marked])),
    ]
    for column in range(len(ranks)):
        sharing: dict[int, list[int]] = {}
        for i, path in paths.items():
            sharing.setdefault(path[column][1], []).append(i)
        named = [
            (column, row, label_text(_short(labels[each[0]], 4)) + "…" * (len(each) > 1))
            for row, each in sharing.items()
            if row < bottom
        ]
        x, y = [column] * len(named), [row for _, row, _ in named]
        traces += [dots(x, y, colour("paper"), size=22), words(named, colour("ink"), 12.5)]
    names = {float(i): name.replace(" ", "<br>") for i, name in enumerate(ranks)}
    rows = {float(row): str(row) for row in range(1, bottom) if row == 1 or row % 5 == 0}
    is_cut = len(labels) > MAX_LINES
    across = axis("", (-0.35, len(ranks) - 0.65), showgrid=False, showline=False, side="top", **ticks(names))
    upright = axis(
        "place",
        (bottom - 0.4 + is_cut, 0.4),
        showgrid=False,
        showline=False,
        **ticks(rows | ({bottom: "lower"} if is_cut else {})),
    )
    winners = "; ".join(f"{name} puts {labels[int(each.argmin())]} first" for name, each in ranks.items())
    title = f"The order of π's best {MAX_LINES}" if is_cut else "The order"
    return Chart(
        title,
        f"Each solution's place under each technique. {winners}.",
        traces,
        layout(across, upright, t=44, b=6, l=52, r=16),
    )


def solutions_chart(labels: Sequence[str], f: Floats, violation: Floats, marked: int) -> Chart:
    traces = solution_dots(labels, f, violation, violation, marked)
    if len(labels) <= MAX_LINES:
        names = (label_text(_short(label)) for label in labels)
        traces.append(
            words(zip(plain(f), plain(violation), names, strict=True), colour("ink"), 12, "top center", gap=9)
        )
    description = (
        f"{len(labels)} solutions by objective and violation. {np.sum(violation == 0)} are feasible."
    )
    axes = (
        axis("objective f", nticks=5, tickformat=".3~g"),
        axis("violation ϑ", nticks=5, rangemode="nonnegative", tickformat=".3~g"),
    )
    return Chart("The solutions", description, traces, layout(*axes, l=60, t=18))


def solution_dots(labels: Sequence[str], x: Floats, y: Floats, violation: Floats, marked: int) -> list[Trace]:
    texts = np.array(
        [
            f"{label_text(label[:60])}: {number(a)}, {number(b)}"
            for label, a, b in zip(labels, x, y, strict=True)
        ]
    )
    kinds = (violation == 0, "feasible", "circle"), (violation > 0, "muted", "diamond")
    traces = [
        hoverable(dots(plain(x[chosen]), plain(y[chosen]), colour(hue), symbol), texts[chosen].tolist())
        for chosen, hue, symbol in kinds
    ]
    return [*traces, dots(plain(x[[marked]]), plain(y[[marked]]), colour("second"), "circle-open", 17)]


def _short(label: str, length: int = MAX_LABEL) -> str:
    return label if len(label) <= length else label[:length] + "…"
