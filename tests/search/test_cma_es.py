import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Problem, get_problem, minimize
from chtcore.handlers import AdaptivePi, CriticalPi, Pi
from chtcore.problems.box import Box
from chtcore.search import CmaEs
from chtcore.search.optimisers.cma_es import _reflected

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("handler", [Pi(), AdaptivePi(), CriticalPi()])
def test_it_solves_a_problem_with_equalities_under_each_kind_of_pi(handler):
    problem = get_problem("G05")
    assert minimize(problem, CmaEs(handler), 30_000, target=problem.best_f + 1e-4).stopped == "target"


@given(st.floats(-1e6, 1e6), st.sampled_from([(0, 1), (-3, 2), (2, 2), (0, None), (None, -1)]))
def test_a_mirrored_point_is_inside_and_as_near_to_a_bound_as_it_was_past_it(x, bounds):
    box = Box.of([bounds])
    (low,), (high,), found = box.lower, box.upper, _reflected(np.array([[x]]), box).item()
    assert low <= found <= high
    if (past := max(low - x, x - high, 0)) <= high - low:
        assert abs(found - x) == pytest.approx(2 * past)


def test_it_starts_again_on_a_plateau_and_takes_many_variables():
    needle = Problem(lambda x: float(abs(x[0] - 9) > 0.01), [(-10, 10)])
    assert minimize(needle, CmaEs(step=0.01), 40_000, target=0).f == 0
    wide = Problem(lambda x: (x**2).sum(axis=1), [(-1, 2)] * 150, vectorized=True)
    assert minimize(wide, CmaEs(), 6000).f < 1


def test_a_singular_covariance_restarts_the_search_without_a_warning(monkeypatch):
    monkeypatch.setattr("cmaes.CMA.should_stop", lambda self: np.float64(1) / np.float64(0) > 1e14)
    assert minimize(get_problem("boundary"), CmaEs(), max_evals=400).evaluations == 400
