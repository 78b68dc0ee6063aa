"""What the reader makes of each column and row, in files as other programs and people write them."""

import io
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from chtcore.solutions import read_solutions
from chtcore.support.checks import InputError

TABLE = pd.DataFrame({"f": [3.5, 1.25, 2.0], "g1": [-1.0, 0.5, 0.0]}, index=["a", "b", "c"])
OPTUNA = """,number,value,datetime_start,duration,params_x,user_attrs_constraint,system_attrs_constraints,state
0,0,3.5,2026-01-05 10:00:07.754136,0 days 00:00:00.000561,0.1,"(-1.0, np.float64(-2.0))","(-1.0, np.float64(-2.0))",COMPLETE
1,1,1.25,2026-01-05 10:00:07.754750,0 days 00:00:00.000345,0.2,"(0.25, np.float64(0.25))","(0.25, np.float64(0.25))",COMPLETE
2,2,2.0,2026-01-05 10:00:07.755131,0 days 00:00:00.000400,0.3,"(0.0, np.float64(-1.0))","(0.0, np.float64(-1.0))",COMPLETE
"""  # noqa: E501


def saved_by_numpy(**options):
    text = io.StringIO()
    np.savetxt(text, TABLE.to_numpy(), **options)
    return text.getvalue()


def workbook(**sheets):
    book, content = Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


ROWS = [["name", "f", "g1"], *TABLE.itertuples()]
EXPORTS = {
    "Optuna": OPTUNA,
    "Optuna's named constraints": "number,value,system_attrs_constraints:a\n0,3.5,-1\n1,1.25,0.5\n2,2,0",
    "pymoo": "X1,F1,G1,CV\n0,3.5,-1,0\n0,1.25,0.5,0.5\n0,2,0,0",
    "pymoo's arrays": "X,F,G\n[0 1],[3.5],[-1. -2.]\n[0 1],[1.25],[ 0.5 -2. ]\n[0 1],[2.],[ 0. -1.]",
    "numpy.savetxt": saved_by_numpy(header="f g1"),
    "numpy.savetxt with commas": saved_by_numpy(header="f,g1", delimiter=","),
    "numpy.savetxt with a title and a footer": saved_by_numpy(header="my run\nf g1", footer="the end"),
    "pandas as text": TABLE.to_string(),
    "R's write.table": '"f" "g1"\n"a" 3.5 -1\n"b" 1.25 0.5\n"c" 2 0\n',
    "fitness": TABLE.to_csv().replace(",f,", ",fitness,"),
    "cost": TABLE.to_csv().replace(",f,", ",Cost (EUR),"),
    "a bare g": TABLE.to_csv().replace("g1", "g"),
    "a named g": TABLE.to_csv().replace("g1", "g2_stress"),
    "a bare h": "f,h\n3.5,0\n1.25,-0.5001\n2,0.0001",
    "a limit in the heading": "f,g1 (<= 250)\n3.5,249\n1.25,250.5\n2,250",
    "a lower limit with a unit": "f,volume (≥ 330 ml)\n3.5,331\n1.25,329.5\n2,330",
    "DE's F beside the objective": "F,CR,cost,g1\n0.5,0.9,3.5,-1\n0.7,0.9,1.25,0.5\n0.9,0.1,2,0",
    "xlsx": workbook(Designs=ROWS),
    "xlsx with a title, on its second sheet": workbook(
        About=[["Read me"]], Designs=[["My designs"], [], *ROWS]
    ),
}


@pytest.mark.parametrize("form", EXPORTS)
def test_an_ordinary_export_is_read_rightly(form):
    solutions = read_solutions(EXPORTS[form])
    assert solutions.f.tolist() == [3.5, 1.25, 2]
    assert solutions.violation.tolist() == pytest.approx([0, 0.5, 0])


@pytest.mark.parametrize(
    "text",
    [
        TABLE.to_csv(),
        TABLE.to_csv(quoting=2),
        TABLE.to_csv(index_label="Unnamed: 0"),
        EXPORTS["R's write.table"],
    ],
)
def test_the_unnamed_index_of_pandas_and_r_is_the_label(text):
    assert read_solutions(text).labels == ["a", "b", "c"]


def test_a_pruned_trial_is_not_ranked_by_its_last_report():
    solutions = read_solutions(OPTUNA.replace("COMPLETE", "PRUNED", 1))
    assert np.isnan(solutions.f).tolist() == [True, False, False]
    assert "did not complete: line 2" in solutions.notes[0]


@pytest.mark.parametrize(
    "name",
    [
        "Std dev",
        "S.D.",
        "St. Dev.",
        "standard deviation",
        "STDEV.S",
        "Variance",
        "Avg",
        "Mean (n=3)",
        "Summe",
    ],
)
def test_a_summary_row_is_left_out(name):
    solutions = read_solutions(TABLE.to_csv(index_label="name") + f"Best,0,0\n{name},0.1,0\n")
    assert solutions.labels == ["a", "b", "c"] and name in solutions.notes[1]


@pytest.mark.parametrize("text", ["name,f,g1\na,1,0\nbest,2,0", "pooling,f,g1\nmean,1,0\nmax,2,0"])
def test_a_solution_that_is_only_named_like_a_summary_stays(text):
    assert read_solutions(text).f.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("text", "question", "answer"),
    [
        ("f,g1,h1 (mm)\n1,0,120\n2,3,80", "a height", {"h1 (mm)": "ignore"}),
        ("f,g1,h\n1,0,120\n2,3,80", "a height", {"h": "ignore"}),
        ("f,g2_stress\n1,250\n2,253", "above 0 in every row", {"g2_stress": "<= 250"}),
        ("f,g1 (max 250)\n1,250\n2,253", "seems to give a limit", {"g1": "<= 250"}),
        ('f,"g1 (<= 1,000)"\n1,1000\n2,1003', "seems to give a limit", {2: "<= 1000"}),
        ("f,constraint_1\n1,5\n2,-3", "at least 0", {"constraint_1": ">= 0"}),
        ("F,CR,best,g1\n0.5,0.9,1,0\n0.7,0.9,2,3", "scale factor", {"best": "objective"}),
        ("F,cost,g1\n50,1,0\n70,2,3", "may mean f", {"COST": "objective"}),
        ("F1,F2,G1\n1,9,0\n2,8,3", "may mean f", {"F1": "objective"}),
        ("mass;stress\n1,0;250\n2,0;253", "no column f", {"mass": "objective", "stress": "<= 250"}),
        ("1.0e+00 0.0e+00\n2.0e+00 3.0e+00\n", "no column f", {1: "objective", "2": "violation"}),
    ],
)
def test_a_doubtful_column_is_asked_about_and_the_answer_is_followed(text, question, answer):
    with pytest.raises(InputError, match=question):
        read_solutions(text)
    solutions = read_solutions(text, columns=answer)
    assert (solutions.f.tolist(), solutions.violation.tolist()) == ([1, 2], [0, 3])


@pytest.mark.parametrize("text", ["cost,g1\n1,0\nabout 2,0", "f,g1,g\n1,0,-1\n1,0,about 2"])
def test_a_slip_in_one_cell_does_not_hide_its_column(text):
    with pytest.raises(InputError, match=r"'about 2' \(line 3.* is not a number"):
        read_solutions(text)


def test_the_reading_of_every_column_is_reported():
    columns = read_solutions("id,cost,stress <= 250,h1,x\na,1,2,0,3").columns
    assert [column.meaning for column in columns] == [
        "the label", "the objective", "must be at most 250", "must be equal to 0", "not used",
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"stres": "<= 1"}, "Did you mean stress"),
        ({9: "label"}, "a number up to 2"),
        ({"stress": "limit"}, "such as <= 250"),
        ({"f": "objective", "stress": "objective"}, "both the objective"),
        ({"stress": "<= 1", 2: ">= 0"}, "two roles"),
        ({"stress": "<= 1e999"}, "finite"),
        (["f"], "must be a dictionary"),
    ],
)
def test_a_bad_choice_of_columns_gets_a_message(columns, message):
    with pytest.raises(InputError, match=message):
        read_solutions("f,stress\n1,2", columns=columns)


def test_a_sheet_can_be_named_and_the_others_are_mentioned():
    content = workbook(First=ROWS, Second=[["f", "violation"], [7, 0]])
    assert "not 'Second'" in read_solutions(content).notes[0]
    assert read_solutions(content, sheet="second").f.tolist() == [7]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (workbook(A=[["f", "g1"], ["=1+1", 0]]), "Row 2 has a formula with no value"),
        (workbook(A=[[], ["f", "g1"], ["5 kg", 0]]), "line 3, column f"),
        (workbook(A=[]), "is empty"),
        (workbook(A=ROWS)[:900], "damaged"),
        (workbook(A=[["f", "g1", *[None] * 2000, 1]]), "more than 500 columns"),
    ],
    ids=range(5),
)
def test_a_faulty_workbook_gets_a_message(content, message):
    with pytest.raises(InputError, match=message):
        read_solutions(content)


@given(
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=5),
    st.sampled_from(["%r", "%.17e", "%.17G"]),
    st.sampled_from([",.", ";,", "\t,", " ."]),
)
def test_any_number_is_read_back_exactly(values, style, marks):
    separator, mark = marks
    text = f"f{separator}g1\n" + "".join(f"{style % v}{separator}0.5\n".replace(".", mark) for v in values)
    assert read_solutions(text, decimal=mark).f.tolist() == values


def test_a_wide_table_is_not_read_cell_by_cell():
    """An object for each cell would take over 400 bytes, and a gigabyte at the limit of size."""
    rows, width = 200, 480
    text = "f," + ",".join(f"g{i}" for i in range(width)) + ("\n1" + ",0" * width) * rows
    tracemalloc.start()
    solutions, peak = read_solutions(text), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(solutions) == rows and peak < 150 * rows * width
