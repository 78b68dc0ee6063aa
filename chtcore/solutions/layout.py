"""Find the table in a text: its separator, its header and its rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from chtcore.solutions.formats import unformatted, write_zeros
from chtcore.solutions.headings import parse_heading
from chtcore.solutions.numbers import UNCALCULATED, is_number, readings
from chtcore.solutions.summaries import Row, without_summary_rows
from chtcore.support.checks import InputError, shown

MAX_COLUMNS = 500
MAX_LINES = 100_000
SEPARATORS = ",;\t| "
_HEADER_WITHIN = 100  # lines
_RULE = re.compile(r"[-–—=:]*")


@dataclass(frozen=True)
class TableLayout:
    """A file with no header gets the headings "column 1", "column 2" and so on."""

    separator: str
    header: list[str]
    rows: list[Row]
    notes: list[str]


def find_layout(text: str, separators: str = SEPARATORS, named: Collection[str] = ()) -> TableLayout:
    """Find the table.

    `named` are headings that the user has mentioned, which tell the header from a title.
    """
    lines = text.split("\n")
    if len(lines) > MAX_LINES:
        raise InputError(f"The file has more than {MAX_LINES:,} lines. Delete the empty and unneeded ones.")
    if not text.strip():
        raise InputError("The file is empty. Give a table with a row for each solution.")
    start, separator = find_header(lines, separators, named) or _find_by_shape(lines, separators)
    records = list(_records(lines, start, separator))
    if separator != "|":  # no spreadsheet writes |, so its dashes are not zeros
        write_zeros([cells for _, cells in records])
    for _, cells in records:
        cells[:] = map(str.strip, cells)
    header, notes = records[0][1], []
    if _is_data(header) and not (records[1:] and _heads_by_format(header, records[1][1])):
        header = [f"column {i + 1}" for i in range(len(header))]
        notes.append("The file has no header, so its columns are numbered.")
    else:
        del records[0]
    while not header[-1]:
        header = header[:-1]
    filled = [(line, cells) for line, cells in records if any(cells) and cells[: len(header)] != header]
    rows = [(line, cells) for line, cells in filled if not _is_comment(lines[line - 1], cells, separator)]
    if rows and all(map(_RULE.fullmatch, rows[0][1])):  # a Markdown table's rule, or a row of no units
        del rows[0]
    if rows and all(_has_row_name(lines[line - 1], cells, len(header), separator) for line, cells in rows):
        header = ["", *header]
    if len(header) > MAX_COLUMNS:
        raise InputError(f"The table has more than {MAX_COLUMNS} columns. Delete those that are not needed.")
    rows, left_out = without_summary_rows(header, rows)
    rows = [(line, _fitted(line, cells, len(header))) for line, cells in rows]
    return TableLayout(separator, header, rows, notes + left_out)


def find_header(lines: list[str], separators: str, named: Collection[str] = ()) -> tuple[int, str] | None:
    """Return the first line that names an objective and a constraint. Whatever is above it is a title."""
    wanted = {name.strip().casefold() for name in named}
    for group in (separators.strip(" "), " " if " " in separators else ""):  # spaces last, or a title splits
        for start, line in enumerate(lines[:_HEADER_WITHIN]):
            for separator in group:
                cells = _split(line, separator)[:MAX_COLUMNS]
                headings = list(map(parse_heading, cells))
                signs = len(wanted & {cell.casefold() for cell in cells})
                signs += any(heading.kind in ("objective", "candidate") for heading in headings)
                signs += any(heading.is_constraint for heading in headings)
                if signs >= 2 and len(cells) > 1 and _heads_a_table(lines, start, separator):
                    return start, separator
    return None


def _heads_a_table(lines: list[str], start: int, separator: str) -> bool:
    if separator != " ":
        return True
    below = next((line for line in lines[start + 1 : start + 20] if line.strip() and line[0] != "#"), "")
    cells = _split(below, " ")
    return _is_data(cells) and len(cells) - len(_split(lines[start], " ")) in (0, 1)


def _find_by_shape(lines: list[str], separators: str) -> tuple[int, str]:
    """With no known heading, the table is where the lines have equally many cells, and numbers among them."""
    for separator in sorted(separators, key="\t;|, ".index):  # a comma may be a decimal one
        split = [_split(line, separator) for line in lines[: _HEADER_WITHIN + 20]]
        widths = Counter(len(cells) for cells in split if len(cells) > 1 and any(map(_is_number, cells)))
        for width, count in widths.most_common(1):
            first = next(i for i, c in enumerate(split) if len(c) == width and any(map(_is_number, c)))
            if first < _HEADER_WITHIN and 2 * count >= sum(map(any, split[first:])):
                above = [i for i in range(first) if any(split[i]) and not all(map(_RULE.fullmatch, split[i]))]
                is_headed = above and width - len(split[above[-1]]) in (0, 1) and _is_data(split[first])
                return above[-1] if is_headed else first, separator
    raise InputError(
        f"No table was found in the first {_HEADER_WITHIN} lines. Give a header, then a row for each "
        "solution, with commas, semicolons, tabs or spaces between the cells."
    )


def _spaced(line: str) -> str:
    """Tidy a line whose columns are lined up with spaces, as NumPy writes them under a header with a #."""
    return line.replace("\t", " ").strip().removeprefix("# ").strip()


def _split(line: str, separator: str) -> list[str]:
    line = _spaced(line[:100_000]) if separator == " " else line[:100_000]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]


def _records(lines: list[str], start: int, separator: str) -> Iterator[Row]:
    text = "\n".join(map(_spaced, lines[start:]) if separator == " " else lines[start:])
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line, width = start + 1, 0
    try:
        for cells in reader:
            if not width:
                cells[0] = cells[0].removeprefix("# ")
            width, following = width or len(cells), start + reader.line_num + 1
            # A quote that is never closed swallows the rows below it.
            parts = (part for cell in cells for part in cell.split("\n")[1:])
            if following > line + 1 and any(part.count(separator) >= width - 1 for part in parts):
                raise InputError(f"A quote on line {line} runs on into the next rows. Close it or remove it.")
            yield line, cells
            line = following
    except csv.Error:
        raise InputError(f"Line {line} starts a huge cell. Is a closing quote missing?") from None


def _is_number(cell: str) -> bool:
    return is_number(" ".join(cell[:100].replace("−", "-").split()))


def _heads_by_format(cells: list[str], below: list[str]) -> bool:
    """Tell a header such as `mass,5%,95%` from data: it has no plain number, and a word above one."""
    has_plain = any(_is_number(cell) and unformatted(cell).number == cell != UNCALCULATED for cell in cells)
    pairs = zip(cells, below, strict=False)
    below_words = (b for a, b in pairs if re.match(r"[^\W\d]", a) and not readings(a))
    return not has_plain and any(map(_is_number, below_words))


def _is_data(cells: list[str]) -> bool:
    """Tell data from a header. pandas heads unnamed columns with 0, 1, 2 and so on, after an empty cell."""
    is_counting = cells[:1] == [""] and cells[1:] == [str(i) for i in range(len(cells) - 1)]
    is_named = any(each.kind == "objective" or each.is_constraint for each in map(parse_heading, cells))
    return any(map(_is_number, cells)) and not is_counting and not is_named


def _has_row_name(line: str, cells: list[str], width: int, separator: str) -> bool:
    """R and pandas can print row names with no heading. In other files, one cell more is a decimal comma."""
    has_one_more = len(cells) == width + 1 and bool(cells[-1])
    return has_one_more and (line[:1] == '"' or (separator == " " and not _is_number(cells[0])))


def _is_comment(line: str, cells: list[str], separator: str) -> bool:
    """Return whether a line is a comment. An error such as #N/A and a label such as #3 are not."""
    if separator == " ":
        return line.lstrip().startswith("# ")
    return bool(re.match(r"#(?![0-9]|N/A$|[A-Z/0]+[!?]$)", cells[0])) and not any(cells[1:])


def _fitted(line: int, cells: list[str], width: int) -> list[str]:
    if len(cells) < width:
        raise InputError(
            f"Line {line}, {shown(cells[0])}, has {len(cells)} of the header's {width} cells. "
            "Complete it, or delete it."
        )
    if any(cells[width:]):
        raise InputError(
            f"Line {line} has more cells than the header's {width}. Name every column, and put quotes round "
            "any cell that holds the separator, such as a number with a decimal comma."
        )
    return cells[:width]
