"""Draw a run's error, violation, tolerance and feasible share against its evaluations."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from chtcore.figures.chart import Chart, Trace, axis, band, curve, layout, lines, words
from chtcore.figures.numbers import number, percent
from chtcore.figures.palette import Style, colour
from chtcore.figures.scales import LogScale, evaluations_axis, linear_span, share_axis
from chtcore.support.arrays import Floats

if TYPE_CHECKING:
    from chtcore.search import History

ERROR_FLOOR = 1e-8  # the best known values are not reliable beyond this


@dataclass(frozen=True)
class Series:
    """A series is one curve, and with `spread` a band from its first array to its second."""

    name: str
    style: Style
    evaluations: Any
    values: Floats
    spread: tuple[Floats, Floats] | None = None
    is_thin: bool = False


def _values_in(series: Sequence[Series]) -> list[Floats]:
    return [part for each in series for part in (each.values, *(each.spread or ()))]


def upright_scale(series: Sequence[Series], scale: str) -> tuple[Callable[[Floats], Floats], dict[str, Any]]:
    """Return what places a value on an axis for these series, and that axis.

    `scale` is "log", "linear" or "share".
    """
    if scale == "log":
        log = LogScale.around(_values_in(series))
        return log.place, log.axis()
    if scale == "share":
        return np.asarray, share_axis()
    mode = "normal" if any((each.values < 0).any() for each in series) else "nonnegative"
    return np.asarray, axis(nticks=5, tickformat=",.4~g", rangemode=mode)


def endings(series: Sequence[Series], scale: str) -> str:
    show = percent if scale == "share" else number
    ends = "; ".join(f"{each.name} ends at {show(each.values[-1])}" for each in series if len(each.values))
    return ends or "Nothing to show yet"


def series_chart(title: str, series: Sequence[Series], budget: int, scale: str, named: bool = True) -> Chart:
    place, upright = upright_scale(series, scale)
    if scale == "linear":  # Plotly cannot choose a range for curves that are painted over it
        upright["range"] = list(linear_span(_values_in(series)))
    traces: list[Trace] = [
        band(each.evaluations, place(each.spread[0]), place(each.spread[1]), colour(each.style.hue, 0.11))
        for each in series
        if each.spread
    ]
    for each in series:
        name = each.name if named else ""
        traces.append(curve(each.evaluations, place(each.values), each.style, name, each.is_thin))
    frame = layout(evaluations_axis(budget), upright, l=48, r=18, b=38)
    return Chart(title, f"{title}, against evaluations. {endings(series, scale)}.", traces, frame)


def estimate_chart(
    estimate: Series, used: Series, others: Sequence[Series], true: float | None, budget: int
) -> Chart:
    """Draw a run's estimate of the critical slope, the slope that it used, and the slopes of other runs."""

    def drawable(each: Series, name: str, is_thin: bool) -> Series:
        values = np.where((each.values > 0) & (each.values < np.inf), each.values, np.nan)
        return Series(name, replace(each.style, dash="solid"), each.evaluations, values, is_thin=is_thin)

    estimated = drawable(estimate, f"{estimate.name}'s estimate", False)
    series = [estimated, drawable(used, "the slope it uses", True)]
    if true is not None and true < np.inf:
        line = np.array([1, budget]), np.full(2, true)
        series.append(Series("the true e*", Style("ink", "circle", "dash"), *line))
    chart = series_chart("Critical slope", series, budget, "log")
    # A schedule takes its slope to zero, so it may leave the chart, and does not set the scale.
    for other in others:
        slope = drawable(other, f"{other.name}'s slope", True)
        if np.isfinite(slope.values).any():
            heights = np.log10(slope.values).round(3)
            chart.traces.append(curve(slope.evaluations, heights, slope.style, slope.name, is_thin=True))
    return chart


def objective_chart(series: Sequence[Series], best_f: float | None, budget: int, named: bool = True) -> Chart:
    """`series` hold errors where the optimum is known, and else f itself."""
    title = "Objective f" if best_f is None else "Distance from the optimal f"
    return series_chart(title, series, budget, objective_scale(series), named)


def objective_scale(series: Sequence[Series]) -> str:
    return "linear" if any((each.values < 0).any() for each in series) else "log"


def error(f: Floats, best_f: float | None) -> Floats:
    return f if best_f is None else np.maximum(np.abs(f - best_f), ERROR_FLOOR)


def history_charts(
    histories: Sequence[tuple[str, Style, "History"]],
    best_f: float | None,
    budget: int,
    named: bool = True,
    medians: Mapping[str, tuple[Floats, Floats]] | None = None,
) -> list[Chart]:
    """Draw the error and the violation of the best point so far, then ξ and the feasible share.

    `medians` gives each history's median error (or f) and violation of the population, at the same moments.
    They are drawn thinly, because the best feasible point can be poor while the population is by the optimum.
    """

    def of_population(which: int) -> list[Series]:
        return [
            Series(f"{name}, population's median", style, h.evaluations, medians[name][which], is_thin=True)
            for name, style, h in histories
            if medians
        ]

    def of(quantity: str) -> list[Series]:
        return [Series(name, style, h.evaluations, getattr(h, quantity)) for name, style, h in histories]

    errors = [Series(name, style, h.evaluations, error(h.f, best_f)) for name, style, h in histories]
    tolerances = [each for each in of("xi") if np.isfinite(each.values).any()]
    tolerance = series_chart("Tolerance ξ", tolerances, budget, "linear", named)
    if histories and not tolerances:
        note = words([(budget / 2, 0.5, "only π has one")], colour("muted"), position="middle left")
        frame = tolerance.layout | {"yaxis": axis("", (0, 1), nticks=3)}
        tolerance = Chart(tolerance.title, tolerance.description, [lines([], colour("ink")), note], frame)
    return [
        objective_chart(errors + of_population(0), best_f, budget, named),
        series_chart("Violation ϑ", of("violation") + of_population(1), budget, "log", named),
        tolerance,
        series_chart("Feasible share", of("feasible_share"), budget, "share", named),
    ]
