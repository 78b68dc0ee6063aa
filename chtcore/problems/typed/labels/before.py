"""Recognise a label at the start of a line."""

import re

from chtcore.problems.typed.labels.clues import (
    INDEX,
    LINK,
    NUMBER,
    Decision,
    LabelContext,
    counts_lines,
    is_wide,
    question,
)

_OPERAND = r"(?!(?:in|free|binary|integer|int|whole)\b|[⁰¹²³⁴-⁹])(?:[\w(\[•+\-−–]|\.\d|$)"
_SIGNS = tuple("+-−–")
_CERTAIN = re.compile(
    rf"[•◦▪▫‣⁃∙●○■□◆◇►▶➢➤✓✔\uf0b7\uf0a7①-⑳]|（[\w.]+）|\#\d+[.:)]?|\\(?:item|q?quad)\b|\\text\{{\s*(?:{LINK})\s*\}}"
    rf"|(?P<word>{LINK})(?:\s*:(?!\s*[\[{{]|\s*\([^()]*,)|(?=\s*{_OPERAND}))"
    rf"|(?:(?P<title>eq(?:uation|n)?|constraint)\.?\s*(?:{NUMBER}|\({NUMBER}\))[.)]?(?=\s)"
    rf"|(?:{INDEX}|[a-z]\d\d?)\.?\)|\((?:{INDEX})\)\.(?=\s)|\d\d?(?:\.\d\d?)+\.(?!\d))(?=\s*{_OPERAND})",
    re.IGNORECASE,
)
_DOUBTFUL = re.compile(
    rf"(?:[(\[](?P<text>[^()\[\]]+)[)\]]:?|(?P<index>{INDEX}|[a-z]\d\d?)\.(?!\d|e[-+]?\d)|(?P<bare>\d\d?)(?=\t|\s\s))"
    rf"(?P<gap>\s*)(?={_OPERAND})",
    re.IGNORECASE,
)
_CONSTANT = re.compile(r"(?:pi|π|e)\b|\w+\s*\(")
_GOAL = re.compile(r"(?:min|max)(?:imi[sz]e)?[\s:.]+\w", re.IGNORECASE)
_FACTOR_ALIKE = re.compile(r"(?<![\w.])\d+\.\s+[^\W\d]|\(\d+\)\s*[^\W\d]")


def label_before(rest: str, following: str, clues: LabelContext, at: int, declares: bool) -> int:
    """Return the length of the label that `rest` begins with, or 0. `following` is the text below its line.

    A line that `declares` a variable or a definition has no factor before its name.
    """
    if found := _CERTAIN.match(rest):
        first_word = re.split(r"\W", rest)[0] if found["word"] or found["title"] else ""
        if not clues.is_known(first_word) or "." in found[0]:
            return found.end()
    if not (found := _DOUBTFUL.match(rest)):
        return 0
    label, after = rest[: found.start("gap")], rest[found.end() :].strip()
    text = (found["text"] or found["index"] or found["bare"]).strip()
    if not after:  # a label may have a line to itself, unless the formula goes on from it
        is_label = (
            re.fullmatch(INDEX, text) and not clues.is_known(text) and re.match(r"[\w(\[•]|$", following)
        )
        return len(label) if is_label else 0
    is_before_a_name = declares and after[0].isalpha() and not _CONSTANT.match(after)
    verdict = "drop" if is_before_a_name and found["gap"] else _verdict(found, text, after, clues)
    if verdict == "ask":
        factor = label if label[0] == "(" and not text.isalnum() else text
        raise question(label, f"{factor} {after}" if after.startswith(_SIGNS) else f"{factor}*{after}", at)
    if verdict == "drop":
        clues.refuse_if_it_matters(label, at)
    return len(label) if verdict == "drop" else 0


def _verdict(found: re.Match[str], text: str, after: str, clues: LabelContext) -> Decision:
    label, gap, is_counted = found[0].strip(), found["gap"], counts_lines(text, clues.first_numbers)
    if found["bare"]:
        return "ask" if is_counted else "keep"
    # Nothing multiplies a number or a heading that follows it.
    if label[0] == "[" or label[-1] == ":" or after[0].isdigit() or _GOAL.match(after) or ":" in after:
        return "drop" if re.fullmatch(INDEX, text, re.IGNORECASE) else clues.verdict(text, True)
    if found["text"] and not gap and not (re.fullmatch(INDEX, text) and not clues.is_formula(text)):
        return "ask" if is_counted else "keep"
    if found["index"] and text.isalpha() and not gap:
        return "keep"
    if found["index"] and clues.is_known(text):
        return "ask"
    is_idle = text == "1" and not after.startswith(_SIGNS)
    is_apart = (is_counted or is_idle or is_wide(gap)) and bool(gap) and not _FACTOR_ALIKE.search(after)
    return clues.verdict(text, is_apart)
