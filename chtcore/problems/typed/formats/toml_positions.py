"""Find where keys and strings stand in a valid TOML file, which tomllib does not say."""

import re
import tomllib
from collections.abc import Sequence

_PIECE = re.compile(
    r'#[^\n]*|"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:\\.|[^"\\])*"|\'[^\']*\'|[\w-]+|\S', re.DOTALL
)
_CHARACTER = re.compile(r"(\\[ \t]*\n\s*)|\\u.{4}|\\U.{8}|\\.|.", re.DOTALL)


def find(source: str, keys: Sequence[str], entry: int = 0, offset: int | None = None) -> int:
    """Return the place of the last of the nested `keys`, or of `offset` in its string number `entry`."""
    pieces = [piece for piece in _PIECE.finditer(source) if not piece[0].startswith("#")]
    at = -1
    for key in keys:
        found = (i for i in range(at + 1, len(pieces) - 1) if _is_key(pieces, i, key))
        at = next(found, at)
    if at < 0:
        return 0
    strings = [piece for piece in pieces[at + 1 :] if piece[0][0] in "\"'"]
    if offset is None or entry >= len(strings):
        return pieces[at].start()
    return _inside(strings[entry], offset)


def _is_key(pieces: list[re.Match[str]], i: int, key: str) -> bool:
    text, after = pieces[i][0], pieces[i + 1][0]
    if text[0] in "\"'":
        return after in ("=", ".") and tomllib.loads(f"key = {text}")["key"] == key
    return text == key and after in ("=", ".", "]")


def _inside(string: re.Match[str], offset: int) -> int:
    """Turn an offset in a string into one in the file, where an escape takes several characters."""
    text = string[0]
    opening = 3 + text.startswith("\n", 3) if text[:3] in ('"""', "'''") else 1
    if text[0] == "'":
        return string.start() + opening + offset
    starts = [match.start() for match in _CHARACTER.finditer(text, opening) if not match[1]]
    return string.start() + starts[min(offset, len(starts) - 1)]
