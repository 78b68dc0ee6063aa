"""Open bounds and sets of values."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import Bounds

from chtcore import Problem, Values
from chtcore.problems.box import Box
from chtcore.support.checks import InputError

pytestmark = pytest.mark.filterwarnings("error")

FINITE = st.floats(-1e12, 1e12)
ENDS = st.one_of(FINITE, st.sampled_from([-math.inf, -1.7e308, -1e20, 1e20, 1e25, 1e200, 1.7e308, math.inf]))
ENTRIES = st.one_of(
    st.tuples(ENDS, ENDS).map(sorted).filter(lambda pair: not math.isnan(pair[1] - pair[0])),
    st.lists(FINITE, min_size=1, max_size=6).map(Values),
    st.builds(
        Values.stepped, st.sampled_from([-math.inf, -2.5, 0]), st.sampled_from([3, math.inf]), st.just(0.1)
    ),
)


@given(st.lists(ENTRIES, min_size=1, max_size=4))
def test_samples_are_finite_allowed_and_stay_where_they_were_snapped(bounds):
    box = Box.of(bounds)
    points = box.snap(np.vstack([box.sample(30, np.random.default_rng(1)), box.centre]))
    assert np.isfinite(points).all() and ((box.given[0] <= points) & (points <= box.given[1])).all()
    assert np.array_equal(box.snap(points), points)


@given(st.lists(FINITE, min_size=1, max_size=8), FINITE)
def test_a_value_snaps_to_the_nearest_on_the_list(values, x):
    snapped = Box.of([Values(values)]).snap(np.array([x])).item()
    assert snapped in values and abs(snapped - x) == pytest.approx(min(abs(v - x) for v in values), abs=1e-3)


def test_decimal_steps_are_the_numbers_that_one_would_type():
    problem = Problem(lambda x: x[0], [Values.stepped(0.1, 0.7, 0.1)])
    assert set(problem.evaluate(np.linspace(0, 1, 50)[:, None]).f) == {0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7}


@pytest.mark.parametrize("bounds", [[(0, None), (None, None)], Bounds([0, -np.inf], np.inf)])
def test_open_bounds_are_reported_as_infinite(bounds):
    problem = Problem(sum, bounds)
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([0, -math.inf], [math.inf] * 2)


def test_a_huge_bound_is_open_unless_the_other_is_huge_too():
    assert Box.of([(0, 1e20), (-1e30, 5), (1e22, 1e24), (0, 1e15)]).is_open.tolist() == [
        True,
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Values([]), "1 to 100,000"),
        (lambda: Values(range(10**9)), "use Values.stepped"),
        (lambda: Values(38), "needs a list"),
        (lambda: Values(["oak"]), "finite number"),
        (lambda: Values.stepped(2, 1, 1), "low <= high"),
        (lambda: Problem(sum, [{1, 2}]), "write Values"),
        (lambda: Problem(sum, [Values([0.5, 1])], integer=[True]), "not all its Values are whole"),
    ],
)
def test_bad_values_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
