import math
import pickle

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from scipy.sparse import csr_array

from chtcore import Problem, minimize
from chtcore.support.checks import InputError

BOX = [(-2, 2), (-2, 2)]
POINTS = np.array([[0.0, 0.0], [1.0, 0.5], [-1.0, 2.0]])


def squares(x):
    return x[0] ** 2 + x[1] ** 2


def half_plane(x):
    return 1 - x[0] - x[1]


def diagonal(x):
    return x[0] - x[1]


SAME_PROBLEM = {
    "plain": Problem(squares, BOX, [half_plane], [diagonal]),
    "lambdas": Problem(lambda x: x @ x, BOX, lambda x: 1 - x.sum(), lambda x: [x[0] - x[1]]),
    "vectorised": Problem(
        *[lambda x: squares(x.T), BOX, lambda x: half_plane(x.T), lambda x: diagonal(x.T)], True
    ),
    "linear": Problem(
        squares,
        Bounds([-2, -2], [2, 2]),
        constraints=LinearConstraint([[1, 1], [1, -1]], [1, 0], [np.inf, 0]),
    ),
    "sparse": Problem(squares, BOX, LinearConstraint(csr_array([[1, 1], [1, -1]]), [1, 0], [np.inf, 0])),
    "nonlinear": Problem(
        squares, BOX, constraints=[NonlinearConstraint(diagonal, 0, 0), NonlinearConstraint(sum, 1, np.inf)]
    ),
    "dictionaries": Problem(
        squares,
        BOX,
        constraints=[
            {"type": "ineq", "fun": lambda x, least: x.sum() - least, "args": (1,)},
            {"type": "eq", "fun": diagonal},
        ],
    ),
    "vectorised with SciPy's": Problem(
        lambda x: squares(x.T),
        BOX,
        [LinearConstraint([1, 1], 1), NonlinearConstraint(diagonal, 0, 0)],
        vectorized=True,
    ),
}


@pytest.mark.parametrize("form", SAME_PROBLEM)
def test_every_form_gives_the_same_values_and_the_optimum(form):
    values = SAME_PROBLEM[form].evaluate(POINTS)
    assert values.f.tolist() == [0, 1.25, 5]
    assert (values.g.tolist(), values.h.tolist()) == ([[1], [-0.5], [0]], [[0], [0.5], [-3]])
    assert values.violation.tolist() == pytest.approx([1, 0.5 - 1e-4, 3 - 1e-4])
    result = minimize(SAME_PROBLEM[form], "CHT2", 20_000, target=0.501)
    assert (result.feasible, result.stopped) == (True, "target")


def test_two_sided_limits_and_several_values_become_one_column_each():
    problem = Problem(
        squares, BOX, [lambda x: (x[0], 2), NonlinearConstraint(diagonal, -1, 3), Bounds(0, np.inf)]
    )
    assert problem.evaluate([1, 0.5]).g.tolist() == [[1, 2, -1.5, -2.5, -1, -0.5]]


def test_a_maximised_result_is_in_the_users_sign():
    result = minimize(Problem(lambda x: 3 - squares(x), BOX, maximize=True), "CHT2", 5000, target=2.999)
    assert result.stopped == "target" and 2.999 <= result.f <= 3


def test_functions_see_only_whole_numbers_inside_the_bounds():
    seen = set()
    problem = Problem(lambda x: seen.add(x[0]) or x[0] + x[1], [(0.4, 3.6), (0, 1)], integer=[True, False])
    assert minimize(problem, "CHT2", 400).x[0] == 1
    assert seen == {1, 2, 3}


@pytest.mark.parametrize("target", [None, 0.6])
def test_each_function_is_called_once_for_each_evaluation(target):
    calls = []
    problem = Problem(
        lambda x: calls.append("f") or squares(x), BOX, lambda x: calls.append("g") or half_plane(x)
    )
    result = minimize(problem, "CHT2", 1001, target=target)
    assert calls == ["f", "g"] * result.evaluations
    assert (result.evaluations == 1001) == (target is None)


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_function_may_change_its_argument_and_reuse_its_array(vectorized):
    buffer = np.empty(3 if vectorized else 1)

    def careless(x):
        buffer[:] = x[..., 0]
        x[:] = 99
        return buffer

    points = POINTS.copy()
    values = Problem(careless, BOX, careless, vectorized=vectorized).evaluate(points)
    assert values.f.tolist() == values.g[:, 0].tolist() == points[:, 0].tolist() == [0, 1, -1]


def test_a_problem_can_go_to_another_process():
    copy = pickle.loads(pickle.dumps(SAME_PROBLEM["linear"]))
    assert copy.evaluate(POINTS).g.tolist() == [[1], [-0.5], [0]]


UNDEFINED_BELOW_ZERO = {
    "NaN": lambda x: np.sqrt(x[0]),
    "minus infinity": lambda x: x[0] if x[0] >= 0 else -math.inf,
    "domain error": lambda x: math.sqrt(x[0]),
    "division by zero": lambda x: float(x[0]) / int(x[0] >= 0),
    "overflow": lambda x: x[0] if x[0] >= 0 else math.exp(1000),
    "huge integer": lambda x: x[0] if x[0] >= 0 else -(10**400),
    "masked": lambda x: np.ma.sqrt(x[:1]).sum(),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", UNDEFINED_BELOW_ZERO)
def test_an_undefined_point_never_becomes_the_answer(kind):
    function = UNDEFINED_BELOW_ZERO[kind]
    for problem in (
        Problem(function, [(-2, 2)]),
        Problem(lambda x: x[0], [(-2, 2)], lambda x: function(x) - 9),
    ):
        values = problem.evaluate([[-1], [1]])
        assert (values.f.tolist(), values.violation.tolist()) == ([np.inf, 1], [np.inf, 0])
        result = minimize(problem, "CHT2", 1000, target=-1)
        assert result.feasible and 0 <= result.x[0] < 0.01


def test_a_masked_value_of_a_vectorised_function_is_undefined():
    problem = Problem(lambda x: np.ma.log(x[:, 0]), BOX, vectorized=True)
    assert problem.evaluate(POINTS).f.tolist() == [np.inf, 0, np.inf]


def test_one_nan_stands_for_all_of_a_constraints_values():
    def pair(x):
        return [x[0], x[1]] if x[0] > 0 else math.nan

    assert Problem(squares, BOX, pair).evaluate(POINTS).violation.tolist() == [np.inf, 1.5, np.inf]
    late = Problem(squares, BOX, pair)
    assert late.evaluate([0, 0]).violation.tolist() == [np.inf]
    assert late.evaluate([[1, 0.5], [1, -1]]).violation.tolist() == [1.5, 1]


def test_a_problem_that_is_undefined_everywhere_says_so():
    result = minimize(Problem(lambda x: math.nan, BOX, half_plane), "CHT2", 200)
    assert not result.feasible and "undefined" in result.message


@pytest.mark.parametrize(
    ("vectorized", "calls", "finished"), [(False, 7, 7), (False, 130, 130), (True, 3, 120)]
)
def test_ctrl_c_gives_the_best_point_so_far(vectorized, calls, finished):
    values = []

    def objective(x):
        if len(values) == calls:
            raise KeyboardInterrupt
        values.append(squares(x.T))
        return values[-1]

    result = minimize(Problem(objective, BOX, vectorized=vectorized), "CHT2", 10_000)
    assert (result.stopped, result.evaluations, result.f) == ("interrupted", finished, np.min(values))
    assert squares(result.x) == result.f


def test_ctrl_c_in_a_constraint_drops_the_unfinished_point():
    costs = iter([5.0, 4.0, -100.0])

    def constraint(x):
        if not costs.__length_hint__():
            raise KeyboardInterrupt
        return -1.0

    result = minimize(Problem(lambda x: next(costs), BOX, constraint), "CHT2")
    assert (result.evaluations, result.f) == (2, 4)


@pytest.mark.parametrize("error", [KeyboardInterrupt(), ValueError("mine"), IndexError("mine")])
def test_an_error_in_the_users_first_call_reaches_the_user(error):
    def failing(x):
        raise error

    with pytest.raises(type(error)) as caught:
        minimize(Problem(failing, BOX), "CHT2")
    assert caught.value is error


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objective": "x**2"}, "objective must be a function"),
        ({"objective": lambda x, y: x + y}, r"must take one argument, the point x, and not \(x, y\)"),
        ({"objective": lambda x: x}, "returned 2 value.* where 1 were expected"),
        ({"objective": lambda x: None}, "lack a return"),
        ({"objective": lambda x: "1"}, "Return a number"),
        ({"objective": lambda x: (-1.0) ** 0.5}, "complex number"),
        ({"objective": lambda x: x[:, 0]}, "pass vectorized=True"),
        ({"vectorized": True}, r"returned shape \(2,\) for 3 points"),
        ({"vectorized": "yes"}, "vectorized must be True or False"),
        ({"inequalities": lambda x: x[0] <= 1}, "inequalities returned True or False"),
        ({"inequalities": [half_plane, lambda x: [0.5, True]]}, r"inequalities\[1\] returned True or False"),
        (
            {"objective": lambda x: x[:, 0], "equalities": lambda x: x[:, 0] == 1, "vectorized": True},
            "True or",
        ),
        ({"inequalities": lambda x: np.eye(2)}, "flat list"),
        ({"inequalities": lambda x: [1, [2, 3]]}, "unequal length"),
        ({"inequalities": lambda x: [0.0, 1.0] if x[0] else 0.0}, "were expected"),
        ({"inequalities": ["x <= 1"]}, "must be a function"),
        ({"constraints": [half_plane]}, "Pass a plain function in inequalities"),
        ({"constraints": LinearConstraint([1, 1, 1], 0, 1)}, "3 columns"),
        ({"constraints": Bounds([0] * 3, [1] * 3)}, "3 limits"),
        ({"constraints": NonlinearConstraint(diagonal, 1, 0)}, "lb <= ub"),
        ({"constraints": {"type": "inequ", "fun": diagonal}}, "Did you mean ineq"),
        ({"constraints": {"type": "eq", "fun": diagonal, "args": 1}}, "must be a tuple"),
        ({"inequalites": []}, "Unknown keyword 'inequalites'. Did you mean inequalities"),
        ({"vectorised": True}, "Did you mean vectorized"),
        ({"bounds": (0, 1)}, r"one \(low, high\) pair"),
        ({"bounds": [(0, 1)] * 1001}, "1 to 1,000 variables"),
        ({"bounds": [(0, 1), (2, 1)]}, "variable 2.* reversed"),
        ({"bounds": [(0, np.nan), (0, 1)]}, "variable 1.* not a range"),
        ({"bounds": [[38, 47, 63], (0, 1)]}, r"write Values"),
        ({"bounds": [(0.2, 0.8), (0, 1)], "integer": [True, False]}, "no whole number"),
        ({"integer": [True]}, "one True or False for each of the 2"),
        ({"names": ["a", "a"]}, "a different name"),
    ],
)
def test_a_fault_gets_a_clear_message(arguments, message):
    with pytest.raises(InputError, match=message):
        Problem(**{"objective": squares, "bounds": BOX} | arguments).evaluate(POINTS)


@pytest.mark.parametrize("points", [POINTS.T, [1, 2, 3], np.zeros((1, 1, 2)), [["a", "b"]]])
def test_points_of_the_wrong_shape_get_a_clear_message(points):
    with pytest.raises(InputError, match="one candidate a row"):
        Problem(squares, BOX).evaluate(points)
