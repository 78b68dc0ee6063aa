"""A typed problem as MathML."""

from xml.etree import ElementTree

import pytest
from hypothesis import given, settings

from chtcore.problems.typed import from_fields, to_latex
from chtcore.ui.pages.problem.typeset import typeset
from tests.problems.test_exports import AWKWARD_NAMES, formulations

PARTS = {"mfrac": 2, "msub": 2, "msup": 2, "msubsup": 3, "msqrt": 1}


def shown(formulation):
    return ElementTree.fromstring(typeset(to_latex(formulation)).html)


def outline(element):
    parts = [outline(part) for part in element]
    if element.tag in PARTS:
        return f"{element.tag[1:]}<{';'.join(parts)}>"
    return (element.text or "").replace("\u00a0", " ") + "".join(parts)


@pytest.mark.parametrize(
    ("objective", "expected"),
    [
        ("x / (1 + y^2)", "frac<x;1+sup<y;2>>"),
        ("sqrt(abs(x - 1)) * -y", "sqrt<|x−1|>·(−y)"),
        ("((x + 1) * y)^-0.5", "sup<((x+1)·y);−0.5>"),
        ("tau_1^2 + pi", "subsup<τ;1;2>+π"),
        ("floor(x) + ceil(y) + (x < y)", "⌊x⌋+⌈y⌉+[x<y]"),
        ("log10(x)^2 + max(x, 2e-9)", "sup<sub<log;10>(x);2>+max(x,2×sup<10;−9>)"),
        ("sin(x) + exp(y) + round(x)", "sin(x)+exp(y)+round(x)"),
    ],
)
def test_a_formula_shows_what_is_computed(objective, expected):
    variables = "x in [1, 2]\ny in [1, 2]\ntau_1 in [1, 2]"
    assert outline(shown(from_fields(objective=objective, variables=variables))[1]) == expected


def test_every_line_stands_beside_its_heading():
    formulation = from_fields(
        objective="x + n", constraints="min_size (50%): x >= 1", variables="x >= 0\nn in {-1, 2}"
    )
    assert [outline(each) for each in shown(formulation)] == [
        *("minimise", "x+n"),
        *("subject to", "x≥1(min_size (50%))"),
        *("within", "0≤x<∞"),
        *("", "n∈{−1,2}"),
    ]


@pytest.mark.parametrize(
    "name", [*sorted(set(AWKWARD_NAMES) - {"lambda", "odd_power", "θ_1", "ﬁ"}), "amp", "right", "重さ"]
)
def test_a_name_is_shown_as_it_was_typed(name):
    formulation = from_fields(objective=f"2 * {name}", variables=f"{name} in [0, 1]")
    assert outline(shown(formulation)[1]) == f"2·{name}"


@settings(max_examples=30)
@given(formulations())
@pytest.mark.slow
def test_any_problem_gives_sound_mathml(formulation):
    whole = shown(formulation)
    assert all(len(each) == PARTS[each.tag] for each in whole.iter() if each.tag in PARTS)
    assert len(whole.findall(".//mfrac")) == to_latex(formulation).count(r"\frac{")
    assert "\\" not in outline(whole)


def test_a_problem_that_is_too_long_says_so():
    assert "too long" in typeset("x" * 9000).text
