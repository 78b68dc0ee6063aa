import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Grid, pi
from chtcore.method import GuessedScales, theta
from chtcore.support.checks import InputError

GRID = Grid(xi=0.8, f_range=10, v_max=4)


@given(st.floats(0.1, 100), st.floats(0.1, 100))
def test_the_difference_on_the_plane_is_that_of_pi_with_the_guesses(f_guess, v_guess):
    rng = np.random.default_rng(1)
    f, violation = rng.uniform(0, 10, (2, 200)), rng.uniform(0, 4, (2, 200)) * rng.integers(0, 2, (2, 200))
    thetas, scores = theta(violation, GRID.v_max), pi(f, violation, GRID.xi, f_guess, v_guess)
    on_plane = GuessedScales(GRID, f_guess, v_guess).pi_difference(f[0] - f[1], thetas[0] - thetas[1])
    np.testing.assert_allclose(on_plane, scores[0] - scores[1], atol=1e-9)


@pytest.mark.parametrize("guesses", [(20, 2), (100, 1), (10, 4), (10, 4.8), (5, 8), (1, 40)])
def test_the_error_rate_matches_sampling_on_both_sides_of_the_line(guesses):
    guessed = GuessedScales(GRID, *guesses)
    y, z = np.random.default_rng(1).uniform((-10, -8), (10, 8), (200_000, 2)).T
    wrong = (GRID.verdict(y, z) != -np.sign(guessed.pi_difference(y, z))) & (np.abs(z) < GRID.v_max)
    assert guessed.error_rate == pytest.approx(wrong.mean(), abs=0.002)


def test_only_the_ratio_of_the_guesses_sets_the_line():
    guessed = GuessedScales(GRID, 50, 20)
    assert (guessed.slope, guessed.error_rate) == pytest.approx((GRID.slope, 0))


def test_pi_ties_where_the_criterion_does():
    grid = Grid(xi=0.7)
    assert GuessedScales(grid, 1, 1).pi_difference(0.1, -0.07) == grid.verdict(0.1, -0.07) == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((GRID, 0, 1), "guessed f_range"), ((GRID, 1, np.inf), "guessed v_max"), ((1, 1, 1), "Grid first")],
)
def test_bad_guesses_get_a_clear_message(arguments, message):
    with pytest.raises(InputError, match=message):
        GuessedScales(*arguments)
