import codecs
import math
import random
from pathlib import Path

import pytest

from chtcore import load_problem
from chtcore.problems.typed import ProblemError, TypedProblem, from_toml
from chtcore.support.checks import InputError

STORED = Path(__file__).parent / "stored" / "format_1.toml"
CLEAN = """title = "Café can"
minimize = "2*lid + 2*pi*r*h"
constraints = [
    "lid * h == 330",
    "1 <= h/r <= 4",
]

[variables]
r = [1, 10]
h = { min = 1, max = 30 }

[define]
lid = "pi * r^2"
"""


def test_a_file_of_format_1_still_means_the_same():
    problem = load_problem(STORED)
    assert (problem.name, problem.title, problem.maximize) == ("format_1", 'Größe of a "crate"', True)
    assert problem.variable_names == ["w", "θ", "n"]
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([0.5, -math.pi / 2, 1], [10, 2 * math.pi, 6])
    values = problem.evaluate([4, 0.5, 3.2])
    assert values.f.tolist() == [10]
    assert (values.g.tolist(), values.h.tolist()) == ([[-7, 4, 4 - 2 * math.pi]], [[0]])


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16, big end first": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "Windows line ends": CLEAN.replace("\n", "\r\n").encode() + b"\x1a",
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "empty lines": CLEAN.replace("\n", "\n \n\n").encode(),
    "letter case": CLEAN.replace("min", "Min").replace("variables", "VARIABLES").encode(),
    "a title as a comment": f"# My can\n{CLEAN}".encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(form):
    formulation = from_toml(SAVED[form])
    assert formulation == from_toml(CLEAN)
    assert ["Windows-1252" in note for note in formulation.notes] == [True] * (form == "Windows-1252")


def test_another_code_page_must_be_named(tmp_path):
    path = tmp_path / "can.toml"
    path.write_bytes(CLEAN.replace("Café", "Банка").encode("cp1251"))
    with pytest.raises(InputError, match=r"Line 1 is not UTF-8.*--encoding"):
        load_problem(path)
    assert load_problem(path, encoding="cp1251").title == "Банка can"
    with pytest.raises(InputError, match="Unknown encoding"):
        load_problem(path, encoding="cyrilic")


@pytest.mark.parametrize(
    ("good", "bad", "line", "position", "advice"),
    [
        ("2*lid", "1/2lid", 2, 16, "two readings"),
        ("pi * r^2", "sni(r)", 13, 8, "Did you mean sin?"),
        ('"lid * h', '"lids * h', 4, 6, "Did you mean lid?"),
        ("h/r <= 4", "h/r <= q", 5, 18, "Unknown name 'q'"),
        ('"1 <= h/r <= 4"', r'"1 \u2264 h/q"', 5, 17, "Unknown name 'q'"),
        ('"1 <= h/r <= 4"', "'''\n1 <=\n  h/q'''", 7, 5, "Unknown name 'q'"),
        (" == 330", "", 4, 13, "needs a comparison"),
        ("pi * r^2", "pi * lid", 13, 13, "defined through itself"),
        ("[1, 10]", "[10, 1]", 9, 1, "Did you mean [1, 10]?"),
        ("[1, 10]", "[inf, inf]", 9, 1, "not a finite range"),
        ("[1, 10]", "[nan, 1]", 9, 1, "not a finite range"),
        ("[1, 10]", "[1,5, 10]", 9, 1, "decimal points"),
        ("[1, 10]", "[1,5; 10]", 9, 9, "commas between"),
        ("[1, 10]", "[true, 10]", 9, 1, "must be a number"),
        ("[1, 10]", '["1,5", 10]', 9, 1, "Write 1.5"),
        ("[1, 10]", "[−1, 10]", 9, 6, "plain -"),
        ("max = 30", "mx = 30", 10, 16, "Did you mean max?"),
        ("max = 30", "max = 30, integer = True", 10, 36, "small letters"),
        ("minimize", "minimze", 2, 1, "Did you mean minimize?"),
        ("constraints", "contraints", 3, 1, "Did you mean constraints?"),
        ("[variables]", "[varables]", 8, 2, "Did you mean variables?"),
        ("constraints", 'Minimize = "r"\nconstraints', 3, 1, "given twice"),
        ("h = {", "r = {", 10, 26, "only once"),
        ("r = [", "θ = [", 9, 1, "in quotes"),
        ('"Café can"', "“Café can”", 1, 9, "straight quotes"),
        ('330",', '330"', 5, 5, "commas between"),
        ("title", "My can\ntitle", 1, 4, "start any other line with #"),
        ("title", "format = 4\nnovelty = 1\ntitle", 1, 1, "Upgrade"),
        ("[define]", '[define]\nconstraints = ["r <= 3"]', 13, 1, "Move it above"),
        ("[define]", '[define]\nconstraints = "r <= 3"', 13, 1, "Move it to the constraints"),
        ('minimize = "2*lid + 2*pi*r*h"\n', "", 1, 1, "Give an objective"),
    ],
)
def test_a_fault_is_pointed_at_by_line_and_position(good, bad, line, position, advice):
    source = CLEAN.replace(good, bad)
    with pytest.raises(ProblemError) as caught:
        from_toml(source.replace("\n", "\r\n").encode("utf-16"), "can.toml")
    assert str(caught.value).startswith(f"can.toml, line {line}, position {position}: ")
    assert caught.value.text == source.split("\n")[line - 1]
    assert advice in caught.value.reason


@pytest.mark.parametrize("table", ["", "[define]\n"])
def test_an_objective_below_a_tables_heading_is_sent_back_up(table):
    with pytest.raises(ProblemError, match="Move it above"):
        from_toml(f'[variables]\nx = [0, 1]\n{table}minimize = "x"')


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (" \n", "is empty"),
        (CLEAN + "#" * 100_000, "limit of 100 kB"),
        (b"PK\x03\x04", "workbook"),
        (b"title\0\0 = 1 and more", "not plain text"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("a = " + "9" * 5000, "huge number"),
        (CLEAN + "k = 0x" + "f" * 5000, "huge number"),
        ("a." * 40_000 + "a = 1", "thousands of dots"),
        ("a = {" + "a." * 40_000 + "a = 1}", "thousands of dots"),
    ],
    ids=lambda value: repr(value[:12]),
)
def test_what_is_no_problem_file_gets_a_clear_message(data, message):
    with pytest.raises(InputError, match=message):
        from_toml(data)


def test_a_path_that_cannot_be_read_gets_a_clear_message(tmp_path):
    for path in (tmp_path / "missing.toml", tmp_path, "a\0b", None):
        with pytest.raises(InputError, match="Cannot read"):
            load_problem(path)


@pytest.mark.filterwarnings("error")
@pytest.mark.slow
def test_a_damaged_file_is_read_or_refused_and_never_crashes():
    rng, accepted = random.Random(1), 0
    pieces = [
        *"\"'[]{}=,.#\\\n x1-",
        '"""',
        "[[define]]",
        "1979-05-27",
        "inf",
        "true",
        "[]",
        "{}",
        "title",
        "a.b",
    ]
    for source in [CLEAN, STORED.read_text(encoding="utf-8")] * 1000:
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(source))
            source = source[:at] + rng.choice(pieces) + source[at + rng.choice([0, 0, 1, 7]) :]
        try:
            problem = TypedProblem(from_toml(source))
        except ProblemError as error:
            assert error.text.rstrip() == source.split("\n")[error.line - 1].rstrip()
        else:
            accepted += len(problem.evaluate(problem.upper))
    assert accepted > 50
