import ast
import math
import random
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings

import chtcore.problems.typed
from chtcore.problems.typed import ProblemError, TypedProblem, from_fields, to_latex, to_python
from chtcore.problems.typed.expressions.operations import FUNCTIONS
from tests.problems.formulas import POINT, formulas

XY = "x in [-9, 9]\ny in [-9, 9]"


def value(text, x=2.0, y=3.0, **fields):
    return TypedProblem(from_fields(objective=text, **{"variables": XY} | fields)).evaluate([x, y]).f[0]


@settings(max_examples=200)
@given(formulas)
def test_an_expression_agrees_with_a_reference_evaluation(formula):
    assert value(formula.text, *POINT) == pytest.approx(formula.at(*POINT), rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", -4), ("x^y^2", 512), ("x**-1", 0.5), ("1 + 2*x^2", 9), ("12/x/y", 2), ("x - y - 1", -2),
        ("--x + +y", 5), ("−x² × y³ · 2", -216), ("x⁻¹", 0.5), ("1e−3", 0.001),
        ("(1 < x < y) + (x > y) + 2*(x = 2)", 3), ("min(y, 7, x) + max(x, y)", 5), ("x\xa0+\u200b y", 5),
        ("round(0.5) + round(1.5) + round(x + 0.6)", 5), ("ln(e^x)", 2), ("2*π - pi", math.pi),
    ],
)  # fmt: skip
def test_precedence_and_spellings(text, expected):
    assert value(text) == pytest.approx(expected)


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"min", "max", "ln"}))
def test_each_function_is_the_one_that_its_name_says(name):
    function = {"abs": abs, "round": round}.get(name) or getattr(math, name)
    assert value(f"{name}(x)", x=0.7) == pytest.approx(function(0.7))


def test_a_variable_hides_a_constant_or_shares_a_functions_name():
    assert value("e + pi", variables="e in [0, 9]\npi in [0, 9]") == 5
    assert value("max(min, x₁)", variables="min in [0, 9]\nx1 in [0, 9]") == 3


def test_definitions_work_in_any_order_and_are_computed_once():
    doubling = "\n".join(f"d{i} = d{i - 1} + d{i - 1}" for i in range(150, 0, -1))
    assert value("d150", definitions=f"{doubling}\nd0 = x") == 2.0**151


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    ["sqrt(-x)", "-1/(x - 2)", "(-x)^0.5", "exp(999*x)", "min(log(-x), 0)", "(sqrt(-x) > 1)", "x^x^x^x^x^x"],
)
def test_nan_and_infinity_make_the_point_undefined(text):
    assert value(text) == np.inf


def test_a_large_batch_gives_each_point_its_own_value():
    points = np.random.default_rng(1).random((5000, 2))
    values = TypedProblem(from_fields(objective="x*y", variables=XY, constraints="1 <= 2")).evaluate(points)
    assert (values.f == points.prod(axis=1)).all() and (values.g == -1).all()


@pytest.mark.parametrize(
    ("text", "position", "advice"),
    [
        ("1 + xy", 5, "Did you mean x*y?"),
        ("1 + sni(x)", 5, "Did you mean sin?"),
        ("Sqrt(x)", 1, "Did you mean sqrt?"),
        ("X + 1", 1, "Did you mean x?"),
        ("x + width", 5, "Add it to the variables"),
        ("sin x", 1, "Write sin(x)"),
        ("log(x, 2)", 1, "takes one argument"),
        ("min(x)", 1, "two or more"),
        ("2*(x + 1", 3, "never closed"),
        ("x + 1)", 6, "never opened"),
        ("x *", 4, "missing at the end"),
        ("x + * y", 5, "missing before '*'"),
        ("", 1, "empty"),
        ("0,5*x", 2, "Write 1.5"),
        ("1 000*x", 3, "Write 1000.5"),
        ("|x|", 1, "abs(x)"),
        ("x[0]", 2, "round brackets"),
        ("np.sin(x)", 3, "without a prefix"),
        ("(x != 1)", 4, "Compare with"),
        ("x if y else 1", 3, "counts as 1 or 0"),
        ("y = x^2", 1, "is an equation"),
        ("x + 1e999", 5, "too large"),
        ("x + 1/0", 5, "undefined or infinite"),
        ("x + 9^9^9^9", 7, "undefined or infinite"),
        ("__import__(x)", 1, "Unknown function"),
        ("x.__class__", 2, "cannot be used"),
        ("'x'", 1, "cannot be used"),
    ],
)
def test_a_mistake_is_pointed_at_with_advice(text, position, advice):
    with pytest.raises(ProblemError) as caught:
        value(text)
    error = caught.value
    assert (error.field, error.line, error.position) == ("objective", 1, position)
    assert advice in error.reason
    assert error.pointer == f"{text}\n{'^':>{position}}"


@pytest.mark.parametrize(
    ("at_limit", "past_limit", "limit"),
    [
        ("x" + " " * 9_999, "x" + " " * 10_000, "10,000 characters"),
        ("-x" + "+x" * 1499, "x" + "+x" * 1500, "3,000 numbers, names and signs"),
        ("abs(" * 40 + "x" + ")" * 40, "(" * 41 + "x" + ")" * 41, "40 deep"),
        ("-" * 40 + "x", "-" * 2000 + "x", "40 deep"),
        ("1^" * 40 + "x", "1^" * 1000 + "x", "40 deep"),
    ],
    ids=["length", "tokens", "brackets", "signs", "powers"],
)
def test_an_expression_works_up_to_each_limit_and_names_it_beyond(at_limit, past_limit, limit):
    formulation = from_fields(objective=at_limit, variables=XY)
    exported = {}
    exec(to_python(formulation), exported)
    assert exported["problem"].evaluate([2, 3]).f[0] == value(at_limit) < np.inf
    assert "x" in to_latex(formulation)
    with pytest.raises(ProblemError, match=limit):
        value(past_limit)


@pytest.mark.filterwarnings("error")
@pytest.mark.slow
def test_any_text_is_evaluated_or_pointed_at():
    rng = random.Random(1)
    likely = [
        "x",
        "y",
        "2",
        ".5",
        "pi",
        "+",
        "-",
        "*",
        "/",
        "^",
        "(",
        ")",
        "sin(",
        "max(",
        ",",
        "<=",
        "²",
        " ",
    ]
    odd = [
        *"=<>!.;'\"\\[]{}#@_eπ½٣ⁿ⁻√∞\0\n\t\u0301\u202e\ud800𝑥😀",
        "1e308",
        "1e",
        "0",
        "lambda",
        "__",
        "nan",
    ]
    accepted = 0
    for _ in range(2000):
        text = "".join(rng.choice(odd if rng.random() < 0.15 else likely) for _ in range(rng.randint(0, 8)))
        try:
            assert not math.isnan(value(text))
            accepted += 1
        except ProblemError as error:
            assert error.text == text.split("\n")[error.line - 1]
            assert 1 <= error.position <= len(error.text) + 1
    assert accepted > 50


def test_typed_text_cannot_reach_the_interpreter():
    for path in Path(chtcore.problems.typed.__file__).parent.glob("*.py"):
        names = {node.id for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Name)}
        assert not names & {"eval", "exec", "compile", "__import__", "sympify", "sympy"}, path
