import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Problem, critical_slope, get_problem, minimize
from chtcore.handlers import Pi
from chtcore.method import Schedule
from chtcore.search import DifferentialEvolution
from chtcore.support.checks import InputError

# From a separate computation of the multipliers.
KNOWN = {
    "ring": 0.8, "G05": 0.183, "G10": 0.000192, "G11": 1, "G13": 24.9, "G14": 0.0657, "G15": 0.817,
    "G21": 0.00596, "G23": 0.002,
}  # fmt: skip


def at_optimum(name):
    problem = get_problem(name)
    result = minimize(problem, target=problem.best_f + 1e-6 * max(abs(problem.best_f), 1))
    assert result.stopped == "target"
    return critical_slope(problem, result.x)


@pytest.mark.parametrize("name", KNOWN)
def test_known_slopes(name):
    assert at_optimum(name).slope == pytest.approx(KNOWN[name], rel=0.01)


@pytest.mark.parametrize("name", ["ring", "G11"])
def test_running_finds_the_cliff_at_the_critical_slope(name):
    problem = get_problem(name)
    critical = critical_slope(problem, problem.best_x).slope

    def ends(share):
        for seed in range(1, 11):
            optimiser = DifferentialEvolution(Pi(Schedule("constant"), f_range=1, v_max=share * critical))
            yield minimize(problem, optimiser, 20_000, seed, problem.best_f + 1e-4), optimiser.members

    assert all(result.stopped == "target" for result, _ in ends(0.9))
    assert all(np.median(members.violation) > 0.01 for _, members in ends(1.2))


@given(
    st.lists(st.floats(0.01, 100), min_size=2, max_size=2),
    st.floats(1e-6, 1e6),
    st.floats(1e-6, 1e6),
    st.floats(1e-3, 1e3),
    st.booleans(),
)
def test_the_multipliers_of_a_made_up_optimum_in_any_units(prices, f_unit, g_unit, x_unit, maximize):
    sign, (a, b) = -1 if maximize else 1, prices
    problem = Problem(
        lambda x: sign * f_unit * (a * x[0] - b * x[1]) / x_unit,
        [(-3 * x_unit, 3 * x_unit)] * 2,
        inequalities=[lambda x: g_unit * (1 - x[0] / x_unit), lambda x: x[0] / x_unit - 2],
        equalities=lambda x: 2 - x[1] / x_unit,
        maximize=maximize,
    )
    found = critical_slope(problem, [x_unit, 2 * x_unit])
    expected = np.array([a * f_unit / g_unit, 0, -b * f_unit])
    assert found.multipliers == pytest.approx(expected, rel=1e-5) and not found.degenerate
    assert found.slope == pytest.approx(1 / np.abs(expected).max(), rel=1e-5)


def test_a_bound_takes_its_share_of_the_force_and_is_not_penalised():
    problem = Problem(lambda x: 100 * x[0] + 2 * x[1], [(0, 5), (0, 5)], inequalities=lambda x: 1 - x.sum())
    assert critical_slope(problem, [0, 1]).multipliers == pytest.approx([2])


@pytest.mark.parametrize("name", ["G08", "G12"])
@pytest.mark.slow
def test_an_optimum_inside_has_no_critical_slope(name):
    problem = get_problem(name)
    found = critical_slope(problem, minimize(problem, max_evals=4000).x)
    assert found.slope == math.inf and not found.multipliers.any() and "No constraint" in found.message


def test_four_digits_of_the_optimum_are_enough():
    problem = get_problem("G06")
    exact = critical_slope(problem, problem.best_x)
    assert critical_slope(problem, [14.095, 0.843]).slope == pytest.approx(exact.slope, rel=1e-3)


def test_a_jump_at_the_optimum_is_called_degenerate():
    found = at_optimum("G17")
    assert found.degenerate and "jump" in found.message


def test_a_repeated_constraint_is_degenerate_and_shares_the_load():
    found = critical_slope(Problem(lambda x: 4 * x[0], [(0, 3)], [lambda x: 1 - x[0]] * 2), [1])
    assert found.degenerate and found.multipliers == pytest.approx([2, 2])


def test_whole_and_fixed_variables_are_held():
    problem = Problem(
        lambda x: x @ [9, 9, 3],
        [(0, 5), (1, 1), (0, 5)],
        lambda x: 4.5 - x.sum(),
        integer=[True, False, False],
    )
    assert critical_slope(problem, [2, 1, 1.5]).slope == pytest.approx(1 / 3)


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ([0, 0], "do not balance"),
        ([1.5, 0], "do not balance"),
        ([2, 1.5], "not feasible"),
        ([9, 0], "outside the problem's bounds"),
        ([1, 2, 3], "one point"),
        ([np.nan, 0], "one point"),
        ("best", "one point"),
    ],
)
def test_a_point_that_is_no_optimum_is_refused(x, message):
    with pytest.raises(InputError, match=message):
        critical_slope(get_problem("boundary"), x)
