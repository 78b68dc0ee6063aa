"""Read text files as people save them: in any Unicode form or a Windows code page, with any line ending."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from chtcore.support.checks import InputError, shown, with_flags

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FORMATS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"%PDF", b"{\\rtf", b"\x1f\x8b")
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]")
PLACEHOLDER = re.compile(r"\{\{\s*([\w-]+)\s*\}\}")  # in the words that a teacher may edit
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_FIX = with_flags("Save the file as UTF-8.", "--encoding cp1250 or the like")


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


def for_excel(csv: str) -> str:
    """Start a CSV with a byte order mark. Without one, Excel garbles every letter outside ASCII."""
    return "\ufeff" + csv


def printable(text: str) -> str:
    """Put text on one line, without the control characters that a terminal would obey."""
    letters = unicodedata.normalize("NFC", _COLOUR.sub("", text))  # one letter for é keeps columns aligned
    return " ".join("".join(letter if letter.isprintable() else " " for letter in letters).split())


def _decode_bytes(data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    if data.startswith(_OTHER_FORMATS):
        raise InputError("The file is a workbook, a document or an archive. Save it as plain text or CSV.")
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    try:
        return data.decode(known or "utf-8"), []
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
    except (LookupError, ValueError):
        raise InputError(f"Unknown encoding {shown(encoding)}. Give one such as utf-8 or cp1252.") from None
    if known:
        raise InputError(f"Line {line} is not valid {known}. {_FIX}")
    # Western text has its accents one or two at a time. Other scripts, and UTF-8 in part, would be garbled.
    if _NOT_WESTERN.search(data) or not data.decode("utf-8", "ignore").isascii():
        raise InputError(f"Line {line} is not UTF-8, and the file does not say which code page it is. {_FIX}")
    note = f"Line {line} is not UTF-8, so the file was read as Windows-1252. Do letters look wrong? {_FIX}"
    return data.decode("cp1252"), [note]


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognise UTF-16 without a byte order mark. In it, every other byte of plain text is zero."""
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) <= len(data) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
