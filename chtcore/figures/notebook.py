"""The app's figures as Plotly figures, for notebooks and scripts."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from chtcore.checks import InputError, check_name
from chtcore.figures.chart import label_text
from chtcore.figures.landscape import Landscape, landscape_chart
from chtcore.figures.palette import STYLES
from chtcore.figures.plane import COLOURINGS, plane_chart
from chtcore.figures.progress import history_charts
from chtcore.figures.schedules import schedules_chart
from chtcore.method import Grid, GuessedScales, Schedule
from chtcore.problems import Problem

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from chtcore.search import Result

QUANTITIES = ("f", "violation", "xi", "feasible_share")


def plane_figure(
    grid: Grid, colouring: str = "verdict", guess: tuple[float, float] | None = None
) -> "Figure":
    """The (y, z) plane, coloured by "verdict", "phi", "pi" or "disagree". `guess` is (f̂, ϑ̂), and adds L̂."""
    scales = GuessedScales(grid, *(guess or (grid.f_range, grid.v_max)))
    return plane_chart(scales, check_name("colouring", colouring, COLOURINGS)).figure()


def landscape_figure(problem: Problem) -> "Figure":
    """The contours and the feasible region of a problem of two variables."""
    if problem.dim != 2:
        raise InputError(f"A map needs two variables, and this problem has {problem.dim}. Choose another.")
    return landscape_chart(Landscape.whole(problem), label_text(problem.title)).figure()


def schedule_figure(schedule: Schedule) -> "Figure":
    """ξ over a run, beside the other two kinds of schedule."""
    return schedules_chart(schedule).figure()


def history_figure(
    results: Mapping[str, "Result"], quantity: str = "f", best_f: float | None = None
) -> "Figure":
    """Up to five runs' "f", "violation", "xi" or "feasible_share". With `best_f`, f is drawn as its error.

    f and the violation are those of the best point so far.
    """
    if not 1 <= len(results) <= len(STYLES):
        raise InputError(f"Give 1 to {len(STYLES)} results by name, such as {{'CHT1': result}}.")
    looks = zip(results.items(), STYLES.values(), strict=False)
    histories = [(label_text(name), style, result.history) for (name, result), style in looks]
    charts = history_charts(histories, best_f, max(result.evaluations for result in results.values()))
    return charts[QUANTITIES.index(check_name("quantity", quantity, QUANTITIES))].figure()
