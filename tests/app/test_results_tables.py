import pytest

from chtcore.study.evidence.paper_tables import PAPER_TABLES
from chtcore.ui.pages.results.table_style import BestCells, readable


def bold(row):
    return [cell["text"] for cell in row if "best" in cell.get("style", "").split()]


@pytest.mark.parametrize(
    ("column", "text", "shown"),
    [
        ("CHT1", "130534", "130,534"),
        ("Median", "-6961.8139", "−6,961.8139"),
        ("Median", "1.20E-05", "1.20e−5"),
        ("Median", "0.00012345", "0.00012345"),
        ("Problem", "G1234", "G1234"),
        ("sr", "0.996", "99.6%"),
    ],
)
def test_digits_are_grouped_and_none_is_lost(column, text, shown):
    assert readable(column, text) == shown


def test_the_fewest_evaluations_of_each_row_are_bold(visit):
    header, *rows = visit("results?view=tables&table=4").table("Table 4")
    assert header[2]["text"] == "CHT1: π tuned" and len(rows) > 44
    for row in rows:
        counts = [int(cell["text"].replace(",", "")) for cell in row[2:7]]
        assert set(bold(row)) == ({f"{min(counts):,}"} if len(set(counts)) > 1 else set())


def test_an_objective_with_no_feasible_run_behind_it_is_never_the_best():
    rows = [{"FR": "0%", "Median": "-9/3.2"}, {"FR": "100%", "Median": "5"}, {"FR": "100%", "Median": "7"}]
    assert BestCells({"Median": -1}).find(rows) == {(1, "Median")}


@pytest.mark.parametrize("name", [name for name in PAPER_TABLES if name in ("3", "5", "S1", "S13")])
def test_no_heading_is_a_name_from_the_code(visit, name):
    header = visit(f"results?view=tables&table={name}").table(f"Table {name}")[0]
    assert all(cell["text"][0].isupper() and "_" not in cell["text"] for cell in header)


@pytest.mark.slow
def test_the_league_names_the_rivals_that_are_ahead_and_pis_setting(visit):
    text = visit("results?view=league").text()
    assert "succeed more often than π with one setting: ε level with elites and repair (CHT5), 99.3%" in text
    assert "equalities only, 96.9%" in text and "ξ = 0.5·(1 − t/T)^5" in text


def test_a_download_has_the_pages_words_and_opens_in_excel(visit):
    tests = visit("results?view=spread&problem=G06", action="save g06-tests.csv").reply["download"]["text"]
    assert tests.startswith("\ufeffProblem,Method,Rival,Chance of a win") and "no clear difference" in tests
    table = visit("results?view=tables&table=4", action="save table-4.tex").reply["download"]["text"]
    assert r"CHT1: $\pi$ tuned" in table
