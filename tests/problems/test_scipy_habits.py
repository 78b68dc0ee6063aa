"""Python functions written for SciPy, or for a later Python."""

import math

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, NonlinearConstraint

from chtcore import Problem, minimize
from chtcore.support.checks import InputError

BOX = [(-1, 1)] * 2


@pytest.mark.parametrize(
    ("constraint", "warning"),
    [
        ({"type": "ineq", "fun": sum, "arg": (1,)}, "'arg' is not used"),
        (NonlinearConstraint(sum, 0, 1, keep_feasible=True), "keep_feasible is not followed"),
        (LinearConstraint([1, 1], 0, 1, keep_feasible=True), "keep_feasible is not followed"),
    ],
)
def test_an_option_that_is_not_followed_is_named(constraint, warning):
    with pytest.warns(UserWarning, match=warning) as caught:
        Problem(sum, BOX, constraints=[constraint])
    assert caught[0].filename == __file__


@pytest.mark.filterwarnings("error")
def test_scipys_defaults_draw_no_warning():
    assert Problem(sum, BOX, constraints=NonlinearConstraint(sum, 0, 1)).evaluate([1, 1]).violation == 1


@pytest.mark.parametrize("dim", [2, 40, 50])
@pytest.mark.parametrize("by_columns", [lambda x: (x**2).sum(axis=0), lambda x: x[0] ** 2 + x[-1] + x[1]])
def test_points_in_columns_are_refused_at_any_size(dim, by_columns):
    with pytest.raises(InputError, match="one a row"):
        minimize(Problem(by_columns, [(-1, 1)] * dim, vectorized=True), "CHT2", 400)


def test_constraints_in_rows_are_refused_even_when_there_are_as_many_as_points():
    problem = Problem(
        lambda x: x[:, 0], BOX, lambda x: np.array([x[:, 0] - k for k in range(40)]), vectorized=True
    )
    with pytest.raises(InputError, match="column_stack"):
        minimize(problem, "CHT2", 400)


def test_points_in_rows_work_when_the_batch_is_square():
    problem = Problem(lambda x: (x**2).sum(axis=1), [(-1, 1)] * 40, vectorized=True)
    result = minimize(problem, "CHT2", 400)
    assert result.f == pytest.approx((result.x**2).sum())


# As Python 3.14.2 words them.
@pytest.mark.parametrize(
    "message",
    [
        "expected argument value > -1, got -2.0",
        "expected argument value not less than 1, got 0.0",
        "expected a noninteger or positive integer, got -2.0",
        "expected a number in range from -1 up to 1, got 2.0",
        "expected a number between -1 and 1, got 2.0",
        "expected a positive input, got -2.0",
        "expected a nonnegative input, got -2.0",
        "expected a finite input, got inf",
    ],
)
def test_a_later_pythons_domain_error_makes_a_point_undefined(message):
    def objective(_):
        raise ValueError(message)

    assert Problem(objective, BOX).evaluate([0, 0]).violation == math.inf


def test_every_domain_error_of_this_python_makes_a_point_undefined():
    calls = []
    for function in filter(callable, vars(math).values()):
        for arguments in [
            (-2.0,),
            (0.0,),
            (2.0,),
            (math.inf,),
            (math.nan,),
            (-1,),
            (-2.0, 0.5),
            (-1, 2),
            (2, -1),
        ]:
            try:
                function(*arguments)
            except ValueError:
                calls.append((function, arguments))
            except (TypeError, ArithmeticError):
                pass
    assert len(calls) > 30
    for function, arguments in calls:
        problem = Problem(lambda _: function(*arguments), BOX)  # noqa: B023
        assert problem.evaluate([0, 0]).violation == math.inf, function


def test_a_dictionary_names_its_constraints():
    problem = Problem(sum, BOX, inequalities={"weight": lambda x: x[0], "width": lambda x: x[1] - 1})
    assert problem.evaluate([0.5, 0]).g.tolist() == [[0.5, -1]]
    assert problem._constraint_names() == ["weight <= 0", "width <= 0"]
