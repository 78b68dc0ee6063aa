import math
import pickle

import pytest

from chtcore.problems.typed import ProblemError, TypedProblem, Variable, from_fields

GOOD = {"objective": "x", "variables": "x in [0, 1]"}


def lines(pattern, count):
    return "\n".join(pattern.format(i) for i in range(count))


@pytest.mark.parametrize(
    ("line", "variable"),
    [
        ("x in [0, 1.5]", Variable("x", 0, 1.5)),
        (" x ∈ [−1, 2*pi] ", Variable("x", -1, 2 * math.pi)),
        ("x = [0, 9], integer", Variable("x", 0, 9, True)),
        ("0.5 <= x ≤ 1e3", Variable("x", 0.5, 1000)),
        ("9 > x >= -2 whole", Variable("x", -2, 8, True)),
    ],
)
def test_a_variable_can_be_written_in_several_ways(line, variable):
    assert from_fields(objective="x", variables=line).variables == [variable]


def test_each_link_of_a_chain_is_a_constraint_of_the_right_sign():
    problem = TypedProblem(from_fields(**GOOD, constraints="1 < x ≤ 4\r\n\r\n7 >= x > 5\nx = 3"))
    values = problem.evaluate([2])
    assert (values.g.tolist(), values.h.tolist()) == ([[-1, -2, -5, 3]], [[-1]])


@pytest.mark.parametrize(
    ("field", "text", "line", "position", "advice"),
    [
        ("variables", "", 1, 1, "no variables"),
        ("variables", "x in [0, 1]\n\n  y in [5, 1]", 3, 3, "Did you mean [1, 5]?"),
        ("variables", "x in [0, nan]", 1, 10, "not finite"),
        ("variables", "x in [0,5, 1]", 1, 1, "decimal points"),
        ("variables", "x", 1, 1, "one variable a line"),
        ("variables", "x in [0.2, 0.8] integer", 1, 1, "no whole number"),
        ("variables", "x in [0, 1]\n2y in [0, 1]", 2, 1, "cannot be a name"),
        ("variables", "x in [0, 1]\nx in [0, 2]", 2, 1, "used twice"),
        ("constraints", "x <= 1\n\nx + 1", 3, 6, "needs a comparison"),
        ("constraints", "x <= 1\nx =< 2", 2, 3, "Write <="),
        ("definitions", "a = 1\nb = x 2", 2, 7, "x*2"),
        ("definitions", "a", 1, 1, "a name, = and a formula"),
        ("definitions", "x = 1", 1, 1, "used twice"),
        ("definitions", "a = 1 + b\nb = a", 1, 9, "a → b → a"),
        ("definitions", "a = 1\nlimit = x >= 0.5", 2, 1, "Move it to the constraints"),
        ("sense", "least", 1, 1, "minimize or maximize"),
        ("title", "t" * 201, 1, 1, "200 characters"),
        ("variables", "v" * 41 + " in [0, 1]", 1, 1, "up to 40 letters"),
        ("variables", lines("x{} in [0, 1]", 101), 101, 1, "100 variables"),
        ("constraints", lines("x <= {}", 201), 201, 1, "200 constraints"),
        ("constraints", lines("0 <= x <= {}", 101), 101, 1, "each link of a chain counts"),
        ("definitions", lines("d{} = 1", 201), 201, 1, "200 definitions"),
        ("constraints", lines("x" + "+x" * 1400 + " <= {}", 4), 4, 1, "5,000 operations"),
        ("constraints", " " * 100_000, 1, 1, "100,000 characters"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_mistake_is_pointed_at_in_its_field(field, text, line, position, advice):
    with pytest.raises(ProblemError) as caught:
        from_fields(**GOOD | {field: text})
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.field, error.line, error.position) == (field, line, position)
    assert advice in error.reason


def test_a_defined_comparison_is_allowed_where_something_uses_it():
    formulation = from_fields(objective="3*on", variables="x in [0, 1]", definitions="on = x > 0.5")
    assert TypedProblem(formulation).evaluate([[0.2], [0.7]]).f.tolist() == [0, 3]


def test_a_formulation_is_checked_again_after_it_is_edited():
    formulation = from_fields(**GOOD, definitions="a = 1")
    formulation.definitions[0] = formulation.definitions[0]._replace(text="2q")
    with pytest.raises(ProblemError, match="Definitions, line 1, position 6"):
        TypedProblem(formulation)
