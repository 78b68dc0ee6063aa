"""A study's runs.csv after someone has opened it in a spreadsheet and saved it."""

import csv
import io

import pandas as pd
import pytest

from chtcore.study import Plan, load_study, run_study, workers
from chtcore.support.checks import InputError

PLAN = Plan(["G06", "C01"], ["CHT2"], runs=3, max_evals=2000)
NOTE = 'odd; "très" odd, see\nthe log'


@pytest.fixture
def half_done(tmp_path):
    """The finished runs, and the first four as text with a note on one."""
    finished = run_study(PLAN, tmp_path, workers=1).runs
    table = pd.read_csv(tmp_path / "runs.csv", dtype=str, keep_default_na=False)[:4]
    return finished, table.assign(notes=["", NOTE, "", ""])


def european(table):
    numbers = {name: table[name].str.replace(".", ",") for name in ("f", "violation")}
    return table.assign(**numbers, max_evals="2.000").replace({"True": "WAHR", "False": "FALSCH"})


def saved(table, encoding="utf-8", **options):
    return table.to_csv(index=False, **options).encode(encoding)


SAVES = {
    "with a column of notes": saved,
    "with its columns moved": lambda table: saved(table[table.columns[::-1]]),
    "with its rows sorted": lambda table: saved(table[::-1]),
    "with CR line ends": lambda table: saved(table, lineterminator="\r").replace(b"see\n", b"see\r"),
    "with no last line end": lambda table: saved(table).rstrip(),
    "with empty rows": lambda table: saved(table) + b",,,\n\n",
    "by Excel": lambda table: saved(
        table.replace({"True": "TRUE", "False": "FALSE"}), "utf-8-sig", lineterminator="\r\n"
    ),
    "by a German Excel": lambda table: saved(european(table), "cp1252", sep=";"),
    "as Unicode text": lambda table: saved(table, "utf-16", sep="\t"),
    "with exponents": lambda table: saved(table.assign(max_evals="2.00E+03")),
}


@pytest.mark.parametrize("way", SAVES)
def test_a_saved_study_resumes_with_its_runs_and_its_notes(half_done, tmp_path, way, monkeypatch):
    finished, table = half_done
    (tmp_path / "runs.csv").write_bytes(SAVES[way](table))
    performed, run = [], workers.run_with_warnings
    monkeypatch.setattr(workers, "run_with_warnings", lambda task: performed.append(task) or run(task))
    pd.testing.assert_frame_equal(run_study(PLAN, tmp_path, workers=1).runs, finished)
    rows = csv.DictReader(io.StringIO((tmp_path / "runs.csv").read_text("utf-8-sig")))
    assert len(performed) == 2 and [row["notes"] for row in rows] == ["", NOTE, "", "", "", ""]


def test_a_save_in_the_middle_of_a_study_loses_nothing(half_done, tmp_path, monkeypatch):
    finished, table = half_done
    (tmp_path / "runs.csv").write_bytes(saved(table))
    run = workers.run_with_warnings

    def save_and_perform(task):
        now = pd.read_csv(tmp_path / "runs.csv", dtype=str, keep_default_na=False)
        (tmp_path / "runs.csv").write_bytes(saved(now[now.columns[::-1]]))
        return run(task)

    monkeypatch.setattr(workers, "run_with_warnings", save_and_perform)
    pd.testing.assert_frame_equal(run_study(PLAN, tmp_path, workers=1).runs, finished)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda table: b"My study\n" + saved(table), "first line is not the header"),
        (
            lambda table: saved(table) + b"checked on Monday",
            r"'checked on Monday' \(line 7, column problem\)",
        ),
        (lambda table: saved(table.drop(columns="seed")), "lacks seed"),
        (lambda table: saved(table.assign(F="mine")), "Two columns are named f"),
        (lambda table: saved(table.assign(f="")), "column f.* should be a number"),
        (lambda table: saved(table.assign(seed="9")), "seed 9, which is not in this study"),
        (lambda table: b"PK\x03\x04", "workbook"),
    ],
)
def test_a_file_that_cannot_be_understood_is_refused_and_left_alone(half_done, tmp_path, change, message):
    content = change(half_done[1])
    (tmp_path / "runs.csv").write_bytes(content)
    with pytest.raises(InputError, match=message):
        run_study(PLAN, tmp_path, workers=1)
    assert (tmp_path / "runs.csv").read_bytes() == content


def test_a_line_that_was_cut_anywhere_is_dropped_or_whole(half_done, tmp_path):
    finished, whole = half_done[0], (tmp_path / "runs.csv").read_bytes()
    for end in range(whole.rindex(b"\nC01") + 1, len(whole)):
        (tmp_path / "runs.csv").write_bytes(whole[:end])
        pd.testing.assert_frame_equal(load_study(tmp_path).runs, finished[: 5 + (end == len(whole) - 1)])
