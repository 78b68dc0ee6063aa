import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Grid, get_problem, minimize
from chtcore.figures import history_figure, landscape_figure, plane_figure, schedule_figure
from chtcore.figures.palette import STYLES
from chtcore.figures.progress import Series
from chtcore.figures.scales import linear_span
from chtcore.handlers import Pi
from chtcore.method import Schedule
from chtcore.support.checks import InputError
from chtcore.ui.pages.compare.figures import order_chart
from chtcore.ui.pages.schedule.figure import SweepRow, sweep_chart
from chtcore.ui.parts.plane.duels import DuelTable, LivePlane


def trace(figure, name):
    return next(each for each in figure.data if each.name == name)


def test_the_plane_draws_l_and_the_guessed_line_at_their_slopes():
    figure = plane_figure(Grid(xi=0.5, f_range=10, v_max=4), "disagree", guess=(20, 4))
    assert [-line.y[0] / line.x[0] for line in (trace(figure, "L"), trace(figure, "L̂"))] == pytest.approx(
        [0.2, 0.1]
    )


def test_the_other_builders_give_valid_plotly_figures():
    assert trace(schedule_figure(Schedule(p=2)), "authors' code").y[100] == pytest.approx(0.25)
    assert trace(landscape_figure(get_problem("boundary")), "optimum").x == (1.2,)
    result = minimize(get_problem("G06"), "CHT2", 2000)
    assert trace(history_figure({"<b>": result}, "feasible_share"), "&lt;b&gt;").x[-1] == 2000
    with pytest.raises(InputError, match="needs two variables"):
        landscape_figure(get_problem("G01"))


def test_duels_that_the_rules_would_decide_otherwise_are_marked_at_any_scale():
    for unit in (1.0, 1e-12):
        f, violation = unit * np.array([[[0, 0, 5], [9, 9, 1]], [[2, 1, 0], [1, 2, 1]]], dtype=float)
        duels = DuelTable(f, violation, np.array([True, True, True]))
        assert duels.overruled.tolist() == [True, False, False]
        marks = LivePlane(Pi(), duels).marks(rings=True)
        circle = next(mark for mark in marks if "open" in mark.get("marker", {}).get("symbol", ""))
        assert -1 <= circle["x"][0] < -0.3 and circle["y"][0] > 0.05


@pytest.mark.parametrize("budget", [400, 200_000])
def test_each_value_of_a_sweep_has_a_column_to_itself(budget):
    series = [Series(name, STYLES["pi"], np.array([40, budget]), np.array([1, 1e-3])) for name in "abc"]
    rows = SweepRow("error", series, "log"), SweepRow("violation", series, "log")
    figure = sweep_chart("", "abc", {"feasible": [1, 1, 0]}, rows, budget, lax=1).figure()
    for row in ("y2", "y3"):
        curves = [each for each in figure.data if each.yaxis == row]
        assert [np.round(each.x).tolist() for each in curves] == [[0, 0], [1, 1], [2, 2]]
        assert {each.y for each in curves} == {(0, -3)}


def test_labels_in_a_chart_stay_text():
    chart = order_chart(["<b>", "B"], {"π": np.array([1, 2]), "rules": np.array([2, 1])}, np.zeros(2), 1)
    assert {text for each in chart.traces for text in each.get("text", ())} == {"&lt;b&gt;", "B"}


@given(st.lists(st.floats(-1e300, 1e300) | st.sampled_from([np.nan, np.inf, -np.inf]), max_size=5))
def test_a_linear_axis_has_some_length_and_holds_every_finite_value(values):
    low, high = linear_span([values])
    assert low < high < np.inf and all(low <= each <= high for each in values if np.isfinite(each))


def test_a_linear_axis_fits_its_values_and_rests_while_they_hardly_change():
    assert linear_span([[0.5, 0.2]]) == pytest.approx((-0.02, 0.52))
    assert linear_span([[-6100, -6961.8]]) == linear_span([[-6100, -6961.8, -6961.9]]) == (-7036, -6064)
