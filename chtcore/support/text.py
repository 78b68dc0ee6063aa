"""Read text files as people save them: in any Unicode form or a Windows code page, with any line ending."""

import codecs
import csv
import io
import math
import os
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from chtcore.support.checks import InputError, shown, with_flags
from chtcore.support.packages import require

_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_OTHER_FORMATS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf", b"\x1f\x8b")
PLACEHOLDER = re.compile(r"\{\{\s*([\w-]+)\s*\}\}")  # in the words that a teacher may edit
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_FIX = with_flags("Save the file as UTF-8.", "--encoding cp1250 or the like")
_DAMAGED = f"The file looks like UTF-16 or UTF-32, but it is damaged or cut short. {_FIX}"


def read_file(path: str | os.PathLike[str], limit: int) -> bytes:
    """Return the file's first `limit` bytes and one more, so that `decode` can refuse a larger file."""
    try:
        with Path(path).expanduser().open("rb") as file:
            return file.read(limit + 1)
    except (OSError, TypeError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or "it is not a file's path"
        raise InputError(f"Cannot read {shown(str(path), 200)}: {reason}. Check the path.") from None


def check_size(data: bytes | str, limit: int) -> None:
    if len(data) > limit:
        raise InputError(f"The file is larger than the limit of {limit // 1000:,} kB. Make it smaller.")


def decode(data: bytes | str, limit: int, encoding: str | None = None) -> tuple[str, list[str]]:
    """Return the text with Unix line endings, and a note for the user if its encoding was a guess."""
    check_size(data, limit)
    text, notes = (data, []) if isinstance(data, str) else _decode_bytes(data, encoding)
    if "\0" in text:
        raise InputError(f"The file is not plain text. {_FIX}")
    text = text.replace("\ufeff", "").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z
    return re.sub(r"\r{1,2}\n|\r", "\n", text), notes


def read_unicode(path: Path, limit: int) -> str:
    """Return a file's text, and refuse one whose encoding would be a guess."""
    text, doubts = decode(read_file(path, limit), limit)
    if doubts:
        raise InputError("It is not Unicode, so its letters would be a guess. Save it as UTF-8.")
    return text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(rows)
    return output.getvalue()


def for_excel(text: str) -> str:
    """Start a CSV with a byte order mark. Without one, Excel garbles every letter outside ASCII."""
    return "\ufeff" + text


def printable(text: str) -> str:
    """Put text on one line, without the control characters that a terminal would obey."""
    letters = unicodedata.normalize("NFC", _COLOUR.sub("", text))  # one letter for é keeps columns aligned
    return " ".join("".join(letter if letter.isprintable() else " " for letter in letters).split())


def text_table(columns: list[list[str]], left_aligned: int = 0) -> str:
    """Set columns side by side. The first `left_aligned` are aligned to the left, and the others right."""
    padded = []
    for i, cells in enumerate(columns):
        width = max(map(len, cells))
        padded.append([cell.ljust(width) if i < left_aligned else cell.rjust(width) for cell in cells])
    return "\n".join("  ".join(row) for row in zip(*padded, strict=True))


def _decode_bytes(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    if data.startswith(_OTHER_FORMATS):
        raise InputError("The file is a workbook, a document or an archive. Save it as plain text or CSV.")
    if data.startswith(_WIDE_MARKS):
        return _detected(data, ["utf_16", "utf_32"], _DAMAGED), []
    if data.startswith(codecs.BOM_UTF8):
        encoding = "utf-8"
    if not encoding and data.count(0) > len(data) / 4:  # in UTF-16, every other byte of plain text is zero
        return _detected(data, ["utf_16_le", "utf_16_be"], _DAMAGED), []
    try:
        return data.decode(encoding or "utf-8"), []
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {shown(encoding)}. Give one such as utf-8 or cp1252.") from None
    if encoding:
        raise InputError(f"Line {line} is not valid {encoding}. {_FIX}")
    refusal = f"Line {line} is not UTF-8, and the file does not say which code page it is. {_FIX}"
    # Western text has its accents one or two at a time. The library would pass other scripts, and UTF-8 in
    # part, as Western too, and garble them.
    if re.search(rb"[\x80-\xff]{3}", data) or not data.decode("utf-8", "ignore").isascii():
        raise InputError(refusal)
    note = f"Line {line} is not UTF-8, so the file was read as Windows-1252. Do letters look wrong? {_FIX}"
    return _detected(data, ["cp1252"], refusal), [note]


def _detected(data: bytes, accepted: list[str], refusal: str) -> str:
    require("A file that is not UTF-8", "charset_normalizer", otherwise="save it as UTF-8")
    from charset_normalizer import from_bytes

    # Its usual limit on odd characters would refuse a short table with °, ± and € in it.
    if (found := from_bytes(data, cp_isolation=accepted, threshold=math.inf).best()) is None:
        raise InputError(refusal)
    return str(found)
