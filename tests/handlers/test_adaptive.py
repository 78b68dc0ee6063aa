import subprocess
import sys

import numpy as np
import pytest

from chtcore import Problem, get_problem, minimize
from chtcore.handlers import AdaptivePi, FeasibilityRules
from chtcore.search import DifferentialEvolution

F = np.linspace(0.0, 30.0, 16)
NEAR = np.linspace(0.01, 3.01, 16)  # the least violating member is almost feasible
STRANDED = NEAR + 10


def after(generations, f, violation, progress=0.0, handler=None):
    handler = handler or AdaptivePi()
    for _ in range(generations):
        handler.update(f, violation, progress)
    return handler


def test_the_first_slope_is_xi_times_the_ratio_of_the_spreads():
    handler = after(1, F, NEAR)
    assert handler.slope == pytest.approx(handler.xi * 2 * 3 / 30)


def test_the_slope_moves_a_tenth_of_the_way_on_a_log_scale():
    handler = after(200, F, NEAR)
    settled = handler.slope
    assert after(1, F / 1e10, NEAR, handler=handler).slope == pytest.approx(10 * settled)


def test_xi_rises_near_feasibility_and_falls_when_stranded():
    assert 0.5 < after(5, F, NEAR).xi < after(100, F, NEAR).xi == 1
    assert 0.5 > after(5, F, STRANDED).xi > after(100, F, STRANDED).xi == 0.2


def test_xi_recovers_only_in_part_after_a_long_stranding():
    assert after(500, F, NEAR, handler=after(200, F, STRANDED)).xi == 0.4


def test_it_ends_on_the_feasibility_rules():
    handler = after(1, F, NEAR, progress=1.0, handler=after(10, F, NEAR))
    assert handler.xi == handler.slope == 0
    assert handler.order(-F, NEAR).tolist() == FeasibilityRules().order(-F, NEAR).tolist()


def test_the_order_is_that_of_pi():
    handler = after(10, F, NEAR)
    rng = np.random.default_rng(101)
    f, violation = rng.normal(size=200) * 10, rng.random(200) * (rng.random(200) < 0.7)
    expected = sorted(range(200), key=lambda i: (violation[i] > 0, f[i] + violation[i] / handler.slope))
    assert handler.order(f, violation).tolist() == expected


def test_feasible_undefined_and_wild_members_do_not_move_the_scales():
    f = np.concatenate([F[:-1], [1e75, -1e9, np.inf]])
    violation = np.concatenate([NEAR, [0.0, np.inf]])
    assert after(3, f, violation).slope == after(3, F, NEAR).slope


@pytest.mark.parametrize(
    ("f", "violation"),
    [
        (F, 0 * NEAR),
        (0 * F, NEAR),
        (F, 0 * NEAR + 1),
        (F + np.inf, NEAR + np.inf),
        (F * 1e-320, NEAR * 1e300),
    ],
    ids=["all feasible", "flat f", "flat violation", "all undefined", "overflow"],
)
def test_a_population_without_a_scale_keeps_the_last_slope(f, violation):
    handler = after(3, F, NEAR)
    slope = handler.slope
    assert after(3, f, violation, handler=handler).slope == slope


def test_update_leaves_the_population_as_it_was():
    f, violation = F[::-1].copy(), NEAR[::-1].copy()
    after(1, f, violation)
    assert np.array_equal(f, F[::-1]) and np.array_equal(violation, NEAR[::-1])


@pytest.mark.parametrize("factor", [2.0**-60, 1e-7, 3.0, 1e40])
def test_multiplying_f_changes_nothing(factor):
    def run(scale):
        problem = Problem(
            lambda x: scale * (3 * x[:, 0] + 4 * x[:, 1] + x[:, 2] ** 2),
            [(-3, 3)] * 3,
            equalities=[lambda x: (x**2).sum(axis=1) - 4],
            vectorized=True,
        )
        return minimize(problem, "adaptive", 6000, seed=101)

    plain, scaled = run(1.0), run(factor)
    assert np.array_equal(plain.x, scaled.x)
    assert np.array_equal(plain.history.xi, scaled.history.xi)
    assert scaled.history.slope * factor == pytest.approx(plain.history.slope)


def test_a_handler_can_be_used_again():
    method = DifferentialEvolution(AdaptivePi())
    first, second = (minimize(get_problem("G11"), method, 3000, seed=101) for _ in range(2))
    assert np.array_equal(first.history.slope, second.history.slope)


@pytest.mark.parametrize("name", ["G03", "G13", "G14", "G17"])
def test_it_solves_the_problems_that_need_tuning_otherwise(name):
    problem = get_problem(name)
    for seed in (101, 102):
        assert minimize(problem, "adaptive", seed=seed, target=problem.best_f + 1e-4).stopped == "target"


def test_it_needs_no_compiler():
    code = "import sys; from chtcore.handlers import AdaptivePi; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
