"""Lines as pasted from a book, with labels before and after them, and objectives on several lines."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import load_problem, minimize
from chtcore.cli import main
from chtcore.problems.typed import (
    Formulation,
    ProblemError,
    TypedProblem,
    Variable,
    from_fields,
    from_toml,
    to_fields,
    to_toml,
)

FIELDS = {"objective": "x", "variables": "x, y in [-9, 9]", "definitions": "wood = 4\nb = 7"}
TABLES = "[variables]\nx = [-9, 9]\ny = [-9, 9]\n[define]\nwood = 4\nb = 7"
BEFORE = [
    *(
        "",
        "{n}. ",
        "{n}.",
        "{n}) ",
        "({n}) ",
        "(3.{n}) ",
        "({n}{a}) ",
        "[{n}] ",
        "({a}) ",
        "{a}) ",
        "{a}. ",
        "{i}. ",
    ),
    *(
        "({i}) ",
        "• ",
        "* ",
        "C{n}: ",
        "({n}): ",
        "s.t. ",
        "S.T.: ",
        "subject to ",
        "such that ",
        "and ",
        "{n}.\t",
    ),
]
AFTER = [
    *(
        "",
        " ({n})",
        "     ({n})",
        "\t(3.{n})",
        " (3.{n})",
        " ({n}{a})",
        " [{n}]",
        " ({a})",
        " ({i})",
        r" \tag{{{n}}}",
    ),
    *(
        " ... ({n})",
        "…({n})",
        " (resource {n})",
        " (wood)",
        ",",
        ";",
        ".",
        " and",
        ", ({n})",
        " ({n}).",
        r" \\",
    ),
    *(" # line {n}", "; % line {n}", " // the limit", " - ({n})", " cm"),
]
LINES = [
    "x + 2y <= 14",
    "3x - y >= 2.5",
    "-x + y <= wood",
    "x <= y",
    "(x + 1)^2 <= 3(y - 1)",
    "2 <= x*y",
    "y² = x",
]
NOTE = "Dropped as no part of a formula: "


def read(**fields):
    return from_fields(**FIELDS | fields)


def values(formulation):
    problem = TypedProblem(formulation)
    return problem.evaluate([[2, 3], [-1.5, 7]]).table.tolist(), problem.box.given.tolist()


def labelled(line, before, after, k):
    marks = {"n": k + 1, "a": "abcdefgh"[k], "i": ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii"][k]}
    start = before.format(**marks)
    return start + " " * (start.endswith(".") and line[0].isdigit()) + line + after.format(**marks)


READERS = {
    "form": lambda lines: read(constraints="\n".join(lines)),
    "list": lambda lines: from_toml(f'minimize = "x"\nconstraints = {json.dumps(lines)}\n{TABLES}'),
    "text": lambda lines: from_toml(
        "minimize = 'x'\nconstraints = '''\n" + "\n".join(lines) + f"\n'''\n{TABLES}"
    ),
    "table": lambda lines: from_toml(
        'minimize = "x"\n[constraints]\n' + "".join(f"k{i} = '{t}'\n" for i, t in enumerate(lines)) + TABLES
    ),
    "objective": lambda lines: read(
        objective=lines[0].replace("<=", "+").replace(">=", "-").replace(" = ", "*")
    ),
}


@settings(max_examples=150)
@given(
    st.sampled_from(list(READERS)),
    st.lists(st.sampled_from(LINES), min_size=1, max_size=3),
    st.sampled_from(BEFORE),
    st.sampled_from(AFTER),
    st.sampled_from([0, 0, 1, 4]),
)
@pytest.mark.slow
def test_labelled_lines_give_the_clean_problem_or_a_question(reader, lines, before, after, first):
    try:
        found = READERS[reader]([labelled(line, before, after, first + k) for k, line in enumerate(lines)])
    except ProblemError as error:
        assert any(
            words in error.reason for words in ("a label, or part", "If it is a unit", "This comma may")
        )
    else:
        assert values(found) == values(READERS[reader](lines))
        assert from_toml(to_toml(found)) == from_fields(**to_fields(found)) == found


@pytest.mark.parametrize(
    ("field", "text", "clean", "dropped"),
    [
        ("constraints", "x <= 14   (2)", "x <= 14", "'(2)'"),
        ("constraints", "subject to\nx <= 4 (1)\ny <= 6 (2)", "x <= 4\ny <= 6", "'subject to', '(1)', '(2)'"),
        ("constraints", "1. x <= 4\n2. - y <= 6", "x <= 4\n-y <= 6", "'1.', '2.'"),
        ("constraints", "s.t. C1: x <= 0 (7),", "C1: x <= 0", "'s.t.', ',', '(7)'"),
        ("constraints", "(a) x <= 4 (demand for x)", "x <= 4", "'(a)', '(demand for x)'"),
        ("constraints", "x == 1 within 0.1 ... (2)", "x == 1 within 0.1", "'... (2)'"),
        ("objective", "(P) min Z = x + y → min  (1)", "min Z = x + y → min", "'(P)', '(1)'"),
        ("objective", "Objective: x # cost\n + y, s.t.", "x + y", "'# cost', 'Objective:', 's.t.', ','"),
        ("more_objectives", "2. max y;", "max y", "'2.', ';'"),
        ("variables", "2. x in [0, inf) (3)\n• y free,", "x >= 0\ny free", "'2.', '(3)', '•', ','"),
        ("variables", "where x, y >= 0 (integer)", "x, y >= 0 integer", "'where'"),
        ("definitions", "(2) k = 3 (per kg)\n- m = 4;", "k = 3\nm = 4", "'(2)', '-', '(per kg)', ';'"),
    ],
)
def test_a_label_is_dropped_with_a_note(field, text, clean, dropped):
    found = read(**{field: text})
    assert found == read(**{field: clean}) and found.notes == [f"{NOTE}{dropped}."]


@pytest.mark.parametrize(
    ("field", "text", "position", "advice"),
    [
        ("constraints", "x <= 14 (2)", 9, "For a label, remove it. Otherwise write x <= 14*(2)."),
        ("constraints", "2. x + y >= 10", 1, "Otherwise write 2*x + y >= 10."),
        ("constraints", "(2) - x <= 1", 1, "Otherwise write 2 - x <= 1."),
        ("constraints", "x <= 3    (wood)", 11, "3*(wood)"),
        ("constraints", "x <= 4(1)\ny <= 6(2)", 7, "a label"),
        ("constraints", "- x <= 4\n- y <= 6", 1, "a bullet or a minus"),
        ("constraints", "x >= 0 (integer)", 8, "may change what the line means"),
        ("constraints", "x <= 5 (in thousands)", 8, "may change what the line means"),
        ("constraints", "x <= 100 cm", 10, "If it is a unit, remove it"),
        ("constraints", "x <= 5 % of y", 8, "Write 5% as 0.05"),
        ("variables", "x, y <= 100cm", 12, "If it is a unit"),
        ("definitions", "k = 3 (2)", 7, "3*(2)"),
        ("objective", "x\n-y", 1, 'write minimize = ["x", "-y"]'),
        ("objective", "  x\n  - y", 3, "another objective"),
        ("objective", "x\ny", 1, "another objective"),
        ("objective", "x, y", 4, "another objective"),
        ("objective", "x;\n   - y", 4, "another objective"),
        ("objective", "1. cost = x\n2. time = y", 4, "another objective"),
        ("objective", "x\ns.t. x <= 1", 6, "Move it to the constraints"),
    ],
)
def test_what_has_two_readings_is_asked_about(field, text, position, advice):
    with pytest.raises(ProblemError) as caught:
        read(**{field: text})
    assert (caught.value.field, caught.value.position) == (field, position) and advice in caught.value.reason


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("14(2)", 28), ("(2)x", 4), ("3 (y)", 9), ("3 (y + 1)", 12), ("3 (0.5)", 1.5), ("3 (400)", 1200),
        ("3 * (2)", 6), ("sqrt (4)", 2), ("(2)", 2), ("2.", 2), ("2. * x", 4), ("(2) * x", 4), ("x + 4.", 6),
        ("1.5 x", 3), ("- x + y", 1), ("(x) y", 6), ("x +\n(2) y", 8), ("x\n  - y", -1), ("x\n+ y\n- 1", 4),
        ("x\n* y", 6), ("(x\n-y)", -1), ("min\nx", 2), ("x.^2 + x.*y./4", 5.5), ("floor = floor(y/x)", 1),
        ("(3)² + x", 11), ("--(2)", 2),
    ],
)  # fmt: skip
def test_arithmetic_keeps_its_meaning_and_gets_no_note(text, expected):
    formulation = read(objective=text)
    assert TypedProblem(formulation).evaluate([2, 3]).f[0] == expected and formulation.notes == []


def test_a_dash_is_a_minus_and_is_noted_only_where_it_looks_like_a_bullet():
    assert read(constraints="- x <= 4\ny <= 6").notes == []
    assert read(constraints="- x <= 4").notes[0].startswith("The dash of '- x <= 4' was read as a minus.")


def test_a_name_may_be_a_word_that_is_elsewhere_a_label():
    formulation = read(variables="x, y, st free\nwith >= 0", constraints="st - x <= with\nwith*x <= 2 st")
    assert len(formulation.variables) == 4 and formulation.notes == []


def test_a_formulation_that_was_built_in_python_drops_its_labels_too():
    problem = TypedProblem(Formulation("", "maximize", "x", ["x <= 14  (2)"], [Variable("x", 0, 99)]))
    assert minimize(problem).f == 14 and problem.notes == [f"{NOTE}'(2)'."]


def test_numbered_lines_give_the_books_answer_and_a_note(reference, capsys):
    path, note = reference / "problems" / "numbered_lines.toml", f"{NOTE}'(1)', '(2)'."
    assert load_problem(path).notes == [note] and main(["solve", str(path), "--json"]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out)["f"], json.loads(out)["notes"], err) == (28, [note], f"cht: {note}\n")


def test_objectives_on_lines_are_asked_about(reference):
    with pytest.raises(ProblemError, match=r'line 3, position 1: .* minimize = \["x", "-y"\]'):
        load_problem(reference / "problems" / "asked" / "objectives_on_lines.toml")
