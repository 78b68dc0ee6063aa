import contextlib
import random

import numpy as np
import pytest

from chtcore.solutions import rank, ranked_columns, read_solutions, to_csv
from chtcore.support.checks import InputError

CLEAN = "name,f,g1,h1\nCafé,1234.5,-0.5,0\nB,-12.75,0.25,-0.5001\nC,2000,1500,0\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")

SAVED = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": EUROPEAN.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": EUROPEAN,
    "semicolons and decimal points": CLEAN.replace(",", ";"),
    "a sep line": "sep=;\n" + EUROPEAN,
    "thousands points": EUROPEAN.replace("1234", "1.234").replace("2000", "2.000"),
    "thousands spaces": EUROPEAN.replace("1234", "1\u202f234").replace("2000", "2 000"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"').replace("2000", '"2,000"'),
    "letter case and units": CLEAN.replace("name,f,g1,h1", "Name, F(x) ,G_1 [mm],H(1)"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "a title above the header": f'Designs, "final"\nf is the cost\n\n{CLEAN}',
    "comments": CLEAN.replace("\nB", "\n# second try\nB"),
    "a repeated header": CLEAN.replace("\nB", "\nname,f,g1,h1\nB"),
    "a row of dashes for units": CLEAN.replace("\nCafé", "\n,-,-,-\nCafé"),
    "a Markdown table": "".join(f"| {row.replace(',', ' | ')} |\n" for row in CLEAN.split()).replace(
        "\n", "\n|---|--:|--:|--:|\n", 1
    ),
    "a trailing separator": CLEAN.replace("\n", ",\n"),
    "summary rows": CLEAN + "Mean,1,1,1\nStd,2,2,2\nTotal:,3,3,3\n",
    "typeset minus signs": CLEAN.replace("-", "−"),
    "exponents": CLEAN.replace("2000", "2.0E+03"),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(form):
    solutions = read_solutions(SAVED[form])
    assert (solutions.labels, solutions.f.tolist()) == (["Café", "B", "C"], [1234.5, -12.75, 2000])
    assert solutions.violation.tolist() == pytest.approx([0, 0.75, 1500])


def test_rows_without_a_label_are_numbered_and_other_columns_are_kept():
    solutions = read_solutions("f,violation,x,x\n1,0,a,b\n2,3,c,d")
    assert (solutions.labels, solutions.others) == (["1", "2"], {"x": ["a", "c"], "x 2": ["b", "d"]})


@pytest.mark.parametrize("cell", ["", "NaN", "-inf", "n/a", "#DIV/0!", "#N/A", "1e999"])
def test_an_undefined_value_marks_its_row_and_is_noted(cell):
    solutions = read_solutions(f"f,g1\n1,0\n{cell},0\n1,{cell}\n")
    assert np.isnan([solutions.f[1], solutions.violation[2]]).all()
    assert solutions.notes == ["Ranked last, because a value is empty or not finite: line 3, 4."]


def test_a_spreadsheet_error_or_a_numbered_label_is_no_comment():
    assert len(read_solutions("f,violation\n1,0\n#N/A,\n#REF!,")) == 3
    assert read_solutions("label,f,violation\n#1,1,0\n#2,,").labels == ["#1", "#2"]


@pytest.mark.parametrize(
    ("data", "note"),
    [
        (CLEAN.encode("cp1252"), "read as Windows-1252"),
        ("f,violation,name\n1,0,a\n1,0,Total", "Line 3, Total, was left out"),
        ("f,x,h1\n1,5,0", "not used for ranking: 'x'"),
        ("f (max),violation\n1,0", "use --maximize"),
    ],
)
def test_what_the_reader_assumed_is_noted(data, note):
    (found,) = read_solutions(data).notes
    assert note in found


@pytest.mark.parametrize(
    ("data", "with_point", "with_comma"),
    [("f;g1\n1.250;0", 1.25, 1250), ("f\tg1\n1.250\t0", 1.25, 1250), ('f,g1\n"1,250",0', 1250, 1.25)],
)
def test_a_doubtful_decimal_mark_is_asked_for(data, with_point, with_comma):
    with pytest.raises(InputError, match=r"line 2, column f\) is ambiguous.*--decimal"):
        read_solutions(data)
    assert read_solutions(data, decimal="point").f[0] == with_point
    assert read_solutions(data, decimal="Comma").f[0] == with_comma


def test_another_code_page_must_be_named():
    data = CLEAN.replace("Café", "Балка").encode("cp1251")
    with pytest.raises(InputError, match=r"Line 2 is not UTF-8.*--encoding"):
        read_solutions(data)
    assert read_solutions(data, encoding="cp1251").labels[0] == "Балка"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "is empty"),
        ("1,0\n2,1", "has no column f"),
        ("Dear reader,\nhello", "No table was found"),
        ("price,violation\n1,0", "has no column f"),
        ("f,x\n1,0", "has no column violation, g1 or h1"),
        ("f,violation\n", "has 0 rows"),
        ("f,F,g1\n1,2,3", "Each of 'f' and 'F' may mean f"),
        ("f,violation\n1,5,0", "Line 2 has more cells"),
        ("f,violation\n1,0\n2", "Line 3.* has 1 of the header's 2"),
        ("f,violation\n5 kg,0", r"'5 kg' \(line 2, column f\) is not a number"),
        ("f,violation\n10²,0", "is not a number"),
        ("f,violation\n50%3,0", "is not a number"),
        ("f;violation\n1.5;0\n2,5;0", "has a decimal point, but .* a decimal comma"),
        ("f,violation\n1,-2", "line 2 is -2, and cannot be negative"),
        ("f,violation,g1\n1,0,2", "its g and h columns give 2"),
        ('f,violation,name\n1,0,"a\n2,0,b\n', "quote on line 2"),
        (b"PK\x03\x04", "workbook"),
        ("f,violation\n" + "1,0\n" * 5001, "1 to 5,000 solutions"),
        ("f,violation" + ",x" * 499, "more than 500 columns"),
        ("f,violation" + "\n" * 100_001, "more than 100,000 lines"),
        ("\n" * 100 + "f,violation\n1,0", "first 100 lines"),
        (b" " * 5_000_001, "limit of 5,000 kB"),
    ],
    ids=lambda value: repr(value[:25]),
)
def test_a_fault_gets_a_message_that_names_it(data, message):
    with pytest.raises(InputError, match=message):
        read_solutions(data)


@pytest.mark.filterwarnings("error")
def test_a_damaged_file_is_ranked_or_refused_and_never_crashes():
    rng, ranked = random.Random(1), 0
    pieces = [*(bytes([byte]) for byte in b',;"\n\r\t.-e#0 \xff\0'), b"1e308", b"-1e308", b"1e-320", b"nan"]
    for data in [CLEAN.encode(), EUROPEAN.encode()] * 500:
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data))
            data = data[:at] + rng.choice(pieces) + data[at + rng.choice([0, 1, 4]) :]
        with contextlib.suppress(InputError):
            solutions = read_solutions(data)
            exported = to_csv(ranked_columns(solutions, rank(solutions.f, solutions.violation)))
            assert exported.startswith("label,f,violation,rank_pi")
            ranked += 1
    assert ranked > 100
