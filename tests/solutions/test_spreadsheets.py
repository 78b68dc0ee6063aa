"""Workbooks as spreadsheets save them, and the CSV files in which they show their numbers formatted."""

import io
import zipfile
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from chtcore.solutions import read_solutions
from chtcore.support.checks import InputError

EMPTY_TEXT = '<c r="{}" t="str"><f>IF(A2&gt;9,"bad","")</f><v></v></c>'
NEVER_CALCULATED = ['<c r="{}"><f>1+1</f><v/></c>', '<c r="{}" t="str"><f>1+1</f></c>']
ZERO = '<c r="{}"><f>1-1</f><v>0</v></c>'


def workbook(rows, edit=lambda sheet: None, is_from_script=False, **cells):
    """Return a workbook in which `cells` have the given XML. Each must hold 777 in `rows`."""
    book, saved, edited = Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    edit(book.active)
    book.calculation.fullCalcOnLoad = is_from_script
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            text = source.read(name).decode()
            for place, xml in cells.items():
                text = text.replace(f'<c r="{place}" t="n"><v>777</v></c>', xml.format(place))
            target.writestr(name, text)
    return edited.getvalue()


def as_percentages(sheet):
    for cell in sheet["B"]:
        cell.number_format = "0.0%"


def test_a_formula_whose_value_is_the_empty_text_is_an_empty_cell():
    rows = [["f", "g1", "flag"], [1, 0, 777], [2, 777, "bad"], [777, 777, 777]]
    solutions = read_solutions(workbook(rows, **dict.fromkeys(["C2", "B3", "A4", "B4", "C4"], EMPTY_TEXT)))
    assert (solutions.f.tolist(), solutions.others["flag"]) == ([1, 2], ["", "bad"])
    assert np.isnan(solutions.violation).tolist() == [False, True]


@pytest.mark.parametrize("xml", [*NEVER_CALCULATED, ZERO])
@pytest.mark.parametrize("heading", ["cost", "g1", "g", "stress <= 250"])
def test_a_formula_that_was_never_calculated_is_refused_in_a_column_that_counts(heading, xml):
    rows = [["g2" if heading == "cost" else "f", "g3", heading], [1, 0, 777]]
    with pytest.raises(InputError, match=f"Row 2 has a formula with no value in the column '{heading}'"):
        read_solutions(workbook(rows, is_from_script=True, C2=xml))


def test_a_formula_that_was_never_calculated_does_no_harm_elsewhere():
    rows = [["Made on", 777], ["name", "f", "g1", "flag"], ["a", 1, 0, 777], ["Total", 777, 777]]
    solutions = read_solutions(workbook(rows, **dict.fromkeys(["B1", "D3", "B4", "C4"], NEVER_CALCULATED[0])))
    assert (solutions.f.tolist(), solutions.others["flag"]) == ([1], [""])
    assert "Formulas with no value were read as empty in: 'flag'." in solutions.notes
    assert read_solutions(workbook([["f", "g1"], [1, 777]], B2=ZERO)).violation.tolist() == [0]
    with pytest.raises(InputError, match="The header has a formula with no value"):
        read_solutions(workbook([["f", "g1", 777], [1, 0, 5]], C1=NEVER_CALCULATED[0]))


def test_hidden_rows_and_columns_are_noted_where_they_count():
    def hide(sheet):
        for hidden in (sheet.row_dimensions[1], sheet.row_dimensions[4], sheet.row_dimensions[9]):
            hidden.hidden = True
        sheet.column_dimensions.group("C", "D", hidden=True)

    rows = [["My designs"], ["f", "g1", "x", "g2"], [1, 0, 0, 0], [2, 0, 0, 3]]
    solutions = read_solutions(workbook(rows, hide))
    assert solutions.violation.tolist() == [0, 3]
    assert "hidden in the sheet: row 4." in solutions.notes[0]
    assert solutions.notes[1] == "Used for ranking, though hidden in the sheet: 'g2'."
    assert not any("hidden" in note for note in read_solutions(workbook(rows)).notes)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("5%", 0.05), ("5,5\xa0%", 0.055), ("-0.7%", -0.007), ("%5", 0.05), ("(2.5%)", -0.025),
        ("$1,234.50", 1234.5), ("-$5.00", -5), ("($5.00)", -5), (" $(5.00)", -5), (" $-   ", 0),
        ("R$ 5,5", 5.5), ("1.234,50 €", 1234.5), (" -   € ", 0), ("€ 5,00-", -5), ("CHF 1'234.50", 1234.5),
        ("12,5 kr.", 12.5), ("(3.50)", -3.5), ("₹12,34,567.00", 1234567),
    ],
)  # fmt: skip
def test_a_formatted_number_reads_as_its_workbook_holds_it(cell, value):
    assert read_solutions(f"f;g1\n{cell};0").f.tolist() == [value]
    chosen = {"mass": "objective", "share": "<= 0"}
    assert read_solutions(f"mass;share\n{cell};{cell}", columns=chosen).f.tolist() == [value]


@settings(max_examples=50)
@given(st.integers(-(10**6), 10**6), st.sampled_from(["{}%", "{} %"]), st.sampled_from(".,"))
def test_a_percentage_on_its_limit_meets_it_to_the_last_digit(hundredths, form, mark):
    shown, held = (Decimal(hundredths).scaleb(places) for places in (-2, -4))
    text = f"f;share\n{form.format(shown).replace('.', mark)};{form.format(shown).replace('.', mark)}"
    for limit in (f"<= {held}", f">= {held}", f"<= {shown}%", f">= {shown} %"):
        solutions = read_solutions(text, columns={"share": limit})
        assert (solutions.f[0], solutions.violation[0]) == (float(held), 0)


@pytest.mark.parametrize(
    ("data", "columns"),
    [
        ("f,scrap <= 5%\n1,5%\n2,55%", {}),
        ("f;scrap (≤ 5 %)\n1;5,0 %\n2;55,0 %", {}),
        ("f,scrap\n1,5%\n2,55%", {"scrap": "<= 0.05"}),
        ("f,scrap\n1,0.05\n2,0.55", {"scrap": "<= 5%"}),
        ("f,price <= $4\n1,$4.00\n2,$4.50", {}),
        ("f,price\n1,4.00 €\n2,4.50 €", {"price": "<= 4 €"}),
        (workbook([["f", "scrap (%) <= 5%"], [1, 0.05], [2, 0.55]], as_percentages), {2: "<= 5%"}),
        (workbook([["f", "scrap <= 5% of mass"], [1, 0.05], [2, 0.55]], as_percentages), {}),
    ],
    ids=range(8),
)
def test_a_limit_may_be_formatted_too(data, columns):
    solutions = read_solutions(data, columns=columns)
    assert solutions.violation.tolist() == pytest.approx([0, 0.5]) and not solutions.notes


@pytest.mark.parametrize(
    "data",
    ["f,scrap\n1,4%\n2,6%", workbook([["f", "scrap"], [1, 0.04]], as_percentages)],
    ids=["CSV", "xlsx"],
)
def test_a_plain_limit_far_above_its_percentages_is_noted(data):
    assert "its limit 5 is 500%" in read_solutions(data, columns={"scrap": "<= 5"}).notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("f,scrap <= 5%\n1,3\n2,7", "may be 5 or 0.05"),
        ("f,scrap <= 0.5%\n1,0.3\n2,0.7", "may be 0.5 or 0.005"),
        ("f,sag <= 5% of span\n1,0.03", "may be 5 or 0.05"),
        ("f,g1\n$5,0\n€5,0", "different units"),
        ("f;g1\n1.250%;0", "ambiguous"),
        ("f;g1\n5,-;0", "not a number"),
        ("f,g1\n(-5),0", "not a number"),
        ("f,g1\n%,0", "not a number"),
    ],
)
def test_a_doubtful_format_is_asked_about(text, message):
    with pytest.raises(InputError, match=message):
        read_solutions(text)


@pytest.mark.parametrize(
    "text",
    ["f,g1\n1, -   \n2, 1.50 \n3, (2.00)", "f,g1\n1, - \n2, 15 ", " f , g1 \n 1.00 , -   \n 2.00 , -   "],
)
def test_the_dash_of_an_accounting_format_is_zero(text):
    assert read_solutions(text).violation[0] == 0


@pytest.mark.parametrize(
    "text",
    [
        "f,g1\n1,-\n2,1.50",
        "f , g1 , x\n1 , - , 1\n2 , 15 , 1",
        "f, g1  , x\n1, -   , 1\n2, 1.5 , 1",
        "| f | g1 |\n|--|--|\n| 1 | -   |\n| 2 | 1.50 |",
    ],
)
def test_any_other_dash_is_undefined_with_a_note(text):
    solutions = read_solutions(text)
    assert np.isnan(solutions.violation[0]) and "write 0" in solutions.notes[0]


def test_percentages_can_head_columns():
    solutions = read_solutions("mass,5%,95%\n1,2,3", columns={"mass": "objective", "95%": "<= 1"})
    assert solutions.violation.tolist() == [2]
