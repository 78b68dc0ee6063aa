"""Offer the app's figures as Plotly figures, for notebooks and scripts."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from chtcore.figures.chart import dots, label_text
from chtcore.figures.landscape import landscape_chart
from chtcore.figures.lattice import Landscape
from chtcore.figures.palette import STYLES, colour
from chtcore.figures.plane import COLOURINGS, plane_chart
from chtcore.figures.progress import history_charts
from chtcore.figures.schedules import schedules_chart
from chtcore.handlers import Handler
from chtcore.method import Grid, GuessedScales, Schedule
from chtcore.problems import Problem
from chtcore.support.checks import InputError, check_name, check_whole

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from chtcore.search import Result

QUANTITIES = ("f", "violation", "xi", "feasible_share")


def plane_figure(
    grid: Grid, colouring: str = "verdict", guess: tuple[float, float] | None = None
) -> "Figure":
    """Draw the plane of differences (y, z).

    Parameters
    ----------
    grid : Grid
        The cuts and the scales.
    colouring : {"verdict", "phi", "pi", "disagree"}, default "verdict"
        Colour by the criterion's verdict, the rank sum, π's verdict, or where those two verdicts differ.
    guess : (float, float), optional
        Guessed scales (f̂, ϑ̂) for π, which add its line L̂.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it as it is.

    Examples
    --------
    >>> plane_figure(Grid(alpha=2, beta=2), "disagree").write_html("plane.html")
    """
    scales = GuessedScales(grid, *(guess or (grid.f_range, grid.v_max)))
    return plane_chart(scales, check_name("colouring", colouring, COLOURINGS)).figure()


def landscape_figure(problem: Problem) -> "Figure":
    """Draw a problem's contours and its feasible region.

    Parameters
    ----------
    problem : Problem
        It must have two variables.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it as it is.

    Examples
    --------
    >>> from chtcore import get_problem
    >>> landscape_figure(get_problem("ring")).write_html("ring.html")
    """
    if problem.dim != 2:
        raise InputError(f"A map needs two variables, and this problem has {problem.dim}. Choose another.")
    return landscape_chart(Landscape.whole(problem), label_text(problem.title)).figure()


def population_figure(
    problem: Problem, method: str | Handler = "pi", seed: int = 1, generations: int = 100
) -> "Figure":
    """Animate a run of the paper's DE on a problem's map, with a Play button and a slider.

    Parameters
    ----------
    problem : Problem
        It must have two variables.
    method : str or Handler, default "pi"
        A technique, such as "rules", "ranks" or "alpha=1; beta=2".
    seed : int, default 1
    generations : int, default 100
        Up to 1,000.

    Returns
    -------
    plotly.graph_objects.Figure
        It has a frame for each generation.

    Examples
    --------
    >>> from chtcore import get_problem
    >>> len(population_figure(get_problem("ring"), "ranks", generations=30).frames)
    31
    """
    from chtcore.search.lockstep import evolve

    figure = landscape_figure(problem)
    seed = check_whole("seed", seed, 0, 2**63 - 1)
    generations = check_whole("generations", generations, 1, 1000)
    runs = evolve(problem, method, [seed], generations)
    places = runs.members[:, 0, :, :2].swapaxes(1, 2).tolist()
    members = [dots(x, y, colour("pi"), size=9, name="members") for x, y in places]
    figure.add_trace(members[0])
    figure.frames = [
        {"name": str(t), "data": [each], "traces": [len(figure.data) - 1]} for t, each in enumerate(members)
    ]
    at_once = {"mode": "immediate", "frame": {"duration": 80, "redraw": False}, "transition": {"duration": 0}}
    steps = [
        {"label": each.name, "method": "animate", "args": [[each.name], at_once]} for each in figure.frames
    ]
    play = {"label": "Play", "method": "animate", "args": [None, at_once]}
    return figure.update_layout(
        sliders=[{"steps": steps, "currentvalue": {"prefix": "Generation "}, "pad": {"t": 40}}],
        updatemenus=[{"type": "buttons", "buttons": [play], "x": 0, "y": -0.25}],
        height=640,
    )


def schedule_figure(schedule: Schedule) -> "Figure":
    """Draw the tolerance ξ over a run, beside the other two kinds of schedule.

    Parameters
    ----------
    schedule : Schedule
        The one to highlight.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it as it is.

    Examples
    --------
    >>> schedule_figure(Schedule(p=2)).write_html("schedule.html")
    """
    return schedules_chart(schedule).figure()


def history_figure(
    results: Mapping[str, "Result"], quantity: str = "f", best_f: float | None = None
) -> "Figure":
    """Draw the progress of up to six runs.

    Parameters
    ----------
    results : mapping
        Each Result, by the name to show.
    quantity : {"f", "violation", "xi", "feasible_share"}, default "f"
        f and the violation are those of the best point so far.
    best_f : float, optional
        If given, f is drawn as its distance from this, on a log scale.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it as it is.

    Examples
    --------
    >>> from chtcore import get_problem, minimize
    >>> results = {name: minimize(get_problem("ring"), name, 2000) for name in ("pi", "rules")}
    >>> history_figure(results, "violation").write_html("violation.html")
    """
    if not 1 <= len(results) <= len(STYLES):
        raise InputError(f"Give 1 to {len(STYLES)} results by name, such as {{'CHT1': result}}.")
    looks = zip(results.items(), STYLES.values(), strict=False)
    histories = [(label_text(name), style, result.history) for (name, result), style in looks]
    charts = history_charts(histories, best_f, max(result.evaluations for result in results.values()))
    return charts[QUANTITIES.index(check_name("quantity", quantity, QUANTITIES))].figure()
