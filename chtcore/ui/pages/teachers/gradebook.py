"""Find the hand-ins in a course system's exports, and make a row for each student."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from pathlib import PurePosixPath
from statistics import fmean
from typing import Any
from urllib.parse import parse_qsl, unquote

from chtcore.support.checks import InputError, shown
from chtcore.support.text import printable
from chtcore.ui.pages.teachers.exports import Export
from chtcore.ui.parts.homework.levels import LEVELS
from chtcore.ui.parts.homework.scoring import MOST_STARS, Marks
from chtcore.ui.parts.homework.work import Work, plain_name, read_work

_ADDRESS = re.compile(r"(?:https?://|www\.|challenge/?\?)[^\s<>\"]*", re.IGNORECASE)
_NAMING = re.compile(r"name|student|\bid\b|number|e-?mail|nombre|apellido|alumno|姓名|学号", re.IGNORECASE)
FAULTS = {
    "untried": "not tried",
    "outside": "a price too low",
    "late": "a price that rose too late",
    "stalled": "a price too high",
    "island": "the wrong island",
    "slow": "out of time",
    "behind_par": "behind par",
    "sign": "a wrong sign",
    "counted": "counting the cuts, without adding 1",
    "unshifted": "θ = 0 for a feasible solution",
    "rank_y": "another wrong rank of y",
    "rank_z": "another wrong rank of z",
    "sum": "the wrong winner from the sum",
    "line": "the wrong side of L",
}


@dataclass
class Row:
    """`name` is what the export calls the student, if it does. Without `work`, the row has no marks."""

    name: str
    source: str
    work: Work | None = None
    flags: list[str] = field(default_factory=list)


def find_rows(exports: Sequence[Export], group: str) -> list[Row]:
    """Where a student has handed in several links, the one with the most tries counts."""
    rows, students = [], dict[str, Row]()
    handed_in = [each for export in exports for each in _hand_ins(export, is_one_of_many=len(exports) > 1)]
    for row, address, beside in handed_in:
        if address:
            _read_link(row, address, group, beside)
        if not row.work or row.flags or (earlier := students.setdefault(row.work.owner, row)) is row:
            rows.append(row)
        elif earlier.work and earlier.work.text != row.work.text:
            earlier.work = max(earlier.work, row.work, key=lambda each: each.count)
            earlier.flags.append(
                f"Another link of theirs is in {row.source}. The one with more tries counts."
            )
        else:
            earlier.flags.append(f"The same link is handed in twice, again in {row.source}.")
    sharing: dict[str, list[Row]] = {}
    for row in rows:
        if row.work:
            sharing.setdefault(row.work.owner, []).append(row)
    for first, *others in sharing.values():
        for other in others:
            first.flags.append(f"This student's link is handed in twice, also in {other.source}.")
            other.flags.append(f"This student's link is handed in twice, also in {first.source}.")
    return rows


def _hand_ins(export: Export, is_one_of_many: bool) -> Iterator[tuple[Row, str, str]]:
    """Yield a row for each link and each student without one, with the text that names its owner."""
    if export.fault:
        yield Row(export.name, export.name, flags=[f"This file cannot be read. {export.fault}"]), "", ""
        return
    links = [_links_in(cells) for cells in export.rows]
    every = list(dict.fromkeys(each for found in links for each in found))
    students = {dict(parse_qsl(each.partition("?")[2])).get("student") for each in every}
    if is_one_of_many and not export.is_table and len(students) <= 1:  # the file is one student's
        owner = str(PurePosixPath(export.name).with_suffix(""))
        for address in every or [""]:
            yield Row(owner, export.name, flags=[] if address else ["No link was found."]), address, owner
        return
    first = next((i for i, found in enumerate(links) if found), len(links))
    headers = [
        i for i, cells in enumerate(export.rows[:first]) if cells[1:] and any(map(_NAMING.search, cells))
    ]
    header = max(headers, key=lambda i: sum(map(bool, export.rows[i])), default=-1) if export.is_table else -1
    naming = (
        [i for i, heading in enumerate(export.rows[header]) if _NAMING.search(heading)] if header >= 0 else []
    )
    for number, cells in enumerate(export.rows[header + 1 :], start=header + 1):
        texts = [
            printable(_ADDRESS.sub("", re.sub(r"<[^<>]*>", " ", each))).strip(" :,;–-") for each in cells
        ]
        name = " ".join(filter(None, [texts[i] for i in naming if i < len(texts)] if naming else texts))[:100]
        source = f"{export.name}, row {number + 1}"
        for address in links[number]:
            yield Row(name, source), address, " ".join(texts)
        if (
            not links[number]
            and _parts(name)
            and export.is_table
            and (header < 0 or cells != export.rows[header])
        ):
            yield Row(name, source, flags=["No link was found."]), "", ""


def _links_in(cells: Sequence[str]) -> list[str]:
    """A link's text is often the link again, or its start. A mail system may have wrapped it in its own."""
    found = []
    for address in (each for cell in cells for each in _ADDRESS.findall(cell)):
        if wrapped := re.search(
            r"=(https?%3A[^&]*challenge[^&]*)", address.replace("&amp;", "&"), re.IGNORECASE
        ):
            address = unquote(wrapped[1])
        if "chal" in address.lower():
            found.append(address.replace("&amp;", "&").rstrip(".…,;)]'"))
    found = list(dict.fromkeys(found))
    return [each for each in found if not any(other != each and other.startswith(each) for other in found)]


def _read_link(row: Row, address: str, group: str, beside: str) -> None:
    settings = dict(parse_qsl(address.partition("?")[2].partition("#")[0]))
    own_group, student, text = (settings.get(name, "") for name in ("class", "student", "work"))
    row.name = row.name or printable(student)
    try:
        if not (own_group and student and text):
            raise InputError("This link is cut short, or holds no answers.")
        work = read_work(own_group, student, re.sub(r"[^0-9a-z.].*", "", text))
    except InputError as error:
        row.flags.append(f"{error} Ask for it again.")
        return
    if plain_name(own_group) != plain_name(group):
        row.flags.append(f"This link is of another class, {shown(own_group)}.")
        return
    row.work = work
    if _parts(beside) and not _is_named(student, beside):
        row.flags.append(f"The name in the link, {shown(student)}, differs from this one.")


def _parts(text: str) -> list[str]:
    """Return the words and numbers, without accents or leading zeros."""
    letters = "".join(
        each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each)
    )
    return [each.lstrip("0") for each in re.findall(r"\d+|[^\W\d_]+", letters)]


def _is_named(student: str, text: str) -> bool:
    """A course system may turn a name round, split it or run it together."""
    own, found = _parts(student), _parts(text)
    pairs = [(found[i], found[i + 1]) for i in range(len(found) - 1)]
    known = {*found, *(a + b for a, b in pairs), *(b + a for a, b in pairs)}
    return set(own) <= known or any("".join(each) in known for each in permutations(own[:4]))


def columns(rows: Sequence[Row], marks: Sequence[Marks | None]) -> dict[str, list[Any]]:
    """A row that could not be marked has empty cells, and never zeros."""
    table: dict[str, list[Any]] = {"name": [row.name for row in rows]}
    table["name in link"] = [printable(row.work.student) if row.work else "" for row in rows]
    for i in range(len(LEVELS)):
        table[f"level {i + 1}"] = [each.stars[i] if each else "" for each in marks]
    table["stars"] = [sum(each.stars) if each else "" for each in marks]
    table["pairs"] = [each.right_pairs if each else "" for each in marks]
    return table | {"flags": [" ".join(row.flags) for row in rows], "source": [row.source for row in rows]}


def summary(marks: Sequence[Marks | None]) -> list[str]:
    """Say how each level went, the hardest first, and which mistakes in the pairs were commonest."""
    found = [each for each in marks if each]
    means = {i: fmean(each.stars[i] for each in found) for i in range(len(LEVELS)) if found}
    said = []
    for i in sorted(means, key=means.__getitem__):
        faults = _commonest([each.faults[i] for each in found])
        said.append(f"Level {i + 1}: {means[i]:.1f} of {MOST_STARS} stars on average.{faults}")
    if found:
        faults = _commonest([mistake for each in found for mistake in each.mistakes])
        said.append(f"Pairs: {fmean(each.right_pairs for each in found):.1f} right on average.{faults}")
    return said


def _commonest(faults: Sequence[str]) -> str:
    counts = [f"{FAULTS[name]} ({count})" for name, count in Counter(filter(None, faults)).most_common(3)]
    return f" Commonest: {'; '.join(counts)}." if counts else ""
