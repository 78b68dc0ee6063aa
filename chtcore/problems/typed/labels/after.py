"""Recognise a label or a comment at the end of a line."""

import re

from chtcore.problems.typed.expressions.tokens import NAME
from chtcore.problems.typed.labels.clues import (
    LINK,
    LONGEST,
    NUMBER,
    Decision,
    LabelContext,
    counts_lines,
    is_wide,
    question,
)

# Before a name or a number, % and // may be a remainder and a division. After a number, % may be a percent.
_COMMENT = re.compile(
    r"(?<!^)#|^#(?!\d)|/\*(?=[^*]{0,200}\*/\s*$)|←|(?:^|(?<=;)|(?<=;\s))(?:%|//)"
    rf"|(?:(?<!\d\s)(?<=\s)%|//|(?<=\s)(?:--|—)\s)\s?\s?(?P<word>{NAME})"
)
_CERTAIN = re.compile(
    r"(?:\\(?:tag\*?|label)\s*\{[^{}]*\}|\\\\|\\(?:q?quad|nonumber|notag)|[;,①-⑳]|（[\w.]+）|(?<!\.)\."
    rf"|(?:^|(?<=[\w)\]}},;.])\s+)(?P<word>{LINK}):?"
    rf"|(?<=\s)(?P<title>eq(?:uation|n)?)\.?\s*(?:{NUMBER}|\({NUMBER}\)))$",
    re.IGNORECASE,
)
_BRACKETED = re.compile(
    r"(?P<leader>[.·]{2,}|(?<=\s)_{2,}|(?:\. ){2,}\.?|[…⋯—→]+\.*|[-–]{3,}>?|--?>)?"
    r"\s*(?P<label>[(\[](?P<text>[^()\[\]]+)[)\]])$"
)
_ENDS_IN_A_POINT = re.compile(r"(?<![\w.])(?<![eE][-+−])\d+\.$")  # a decimal point, as in x <= 4.
_TAKES_NO_FACTOR = re.compile(
    r"(?:[,;.\]}]|(?:\binf|∞)\s*\)?|[\w\]]\s(?:free|binary|integer)|(?:→|->)\s*m(?:in|ax))$"
)
_DASH = re.compile(r"[\w).](?:\s+[-–]\s+|\s*[-–]{2}\s*)$")  # as in x <= 4 - (2)
_TAKES_A_BRACKET = re.compile(r"in|step|start|within|(?:min|max)(?:imi[sz]e)?", re.IGNORECASE)


def comment_start(line: str, clues: LabelContext) -> int | None:
    text = line.lstrip()
    for found in _COMMENT.finditer(text):
        if found["word"] is None or (len(found["word"]) > 2 and not clues.is_known(found["word"])):
            return len(line) - len(text) + found.start()
    return None


def label_after(line: str, clues: LabelContext) -> int | None:
    """Return where the label starts that ends this line, which has no blanks at its end."""
    start = max(len(line) - LONGEST, 0)
    if _ENDS_IN_A_POINT.search(line, start):
        return None
    if (found := _CERTAIN.search(line, start)) and not clues.is_known(found["word"] or found["title"]):
        return found.start()
    if not (found := _BRACKETED.search(line, start)):
        return None
    before, label, at = line[: found.start()].rstrip(), found["label"], found.start("label")
    verdict = _verdict(found, before[-LONGEST:], line[len(before) : at], clues)
    if verdict == "ask":
        last = " ".join(before[-40:].split()[-3:])
        raise question(label, f"{last} {found['text']}" if last[-1:] in "-–" else f"{last}*{label}", at)
    if verdict == "keep":
        return None
    clues.refuse_if_it_matters(label, at)
    return found.start()


def _verdict(found: re.Match[str], before: str, gap: str, clues: LabelContext) -> Decision:
    text, is_round = found["text"].strip(), found["label"][0] == "("
    word = re.split(r"\W", before)[-1].lstrip("0123456789")
    if found["leader"] and not re.match(r"[\w)\]}.,;]", before[-1:]):
        return "keep"
    if found["leader"] or (_TAKES_NO_FACTOR.search(before) and not _ENDS_IN_A_POINT.search(before)):
        is_number = re.fullmatch(NUMBER, text) or (found["leader"] and not clues.is_formula(text))
        return "drop" if is_number else clues.verdict(text, True)
    if _DASH.search(before + gap):
        return "ask" if re.fullmatch(r"[1-9]\d?", text) else "keep"
    if not re.match(r"[\w).]", before[-1:]) or word in clues.functions or _TAKES_A_BRACKET.fullmatch(word):
        return "keep"
    if not is_round:  # x[1] is an index, and x [0, 1] a range
        return clues.verdict(text, True) if (gap or not word) and "," not in text else "keep"
    is_counted = counts_lines(text, clues.last_numbers)
    if not gap:
        return "ask" if is_counted else "keep"
    is_idle = text == "1" or re.search(r"[<>=≤≥⩽⩾]\s*0$", before)  # as a factor, it would change nothing
    return clues.verdict(text, bool(is_counted or is_idle or is_wide(gap)))
