"""Problems typed as on a lecture slide: products without a sign, a named objective, and lists."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import minimize
from chtcore.problems.report import report
from chtcore.problems.typed import (
    ProblemError,
    TypedProblem,
    from_fields,
    from_toml,
    to_fields,
    to_latex,
    to_toml,
)
from tests.problems.test_exports import assert_python_agrees

FIELDS = {"objective": "x", "variables": "x, y, z in [-9, 9]", "definitions": "k = 4\ng = x^2"}


def read(**fields):
    return from_fields(**FIELDS | fields)


def evaluated(**fields):
    return TypedProblem(read(**fields)).evaluate([2, 3, 5])


def texts(constraints, **fields):
    return TypedProblem(read(constraints=constraints, **fields))._constraint_names()


def test_a_linear_program_from_a_slide_is_solved_and_exported():
    formulation = from_toml(
        'maximize = "Z = 3x1 + 5x2"\nconstraints = ["x1 ≤ 4", "2x2 ≤ 12", "3x1 + 2x2 ≤ 18", "x1, x2 ≥ 0"]\n'
        "[variables]\nx1 = [0, inf]\nx2 = [0, inf]"
    )
    problem = TypedProblem(formulation)
    result = minimize(problem)
    assert (result.f, *result.x) == pytest.approx((36, 2, 6))
    rows = report(problem, result).constraints
    assert [row.text for row in rows] == ["x1 ≤ 4", "2x2 ≤ 12", "3x1 + 2x2 ≤ 18", "x1 ≥ 0", "x2 ≥ 0"]
    assert [row.price or 0 for row in rows] == pytest.approx([0, 1.5, 1, 0, 0])
    assert from_toml(to_toml(formulation)) == from_fields(**to_fields(formulation)) == formulation
    assert_python_agrees(formulation)
    latex = to_latex(formulation)
    assert r"Z = 3 \cdot x_{1} + 5 \cdot x_{2}" in latex and r"x_{2} \ge 0" in latex and "where" not in latex


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("3x", 6), ("2 x", 4), ("2(x+1)", 6), ("(x+1)(y+1)", 12), ("2pi y", 6 * math.pi),
        ("2πy", 6 * math.pi), ("3x^2", 12), ("-3x²y", -36), ("x^2 y", 12), ("x^(2)y", 12), ("(x^2)y", 12),
        ("2sin(x)", 2 * math.sin(2)), ("x(1 - y)", -4), ("k(x + 1)", 12), ("2x/4", 1), ("(1/2)x", 1),
        ("1/2*3x", 3), ("1/(2x)", 0.25), ("e^x abs(y)", 3 * math.e**2), ("2e", 2 * math.e), ("2e1", 20),
        ("2e1x", 40), ("3e - x", 3 * math.e - 2), ("3e^-x", 3 * math.e**-2), ("Z = 3x", 6),
        ("f(x, y) = x y", 6), ("w = f(x) = 2x", 4), ("min Z = 3x", 6), ("Minimise: total cost = 3x", 6),
        ("MIN = 3x", 6), ("min (x - 5)^2", 9), ("min (y, x)", 2), ("max (y, x)", 3), ("3x → min", 6),
        ("π = 3x", 6), ("g = x^2", 4), ("Z = (x < y)", 1),
    ],
)  # fmt: skip
def test_an_objective_with_one_reading_is_read(text, expected):
    assert evaluated(objective=text).f[0] == pytest.approx(expected)


@settings(max_examples=50)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["+", " - "]),
            st.sampled_from(["3", "0.5", "2e-3", "pi "]),
            st.lists(st.sampled_from(["x ", " y² ", "z^3 ", "(x + 1)", "sin(y)", "(1/k)"]), max_size=3),
        ),
        min_size=1,
        max_size=4,
    )
)
def test_a_product_has_the_same_digits_with_its_signs_and_without(terms):
    bare, signed = ("".join(s + times.join([c, *fs]) for s, c, fs in terms) for times in ("", "*"))
    assert evaluated(objective=bare).f[0] == evaluated(objective=signed).f[0]


@pytest.mark.parametrize(
    ("field", "text", "position", "advice"),
    [
        ("objective", "1/2x", 4, "(1/2)*x or 1/(2*x)"),
        ("objective", "Z = 2x/3 y", 10, "(2x/3)*y or 2x/(3*y)"),
        ("objective", "x/2(y + 1)", 4, "two readings"),
        ("objective", "2^3x", 4, "2^(3*x) or (2^3)*x"),
        ("objective", "-e^2x", 5, "e^(2*x) or (e^2)*x"),
        ("objective", "e^-k x", 6, "two readings"),
        ("objective", "3e-x", 2, "3*e - x, 3*e^(-x) or 3*10^(-x)"),
        ("objective", "1 e-3", 3, "power of ten"),
        ("objective", "(1 + x)ʸ", 8, "^y"),
        ("objective", "(x + 1)2", 8, "(…)*2 or (…)^2"),
        ("objective", "3x2", 2, "x^2"),
        ("objective", "x(1)", 2, "not a function"),
        ("objective", "g(x + 1)", 2, "not a function"),
        ("objective", "e(-x)", 2, "not a function"),
        ("objective", "1_000", 2, "Write 1000.5"),
        ("objective", "max Z = 3x", 1, "goal is to minimize"),
        ("objective", "min z = 3x", 5, "z is a variable"),
        ("objective", "g = 3x", 1, "defined as something else"),
        ("objective", "pi = pi x", 1, "also used as a constant"),
        ("objective", "Z = Z + 1", 5, "defined through itself"),
        ("objective", "f(x) = 3q", 9, "Unknown name 'q'"),
        ("objective", "xy = 4", 1, "is an equation"),
        ("objective", "Z = x <= 4", 1, "is an equation"),
        ("constraints", "x <= 1,000", 7, "one number?"),
        ("constraints", "x + 2,5y <= 3", 6, "one number?"),
        ("constraints", "x + 1.000,5y <= 3", 10, "one number?"),
        ("constraints", "x = 0, 1", 6, "A list holds variables"),
        ("constraints", "x <= y, z <= 5", 7, "may end a constraint"),
        ("constraints", "x, y <= z, g", 10, "Only one side"),
        ("constraints", "x <= 4 y <= 6", 8, "new constraint"),
        ("constraints", "a: x, q >= 0", 7, "Unknown name 'q'"),
        ("constraints", "x, ..., z >= 0", 4, "every name"),
        ("variables", "x, y <= 1,000", 10, "Write 1.5 and 1000"),
        ("variables", "x >= 0, y >= 0", 1, "one variable a line"),
    ],
)
def test_two_readings_and_mistakes_are_pointed_at(field, text, position, advice):
    with pytest.raises(ProblemError) as caught:
        read(**{field: text})
    assert (caught.value.field, caught.value.position) == (field, position)
    assert advice in caught.value.reason


@pytest.mark.parametrize("lines", ["x <= 4\ny", "x + y\nx <= 4", "0 <= x,\ny <= 4"])
def test_no_product_or_list_reaches_over_the_end_of_a_line(lines):
    with pytest.raises(ProblemError):
        from_toml(f'minimize = "x"\nconstraints = """{lines}"""\n[variables]\nx = [0, 5]\ny = [0, 5]')


def test_a_number_that_may_use_a_variable_is_noted_or_asked_about():
    named = {"variables": "x, e, e1 in [-9, 9]"}
    assert evaluated(objective="2e + 3e-x + 2 e1 + 1e-6", **named).f[0] == pytest.approx(23 + 1e-6)
    assert evaluated(objective="2e1 + 3*x", **named).f[0] == 26
    assert read(objective="2e1 + 3*x", **named).notes == ["2e1 was read as 20. To use e1, write 2*e1."]
    assert read(objective="2.5e-3 * e", **named).notes == []
    for number in ("2e1", "2e-1"):
        with pytest.raises(ProblemError, match=f"Constraints, line 2, position 5: {number} may be a number"):
            read(objective="3x", constraints=f"x <= 1\nx + {number} <= 1", **named)


def test_constraints_and_definitions_can_use_the_name_of_the_objective():
    fields = {"constraints": "f <= 1\nf(x,y) <= 2\nhalf <= 0", "definitions": "half = f/2"}
    assert evaluated(objective="f(x, y) = x y", **fields).g.tolist() == [[5, 4, 3]]
    assert_python_agrees(read(objective="f(x, y) = x y", **fields))


@pytest.mark.parametrize(
    ("line", "each"),
    [
        ("x,y≥0", "x≥0; y≥0"),
        ("0 <= x, y <= k", "0 <= x; x <= k; 0 <= y; y <= k"),
        ("1 >= 2x, x + y", "1 >= 2x; 1 >= x + y"),
        ("x, y <= z <= 5", "x <= z; z <= 5; y <= z"),
        ("x >= 0, y >= 0", "x >= 0; y >= 0"),
        ("x <= k, y <= k", "x <= k; y <= k"),
        ("0 <= x, y >= 1", "0 <= x; y >= 1"),
        ("0 <= x <= 4, 1 <= y", "0 <= x; x <= 4; 1 <= y"),
        ("x + y <= 4, x, y >= 0", "x + y <= 4; x >= 0; y >= 0"),
        ("max(x, y), z <= 1", "max(x, y) <= 1; z <= 1"),
        ("0 <= 2 x <= 5", "0 <= 2 x; 2 x <= 5"),
        ("(x <= 1)", "x <= 1"),
    ],
)
def test_a_list_stands_for_a_constraint_for_each_entry(line, each):
    assert "; ".join(texts(line)) == each
    assert evaluated(constraints=line).g.tolist() == evaluated(constraints=each.replace(";", "\n")).g.tolist()


def test_the_entries_of_a_list_share_its_name_and_tolerance():
    assert texts("low: x, y <= 1 within 0.5") == ["low: x <= 1", "low: y <= 1"]
    assert evaluated(constraints="low: x, y <= 1 within 0.5").g.tolist() == [[0.5, 1.5]]


@pytest.mark.parametrize(
    "form",
    ["{} >= 0", "0 <= {} <= 2pi", "{} in [0, 5] step 1", "{} in {{1, 2}}", "{} free start 1", "{} binary"],
)
def test_a_line_of_the_form_can_list_variables(form):
    assert read(variables=form.format("x, y")) == read(variables="\n".join(map(form.format, "xy")))


def test_a_mistake_below_a_list_of_variables_is_on_its_own_line():
    assert [each.integer for each in read(variables="x, y ≥ 0 and integer").variables] == [True, True]
    with pytest.raises(ProblemError, match=r"line 2, .* reversed"):
        read(variables="x, y, z >= 0\nw in [2, 1]\nv free")
    with pytest.raises(ProblemError, match=r"line 6, .* 100 variables"):
        read(variables="\n".join(", ".join(f"{a}{i}" for i in range(20)) + " >= 0" for a in "abcdfg"))
