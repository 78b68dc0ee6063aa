"""Problem files as people lay them out and spell them."""

import pytest
from hypothesis import given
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
    to_python,
    to_toml,
)

VARIABLES = "\n[variables]\nx = [0, 5]\ny = [0, 5]\n"


def read(constraints, objective='minimize = "x"'):
    return from_toml(f"{objective}\n{constraints}{VARIABLES}")


def value(expression):
    return TypedProblem(read("", f'minimize = "{expression}"')).evaluate([2, 3]).f[0]


@pytest.mark.parametrize("form", ['constraints = """\n{}\n"""', "constraints = ['''{}''']"])
@given(
    st.lists(
        st.sampled_from(["x + y <= 4", "-x + y <= 1", "(x) >= 1", "1 <= y <= 2", "a: -y == 1"]), min_size=1
    )
)
def test_one_comparison_a_line_gives_one_constraint_a_line(form, lines):
    assert read(form.format("\n  ".join(lines))).constraints == lines


@pytest.mark.parametrize(
    "text", ["x +\ny <= 4", "x\n+ y <= 4", "1 <= x\n<= 4", "x <= 4\n- y", "1 <= (x\n-y) <= 2"]
)
def test_one_constraint_may_run_over_several_lines(text):
    assert read(f'constraints = """{text}"""').constraints == [" ".join(text.split())]


@pytest.mark.parametrize(
    ("text", "line", "advice"),
    [("1 <= x\n+ y <= 4", 3, "may be a new constraint"), ("x <= 1\n-y <= 1\nq <= 2", 4, "Unknown name 'q'")],
)
def test_a_doubtful_or_faulty_line_is_pointed_at(text, line, advice):
    with pytest.raises(ProblemError, match=advice) as caught:
        read(f'constraints = """{text}"""')
    assert (caught.value.line, caught.value.position) == (line, 1)


@pytest.mark.parametrize(
    ("expression", "one"),
    [
        ("max(x, 1,000)", "1000"),
        ("max(x,2,500*y)", "2500"),
        ("min(x, 2,5)", "2.5"),
        ("max(1,000)", "1000"),
        ("max(x,0,5)", "0.5"),
    ],
)
def test_a_comma_between_digits_is_asked_about(expression, one):
    with pytest.raises(ProblemError, match=rf"one number or two\? For one, write {one}\."):
        value(expression)


@pytest.mark.parametrize(
    ("expression", "expected"), [("max(x, 1, 100)", 100), ("max(0,100-x)", 98), ("max(x-1,2*y,0)", 6)]
)
def test_commas_that_can_only_separate_are_accepted(expression, expected):
    assert value(expression) == expected


def test_minimise_and_maximise_are_accepted():
    assert [read("", f'{word} = "x"').sense for word in ("minimise", "Maximise")] == ["minimize", "maximize"]
    assert from_fields(objective="x", variables="x in [0, 1]", sense="maximise").sense == "maximize"


@pytest.mark.parametrize(
    "constraints",
    [
        'constraints = ["min_size: x >= 2", "room (50%): y <= 9"]',
        '[constraints]\nmin_size = "x >= 2"\n"room (50%)" = "y <= 9"',
    ],
)
def test_constraints_keep_their_names_everywhere(constraints):
    formulation = read(constraints)
    problem = TypedProblem(formulation)
    rows = report(problem, minimize(problem, max_evals=2000)).constraints
    assert [(row.text, row.status) for row in rows] == [
        ("min_size: x >= 2", "active"),
        ("room (50%): y <= 9", "slack"),
    ]
    assert from_toml(to_toml(formulation)) == from_fields(**to_fields(formulation)) == formulation
    assert r"\text{(min\_size)}" in to_latex(formulation) and r"50\%" in to_latex(formulation)
    assert "# min_size: x >= 2" in to_python(formulation)


def test_a_fault_in_a_named_constraint_is_pointed_at():
    with pytest.raises(ProblemError, match="Unknown name 'q'") as caught:
        read('[constraints]\nfirst = "x <= 1"\nsecond = "y <= q"')
    assert (caught.value.line, caught.value.position) == (4, 16)
    with pytest.raises(ProblemError, match="cannot name a constraint"):
        read("constraints = ['\\\\href{a}: x <= 1']")
