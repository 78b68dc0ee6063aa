import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Grid
from chtcore.method import MultiGrid
from chtcore.support.checks import InputError

TWO = MultiGrid([Grid(), Grid(f_range=10)])


@given(st.integers(0, 4), st.integers(0, 4))
def test_one_objective_gives_the_plain_criterion(alpha, beta):
    grid = Grid(alpha, beta, xi=0.6, f_range=3)
    single = MultiGrid([grid])
    y, z = single.sample(300)
    assert (single.phi(y, z) == grid.phi(y[:, 0], z)).all()
    assert (single.verdict(y, z) == grid.verdict(y[:, 0], z)).all()


def test_phi_sums_the_ranks_of_every_objective():
    assert TWO.y_ranks([0.7, -2]).tolist() == [2, -1]
    assert (TWO.phi([0.7, -2], -1.5), TWO.verdict([0.7, -2], -1.5)) == (-2, -1)


def test_the_hyperplane_decides_where_phi_is_zero():
    assert TWO.slopes.tolist() == [1, 0.1]
    y, z = [0.4, 3], [-0.8, -0.7, -0.6]
    assert TWO.phi(y, z).tolist() == [0, 0, 0]
    assert TWO.verdict(y, z).tolist() == [-1, 0, 1]


@given(st.integers(1, 5))
def test_a_solution_that_is_better_in_everything_wins(count):
    several = MultiGrid([Grid(alpha=i) for i in range(count)])
    y, z = several.sample(100)
    assert (several.verdict(-np.abs(y), -np.abs(z)) == -1).all()
    assert (several.verdict(y, z) == -several.verdict(-y, -z)).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: MultiGrid([]), "one Grid for each objective"),
        (lambda: MultiGrid(Grid()), "one Grid for each objective"),
        (lambda: MultiGrid([Grid(), Grid(xi=0.5)]), "same z cuts"),
        (lambda: TWO.phi([1, 2, 3], 0), "each of 2 objectives"),
        (lambda: TWO.verdict([[0, 1], [1, 0]], [0, 0, 0]), "matching shapes"),
        (lambda: TWO.side([np.nan, 0], 0), "Leave out undefined"),
        (lambda: TWO.contradiction_rate(0), "count must be"),
        (lambda: TWO.sample(5, seed=-1), "seed must be"),
    ],
)
def test_bad_input_gets_a_clear_message(call, message):
    with pytest.raises(InputError, match=message):
        call()
