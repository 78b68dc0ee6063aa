"""What a run offers to those whose functions are slow, or can fail."""

import itertools
import math
import pickle
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest

from chtcore import Problem, get_problem, minimize
from chtcore.handlers import Pi
from chtcore.search import Auto, CmaEs, DifferentialEvolution, ParticleSwarm
from chtcore.support.checks import InputError

BOX = [(-2, 2)] * 2
METHODS = ["auto", "pi", "CHT5", "A4", DifferentialEvolution(Pi(samples=30)), ParticleSwarm(), CmaEs()]


def circle(seen=None, **more):
    def objective(x):
        if seen is not None:
            seen.append(tuple(x))
        return x[0] + 2 * x[1]

    return Problem(objective, BOX, equalities=lambda x: x @ x - 1, **more)


def simulated(seen, **more):
    def simulate(x, weight):
        seen.append(tuple(x))
        return math.nan if x[0] > 1.5 else (x[0] + weight * x[1], [x @ x - 1, -x[0] - 0.2])

    return Problem.from_simulation(simulate, BOX, args=(2,), **more)


@pytest.mark.parametrize("integer", [None, [True, False], [True, True]])
@pytest.mark.parametrize("method", ["auto", "pi"])
def test_a_simulation_is_called_once_for_a_point(method, integer):
    seen = []
    result = minimize(simulated(seen, integer=integer), method, 1500, x0=[[0, 0], [0, 0]])
    assert len(set(seen)) == len(seen) <= result.evaluations and result.g.shape == (2,)
    assert result.f == pytest.approx(-2 if integer else -0.2 - 2 * math.sqrt(0.96), abs=0.05)
    assert method != "auto" or len(seen) == result.evaluations


@pytest.mark.parametrize(
    ("returned", "message"),
    [(1.0, r"Return \(f, g\)"), (([1, 2], []), "The f of simulate"), ((1, True), "True or False")],
)
def test_a_simulation_that_returns_something_else(returned, message):
    with pytest.raises(InputError, match=message):
        minimize(Problem.from_simulation(lambda x: returned, BOX))


@pytest.mark.parametrize(
    "objective",
    [lambda x: np.abs(x - 0.3).sum(), lambda x: np.float32(x @ x + 1), lambda x: np.floor(9 * x) @ x],
)
@pytest.mark.slow
def test_a_rough_function_is_not_taken_for_a_noisy_one(objective):
    seen = []
    result = minimize(Problem(lambda x: seen.append(tuple(x)) or objective(x), [(-2, 2)] * 4), max_evals=4000)
    assert len(set(seen)) == len(seen) and result.standard_error is None


@pytest.mark.parametrize("failed", [math.nan, (math.nan, []), (math.inf, None, None), (math.nan, [0, 0])])
def test_a_failed_simulation_may_return_anything_beside_its_f(failed):
    problem = Problem.from_simulation(lambda x: failed if x[0] > 0 else (x[0], [-1, -2]), BOX)
    assert problem.evaluate([[1, 0], [-1, 0]]).violation.tolist() == [math.inf, 0]


def test_args_reach_the_functions_that_take_them():
    limits = [
        lambda x, a, b: a - b,
        lambda x: 7,
        lambda x, k=8: k,
        lambda x, a=0, b=0: b,
        lambda x, *rest: sum(rest),
    ]
    values = Problem(lambda x, a, b: a * b, BOX, limits, args=(2, 3)).evaluate([0, 0])
    assert (values.f.tolist(), values.g.tolist()) == ([6], [[-1, 7, 8, 3, 5]])
    with pytest.raises(InputError, match=r"inequalities takes \(x, a\), but would get x and the 2"):
        Problem(lambda x, a, b: 0, BOX, lambda x, a: 0, args=(2, 3))


@pytest.mark.parametrize("method", METHODS)
def test_x0_is_evaluated_first_and_once(method):
    seen, starts = [], [(0.6, 0.8), (-1.0, 0.0)]
    result = minimize(circle(seen), method, 120, x0=starts)
    assert seen[:2] == starts and not set(starts) & set(seen[2:40])
    assert result.feasible and result.f <= -1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x0": [1]}, "each of the 2 variables"),
        ({"x0": [0, np.nan]}, "finite number"),
        ({"x0": [0, 3]}, "3 for variable 2, which is outside"),
        ({"callback": 1}, "callback must be a function"),
        ({"callback": lambda: 1}, "of one argument"),
        ({"workers": 0}, "workers must be a whole number"),
        ({"workers": ThreadPoolExecutor()}, r"\.map instead"),
        ({"workers": lambda function, items: []}, "Like map"),
        ({"max_time": 0}, "max_time must be"),
        ({"checkpoint": True}, "must be a path"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        minimize(circle(), **options)


def test_a_callback_sees_every_generation_and_can_end_the_run():
    seen = []
    result = minimize(
        get_problem("G06"), "CHT1", callback=lambda r: seen.append(r.evaluations) or len(seen) == 99
    )
    assert (seen, result.stopped) == (list(range(40, 4000, 40)), "interrupted")
    assert (
        minimize(circle(), max_evals=300, callback=lambda r: None).to_dict()
        == minimize(circle(), max_evals=300).to_dict()
    )


def test_a_drawn_seed_is_reported():
    first, second = (minimize(circle(), "pi", 80, seed=None) for _ in range(2))
    assert first.seed != second.seed and minimize(circle(), "pi", 80, first.seed).to_dict() == first.to_dict()


def test_the_time_limit_ends_a_run_inside_a_batch(monkeypatch):
    seen = []
    monkeypatch.setattr(time, "monotonic", lambda: 60.0 * len(seen))
    result = minimize(circle(seen), max_time=400)
    assert (result.stopped, result.evaluations, len(seen)) == (
        "time",
        7,
        7,
    ) and "Allow more time" in result.message


@pytest.mark.parametrize("options", [{}, {"max_time": 1e6}, {"workers": 2}, {"method": "pi"}])
def test_an_error_in_the_function_carries_the_best_point(options):
    seen = []
    minimize(circle(seen), options.get("method", "auto"), 60)
    problem = Problem(
        lambda x: {}["mesh"] if tuple(x) == seen[50] else x[0] + 2 * x[1], BOX, equalities=lambda x: x @ x - 1
    )
    with pytest.raises(KeyError, match="mesh") as caught:
        minimize(problem, max_evals=60, **options)
    best = caught.value.result
    assert (best.evaluations, best.violation) == (50, circle().evaluate(seen[:50]).violation.min())
    assert "`result`" in caught.value.__notes__[-1]


@pytest.mark.parametrize(
    ("make", "options"),
    [
        (circle, {}),
        (circle, {"method": "pi", "target": 1.0}),
        (lambda: simulated([]), {"x0": [1.9, 0]}),  # undefined before its number of constraints is known
        (lambda: Problem(lambda x: x[:, 0] ** 2, BOX, lambda x: 1 - x, vectorized=True), {}),
    ],
)
@pytest.mark.slow
def test_the_run_is_the_same_with_any_workers(make, options):
    with ThreadPoolExecutor(3) as threads:
        runs = [minimize(make(), max_evals=400, workers=w, **options).to_dict() for w in (1, 3, threads.map)]
    assert runs[0] == runs[1] == runs[2]


def test_lambdas_reach_processes_that_are_not_forked(monkeypatch):
    expected = minimize(circle(), max_evals=60).to_dict()
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert minimize(circle(), max_evals=60, workers=pool.map).to_dict() == expected
    monkeypatch.setattr("chtcore.search.evaluation.workers.FORKS", False)
    assert minimize(circle(), max_evals=60, workers=2).to_dict() == expected


def test_a_worker_that_dies_is_reported():
    with pytest.raises(InputError, match="worker process died"):
        minimize(Problem(lambda x: __import__("os")._exit(1), BOX), workers=2)


@pytest.mark.parametrize("dim", [1, 2, 4, 5])
def test_batches_keep_four_workers_busy(dim):
    spent, problem = [0], Problem(lambda x: ((x - 1) ** 4).sum(), [(-5, 5)] * dim, lambda x: x.sum() - 0.5)
    minimize(problem, max_evals=300, callback=lambda r: spent.append(r.evaluations))
    assert 300 / np.ceil(np.diff(spent) / 4).sum() > 3.5


@pytest.mark.parametrize("kind", [Auto, DifferentialEvolution])
def test_ask_and_tell_take_plain_numbers_and_survive_a_pickle(kind):
    optimiser = kind()
    optimiser.start(BOX, max_evals=400, x0=[1, 0])
    while not optimiser.finished and optimiser.evaluations < 360:
        x = optimiser.ask()
        optimiser.tell((x[:, 0] + 2 * x[:, 1]).tolist(), h=[row @ row - 1 for row in x])
        if optimiser.evaluations < 60:
            saved = pickle.dumps(optimiser)
            optimiser.close()
            optimiser = pickle.loads(saved)
    optimiser.close()
    spent = optimiser.evaluations
    same = minimize(circle(), kind(), 400, x0=[1, 0], callback=lambda r: r.evaluations >= spent)
    assert optimiser.best_told().x.tolist() == same.x.tolist() and optimiser.best_told().f == same.f


@pytest.mark.parametrize(
    ("told", "message"),
    [
        (([1, 2],), "ask gave 4 points"),
        ((["a"] * 4,), "needs numbers"),
        (([1] * 4,), "1 g and 0 h"),
        (([1] * 4, [True] * 4), "numbers"),
    ],
)
def test_tell_refuses_what_does_not_fit(told, message):
    optimiser = DifferentialEvolution(population=4)
    optimiser.start(BOX)
    optimiser.tell([1, 2, 3, math.nan], [0, 0, 1, 1])
    with pytest.raises(InputError, match=message):
        optimiser.tell(*told)
    assert optimiser.evaluations == 4


@pytest.mark.parametrize("solves_inner", [False, True])
def test_a_crash_in_another_problem_leaves_none_of_its_values(solves_inner):
    def fragile(x):
        if next(calls) == 45:
            raise RuntimeError
        return -99.0

    def outer(x):
        return minimize(inner, "CHT2", 80).f if solves_inner else inner.evaluate(np.zeros((50, 1))).f[0]

    calls, inner = itertools.count(), Problem(fragile, [(0, 1)])
    with pytest.raises(RuntimeError) as caught:
        minimize(Problem(outer, [(0, 1)]))
    assert not hasattr(caught.value, "result")
