"""Homework, from a student's own problems to a teacher's gradebook."""

import csv
import io
import zipfile
from functools import cache
from urllib.parse import quote

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from benchmarks.homework import GROUP, address_of, cleared_by, finished
from chtcore.cli import main
from chtcore.support.checks import InputError
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.teachers.exports import read_export
from chtcore.ui.pages.teachers.gradebook import find_rows
from chtcore.ui.parts.homework.levels import LEVELS
from chtcore.ui.parts.homework.pairs import GRID, exercise
from chtcore.ui.parts.homework.scoring import marked
from chtcore.ui.parts.homework.work import Work, read_work

NAMES = ["Ada Lovelace", "José Ñáñez", "李明"]
WORKS = [Work(GROUP, name).with_level(1, {"price": 10.0**i}) for i, name in enumerate(NAMES)]
LINKS = list(map(address_of, WORKS))
ADA, JOSE, MING = LINKS
prices = st.floats(1e-4, 1e5).map(lambda each: float(f"{each:.6g}"))
cleared = cache(finished)


def at(student="Ada", **settings):
    return link("challenge", **{"class": GROUP}, student=student, **settings)


@pytest.mark.slow
@pytest.mark.parametrize("level", range(1, len(LEVELS) + 1))
def test_each_student_can_clear_a_level_and_few_with_anothers_answer(level):
    works = [cleared(f"student {i}") for i in range(12)]
    assert all(cleared_by(each.levels[level], level, [each]) for each in works)
    assert sum(cleared_by(each.levels[level], level, works[3:]) for each in works[:3]) <= 27 / 4


def test_a_stored_hand_in_keeps_its_problems_and_its_marks():
    marks = marked(
        read_work(
            "optimisation",
            "ADA  lovelace",
            "1x7x300x0.014x0.22y750x0.81y13000x0.014y0x110y330xzz264zzzx38e34c7d",
        )
    )
    assert (marks.stars, marks.right_pairs) == ([3, 3, 3, 3, 3, 3], 1)


@given(
    st.text(min_size=1, max_size=20),
    st.dictionaries(st.sampled_from([3, 4, 6]), st.tuples(prices, prices)),
    st.dictionaries(st.integers(0, 5), st.tuples(st.integers(-2, 2), st.integers(-3, 3), st.integers(-1, 1))),
    st.integers(1, 200),
)
def test_answers_come_back_from_their_link_and_never_from_a_cut_one(student, levels, pairs, cut):
    settings = {
        level: dict(zip(LEVELS[level - 1].settings, values, strict=True)) for level, values in levels.items()
    }
    work = Work(GROUP, student, 7, settings, pairs)
    assert read_work(GROUP, student, work.text) == work and work.text.replace(".", "").isalnum()
    for name, text in ((student, work.text[:-cut] or "1"), (student + "x", work.text)):
        with pytest.raises(InputError, match="cut short"):
            read_work(GROUP, name, text)


def test_a_student_gives_a_name_and_their_best_try_is_kept(visit):
    assert "Type your name" in visit(f"challenge?class={GROUP}&name=+", "start").text()
    assert visit(f"challenge?class={GROUP}&name=+Ada", "start").reply["params"]["student"] == "Ada"
    best = cleared("Ada").levels[2]["price"]
    work = visit(at(level=2, price=best, run=1), "run").reply["params"]["work"]
    view = visit(at(level=2, price=min(1000 * best, 1e5), run=1, work=work), "run")
    assert "Ada: 3 of 18 stars" in view.text() and view.text("score").count("Cleared") == 0
    assert read_work(GROUP, "Ada", view.nodes("copyLink")[0]["settings"]["work"]) == Work(
        GROUP, "Ada", 2, {2: {"price": best}}
    )
    assert "Ada: 0 of 18" in visit(at(level=2, price=best, run=1)).text()  # a link alone is no try
    assert "cut short" in visit(at(work=work[:-2])).notices[0]


def test_a_pair_is_answered_once_and_nothing_shows_it_before(visit):
    pair = exercise(Work(GROUP, "Ada").seed_of_pairs, 4).pair
    right = {"chi": GRID.y_rank(pair.y), "lam": GRID.z_rank(pair.z), "winner": pair.verdict}
    before = visit(at(level=7, pair=5, **right)).text()
    assert "Just show me" not in before and "Right" not in before and "So L decides" not in before
    assert "1/6" in visit(at(level=7, pair=5, **right), "check").text()
    wrong = visit(at(level=7, pair=5, **right | {"winner": -pair.verdict}), "check")
    again = visit(at(level=7, pair=5, **right, work=wrong.reply["params"]["work"]), "check")
    assert "So L decides" in again.text() and "0/6" in again.text()


def workbook():
    book, saved = Workbook(), io.BytesIO()
    for row in (
        ["Homework 1"],
        [],
        ["Student", "Link"],
        [NAMES[0], ADA],
        [NAMES[1], "my work"],
        [NAMES[2], f'=HYPERLINK("{MING}","here")'],
    ):
        book.active.append(row)
    book.active["B5"].hyperlink = JOSE
    book.save(saved)
    return saved.getvalue()


def zipped(files):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return saved.getvalue()


def as_html(address):
    address = address.replace("&", "&amp;")
    return f'<a href="{address}">{address[:60]}…</a>'


TABLE = f'Surname,First name,Text\nLovelace,Ada,{ADA}\nNanez,Jose,"Here it is:\n{JOSE}."\n李,明,{MING}\n'
FOLDER = {
    "lovelaceada_101_text.html": f"<html><title>Work</title><p>{as_html(ADA)}</p>",
    "Jose Nanez_7_assignsubmission/onlinetext.txt": f"Hello, my link ({JOSE}) is done.",
    "李明.txt": MING,
    "__MACOSX/._x": "\0",
}
EXPORTS = {
    "a.csv": TABLE.encode(),
    "semicolons.csv": ("Course;2026\r\n\r\n" + TABLE.replace(",", ";")).encode("utf-8-sig"),
    "tabs.txt": TABLE.replace(",", "\t").encode("utf-16"),
    "a.xlsx": workbook(),
    "a.zip": zipped(FOLDER),
    "a.html": "<table>"
    + "".join(f"<tr><td>{name}<td>{as_html(each)}" for name, each in zip(NAMES, LINKS, strict=True)),
    "pasted": f"{ADA}\n\nJosé Ñáñez: <{JOSE}>\nhttps://mail.example.org/?url={quote(MING, safe='')}&data=1",
}


@pytest.mark.parametrize("name", EXPORTS)
def test_the_same_hand_ins_are_found_in_any_export(name):
    rows = find_rows(list(read_export(name, EXPORTS[name])), GROUP.upper())
    assert [(row.work, row.flags) for row in rows] == [(each, []) for each in WORKS]


def test_whatever_is_doubtful_is_flagged_and_nothing_is_scored_as_zero(tmp_path, capsys):
    later = address_of(cleared("Eve"))
    lines = [
        ("Name", "Link"),
        ("Ada Lovelace", ADA),
        ("=cmd|' /C calc'!A0", ADA),
        ("José Ñáñez", JOSE[:-9]),
        ("Cut Early", JOSE[:40]),
        ("Bob", address_of(Work("other", "Bob", 1))),
        ("Carol", ""),
        ("李明", MING),
        ("李明", MING),
        ("Eve", later),
        ("Eve", address_of(Work(GROUP, "Eve", 1))),
    ]
    with (tmp_path / "in.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(lines)
    assert main(["mark", str(tmp_path / "in.csv"), "--class", GROUP, "--csv", str(tmp_path / "out.csv")]) == 0
    book = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    causes = ["twice", "differs", "cut short", "cut short", "another class", "No link", "twice", "more tries"]
    assert [cause in row["flags"] for cause, row in zip(causes, book, strict=True)] == [True] * 8
    assert [row["stars"] == "" for row in book] == [False, False, True, True, True, True, False, False]
    assert book[1]["name"].startswith("'=cmd") and book[-1]["stars"] == "18"
    assert "Level 2: " in (printed := capsys.readouterr().out) and "Commonest: not tried (3)" in printed


def test_a_folder_is_marked_file_by_file(tmp_path, capsys):
    for name, text in (FOLDER | {"Dan.pdf": "%PDF-1.4", "Erin.txt": "I forgot"}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    assert main(["mark", str(tmp_path), "--class", GROUP]) == 0
    flags = capsys.readouterr().out.split("\n\n")[-1].splitlines()
    assert len(flags) == 2 and "cannot be read" in flags[0] and "Erin" in flags[1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"PK\x03\x04 cut", "damaged"), (b'Name,Link\n"Ada,x\nBob,y', "quotation"), (b"", "0 hand-ins")],
)
def test_a_bad_export_gets_a_message(tmp_path, capsys, content, cause):
    (tmp_path / "in.csv").write_bytes(content)
    assert (
        main(["mark", str(tmp_path / "in.csv"), "--class", GROUP]) == 2 and cause in capsys.readouterr().err
    )


def test_the_page_marks_pasted_links(visit):
    view = visit(
        link("teachers", **{"class": GROUP}, links=f"<b>Eve</b> {address_of(cleared('Eve'))}\n{ADA[:-3]}")
    )
    _, eve, ada = ([cell["text"] for cell in row] for row in view.table("Gradebook"))
    assert eve[2:] == [*"333333", "18", "0", ""] and ada[2:-1] == [""] * 8 and "cut short" in ada[-1]
