"""Write a command so that it can be pasted into this system's shell."""

import re
import shlex
import sys
from collections.abc import Sequence


def command_line(words: Sequence[str]) -> str:
    if sys.platform == "win32":
        return " ".join(map(_for_cmd, words))
    return shlex.join(words)


def _for_cmd(word: str) -> str:
    """Windows's cmd keeps single quotes, and obeys & and ^ unless they stand in double ones."""
    if re.fullmatch(r"[\w+:./\\-]+", word):
        return word
    # A backslash before a quote would make the quote a part of the word.
    escaped = re.sub(r'\\+(?="|$)', r"\g<0>\g<0>", word).replace('"', '""')
    return f'"{escaped}"'
