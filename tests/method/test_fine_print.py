"""Each place where the paper is wrong or silent, and a computation can show it."""

import math
from functools import cmp_to_key

import numpy as np
import pytest

from chtcore import Grid, pi
from chtcore.handlers import FeasibilityRules, Pi
from chtcore.method import GuessedScales, MultiGrid, Schedule, theta


def plane_points(grid, count):
    ends = np.array([grid.f_range, 2 * grid.v_max])
    return np.random.default_rng(1).uniform(-ends, ends, (count, 2)).T


def population(size):
    rng = np.random.default_rng(1)
    return rng.random(size), rng.random(size) * rng.integers(0, 2, size)


def test_equation_38_falls_later_for_a_larger_p_and_ends_as_the_feasibility_rules():
    for progress in (0.1, 0.5, 0.9):
        assert Schedule("eq38", p=5).at(progress) > Schedule("eq38", p=2).at(progress)
        assert Schedule("decay", p=5).at(progress) < Schedule("decay", p=2).at(progress)
    f, violation = population(50)
    for kind in ("eq38", "decay"):
        handler = Pi(Schedule(kind), f_range=1, v_max=1)
        handler.update(f, violation, 1.0)
        assert handler.xi == 0
        assert handler.order(f, violation).tolist() == FeasibilityRules().order(f, violation).tolist()


def test_the_value_of_pi_is_unfit_for_selection():
    assert pi(0.1, 0, xi=1e-18) == pi(0.9, 0, xi=1e-18)  # the offset Δf/ξ has swamped f
    assert Pi(Schedule("constant", xi_max=1e-18), f_range=1, v_max=1).compare(0.1, 0, 0.9, 0) == -1
    stored_and_better, fresh_and_worse = pi(0.1, 0, xi=Schedule().at(0.5)), pi(0.9, 0, xi=Schedule().at(0.51))
    assert fresh_and_worse > stored_and_better


def test_equation_45_is_off_by_the_square_of_the_range():
    f_range, v_max, xi, f_guess, v_guess = 10, 4, 0.8, 20, 2
    grid = Grid(xi=xi, f_range=f_range, v_max=v_max)
    guessed = GuessedScales(grid, f_guess, v_guess)
    equation_43 = f_range * (xi * v_max - xi * v_guess / f_guess * f_range)
    equation_44 = 8 * v_max * f_range
    equation_45 = xi / (8 * v_max * f_range) * (v_max / f_range - v_guess / f_guess)
    y, z = plane_points(grid, 400_000)
    sampled = np.mean(grid.verdict(y, z) != -np.sign(guessed.pi_difference(y, z)))
    assert guessed.error_rate == pytest.approx(0.075)
    assert guessed.error_rate == pytest.approx(equation_43 / equation_44)
    assert guessed.error_rate == pytest.approx(xi / 8 * (1 - guessed.slope / grid.slope))
    assert guessed.error_rate == pytest.approx(sampled, abs=0.001)
    assert guessed.error_rate == pytest.approx(equation_45 * f_range**2)


def test_corollaries_1_and_2_need_more_than_the_right_ratio():
    f, violation = [0.0, 0.9], [0.05, 0.0]
    assert Grid().verdict(f[0] - f[1], theta(violation[0]) - theta(violation[1])) == 1
    assert GuessedScales(Grid(), 0.1, 0.1).slope == Grid().slope
    assert pi(f, violation, f_range=0.1, v_max=0.1).argmax() == 0
    assert pi(f, violation, f_range=10, v_max=10).argmax() == 1


def test_the_second_line_of_equation_27_needs_one_over_e():
    grid = Grid(f_range=1, v_max=4)
    y, z = plane_points(grid, 10_000)
    y, z = -np.abs(y), np.abs(z)
    below_line = z < -grid.slope * y
    assert ((np.abs(y / z) > 1 / grid.slope) == below_line).all()
    assert ((np.abs(y / z) > grid.slope) != below_line).any()


def test_lines_4_and_5_of_equation_32_must_mirror_equation_31():
    grid = Grid(xi=0.8)
    (y_cut,), (z_cut, _) = grid.y_cuts, grid.z_cuts
    y, z = plane_points(grid, 10_000)
    y, z = y[np.abs(z) <= z_cut], z[np.abs(z) <= z_cut]

    def lines_4_and_5_of_31(y, z):
        return ((-z_cut <= z) & (z <= 0) & (y <= 0)) | ((z > 0) & (z <= z_cut) & (y < -y_cut))

    as_printed = ((z_cut <= z) & (z <= 0) & (y >= 0)) | ((z > 0) & (z <= -z_cut) & (y > y_cut))
    assert (lines_4_and_5_of_31(y, z) == (grid.phi(y, z) < 0)).all()
    assert (lines_4_and_5_of_31(-y, -z) == (grid.phi(y, z) > 0)).all()
    assert (grid.phi(y, z) > 0).any() and not as_printed.any()


def test_equation_33_omits_the_origin():
    """Each of its four lines needs z ≠ 0, yet on the y axis φ is 0 at one point."""
    y = np.linspace(-1, 1, 9)
    assert y[Grid().phi(y, 0) == 0].tolist() == [0]


def test_equation_40_bounds_f_over_violation_and_the_slope_of_equation_41_is_positive():
    grid = Grid(xi=0.8, f_range=10, v_max=4)
    guessed = GuessedScales(grid, f_range=20, v_max=2)
    assert guessed.f_range / guessed.v_max > grid.f_range / grid.v_max
    assert 0 < guessed.slope < grid.slope
    assert guessed.pi_difference(5, -guessed.slope * 5) == 0
    assert guessed.pi_difference(5, guessed.slope * 5) != 0


def test_property_2_holds_only_for_all_four_kinds_of_pair_together():
    feasible, infeasible = theta([0.0]), theta([0.1, 0.4, 1.0])
    both, first, second, neither = (
        set(np.subtract.outer(a, b).ravel()) for a in (feasible, infeasible) for b in (feasible, infeasible)
    )
    assert both & neither == {0}
    assert not both & first & second & neither


def test_a_score_a_key_and_a_comparator_all_need_l_log_l_comparisons():
    def comparisons(items):
        count = 0

        def counted(a, b):
            nonlocal count
            count += 1
            return (items[a] > items[b]) - (items[a] < items[b])

        sorted(range(len(items)), key=cmp_to_key(counted))
        return count

    for size in (100, 10_000):
        f, violation = population(size)
        for items in (pi(f, violation).tolist(), list(zip(violation.tolist(), f.tolist(), strict=True))):
            assert 0.7 < comparisons(items) / (size * math.log2(size)) < 1
    f, violation = population(100)
    rules = cmp_to_key(lambda a, b: FeasibilityRules().compare(f[a], violation[a], f[b], violation[b]))
    assert sorted(range(100), key=rules) == sorted(range(100), key=lambda i: (violation[i], f[i]))


def test_with_two_objectives_phi_can_contradict_the_hyperplane():
    one, two = MultiGrid([Grid()]), MultiGrid([Grid(), Grid()])
    y, z = [0.05, 0.05], -0.4
    assert (two.phi(y, z), two.side(y, z)) == (1, -1)
    assert one.contradiction_rate() == 0
    assert 0.01 < two.contradiction_rate() < 0.1
