import dataclasses
from decimal import Decimal
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Grid, pi
from chtcore.method import theta, violation
from chtcore.support.checks import InputError

scales = st.floats(1e-6, 1e6)
seeds = st.integers(0, 2**32)


def random_pairs(grid, seed, count=500):
    """f and violation, each of shape (2, count). All four kinds of pair occur, and many lie near L."""
    rng = np.random.default_rng(seed)
    f = rng.uniform(0, grid.f_range, (2, count))
    size = rng.choice([0.0, grid.xi, 1.0], (2, count))
    return f, rng.uniform(0, grid.v_max, (2, count)) * size


def on_plane(grid, f, violations):
    thetas = theta(violations, grid.v_max)
    return f[0] - f[1], thetas[0] - thetas[1]


@given(st.integers(0, 6), st.floats(0.01, 0.99), st.floats(1e-5, 1), scales, scales, seeds)
def test_pi_gives_the_verdict_whenever_beta_is_alpha_plus_one(alpha, eta, xi, f_range, v_max, seed):
    grid = Grid(alpha, alpha + 1, eta, xi, f_range, v_max)
    f, violations = random_pairs(grid, seed)
    first, second = pi(f, violations, xi, f_range, v_max)
    assert (grid.verdict(*on_plane(grid, f, violations)) == -np.sign(first - second)).all()


@pytest.mark.parametrize("alpha", [0, 1, 2, 4])
@pytest.mark.parametrize("xi", [0.25, 0.5, 1.0])
def test_pi_gives_the_verdict_on_cuts_axes_and_the_line(alpha, xi):
    """Every pair of a lattice that is exact in binary, and that holds each cut."""
    grid = Grid(alpha, alpha + 1, 0.5, xi)
    f, violations = (values.ravel() for values in np.meshgrid(np.arange(9) / 8, np.arange(33) / 32))
    y, z, gap = (np.subtract.outer(v, v) for v in (f, theta(violations), pi(f, violations, xi)))
    assert np.isin(grid.y_cuts, y).all()
    assert np.isin([cut for cut in grid.z_cuts if cut != grid.v_max], z).all()  # no pair has |z| = ϑ̄
    assert ((gap == 0) & (y != 0)).any()
    assert (grid.verdict(y, z) == -np.sign(gap)).all()


@pytest.mark.parametrize("cuts", [(1, 1), (2, 1), (1, 3), (0, 2)])
def test_pi_and_the_verdict_differ_otherwise(cuts):
    grid = Grid(*cuts, xi=0.8)
    f, violations = random_pairs(grid, 1)
    first, second = pi(f, violations, grid.xi)
    assert (grid.verdict(*on_plane(grid, f, violations)) != -np.sign(first - second)).any()


@given(st.integers(0, 6), st.integers(0, 6), st.floats(-1, 1), st.floats(-2, 2))
def test_swapping_the_solutions_swaps_the_verdict(alpha, beta, y, z):
    grid = Grid(alpha, beta, xi=0.7)
    assert (grid.phi(-y, -z), grid.verdict(-y, -z)) == (-grid.phi(y, z), -grid.verdict(y, z))


def test_cuts_follow_equations_29_and_30():
    grid = Grid(1, 2, eta=0.5, xi=0.8, f_range=10, v_max=4)
    assert (grid.y_cuts, grid.z_cuts) == ((5.0,), (1.6, 3.2))
    grid = Grid(2, 4, eta=0.6, xi=0.5)
    assert (grid.y_cuts, grid.z_cuts) == ((0.3, 0.6), (0.1, 0.2, 0.3, 0.5))
    assert (Grid(0, 0).y_cuts, Grid(0, 0).z_cuts, Grid(0, 1).z_cuts) == ((), (), (1.0,))


def test_cuts_given_one_by_one_set_alpha_and_beta():
    grid = Grid(y_cuts=np.array([0.1, 0.2, 0.7]), z_cuts=[1.5])
    assert (grid.alpha, grid.beta, grid.y_rank(0.5), grid.z_rank(-1.6)) == (3, 1, 3, -2)


@pytest.mark.parametrize(("cuts", "slope"), [((2, 1), 8 / 5), ((1, 1), 8 / 10), ((1, 2), 3.2 / 10)])
def test_the_slope_follows_equation_26(cuts, slope):
    assert Grid(*cuts, xi=0.8, f_range=10, v_max=4).slope == pytest.approx(slope)


def test_a_point_on_a_cut_has_the_inner_rank():
    grid = Grid(3, 4, eta=0.7, xi=0.3)
    for rank_of, cuts in ((grid.y_rank, grid.y_cuts), (grid.z_rank, grid.z_cuts)):
        for inner, cut in enumerate(cuts, 1):
            assert rank_of([cut, -cut, np.nextafter(cut, 9)]).tolist() == [inner, -inner, inner + 1]


def test_typed_decimals_land_on_their_cut_and_on_the_line():
    tenths = [Decimal(i) / 10 for i in range(1, 10)]
    for eta, xi in product(tenths, tenths):
        grid = Grid(eta=float(eta), xi=float(xi))
        assert grid.z_rank(float(eta * xi)) == 1
        assert [grid.verdict(float(y), float(-xi * y)) for y in tenths] == [0] * 9


def test_on_an_axis_the_other_difference_decides():
    for grid in (Grid(), Grid(0, 0), Grid(3, 1)):
        assert (grid.y_rank(0), grid.z_rank(-0.0), grid.verdict(0, 0)) == (0, 0, 0)
        assert grid.verdict([1e-300, -1e-300, 0, 0], [0, 0, 1e-300, -1e-300]).tolist() == [1, -1, 1, -1]


def test_the_line_decides_only_where_phi_is_zero():
    assert Grid().verdict(0.25, [-0.25 - 1e-12, -0.25, -0.25 + 1e-12]).tolist() == [-1, 0, 1]
    crooked = Grid(1, 1, xi=0.5)  # (0.4, −0.8) is on L, but in a cell with φ = −1
    assert (crooked.phi(0.4, -0.8), crooked.verdict(0.4, -0.8)) == (-1, -1)


def test_scalars_give_plain_numbers_and_arrays_broadcast():
    assert (type(Grid().phi(0.1, 0.2)), type(Grid().verdict(0.1, 0.2)), type(pi(1, 0))) == (int, int, float)
    assert Grid().verdict([[0.1], [0.2]], [0.1, 0.2, 0.3]).shape == (2, 3)


def test_violation_sums_what_exceeds_each_limit():
    assert violation([-1, 0.5, 2], [5e-5, -0.3]) == pytest.approx(2.5 + 0.3 - 1e-4)
    assert violation([0.0], [1e-4, -1e-4]) == violation() == 0
    assert violation([[1, -1], [2, 3]]).tolist() == [1, 5]


def test_theta_drops_only_for_a_feasible_solution():
    assert theta([0, 1e-300, 3], v_max=4).tolist() == [-4, 1e-300, 3]


def test_pi_follows_equations_34_and_35():
    assert pi([3, 3], [0, 2], xi=0.5, f_range=10, v_max=4).tolist() == [-(3 - 20), -(3 + 10 + 10)]


def test_an_undefined_solution_has_the_lowest_pi():
    assert pi([np.nan, -np.inf, 0, 0], [0, 0, np.nan, np.inf]).tolist() == [-np.inf] * 4


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Grid(alpha=-1), "alpha must be a whole number from 0"),
        (lambda: Grid(beta=1.5), "beta must be a whole number"),
        (lambda: Grid(eta=1), "eta must be .* above 0 and below 1, not 1"),
        (lambda: Grid(xi=0), "xi must be .* above 0 and at most 1, not 0"),
        (lambda: Grid(xi="0.5"), "xi must be a finite number"),
        (lambda: Grid(f_range=np.inf), "f_range must be a finite number"),
        (lambda: Grid(v_max=np.nan), "v_max must be a finite number"),
        (lambda: Grid(y_cuts=0.5), "y_cuts must be a list"),
        (lambda: Grid(y_cuts=[1.0]), "Each y cut .* below 1"),
        (lambda: Grid(z_cuts=[0.5, 0.5]), "z cuts must rise"),
        (lambda: Grid().verdict(np.nan, 0), "Leave out undefined"),
        (lambda: Grid(1, 1).verdict(np.inf, -np.inf), "Leave out undefined"),
        (lambda: Grid().phi("a", 0), "must be numbers"),
        (lambda: Grid().verdict([1, 2, 3], [1, 2]), "matching shapes"),
        (lambda: pi(0, -1), "cannot be negative"),
        (lambda: pi(0, 0, xi=2), "xi must be"),
        (lambda: pi(0, 0, f_range=0), "f_range must be"),
        (lambda: pi(0, 0, v_max=-1), "v_max must be"),
    ],
)
def test_bad_input_gets_a_clear_message(call, message):
    with pytest.raises(InputError, match=message):
        call()


@given(st.sampled_from([{"xi": 0.3}, {"eta": 0.2}, {"alpha": 3}, {"beta": 0}, {"f_range": 0.1, "v_max": 7}]))
def test_a_changed_copy_works_out_its_cuts_afresh(changes):
    assert dataclasses.replace(Grid(xi=0.8), **changes) == Grid(**{"xi": 0.8} | changes)


def test_a_changed_copy_keeps_cuts_that_were_placed_one_by_one():
    placed = dataclasses.replace(Grid(), y_cuts=[0.1, 0.2])
    assert dataclasses.replace(placed, xi=0.5) == Grid(xi=0.5, y_cuts=[0.1, 0.2])
    with pytest.raises(InputError, match="alpha cannot change"):
        dataclasses.replace(placed, alpha=3)
