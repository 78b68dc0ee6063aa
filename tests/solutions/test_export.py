import csv
import io

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from chtcore.solutions import rank, ranked_columns, read_solutions, to_csv


def columns_of(text):
    solutions = read_solutions(text)
    return ranked_columns(solutions, rank(solutions.f, solutions.violation))


@given(st.text(alphabet='=+-@＝a ,;"\t\r\n', max_size=8))
@example('=HYPERLINK("a")')
@example("-2+3")
@example("a;=1")
def test_text_never_becomes_a_formula_whichever_separator_a_spreadsheet_uses(text):
    exported = to_csv({text: [text], "last": [text]})
    for separator in ",;\t":
        for row in csv.reader(io.StringIO(exported), delimiter=separator):
            assert not any(cell.lstrip().startswith(tuple("=+-@＝")) for cell in row)


def test_numbers_and_harmless_text_are_left_as_they_are():
    row = [-1.5, np.float64(0.1), np.float32("nan"), np.inf, 3, "-2.5e3", "a-b", "é"]
    exported = to_csv({f"c{i}": [value] for i, value in enumerate(row)})
    assert exported.split("\n")[1] == "-1.5,0.1,,,3,-2.5e3,a-b,é"


def test_an_export_reads_back_as_the_same_solutions():
    columns = columns_of('name;f;g1;note\n"A, b";0,1;-1;x\nB;1234,567;2,5;"two\nlines"\nC;;0;')
    again = columns_of(to_csv(columns))
    np.testing.assert_equal({heading: again[heading] for heading in columns}, columns)


def test_the_plane_is_measured_from_the_best_by_pi():
    columns = columns_of("f,violation\n1,2\n5,0\n7,0")
    assert (columns["plane_y"], columns["plane_z"]) == ([-4, 0, 2], [4, 0, 0])
    assert "plane_y" not in columns_of("f,violation\nnan,0")


@pytest.mark.parametrize("heading", ["rank_pi", "plane_y"])
def test_a_users_column_never_overwrites_a_computed_one(heading):
    columns = columns_of(f"f,violation,{heading}\n1,0,mine")
    assert columns[f"{heading} 2"] == ["mine"] != columns[heading]
