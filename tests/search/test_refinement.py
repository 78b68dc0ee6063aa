import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import Problem, get_problem, minimize
from chtcore.search import Auto
from chtcore.search.auto.local import smooth_step
from chtcore.search.auto.local.quadratic import QuadraticModel

pytestmark = pytest.mark.filterwarnings("error")


@settings(max_examples=60, deadline=None)
@given(st.integers(0, 10**6), st.integers(1, 6), st.integers(0, 9))
def test_a_quadratic_step_meets_the_optimality_conditions(seed, dim, count):
    rng, model = np.random.default_rng(seed), QuadraticModel(dim)
    model.root = rng.normal(size=(dim, dim)) + 4 * np.eye(dim)
    gradient, normals = rng.normal(size=dim), rng.normal(size=(count, dim))
    limits = -normals @ rng.normal(size=dim) - rng.random(count)  # some step meets them all
    step, multipliers = model.solve(gradient, normals, limits)
    left = limits + normals @ step
    assert (left < 1e-8).all() and (multipliers >= 0).all() and abs(multipliers @ left) < 1e-6
    forces = np.linalg.solve(model.root @ model.root.T, step) + gradient + multipliers @ normals
    assert forces == pytest.approx(0, abs=1e-5)


def test_limits_that_contradict_give_no_step():
    assert QuadraticModel(1).solve(np.ones(1), np.array([[1.0], [-1.0]]), np.ones(2)) is None


@given(st.integers(0, 10**6))
def test_the_model_learns_the_curvature_along_its_last_step(seed):
    rng, model = np.random.default_rng(seed), QuadraticModel(3)
    for step in rng.normal(size=(3, 3)):
        model.learn(step, change := step * [1, 2, 4])
    assert model.root @ model.root.T @ change == pytest.approx(step)


def warped(x):
    """Rough at every scale near zero, and yet rising throughout."""
    size = np.log(np.abs(x) + 1e-300)
    return x * np.exp(0.05 * np.sin(9 * size))


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_rough_vertex_is_found_to_ten_digits(seed):
    normals = np.random.default_rng(seed).uniform(-0.2, 0.2, (4, 4)) + np.eye(4)
    problem = Problem(
        lambda x: 100 * (normals @ warped(x - 1)).sum(), [(-5, 5)] * 4, lambda x: -normals @ warped(x - 1)
    )
    assert minimize(problem, max_evals=1000, seed=seed, x0=[2] * 4, target=1e-10).stopped == "target"


@pytest.mark.slow
def test_a_narrow_valley_along_a_rough_limit_is_followed_to_its_end():
    weights = np.logspace(-4, 2, 6)
    problem = Problem(lambda x: weights @ (warped(x) + 1) ** 2, [(-5, 5)] * 6, lambda x: -weights @ warped(x))
    assert minimize(problem, max_evals=20_000, target=weights.sum() + 1e-8).stopped == "target"


def test_a_pass_that_runs_off_along_exponentials_is_held_back():
    """A chemical equilibrium in logarithms, as problem 111 of Hock and Schittkowski has it."""
    energies = np.array(
        [-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179]
    )
    atoms = [[1, 2, 2, 0, 0, 1, 0, 0, 0, 1], [0, 0, 0, 1, 2, 1, 1, 0, 0, 0], [0, 0, 1, 0, 0, 0, 1, 1, 2, 1]]
    problem = Problem(
        lambda x: np.exp(x) @ (energies + x - np.log(np.exp(x).sum())),
        [(-100, 100)] * 10,
        equalities=lambda x: atoms @ np.exp(x) - [2, 1, 1],
    )
    assert minimize(problem, max_evals=3000, x0=[-2.3] * 10, target=-47.76).stopped == "target"


@pytest.mark.parametrize("relaxation", [True, False])
def test_relaxed_rounds_let_f_choose_among_many_feasible_shells(relaxation):
    def radius(x):
        return np.abs(x - 1).sum(axis=1)

    shells = Problem(radius, [(-100, 100)] * 10, equalities=lambda x: np.sin(radius(x)), vectorized=True)
    result = minimize(shells, Auto(local_steps=False, relaxation=relaxation), 60_000, target=1)
    assert (result.stopped == "target") == relaxation


def test_with_nothing_feasible_a_strict_round_comes_before_the_relaxed_ones():
    problem = Problem(lambda x: x[0] + x[1], [(-5, 5)] * 2, inequalities=lambda x: 1 + x[0] ** 2 + x[1] ** 2)
    history = minimize(problem, Auto(local_steps=False), 60_000).history
    assert 0 < np.argmax(history.xi == 0) < np.argmax(history.epsilon > 0)


def test_a_creeping_refinement_does_not_keep_a_population_waiting(monkeypatch):
    allowed = []
    monkeypatch.setattr(smooth_step, "refine", lambda _, most: allowed.append(most) or 0)
    minimize(get_problem("G02"), max_evals=30_000)
    assert allowed[0] == 4000 and allowed.count(200) >= 2
