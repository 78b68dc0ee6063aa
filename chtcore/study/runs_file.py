"""Read runs.csv as we write it, and as a spreadsheet saves it again. What people add to it is kept."""

import codecs
import csv
import io
import math
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chtcore.solutions.numbers import Cells, read_numbers
from chtcore.study.tasks import RunRecord
from chtcore.support.checks import InputError, shown, without_flags
from chtcore.support.text import csv_text, decode

TO_SUCCESS = "evaluations_to_success"
FIELDS = tuple(name for name in RunRecord._fields if name != TO_SUCCESS)
# `stopped` comes last, because its few words show whether a line was written whole.
WHOLE_BUDGET_FIELDS = (*FIELDS[:-1], TO_SUCCESS, FIELDS[-1])
MAX_SIZE = 500_000_000  # bytes
_ENDINGS = ("budget", "target", "converged")
_INSTANCES = ("", "official", "generated")
_WHOLE = ("dim", "seed", "max_evals", "evaluations", TO_SUCCESS)
# Spreadsheets save True and False in their own language.
_TRUTH = dict.fromkeys(("true", "1", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"), True)
_TRUTH |= dict.fromkeys(("false", "0", "falsch", "faux", "falso", "onwaar"), False)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,'\s][0-9]{3})+")
_KEPT = "The file has not been changed."


@dataclass
class RunsFile:
    """`extras` has, for each record's key, its cells under the `extra_headings` that someone added."""

    records: list[RunRecord]
    extra_headings: list[str]
    extras: dict[tuple[str, str, int], list[str]]

    def content(self, fields: tuple[str, ...]) -> bytes:
        """Write our columns in our order, and then the added ones."""
        header = csv_text([[*fields, *self.extra_headings]]).encode()
        data = header + b"".join(line(record, fields, self.extras[record.key]) for record in self.records)
        # Without the mark, Excel would garble the accents in people's notes.
        return data if data.isascii() or not self.extra_headings else codecs.BOM_UTF8 + data


def line(record: RunRecord, fields: tuple[str, ...], extras: list[str]) -> bytes:
    return csv_text([[*(getattr(record, name) for name in fields), *extras]]).encode()


def read_runs(path: Path, problems: Collection[str], methods: Collection[str], seeds: range) -> RunsFile:
    """Return the runs in the file, which must be among those of this plan."""
    try:
        data = path.read_bytes() if path.exists() else b""
        return _parse(data, problems, methods, seeds)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Close it in any other program.") from None
    except (InputError, csv.Error) as error:
        raise InputError(f"{path} is damaged. {without_flags(str(error))} {_KEPT}") from None


def _parse(data: bytes, problems: Collection[str], methods: Collection[str], seeds: range) -> RunsFile:
    text, _ = decode(_without_half_line(data, problems), MAX_SIZE)
    if not text.strip():
        return RunsFile([], [], {})
    separator, header, rows = _table(text)
    names = [heading.strip().casefold() for heading in header]
    if twice := [name for name in RunRecord._fields if names.count(name) > 1]:
        raise InputError(f"Two columns are named {twice[0]}. Rename the one that you added.")
    own = {name: names.index(name) for name in RunRecord._fields if name in names}
    words = {"problem": problems, "method": methods, "instance": _INSTANCES, "stopped": _ENDINGS}
    lines = [number for number, _ in rows]
    columns = {}
    for name, i in own.items():
        column = Cells(name, lines, [cells[i].strip() for _, cells in rows])
        columns[name] = _values(column, words.get(name), separator)
    records = [
        RunRecord(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)
    ]
    seen: dict[tuple[str, str, int], int] = {}
    for (number, _), record in zip(rows, records, strict=True):
        if record.seed not in seeds:
            raise InputError(f"Line {number} has seed {record.seed}, which is not in this study. Remove it.")
        if (first := seen.setdefault(record.key, number)) != number:
            raise InputError(f"Lines {first} and {number} are repeated runs. Remove one.")
    added = [i for i in range(len(header)) if i not in own.values()]
    added = [i for i in added if header[i] or any(cells[i] for _, cells in rows)]
    extras = {record.key: [cells[i] for i in added] for (_, cells), record in zip(rows, records, strict=True)}
    return RunsFile(records, [header[i] for i in added], extras)


def _without_half_line(data: bytes, problems: Collection[str]) -> bytes:
    """Drop a line of ours that a kill or a full disk cut off. Any other last line stays."""
    for fields in (FIELDS, WHOLE_BUDGET_FIELDS):
        if data.removeprefix(codecs.BOM_UTF8).startswith(",".join(fields).encode()):
            head, newline, last = data.rstrip(b"\0").rpartition(b"\n")
            starts = [csv_text([[name, ""]]).encode().rstrip(b"\n") for name in problems]
            is_ours = any(last.startswith(start) or start.startswith(last) for start in starts)
            is_whole = any(f",{ending}".encode() in last for ending in _ENDINGS)
            if newline and is_ours and not is_whole and last.count(b",") < len(fields) + 2:
                return head + newline
    return data


def _table(text: str) -> tuple[str, list[str], list[tuple[int, list[str]]]]:
    """Return the separator, the header, and each row that is not empty with its line number.

    All rows have one width.
    """
    lacking = list(FIELDS)
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        filled = ((reader.line_num, cells) for cells in reader if any(map(str.strip, cells)))
        header = next((cells for _, cells in filled if not cells[0].startswith("sep=")), [])
        found = {heading.strip().casefold() for heading in header}
        lacking = min(lacking, [name for name in FIELDS if name not in found], key=len)
        if not lacking:
            rows = list(filled)
            width = max(len(cells) for _, cells in [(0, header), *rows])
            return separator, _padded(header, width), [(number, _padded(row, width)) for number, row in rows]
    if len(lacking) > len(FIELDS) / 2:
        raise InputError("Its first line is not the header. Remove whatever stands above the header.")
    raise InputError(f"Its header lacks {', '.join(lacking)}. Put that back, or restore the file.")


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))


def _values(cells: Cells, words: Collection[str] | None, separator: str) -> list[Any]:
    """Return a column's values. Only `success` and the evaluations to it may be empty."""
    name, texts = cells.heading, cells.texts
    values: list[Any]
    if words is not None:
        wanted = f"one of {shown(', '.join(filter(None, words)), 80)[1:-1]}"
        values = [text if text in words else None for text in texts]
    elif name in ("f", "violation"):
        wanted, values = "a number", _numbers(cells, separator)
    elif name in _WHOLE:
        wanted, values = "a whole number", _whole_numbers(cells, separator)
    else:
        wanted, values = "True or False", [_TRUTH.get(text.casefold()) for text in texts]
    for row, value in enumerate(values):
        if value is None and (texts[row] or name not in ("success", TO_SUCCESS)):
            raise InputError(
                f"{cells.place(row)} should be {wanted}. Correct it, or move the line elsewhere."
            )
    return values


def _numbers(cells: Cells, separator: str) -> list[float | None]:
    (values,) = read_numbers([cells], separator, None)
    return [
        float(text) if text.lower() in ("inf", "-inf") else None if math.isnan(value) else value
        for text, value in zip(cells.texts, values.tolist(), strict=True)
    ]


def _whole_numbers(cells: Cells, separator: str) -> list[int | None]:
    """Read 500.000 and 500,000 alike. Plain digits are read exactly, since a seed can exceed 2⁵³."""
    texts = [re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text for text in cells.texts]
    return list(map(_whole_number, texts, _numbers(Cells(cells.heading, cells.lines, texts), separator)))


def _whole_number(text: str, rounded: float | None) -> int | None:
    if rounded is None or not rounded.is_integer() or not 0 <= rounded < 2**63:
        return None
    return int(text) if text.isdecimal() else int(rounded)
