"""What the rest of a problem says about whether a bracket or a number is a label."""

import re
from collections.abc import Iterable
from typing import Literal

from chtcore.problems.typed.errors import ParseError, suggestion
from chtcore.problems.typed.expressions.operations import CONSTANTS, FUNCTIONS
from chtcore.problems.typed.expressions.parser import Scope, parse
from chtcore.problems.typed.expressions.tokens import NAME, plain
from chtcore.support.checks import shown

LONGEST = 120  # characters of a label
NUMBER = r"[1-9]\d?(?:[.\-–]\d\d?){0,2}[a-h]?"
INDEX = rf"{NUMBER}|[a-h]|[ivx]{{1,4}}"
LINK = r"s\. ?t\b\.?|s/t\b|s\.[ac]\.|subj(?:ect|\.)? to\b|s(?:uch|o) that\b|(?:where|with|and)\b|st\b\.?"
COMPARISON = re.compile("[<>=≤≥⩽⩾]")

Decision = Literal["drop", "ask", "keep"]

_FIRST = re.compile(rf"(?:(?:{LINK}):?\s*)?\(?(\d\d?)(?:[.)](?!\d)|\t|\s\s)", re.IGNORECASE)
_LAST = re.compile(r"\((\d\d?)\)[\s.,;\\]*$")
_MATTERS = re.compile(
    r"\b(?:int(?:eger)?s?|integral|whole|binary|boolean|free|unrestricted|or|if|unless|when|either|otherwise"
    r"|percent|hundreds?|thousands?|millions?|billions?|m(?:in|ax)imi[sz]e)\b|%",
    re.IGNORECASE,
)


class LabelContext:
    """`names` are the problem's own. `functions` are those that may take a bracket, as in f(x)."""

    def __init__(self, texts: Iterable[str]) -> None:
        self.names, self.functions = set[str](), set(FUNCTIONS)
        lines = [line.strip() for text in texts for line in text.splitlines()]
        self.first_numbers = {found[1] for line in lines if (found := _FIRST.match(line[:LONGEST]))}
        self.last_numbers = {found[1] for line in lines if (found := _LAST.search(line[-LONGEST:]))}

    def is_known(self, word: str | None) -> bool:
        return any(plain(word or "") in each for each in (self.names, CONSTANTS, FUNCTIONS))

    def verdict(self, text: str, is_apart: bool) -> Decision:
        """Judge the `text` in a bracket, which stands beside a formula with a space between."""
        if self.is_formula(text):
            if re.fullmatch(NUMBER, text) and not text[-1].isalpha():
                return "drop" if is_apart else "ask"
            if is_apart and (re.fullmatch(rf"{NAME}|\d+", text) or COMPARISON.search(text)):
                return "ask"
            is_word = re.fullmatch(NAME, text) and len(text) > 2
            return "ask" if is_word or re.fullmatch(rf"{NUMBER}|[a-iA-IvV]|[cC]\d|ii", text) else "keep"
        words = re.findall(NAME, text)
        unknown = [word for word in words if not self.is_known(word)]
        if re.fullmatch(rf"(?:{INDEX})['′]?|\*+", text, re.IGNORECASE):
            return "drop"
        # What looks like a formula with a mistake in it is left for the parser to point at.
        if not words or re.search(r"[+*^<>=≤≥]", text) or re.fullmatch(r"[\d.]+\s*\w", text):
            return "keep"
        if len(unknown) < len(words) and (re.search("[-−/]", text) or max(map(len, words)) < 3):
            return "keep"
        is_misspelt = len(unknown) == 1 and len(unknown[0]) > 3 and suggestion(unknown[0], self.names)
        return "ask" if (is_misspelt or len(text) == 1) and not is_apart else "drop"

    def is_formula(self, text: str) -> bool:
        try:
            parse(text, Scope(list(self.names)))
        except ParseError:
            return False
        return True

    def refuse_if_it_matters(self, label: str, at: int) -> None:
        """Dropping a remark such as (in thousands) or (integer) would give another problem."""
        if any(not self.is_known(word) for word in _MATTERS.findall(label)):
            raise ParseError(
                f"{shown(label)} may change what the line means. Say that in the formula, the goal or the "
                "variables. If it is only a remark, remove it.",
                at,
            )


def counts_lines(text: str, numbers: set[str]) -> bool:
    """Return whether `text` is one of a run of `numbers` that begins with 1 and 2."""
    is_number = re.fullmatch(r"[1-9]\d?", text)
    return bool(is_number) and numbers >= {str(n) for n in range(1, max(int(text), 2) + 1)}


def is_wide(gap: str) -> bool:
    return len(gap) > 1 or gap in ("\t", "\u2003")


def question(label: str, arithmetic: str, at: int) -> ParseError:
    return ParseError(
        f"Is {shown(label)} a label, or part of the formula? For a label, remove it. Otherwise write "
        f"{shown(arithmetic)[1:-1]}.",
        at,
    )
