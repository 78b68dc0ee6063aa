"""A power that is written as a fraction with an odd denominator takes the real root."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import minimize
from chtcore.problems.typed import TypedProblem, from_fields
from tests.problems.test_exports import assert_python_agrees


def read(objective, **fields):
    known = {"variables": "x in [-9, 9]", "definitions": "p = 2/n\nn = 3\nd = 0.2\nroot = x^(1/n)"}
    return from_fields(objective=objective, **known | fields)


@pytest.mark.parametrize(
    ("text", "at_minus_eight"),
    [
        ("x^(2/3)", 4), ("x^(1/3)", -2), ("x^(-1/3)", -0.5), ("x^-(1/3)", -0.5), ("x**(2/6)", -2),
        ("x^(1+1/3)", 16), ("x^(3^-1)", -2), ("x^(1.0/3)", -2), ("x^p", 4), ("x^-p", 0.25), ("root", -2),
        ("(-8)^(1/3) + x", -10), ("(x^(1/3))^3", -8), ("2^x^(1/3)", 0.25),
        ("x^0.2", math.inf), ("x^0.6", math.inf), ("x^d", math.inf), ("x^(1/2)", math.inf),
        ("x^(2/4)", math.inf), ("x^(1/2.5)", math.inf), ("x^(x/3)", math.inf),
    ],
)  # fmt: skip
def test_a_fraction_with_an_odd_denominator_has_a_value_below_zero(text, at_minus_eight):
    assert TypedProblem(read(text)).evaluate([-8]).f[0] == pytest.approx(at_minus_eight)
    assert_python_agrees(read(text))


@settings(max_examples=40)
@given(st.integers(-9, 9), st.integers(1, 15))
def test_a_root_keeps_every_digit_above_zero_and_mirrors_them_below(numerator, denominator):
    problem = TypedProblem(read(f"x^({numerator}/{denominator}) + 0*y", variables="x, y in [-9, 9]"))
    points, exact = np.random.default_rng(1).uniform(0, 9, (50, 2)), Fraction(numerator, denominator)
    above = points[:, 0] ** np.float64(numerator / denominator)
    below = above * (-1) ** exact.numerator if exact.denominator % 2 else np.full(50, np.inf)
    assert problem.evaluate(points).f.tolist() == above.tolist()
    assert problem.evaluate(-points).f == pytest.approx(below, rel=1e-15)


def test_bounds_proofs_and_tolerances_take_the_same_root():
    assert read("x", variables="x in [(-8)^(1/3), 1]").variables[0].low == -2
    result = minimize(TypedProblem(read("x", constraints="(-8)^p * x >= (-8)^(1/3)")))
    assert result.f == pytest.approx(-0.5) and "Proven" in result.message
    problem = TypedProblem(read("x", constraints="x^(1/3) == -0.01"))
    assert (problem.evaluate([[-1.0001e-6], [-1.001e-6]]).violation > 0).tolist() == [False, True]


def test_an_exponent_cannot_grow_without_end():
    squares = "\n".join(f"d{i + 1} = d{i} * d{i}" for i in range(150))
    assert read("x^d150", definitions=f"d0 = 1/3\n{squares}").objective == "x^d150"
