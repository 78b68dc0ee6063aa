"""What a result says about why its run ended."""

import numpy as np
import pytest

from chtcore import Problem, get_problem, minimize


@pytest.mark.parametrize(
    ("options", "ending"),
    [
        ({}, "Converged"),
        ({"target": -6900}, "The target was reached"),
        ({"method": "CHT2", "max_evals": 3000}, "ran out while the best point was still improving"),
        ({"method": "CHT2", "max_evals": 100_000}, "does not prove"),
    ],
)
def test_each_ending_has_its_own_message(options, ending):
    message = minimize(get_problem("G06"), **options).message
    assert message.startswith("Feasible: f = ") and ending in message


def test_a_large_sphere_that_is_far_from_solved_says_so():
    problem = Problem(
        lambda x: (x**2).sum(axis=1), [(-5, 5)] * 1000, lambda x: 999 - x.sum(axis=1), vectorized=True
    )
    result = minimize(problem, max_evals=2500)
    assert not np.isclose(result.f, 998, rtol=0.01) and "Raise the budget" in result.message
