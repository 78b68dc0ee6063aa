"""Read constraints as people lay them out: with a name in front, or several in one text, one a line."""

import re

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.operations import COMPARISONS
from chtcore.problems.typed.expressions.tokens import Token, tokenize
from chtcore.problems.typed.formulation import number_text
from chtcore.problems.typed.variables import constant
from chtcore.support.checks import shown

_NAME = re.compile(r"\w[\w .,'()/%-]{0,39}")
_NAMED = re.compile(r"\s*([^:\n<>=≤≥]+?)\s*:")
_WITHIN = re.compile(r"(?<=[\w)²³.,])\s+(?:within|±)\s*(?<=[\s±])([\d.][\w.+−-]*)\s*$")
_ENDS, _STARTS = ("number", "name", "raised", ")"), ("number", "name", "(", "+", "-")


def check_constraint_name(name: str, offset: int | None = None) -> str:
    if not _NAME.fullmatch(name):
        reason = f"{shown(name)} cannot name a constraint. Use up to 40 letters, digits and spaces."
        raise ParseError(reason, offset)
    return name


def without_name(text: str) -> tuple[str, str]:
    """Split off the name in `volume: r^2*h == 1`.

    Blanks take its place in the text, so offsets still hold.
    """
    if not (named := _NAMED.match(text[:200])):
        return "", text
    return check_constraint_name(named[1], named.start(1)), " " * named.end() + text[named.end() :]


def without_tolerance(text: str) -> tuple[str, float | None]:
    """Split off the tolerance in `x*y == 1 within 1e-6`."""
    start = max(len(text.rstrip()) - 60, 0)
    if not (found := _WITHIN.search(text, start)):
        return text, None
    return text[: found.start()], constant(found[1], found.start(1))


def tolerance_text(tolerance: float | None) -> str:
    """Return what `without_tolerance` splits off."""
    return "" if tolerance is None else f" within {number_text(tolerance)}"


def starts_of_constraints(text: str) -> list[int]:
    """Return where each constraint begins. A line continues the last unless both can stand alone."""
    starts, depth, has_comparison, last = [0], 0, False, "start"
    lines = [(line.start(), *_read(line)) for line in re.finditer(r"[^\n]+", text) if line[0].strip()]
    compares = [any(token.kind in COMPARISONS for token in tokens) for _, _, tokens in lines]
    final_comparison = max((i for i, found in enumerate(compares) if found), default=-1)
    for i, (start, name, tokens) in enumerate(lines):
        is_whole = has_comparison and depth == 0 and last in _ENDS
        if is_whole and (name or (tokens and tokens[0].kind in _STARTS and i <= final_comparison)):
            if not name:
                _refuse_if_doubtful(tokens, compares[i], start)
            starts.append(start)
            has_comparison = False
        for token in tokens:
            depth += (token.kind == "(") - (token.kind == ")")
            has_comparison |= depth == 0 and token.kind in COMPARISONS
            last = token.kind
    return starts


def _read(line: re.Match[str]) -> tuple[str, list[Token]]:
    try:
        name, rest = without_name(line[0])
        return name, tokenize(without_tolerance(rest)[0])[:-1]
    except ParseError as error:
        raise ParseError(error.reason, line.start() + (error.offset or 0)) from None


def _refuse_if_doubtful(tokens: list[Token], compares: bool, start: int) -> None:
    """Refuse `- x <= 1` and `+ x <= 1`, which may end a chain. `-x <= 1` is a new constraint."""
    sign = tokens[0]
    is_negation = sign.kind == "-" and compares and tokens[1].start == sign.end
    if sign.kind in ("+", "-") and not is_negation:
        raise ParseError(
            "This line may be a new constraint, or go on from the line above. For a new one, give it quotes "
            "of its own in a list. To go on, move this sign to the end of the line above.",
            start + sign.start,
        )
