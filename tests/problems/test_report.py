import math

import pytest

from chtcore import Problem, minimize
from chtcore.problems.report import report
from chtcore.problems.typed import TypedProblem, from_fields


def solved(**fields):
    problem = TypedProblem(from_fields(**fields))
    return report(problem, minimize(problem, "CHT2", 8000))


@pytest.mark.parametrize("unit", ["1e-9", "1", "1e9"])
def test_active_and_slack_do_not_depend_on_a_constraints_unit(unit):
    answer = solved(objective="x", variables="x in [0, 5]", constraints=f"{unit} <= {unit}*x <= 1.01*{unit}")
    assert [row.status for row in answer.constraints] == ["active", "slack"]


def test_variables_are_named_with_the_bound_that_they_lie_on():
    variables = "a in [1, 2]\nb in [1, 2]\nc in [0, 2]\nd in [3, 3]"
    answer = solved(objective="a - b + (c - 1)^2", variables=variables)
    assert [(row.name, row.bound) for row in answer.variables] == [
        ("a", "lower"), ("b", "upper"), ("c", ""), ("d", "fixed"),
    ]  # fmt: skip
    assert "d = 3  (fixed)" in answer.text()


def test_a_whole_number_one_step_from_its_limit_is_slack():
    answer = solved(objective="-n", variables="n in [0, 9] integer", constraints="n <= 4\nn <= 4.5")
    assert [(row.status, row.margin) for row in answer.constraints] == [("active", 0), ("slack", 0.5)]


def test_the_constraints_at_fault_are_named():
    answer = solved(objective="x", variables="x in [0, 1]", constraints="x == 3\nx <= 9")
    assert answer.message.startswith("No feasible point found")
    assert {row.text: row.status for row in answer.constraints} == {"x == 3": "violated", "x <= 9": "slack"}


def test_python_constraints_go_by_their_functions_names():
    def budget(x):
        return 1 - x[0]

    problem = Problem(lambda x: x[0], [(0, 2)], [budget, lambda x: x[0] - 5], names=["width"])
    answer = report(problem, minimize(problem, "CHT2", 4000))
    assert [row.text for row in answer.constraints] == ["budget <= 0", "inequalities[1] <= 0"]
    assert answer.variables[0].name == "width"


def test_with_no_defined_point_there_is_only_the_message():
    problem = Problem(lambda x: math.nan, [(0, 1)])
    answer = report(problem, minimize(problem, "CHT2", 100))
    assert answer.text() == answer.message and "undefined" in answer.message


def priced(**fields):
    problem = TypedProblem(from_fields(**fields))
    return problem, report(problem, minimize(problem, max_evals=600))


@pytest.mark.parametrize(
    ("sense", "objective", "rule"),
    [
        ("minimize", "x^2 + 2*y^2", "x + y >= {}"),
        ("minimize", "x^2 + 2*y^2", "x + y == {}"),
        ("minimize", "(x - 9)^2 + y^2", "x + y == {}"),
        ("maximize", "x * y", "x + 2*y <= {}"),
        ("maximize", "-x^2 - y^2", "x + 2*y == {}"),
        ("maximize", "3*x + y", "2*x + y <= {}"),
    ],
)
@pytest.mark.slow
def test_a_price_is_what_moving_the_limit_really_gains(sense, objective, rule):
    def solve(limit):
        fields = {"objective": objective, "variables": "x in [0, 9]\ny in [0, 9]", "sense": sense}
        problem, answer = priced(constraints=rule.format(limit), **fields)
        return answer, problem.evaluate([row.value for row in answer.variables]).cost[0]

    (answer, cost), (_, moved) = solve(6), solve(5.999 if ">=" in rule else 6.001)
    assert answer.constraints[0].price == pytest.approx((cost - moved) / 0.001, rel=0.01)
    assert ("saves" in answer.prices[0] or "gains" in answer.prices[0]) == (moved < cost)


def test_a_price_is_said_in_the_constraints_own_name_and_scale():
    rules = "deflection: 12 / t <= 3\nleak: 1e-6 / s <= 2e-7\nt <= 8"
    _, answer = priced(objective="t + s", variables="t in [1, 9]\ns in [1, 9]", constraints=rules)
    assert answer.prices[:2] == [
        "Loosening deflection by 1 saves about 1.33.", "Loosening leak by 1e-07 saves about 2.5.",
    ]  # fmt: skip
    assert answer.constraints[2].price == 0 and answer.prices[0] in answer.text()


def test_limits_that_overlap_get_no_price():
    _, answer = priced(objective="x", variables="x in [0, 9]", constraints="x >= 2\n3*x >= 6")
    assert [row.price for row in answer.constraints] == [None, None] and "no sure prices" in answer.text()
