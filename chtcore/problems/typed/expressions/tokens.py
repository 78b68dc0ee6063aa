"""Split an expression's text into numbers, names and signs."""

import math
import re
import unicodedata
from typing import NamedTuple

from chtcore.problems.typed.errors import ParseError
from chtcore.support.checks import shown

MAX_LENGTH = 10_000

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
NAME = rf"[^\W\d{_RAISED}π](?:[^\W{_RAISED}π]|[\u0300-\u036f])*"
_SPELLINGS = {
    "**": "^", "=": "==", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "−": "-", "–": "-", "×": "*", "·": "*",
    "⋅": "*", "∗": "*", "÷": "/", ".^": "^", ".*": "*", "./": "/",
}  # fmt: skip
_TOKEN = re.compile(
    r"(?P<space>[\s\u200b]+)|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?)"
    rf"|(?P<raised>⁻?[{_RAISED}]+)|(?P<name>π|{NAME})|(?P<refused>!=|<>|=<|=>|\.\.\.)"
    r"|(?P<sign>\*\*|\.[*/^]|<=|>=|==|[-+*/^(),<>=≤⩽≥⩾−–×·⋅∗÷])"
)
_ADVICE = {
    ("!=", "<>", "≠"): "Compare with <=, >= or ==.",
    ("=<",): "Write <=.",
    ("=>",): "Write >=.",
    ("[", "]", "{", "}"): "Use round brackets, and name variables x1, x2 and so on.",
    ("|",): "Write abs(x) for an absolute value.",
    ("√",): "Write sqrt(x).",
    ("%",): "Write 5% as 0.05, a remainder as a - b*floor(a/b), and a comment after #.",
    (".",): "Write a function without a prefix, as in sin(x).",
    (";", "&"): "Give each constraint by itself, and separate a function's arguments with commas.",
    ("\\",): "Write plain text, not LaTeX: a/b, sqrt(x), pi.",
    ("...", "…", "⋯"): "Write out every name and every term.",
    ("∞",): "Use a finite number.",
    ("$", "€", "£", "°"): "Write numbers without their units, and all in the same unit.",
}


class Token(NamedTuple):
    kind: str  # "number", "raised", "name", "end", or a sign in its plain spelling
    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def value(self) -> float:
        return float(plain(self.text).replace("−", "-"))


def plain(name: str) -> str:
    """Return one spelling for names that look alike, such as x₁ and x1, or the two letters µ and μ."""
    return unicodedata.normalize("NFKC", name)


def tokenize(text: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise ParseError(f"An expression can have {MAX_LENGTH:,} characters. Split it into definitions.", 0)
    tokens, at = [], 0
    while at < len(text):
        match = _TOKEN.match(text, at)
        if match is None or match.lastgroup == "refused":
            found = match[0] if match else text[at]
            advice = next((words for signs, words in _ADVICE.items() if found in signs), "Remove it.")
            raise ParseError(f"{shown(found)} cannot be used in an expression. {advice}", at)
        kind = _SPELLINGS.get(match[0], match[0]) if match.lastgroup == "sign" else str(match.lastgroup)
        token = Token(kind, match[0], at)
        if kind in ("number", "raised") and math.isinf(token.value):
            raise ParseError(f"{shown(token.text)} is too large. Numbers go up to 1e308.", at)
        if kind != "space":
            tokens.append(token)
        at = token.end
    return [*tokens, Token("end", "", len(text.rstrip()))]
