import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import Grid
from chtcore.method import GuessedScales
from chtcore.method.regions import disagreement, regions

scales, factors = st.floats(1e-4, 1e4), st.sampled_from([0.01, 0.3, 1.0, 2.0, 50.0])
grids = st.builds(
    Grid, st.integers(0, 6), st.integers(0, 6), st.floats(0.05, 0.95), st.floats(1e-5, 1), scales, scales
)


@settings(max_examples=60)
@given(grids, factors, factors)
def test_each_polygon_has_the_verdict_of_the_points_in_it(grid, f_factor, v_factor):
    guessed = GuessedScales(grid, grid.f_range * f_factor, grid.v_max * v_factor)
    found, rng = regions(guessed), np.random.default_rng(1)
    whole = 8 * grid.f_range * grid.v_max
    assert sum(region.area for region in found) == pytest.approx(whole, rel=1e-9)
    visible = [region for region in found if region.area > 1e-13 * whole]
    # Weights near 0 and 1 put points close to corners and edges.
    inside = [
        (rng.dirichlet([0.3] * len(r.corners), 10) * 0.99 + 0.01 / len(r.corners)) @ r.corners
        for r in visible
    ]
    y, z = np.array(inside).T
    assert (grid.phi(y, z) == [region.phi for region in visible]).all()
    assert (grid.verdict(y, z) == [region.verdict for region in visible]).all()
    assert (-np.sign(guessed.pi_difference(y, z)) == [region.pi_verdict for region in visible]).all()


@given(st.integers(0, 6), st.floats(0.05, 0.95), st.floats(1e-5, 1), scales, scales)
def test_true_scales_leave_no_sliver_of_disagreement(alpha, eta, xi, f_range, v_max):
    grid = Grid(alpha, alpha + 1, eta, xi, f_range, v_max)
    assert disagreement(regions(GuessedScales(grid, f_range, v_max))) == 0


@pytest.mark.parametrize(
    "grid", [Grid(1, 1), Grid(3, 1, xi=0.4), Grid(y_cuts=[0.3, 0.6], z_cuts=[0.1, 0.6, 1.0])], ids=str
)
def test_the_share_that_disagrees_matches_sampling(grid):
    guessed = GuessedScales(grid, 1, 1)
    y, z = np.random.default_rng(1).uniform((-1, -2), (1, 2), (200_000, 2)).T
    sampled = np.mean(grid.verdict(y, z) != -np.sign(guessed.pi_difference(y, z)))
    assert sampled > 0
    assert disagreement(regions(guessed)) == pytest.approx(sampled, rel=0.1)
