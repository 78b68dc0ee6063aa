from itertools import product

import numpy as np
import pytest

from chtcore import Grid
from chtcore.method.cycles import find_cycle


def assert_is_cycle(grid, cycle):
    assert cycle.shape == (3, 2)
    assert (cycle > 0).all() and (cycle < (grid.f_range, grid.v_max)).all()
    assert grid.verdict(*(cycle - np.roll(cycle, -1, axis=0)).T).tolist() == [-1, -1, -1]


@pytest.mark.parametrize("xi", [0.001, 0.05, 0.1, 0.25, 0.5, 0.8, 0.9])
@pytest.mark.parametrize("cuts", [(1, 1), (2, 1), (1, 3)])
def test_a_cycle_is_real_and_has_round_numbers(cuts, xi):
    grid = Grid(*cuts, xi=xi)
    cycle = find_cycle(grid)
    assert_is_cycle(grid, cycle)
    assert all(value == float(f"{value:.3g}") for value in cycle.ravel())


@pytest.mark.parametrize(("f_range", "v_max"), [(10, 4), (3e-7, 1.1e6), (7.3, 0.019)])
def test_a_cycle_is_found_at_any_scale(f_range, v_max):
    grid = Grid(1, 1, xi=0.8, f_range=f_range, v_max=v_max)
    assert_is_cycle(grid, find_cycle(grid))


def test_rounding_cannot_break_a_cycle():
    grid = Grid(1, 1, xi=0.8)
    nudges = np.random.default_rng(1).uniform(-1e-6, 1e-6, (20, 3, 2))
    for nudged in find_cycle(grid) + nudges:
        assert_is_cycle(grid, nudged)


def test_there_is_no_cycle_when_beta_is_alpha_plus_one():
    for alpha, eta, xi in product(range(6), (0.3, 0.5), (0.01, 0.8, 1.0)):
        assert find_cycle(Grid(alpha, alpha + 1, eta, xi)) is None


def test_cuts_that_break_equation_49_give_a_cycle():
    grid = Grid(y_cuts=[0.3, 0.6], z_cuts=[0.1, 0.6, 1.0])
    assert_is_cycle(grid, find_cycle(grid))


@pytest.mark.parametrize("cuts", [(1, 1), (2, 1)])
def test_there_is_no_cycle_when_the_cuts_cross_on_the_line(cuts):
    """At η = 0.5 and ξ = 1 these grids follow L everywhere, though β ≠ α + 1."""
    grid = Grid(*cuts)
    y, z = np.random.default_rng(1).uniform((-1, -2), (1, 2), (20_000, 2)).T
    assert (grid.verdict(y, z) == np.sign(z + grid.slope * y)).all()
    assert find_cycle(grid) is None
