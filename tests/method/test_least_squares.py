import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import nnls

from chtcore.support.least_squares import lawson_hanson


@given(st.integers(1, 8), st.integers(1, 8), st.integers(0, 3), st.booleans(), st.integers(0, 2**32))
def test_numpys_fit_is_as_close_as_scipys(rows, columns, opposed, is_whole, seed):
    """An equality gives two opposite columns, and bounds give whole numbers, which tie."""
    rng = np.random.default_rng(seed)
    matrix, target = rng.normal(size=(rows, columns)).round(0 if is_whole else 9), rng.normal(size=rows)
    matrix = np.hstack([matrix, -matrix[:, :opposed]])
    x, distance = lawson_hanson(matrix, target, 1000)
    slopes = matrix.T @ (matrix @ x - target)  # at a minimum, none falls where x could follow it
    assert x.min() >= 0 and slopes.min() > -1e-8 and np.abs(slopes * x).max() < 1e-6
    assert distance == pytest.approx(np.linalg.norm(matrix @ x - target))
    assert distance <= np.linalg.norm(matrix @ nnls(matrix, target)[0] - target) + 1e-8
