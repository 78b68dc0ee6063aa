"""When a typed constraint counts as met, and what `tolerance=` does in Python."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Problem, minimize
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.support.checks import InputError

UNIT_SQUARE = "x in [0, 1]\ny in [0, 1]"


def typed(constraints, variables=UNIT_SQUARE, definitions=""):
    return TypedProblem(
        from_fields(objective="x", variables=variables, constraints=constraints, definitions=definitions)
    )


@given(st.integers(-30, 30), st.floats(0.01, 1), st.floats(0.01, 1))
def test_a_tolerance_follows_the_largest_term_and_never_passes_the_usual(power, x, y):
    unit = 10.0**power
    found = typed(f"{unit}*x*y == {unit}*0.25").evaluate([x, y]).tolerance.item()
    assert found == pytest.approx(1e-4 * min(unit * max(x * y, 0.25), 1))


@pytest.mark.parametrize(
    "rule", ["x*y == 1e-6", "1e-6 - x*y == 0", "gap == 0", "2*(gap)/3 == 0", "abs(gap) == 0", "gap^2 == 0"]
)
def test_a_small_constant_is_not_swallowed_however_it_is_written(rule):
    problem = typed(rule, definitions="gap = x*y - 1e-6")
    assert (problem.evaluate([[0, 0], [1e-3, 1e-3]]).violation > 0).tolist() == [True, False]


@pytest.mark.parametrize("rule", ["x == y", "x*y == 0", "x*(y - 1) == 0", "sin(x) == 0"])
def test_terms_that_all_vanish_leave_some_room(rule):
    assert typed(rule).evaluate([1e-14, 2e-14]).violation == 0


@pytest.mark.parametrize(
    ("sign", "holds"), [("<", Fraction.__lt__), ("<=", Fraction.__le__), (">", Fraction.__gt__)]
)
@pytest.mark.parametrize(
    ("rule", "sides"),
    [
        ("x {} y", lambda x, y: (x, y)),
        ("x + 2*y {} 0.9", lambda x, y: (x + 2 * y, Fraction(9, 10))),
        ("0.1*x*y {} x/7", lambda x, y: (x * y / 10, x / 7)),
        ("x^2 {} max(y, 0.09)", lambda x, y: (x * x, max(y, Fraction(9, 100)))),
    ],
)
def test_discrete_values_compare_as_in_exact_arithmetic(sign, holds, rule, sides):
    problem = typed(rule.format(sign), "x in [0, 2] step 0.1\ny in {0.1, 0.3, 0.7, 1}")
    pairs = list(
        itertools.product((Fraction(i, 10) for i in range(21)), (Fraction(i, 10) for i in (1, 3, 7, 10)))
    )
    found = problem.evaluate(np.array(pairs, dtype=float)).violation == 0
    assert found.tolist() == [holds(*sides(*pair)) for pair in pairs]


def test_less_than_is_strict_between_discrete_values_only():
    whole = "x in [0, 9] integer\ny in [0, 9] integer"
    assert typed("sqrt(x) < y", whole).evaluate([[4, 2], [3, 2]]).violation.tolist() == [1, 0]
    assert typed("x < y").evaluate([0.5, 0.5]).violation == 0


def test_a_tolerance_for_each_equality():
    equalities = [lambda x: x[0] - 1, lambda x: [x[1] - 1, x[1] - 1.1]]
    for tolerance, violation in [
        (0.05, 0.05),
        ([0, 0.2], 0.01),
        ([0.2, 0, 0.06], 0.04),
        ([0, lambda x: x[1]], 0.01),
    ]:
        problem = Problem(sum, [(0, 2)] * 2, equalities=equalities, tolerance=tolerance)
        assert problem.evaluate([1.01, 1]).violation == pytest.approx(violation)
    with pytest.raises(InputError, match="4 entries, but the problem has 3"):
        Problem(sum, [(0, 2)] * 2, equalities=equalities, tolerance=[1] * 4).evaluate([1, 1])
    with pytest.raises(InputError, match="tolerance must be"):
        Problem(sum, [(0, 2)], tolerance=-1)


def product(limit, **more):
    return Problem(sum, [(0, 1)] * 2, equalities={"product": lambda x: x[0] * x[1] - limit}, **more)


@pytest.mark.parametrize(("method", "limit"), [("auto", 1e-4), ("auto", 4e-4), ("auto", 1e-12), ("pi", 1e-4)])
@pytest.mark.slow
def test_a_tolerance_that_swallows_an_equality_draws_a_warning(method, limit):
    result = minimize(product(limit), method, 1500)
    assert "tolerance of product == 0 is so wide" in result.message and "Converged" not in result.message


@pytest.mark.parametrize("tolerance", [1e-9, 1e-15])
def test_a_small_tolerance_gives_the_right_answer(tolerance):
    result = minimize(product(1e-4, tolerance=tolerance), max_evals=1500)
    assert (result.f, result.warnings) == (pytest.approx(0.02, rel=1e-5), ())


@pytest.mark.parametrize("equality", [lambda x: x[0] - x[1], lambda x: x[0] * x[1], lambda x: x.sum() - 1])
@pytest.mark.parametrize("method", ["auto", "pi"])
def test_an_ordinary_equality_draws_none(equality, method):
    problem = Problem(lambda x: (x[0] - 1) ** 2 + (x[1] + 1) ** 2, [(-2, 2)] * 2, equalities=equality)
    assert minimize(problem, method, 1200).warnings == ()
