import pytest

from chtcore import load_problem, minimize
from chtcore.problems.typed import example_files

PUBLISHED = {
    "spring": (0.012665, [0.051689, 0.356718, 11.289]),
    "three_bar_truss": (263.895843, [0.788675, 0.408248]),
    "welded_beam": (1.724852, [0.205730, 3.470489, 9.036624, 0.205730]),
}


@pytest.mark.parametrize("name", example_files())
def test_each_example_reaches_its_published_design(name):
    f, x = PUBLISHED[name]
    result = minimize(load_problem(example_files()[name]), "CHT2", 40_000)
    assert result.feasible
    assert result.f == pytest.approx(f, abs=5e-7)
    assert result.x.tolist() == pytest.approx(x, rel=1e-3)
