"""`cht mark FILE… --class WORD` marks the challenge's hand-ins."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from chtcore.support.checks import InputError, shown
from chtcore.support.text import for_excel, read_file, text_table

MOST_STUDENTS = 20_000


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("mark", help="mark homework, from the links that students hand in")
    parser.add_argument(
        "files", metavar="FILE", nargs="+", help="a CSV, a workbook, a text or HTML file, a folder or a zip"
    )
    parser.add_argument(
        "--class", dest="group", metavar="WORD", required=True, help="the word in the class's link"
    )
    parser.add_argument("--csv", metavar="OUT", help="write the gradebook here")
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from tqdm import tqdm

    from chtcore.solutions.export import to_csv
    from chtcore.ui.pages.teachers.exports import MAX_SIZE, read_export
    from chtcore.ui.pages.teachers.gradebook import columns, find_rows, summary
    from chtcore.ui.parts.homework.scoring import marked

    files = [each for name in arguments.files for each in _files(name)]
    out = arguments.csv and Path(arguments.csv).expanduser()
    if out and (
        out.resolve() in [Path(name).expanduser().resolve() for name in arguments.files]
        or not out.parent.is_dir()
    ):
        raise InputError(
            f"Cannot write {shown(arguments.csv, 200)}. Name a new file in a folder that exists."
        )
    files = [(name, path) for name, path in files if not out or path.resolve() != out.resolve()]
    exports = [each for name, path in files for each in read_export(name, read_file(path, MAX_SIZE))]
    if len(exports) == 1 and exports[0].fault:
        raise InputError(f"{exports[0].name}: {exports[0].fault}")
    rows = find_rows(exports, arguments.group)
    if not 0 < len(rows) <= MOST_STUDENTS:
        raise InputError(
            f"There are {len(rows):,} hand-ins. Give from 1 to {MOST_STUDENTS:,} students' links."
        )
    for each in (each for each in exports if each.note):
        print(f"{each.name}: {each.note}", file=sys.stderr)
    marks = [row.work and marked(row.work) for row in tqdm(rows, unit=" students", leave=False)]
    book = columns(rows, marks)
    table = [
        [heading, *map(str, cells)] for heading, cells in book.items() if heading not in ("flags", "source")
    ]
    flags = [f"{row.name or '?'} ({row.source}): {' '.join(row.flags)}" for row in rows if row.flags]
    print(
        text_table(table, left_aligned=2),
        "\n".join(summary(marks)),
        "\n".join(flags) or "Nothing is flagged.",
        sep="\n\n",
    )
    if out:
        try:
            out.write_text(for_excel(to_csv(book)), "utf-8")
        except OSError as error:
            raise InputError(
                f"Cannot write {shown(arguments.csv, 200)}: {error.strerror}. Close it, if it is open."
            ) from None
    return 0


def _files(name: str) -> Iterator[tuple[str, Path]]:
    """A folder's files are named from there, since those names may say whose they are."""
    from chtcore.ui.pages.teachers.exports import is_hidden

    if not name.strip():
        raise InputError("FILE is empty. Name a file or a folder.")
    if not (path := Path(name).expanduser()).is_dir():
        yield path.name, path
        return
    for each in sorted(path.rglob("*")):
        if each.is_file() and not is_hidden(inside := each.relative_to(path).as_posix()):
            yield inside, each
