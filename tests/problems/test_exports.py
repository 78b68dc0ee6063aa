"""A typed problem written out again: as a file, as a form, as Python and as LaTeX."""

import ast
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore.problems.typed import (
    Definition,
    Formulation,
    ProblemError,
    TypedProblem,
    Variable,
    example_files,
    from_fields,
    from_toml,
    to_fields,
    to_latex,
    to_python,
    to_toml,
)
from tests.problems.formulas import formulas

AWKWARD_NAMES = [
    "lambda",
    "np",
    "np_",
    "points",
    "len",
    "holds",
    "odd_power",
    "reduce",
    "None",
    "__debug__",
    "in",
    "int",
    "θ_1",
]
AWKWARD_NAMES += ["minimize", "title", "e", "objective", "größe", "a_b_c", "_", "frac", "ﬁ"]
FILES = [*example_files().values(), Path(__file__).parent / "stored" / "format_1.toml"]


@st.composite
def formulations(draw):
    objective, left, right, defined = (draw(formulas).text for _ in range(4))
    third, fourth = draw(st.lists(st.sampled_from(AWKWARD_NAMES), min_size=2, max_size=2, unique=True))
    if "e" in (third, fourth):  # then 25e-2 has two readings, and is asked about
        objective, left, right, defined = (
            text.replace("25e-2", "0.25") for text in (objective, left, right, defined)
        )
    low, high = sorted(draw(st.floats(-1e300, 1e300)) for _ in range(2))
    return Formulation(
        draw(st.text(max_size=20)).strip(),
        draw(st.sampled_from(["minimize", "maximize"])),
        f"{objective} + max({third}, {fourth}, (x < y))",
        [f"{left} {draw(st.sampled_from(['<=', '>', '=']))} {right}", f"-1 <= {fourth} <= 1", "2 >= 1"],
        [Variable("x", 0, 2), Variable("y", -3, 3, draw(st.booleans())), Variable(third, low, high)],
        [Definition(fourth, f"0 + {defined}")],
    )


def assert_python_agrees(formulation):
    typed, script = TypedProblem(formulation), {}
    exec(to_python(formulation), script)
    exported = script["problem"]
    points = typed.box.sample(20, np.random.default_rng(1))
    np.testing.assert_allclose(exported.evaluate(points).table, typed.evaluate(points).table, 1e-9, 1e-9)
    for name in ("lower", "upper", "title", "maximize", "variable_names"):
        assert np.array_equal(getattr(exported, name), getattr(typed, name))


def assert_latex_is_well_formed(formulation):
    latex = to_latex(formulation)
    allowed = (
        "begin end text textit mathit mathrm left right frac sqrt cdot times le ge pi sin arctan min max"
    )
    allowed += " lambda sigma tau"
    assert set(re.findall(r"\\([A-Za-z]+)", latex.replace("\\\\", ""))) <= set(allowed.split())
    assert latex.count("{") == latex.count("}") and latex.count(r"\left") == latex.count(r"\right")
    assert not re.search(r"[$%#]|(?<!\\)_(?!\{)", latex)


@settings(max_examples=60)
@given(formulations())
@pytest.mark.slow
def test_every_export_of_a_random_problem_means_the_same(formulation):
    assert from_toml(to_toml(formulation).encode()) == formulation
    assert from_fields(**to_fields(formulation)) == formulation
    assert_python_agrees(formulation)
    assert_latex_is_well_formed(formulation)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_every_export_of_a_stored_problem_means_the_same(path):
    formulation = from_toml(path.read_bytes())
    assert from_toml(to_toml(formulation)) == from_fields(**to_fields(formulation)) == formulation
    assert_python_agrees(formulation)
    assert_latex_is_well_formed(formulation)


@pytest.mark.parametrize("name", AWKWARD_NAMES)
def test_a_name_that_python_or_latex_reserves_stays_a_name(name):
    formulation = from_fields(objective=f"min({name}, 1, ({name} > 0))", variables=f"{name} in [-1, 1]")
    assert_python_agrees(formulation)
    assert_latex_is_well_formed(formulation)


@pytest.mark.parametrize(
    "title",
    [
        '"""\nraise SystemExit\n"""',
        "'; raise SystemExit #",
        "a\rraise SystemExit\\",
        "$\\href{a}\0\x7f\ufeff",
    ],
)
def test_a_hostile_title_stays_text(title):
    formulation = from_fields(objective="x\n+ 1", variables="x in [0, 1]", title=title)
    assert not any(isinstance(node, ast.Raise) for node in ast.walk(ast.parse(to_python(formulation))))
    assert from_toml(to_toml(formulation)).title == title
    assert_python_agrees(formulation)
    assert_latex_is_well_formed(formulation)


@pytest.mark.parametrize("export", [to_python, to_latex])
@pytest.mark.parametrize("name", ["x = print(1); y", "\\href", "x}", "x\nimport os"])
def test_a_hostile_name_is_never_exported(export, name):
    with pytest.raises(ProblemError, match="cannot be a name"):
        export(Formulation(objective="1", variables=[Variable(name, 0, 1)]))


@pytest.mark.parametrize(
    ("text", "typeset"),
    [
        ("x/(y + 1)*2", r"\frac{x \cdot 2}{y + 1}"),
        ("x - (y - 1)", r"x - \left(y - 1\right)"),
        ("x * -y", r"x \cdot \left(-y\right)"),
        ("-x^2", "-{x}^{2}"),
        ("(-x)^2", r"{\left(-x\right)}^{2}"),
        ("(x^y)^2", r"{\left({x}^{y}\right)}^{2}"),
        ("1e-7^x", r"{\left(1 \times 10^{-7}\right)}^{x}"),
        ("sqrt(abs(x)) + log(pi)", r"\sqrt{\left|x\right|} + \ln\left(\pi\right)"),
        ("(x < 1)", r"\left[x < 1\right]"),
        ("tau2 + bar_cost + a_b_c", r"{\tau}_{2} + \mathit{bar}_{\mathit{cost}} + \mathit{a\_b\_c}"),
    ],
)
def test_latex_shows_what_is_computed(text, typeset):
    variables = "\n".join(f"{name} in [0, 1]" for name in ("x", "y", "tau2", "bar_cost", "a_b_c"))
    assert f"&& {typeset} \\\\" in to_latex(from_fields(objective=text, variables=variables))
