import gc
import math
import subprocess
import sys
import threading
from functools import cache

import numpy as np
import pytest

from benchmarks.disguise import disguised
from chtcore import Problem, get_problem, minimize
from chtcore.handlers import EpsilonLevel, Pi, StaticPenalty, StochasticRanking
from chtcore.search.auto import Auto
from chtcore.search.auto.local.ask_tell_thread import on_a_thread
from chtcore.search.presets.ours import ABLATIONS
from chtcore.search.run.loop import Run
from chtcore.support.checks import InputError

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def no_thread_is_left():
    before = set(threading.enumerate())
    yield
    assert set(threading.enumerate()) <= before


def rows(objective, bounds, **more):
    return Problem(objective, bounds, vectorized=True, **more)


def corner(seen, scale=1.0):
    """The optimum, f = −3.2·scale at (0.7, 1.8, 0.3), lies on a wall, a constraint and a fixed variable."""

    def objective(x):
        seen.extend(x.copy())
        return -scale * (2 * x[:, 0] + x[:, 1])

    limit = [lambda x: x[:, 0] ** 2 + x[:, 1] - 2.29]
    return rows(objective, [(0.1, 0.7), (-1.1, 2.3), (0.3, 0.3)], inequalities=limit)


def dome():
    return rows(lambda x: x.sum(axis=1), [(-2, 2)] * 4, equalities=[lambda x: (x**2).sum(axis=1) - 1])


@pytest.mark.parametrize("budget", [1, 2, 39, 40, 41, 42, 43, 44, 57, 500, 1500])
def test_every_evaluation_is_counted_and_inside_the_box_and_the_budget(budget):
    seen = []
    problem = corner(seen)
    result = minimize(problem, max_evals=budget, seed=101)
    assert len(seen) == result.evaluations == budget
    assert result.stopped == "budget"
    assert ((problem.lower <= seen) & (seen <= problem.upper)).all()


def test_ask_and_tell_end_at_the_budget():
    problem, auto = dome(), Auto()
    auto.start(problem, max_evals=47, seed=101)
    while not auto.finished:
        auto.tell(problem.evaluate(auto.ask()))
    assert auto.evaluations == 47


@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1.0, 1e200])
def test_a_hundred_evaluations_solve_a_smooth_problem_of_any_scale(scale):
    result = minimize(corner([], scale), max_evals=100, seed=101)
    assert result.feasible
    assert result.f / scale == pytest.approx(-3.2, abs=1e-8)


@pytest.mark.slow
def test_multiplying_f_by_a_power_of_two_repeats_the_run_exactly():
    plain, scaled = [], []
    minimize(corner(plain), max_evals=6000, seed=101)
    minimize(corner(scaled, 2.0**40), max_evals=6000, seed=101)
    assert np.array_equal(plain, scaled)


@pytest.mark.slow
def test_how_a_run_is_cut_does_not_change_it():
    method = Auto()
    whole = minimize(dome(), method, 3000, seed=101)
    run = Run(dome(), method, 3000, seed=101)
    while not run.stopped:
        run.advance(run.evaluations + 7)
    run.optimiser.close()
    assert run.result().to_dict() == whole.to_dict()
    assert not np.array_equal(minimize(dome(), method, 3000, seed=102).x, whole.x)


def test_members_and_duels_are_there_to_watch():
    run = Run(dome(), "auto", 5000, seed=101)
    run.advance(2000)
    run.optimiser.close()
    assert run.optimiser.members.x.shape == (40, 4)
    assert run.optimiser.members.duels.trial_won.shape == (40,)


def test_equalities_use_the_whole_band():
    assert minimize(dome(), max_evals=1000, seed=101).f == pytest.approx(-2 * math.sqrt(1.0001), abs=1e-8)


@pytest.mark.slow
def test_an_optimum_at_a_jump():
    problem = rows(lambda x: np.where(x[:, 0] < 0.3, 0, 5) - x[:, 0] + (x[:, 1] - 0.5) ** 2, [(0, 1)] * 2)
    result = minimize(problem, max_evals=20_000, seed=101, target=-0.3 + 1e-8)
    assert result.f == pytest.approx(-0.3, abs=1e-7)


def test_a_staircase_has_no_slope_to_follow():
    problem = rows(lambda x: (np.floor(x) ** 2).sum(axis=1), [(-20, 20)] * 4)
    result = minimize(problem, seed=101)
    assert (result.f, result.stopped) == (0, "converged")


@pytest.mark.slow
def test_whole_numbers_beside_smooth_variables():
    def objective(x):
        assert (x[:, 0] == np.rint(x[:, 0])).all()
        return (x[:, 0] - 2.6) ** 2 + (x[:, 1] - 4) ** 2

    problem = rows(
        objective, [(-9, 9)] * 2, inequalities=[lambda x: x.sum(axis=1) - 5.5], integer=[True, False]
    )
    assert minimize(problem, max_evals=2000, seed=101).x == pytest.approx([2, 3.5])


def test_an_optimum_on_the_edge_of_the_defined_region():
    problem = rows(lambda x: np.sqrt(1 - x[:, 0]) + (x[:, 1] - 1) ** 2, [(-1, 50), (-5, 5)])
    assert minimize(problem, max_evals=20_000, seed=101, target=1e-7).x == pytest.approx([1, 1], abs=1e-3)


def test_a_problem_that_is_undefined_everywhere():
    result = minimize(rows(lambda x: np.log(-x[:, 0]), [(1, 2)]), seed=101)
    assert (result.violation, result.stopped) == (math.inf, "converged")


def test_a_box_of_one_point():
    result = minimize(rows(lambda x: x.sum(axis=1), [(1, 1), (2, 2)]), seed=101)
    assert (result.f, result.stopped) == (3, "converged")


def test_a_narrow_box_far_from_zero():
    problem = rows(lambda x: ((x - 1e9 - 0.25) ** 2).sum(axis=1), [(1e9, 1e9 + 1)] * 3)
    assert minimize(problem, max_evals=200, seed=101).f < 1e-5


def test_no_objective_only_constraints():
    problem = rows(lambda x: 0 * x[:, 0], [(-5, 5)] * 3, equalities=[lambda x: x**3 - [1, 8, 27]])
    assert minimize(problem, max_evals=1000, seed=101).feasible


def test_a_thousand_variables():
    problem = rows(lambda x: (x**2).sum(axis=1), [(-1, 2)] * 1000, inequalities=[lambda x: 1 - x[:, 0]])
    result = minimize(problem, max_evals=10_000, seed=101)
    assert result.feasible
    assert result.f < result.history.f[0] / 3


def test_a_run_that_ends_inside_a_local_step_releases_its_thread():
    run = Run(dome(), "auto", 5000, seed=101)
    threads = threading.active_count()
    run.advance(42)
    assert threading.active_count() == threads + 1
    run.optimiser.close()
    assert threading.active_count() == threads


def test_an_abandoned_run_releases_its_thread():
    threads = threading.active_count()
    Run(dome(), "auto", 5000, seed=101).advance(42)
    gc.collect()
    assert threading.active_count() == threads


@pytest.mark.parametrize("error", [KeyboardInterrupt, LookupError])
def test_an_error_in_the_users_function_during_a_local_step(error):
    callers = []

    def objective(x):
        callers.append(threading.current_thread())
        if len(callers) == 43:
            raise error
        return x @ x

    problem = Problem(objective, [(-1, 1)] * 3)
    if error is KeyboardInterrupt:
        assert minimize(problem, seed=101).stopped == "interrupted"
    else:
        with pytest.raises(error):
            minimize(problem, seed=101)
    assert set(callers) == {threading.current_thread()}


def test_an_error_on_the_other_thread_reaches_the_caller():
    steps = on_a_thread(lambda ask: 1 / ask("divisor"))
    assert next(steps) == "divisor"
    with pytest.raises(ZeroDivisionError):
        steps.send(0)


@pytest.mark.slow
def test_scipy_loads_on_first_use_and_an_open_run_lets_python_exit():
    code = """
import sys
from chtcore import get_problem
from chtcore.search.run.loop import Run
run = Run(get_problem("ring"), "auto", 5000, 101)
print("scipy.optimize" in sys.modules)
run.advance(42)
"""
    done = subprocess.run([sys.executable, "-c", code], text=True, capture_output=True, timeout=60)
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, "False", "")


@pytest.mark.parametrize(
    "name", ["boundary", "islands", "ring", "corridor", "G01", "G10", "G13", "G17", "G21"]
)
@pytest.mark.slow
def test_known_problems_plain_and_disguised(name):
    problem = get_problem(name)
    for seed, version in ((101, problem), (102, disguised(problem, 102))):
        assert minimize(version, seed=seed, target=problem.best_f + 1e-4).stopped == "target"


def test_a_disguise_hides_the_problem_and_keeps_its_values():
    problem = get_problem("G05")
    hidden = disguised(problem, 101)
    assert (hidden.name, hidden.best_f) == ("problem", None)
    assert not np.isin(hidden.upper - hidden.lower, problem.upper - problem.lower).any()
    plain, seen = (each.evaluate([each.lower, each.upper]) for each in (problem, hidden))
    assert seen.f == pytest.approx(plain.f, abs=1e-6)
    assert seen.h == pytest.approx(plain.h)
    factors = seen.g / plain.g
    assert factors[0] == pytest.approx(factors[1])
    assert ((factors >= 1e-3) & (factors <= 1e3) & (factors != 1)).all()


@pytest.mark.parametrize("name", ABLATIONS)
@pytest.mark.slow
def test_each_ablation_is_another_method_that_works(name):
    problem = get_problem("boundary")
    method = ABLATIONS[name].build(problem)
    result = minimize(problem, method, 12_000, seed=101)
    assert result.f == pytest.approx(problem.best_f, abs=1e-4)
    assert repr(method) != repr(Auto())


@cache
def run_on_g08(**switches):
    return minimize(get_problem("G08"), Auto(**switches), 12_000).to_dict()


@pytest.mark.parametrize("switch", ["local_steps", "learning", "restarts"])
@pytest.mark.slow
def test_each_switch_changes_the_run(switch):
    assert run_on_g08() != run_on_g08(**{switch: False})


def test_the_fallback_follows_a_population_that_collapsed_outside_with_a_strict_one():
    def lowest_tolerance(fallback):
        problem = rows(lambda x: x[:, 0], [(0, 1)] * 2, inequalities=lambda x: 3 - x.sum(axis=1))
        return minimize(problem, Auto(local_steps=False, fallback=fallback), seed=101).history.xi.min()

    assert lowest_tolerance(True) == 0 < lowest_tolerance(False)


@pytest.mark.parametrize("handler", [Pi(samples=100), EpsilonLevel(), StaticPenalty(), StochasticRanking()])
@pytest.mark.slow
def test_any_handler_fits(handler):
    result = minimize(corner([]), Auto(handler), 15_000, seed=101)
    assert result.f == pytest.approx(-3.2)


@pytest.mark.parametrize("setting", [{"population": 3}, {"restarts": "no"}, {"local_steps": 1}])
def test_bad_settings_are_named(setting):
    with pytest.raises(InputError, match=next(iter(setting))):
        Auto(**setting)


def test_constraints_that_no_longer_vary_among_the_trials_keep_their_weights():
    steps = [lambda x: np.floor(x[:, 0]) - 1, lambda x: np.floor(x[:, 1]) - 1]
    problem = rows(lambda x: ((x - 0.5) ** 2).sum(axis=1), [(-3, 3)] * 4, inequalities=steps)
    assert minimize(problem, Auto(local_steps=False), 10_000).f < 1e-8
