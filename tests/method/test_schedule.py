import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore.method import Schedule
from chtcore.support.checks import InputError


@given(st.sampled_from(["decay", "eq38"]), st.floats(1e-6, 1), st.floats(0, 1), st.floats(0.1, 100))
def test_xi_falls_from_its_largest_to_its_smallest(kind, xi_max, share, p):
    schedule = Schedule(kind, xi_max, xi_max * share, p)
    values = np.array([schedule.at(t / 50) for t in range(51)])
    assert (values[0], values[-1]) == pytest.approx((schedule.xi_max, schedule.xi_min), abs=1e-15)
    assert (np.diff(values) <= 0).all() and (values >= 0).all()


@pytest.mark.parametrize(("kind", "halfway"), [("decay", 0.3), ("EQ38", 0.7), ("constant", 0.9)])
def test_each_schedule_follows_its_formula(kind, halfway):
    assert Schedule(kind, xi_max=0.9, xi_min=0.1, p=2).at(0.5) == pytest.approx(halfway)


def test_progress_past_either_end_stays_at_that_end():
    assert (Schedule(p=2.5).at(-1), Schedule(p=2.5).at(1.2)) == (1, 0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Schedule("decya"), "Did you mean decay"),
        (lambda: Schedule(xi_max=0), "xi_max must be .* above 0"),
        (lambda: Schedule(xi_max=0.5, xi_min=0.6), "xi_min must be .* at most 0.5"),
        (lambda: Schedule(p=0), "p must be .* above 0"),
        (lambda: Schedule().at(math.nan), "progress must be a finite number"),
    ],
)
def test_bad_settings_get_a_clear_message(call, message):
    with pytest.raises(InputError, match=message):
        call()
