"""Tell a product without its sign, such as 3x or 2(x + 1), from what only looks like one."""

import re
import unicodedata
from collections.abc import Collection, Iterator

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.tokens import Token, plain, tokenize

WORDS = ("and", "or", "if")


def starts_a_factor(text: str, tokens: list[Token], at: int, names: Collection[str]) -> bool:
    """Return whether `tokens[at]` multiplies what stands before it. If that is doubtful, ask."""
    last, token = tokens[at - 1 : at + 1]
    name = plain(token.text)
    # A number is never a factor, since (x + 1)2 is a pasted square. Nor is a new line, which may stand alone.
    if token.kind not in ("name", "(") or re.search("[\r\n]", text[last.end : token.start]):
        return False
    if unicodedata.decomposition(token.text[0]).startswith("<super>"):
        raise ParseError(f"Write a raised letter with ^, as in ^{name[:40]}.", token.start)
    if name in names:
        return True
    if last.kind == "number" and name == "e" and tokens[at + 1].kind in ("+", "-"):
        sign, after = tokens[at + 1 : at + 3]
        if after.text and (token.end == sign.start or sign.end == after.start):
            a, b = last.text[:40], after.text[:40] if after.kind != "(" else "(…)"
            raise ParseError(
                f"This e may be 2.718…, or start a power of ten. Write {a}*e {sign.kind} {b}, "
                f"{a}*e^({sign.kind}{b}) or {a}*10^({sign.kind}{b}).",
                token.start,
            )
    return name not in WORDS and not re.match(r"_\d", name)


def check_lookalikes(
    texts: list[tuple[str, int, str]], names: Collection[str], used: Collection[str], omits_signs: bool
) -> list[str]:
    """Check each field, entry and text for a number such as 2e1 where e1 is a name, and return notes.

    It is a number in a problem that writes every product's sign. In any other it has two readings.
    """
    names, notes = {name for name in names if re.fullmatch(r"[eE]\d*", name)}, []
    for field, entry, text in texts if names else ():
        for token, name, product in _lookalikes(text, names):
            if omits_signs:
                number = f"({re.sub('[eE]', '*10^', token.text)})"
                reason = f"{token.text} may be a number, or use {name}. Write {number} or {product}."
                raise ParseError(reason, token.start, field, entry)
            if name[1:] or name not in used:
                notes.append(f"{token.text} was read as {token.value:g}. To use {name}, write {product}.")
    return notes[:1]


def _lookalikes(text: str, names: Collection[str]) -> Iterator[tuple[Token, str, str]]:
    """Yield each number such as 2e1 that may be a multiple of a name, that name, and the product."""
    for token in tokenize(text):
        parts = re.fullmatch(r"([\d.]+)([eE]\d*)([-+−][1-9]\d*)?", token.text)
        if token.kind != "number" or not parts or parts[2] not in names:
            continue
        # Nobody means a product by 1e-6, nor by a whole entry as Python prints a number.
        if not (parts[3] and (parts[1] == "1" or text.strip().lstrip("-") == repr(token.value))):
            yield token, parts[2], f"{parts[1]}*{parts[2]}{parts[3] or ''}"
