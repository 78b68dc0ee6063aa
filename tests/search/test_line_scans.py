"""Where each variable acts alone, auto scans each and combines the scans."""

import gc
import itertools
import weakref

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from chtcore import Problem, minimize
from chtcore.search import Auto
from chtcore.search.auto.population import separable

CENTRE = np.linspace(-3, 3, 8)
BOX = [(-5, 5)] * 8


def rastrigin(x):
    z = x - CENTRE
    return (z**2 - 10 * np.cos(2 * np.pi * z) + 10).sum(axis=1)


def vectorized(objective, bounds=BOX, **more):
    return Problem(objective, bounds, vectorized=True, **more)


@pytest.fixture
def scans(monkeypatch):
    """The shape of each set of scans that a run makes."""
    shapes, shares = [], separable._shares
    monkeypatch.setattr(separable, "_shares", lambda tables: shapes.append(tables.shape) or shares(tables))
    return shapes


@pytest.mark.parametrize("line_scans", [True, False])
def test_scans_cross_the_ridges_that_hold_local_steps(line_scans):
    # The sum can fall by 4 only if four variables each move one dip down, at a cost just under 1.
    problem = vectorized(rastrigin, inequalities=lambda x: x.sum(axis=1) + 4)
    result = minimize(problem, Auto(line_scans=line_scans), 8000, target=4.0)
    assert (result.stopped == "target") == line_scans and result.feasible


@pytest.mark.parametrize(
    "problem",
    [
        vectorized(lambda x: -rastrigin(x), maximize=True),
        vectorized(lambda x: np.where((x > 4.9).any(axis=1), np.nan, rastrigin(x))),
        vectorized(lambda x: 1e305 * rastrigin(x)),
        vectorized(rastrigin, inequalities=lambda x: 0 * x[:, 0] - 1),
        vectorized(lambda x: 0 * x[:, 0], inequalities=lambda x: rastrigin(x) - 0.5),
        vectorized(rastrigin, [*BOX[1:], (3, 3)], integer=[True] + [False] * 7),
    ],
    ids=["maximised", "holes", "huge", "constant limit", "too narrow for a scan to hit", "whole and fixed"],
)
@pytest.mark.slow
def test_scans_find_the_deepest_dip(problem, scans):
    result = minimize(problem, max_evals=12_000)
    assert result.feasible and result.x == pytest.approx(CENTRE, abs=0.06) and scans


@pytest.mark.parametrize("seed", range(1, 5))
def test_an_undefined_point_in_the_test_of_separability_does_not_turn_scans_off(seed, scans):
    problem = vectorized(
        lambda x: np.where((abs(x) > 4.7).any(axis=1), np.nan, rastrigin(x)),  # two fifths of the box
        inequalities=lambda x: x.sum(axis=1) + 4,
    )
    assert minimize(problem, max_evals=8000, seed=seed, target=4.0).stopped == "target" and scans


@pytest.mark.parametrize(
    "problem",
    [
        vectorized(lambda x: rastrigin(x + 0.5 * np.roll(x, 1, axis=1))),
        vectorized(rastrigin, inequalities=lambda x: x.prod(axis=1) - 1),
    ],
    ids=["objective", "constraint"],
)
@pytest.mark.slow
def test_variables_that_act_together_are_not_scanned(problem, scans):
    assert minimize(problem, max_evals=8000).evaluations == 8000 and not scans


def test_a_small_budget_is_not_spent_on_scans(scans):
    assert minimize(vectorized(rastrigin), max_evals=3000).evaluations == 3000 and not scans


@pytest.mark.parametrize("budget", [300, 12_000])
def test_an_ended_run_frees_its_remembered_points_without_the_garbage_collector(budget):
    auto = Auto()
    gc.disable()
    try:
        minimize(vectorized(rastrigin), auto, budget)
        memory = weakref.ref(auto._memory)
        del auto
        assert memory() is None
    finally:
        gc.enable()


@given(arrays(float, (3, 3, 4), elements=st.integers(-9, 9).map(float)), st.integers(0, 5))
def test_the_mix_keeps_the_limits_and_no_combination_beats_it(changes, room):
    changes[:, :, 0] = 0.0
    here = np.array([7.0, -room, -room])
    sums = np.array(
        [here + changes[:, range(3), each].sum(axis=1) for each in itertools.product(range(4), repeat=3)]
    )
    least = sums[(sums[:, 1:] <= 0).all(axis=1), 0].min()
    shares = separable._shares(changes + here[:, None, None])
    mixed = here if shares is None else here + (changes * shares).sum(axis=(1, 2))
    assert mixed[0] <= least + 1e-6 and (mixed[1:] <= 1e-6).all()
