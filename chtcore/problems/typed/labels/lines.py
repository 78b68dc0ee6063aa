"""`Labels` goes through a problem's lines. Blanks take each label's place, so offsets still hold."""

import re

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.tokens import NAME, plain
from chtcore.problems.typed.formulation import Formulation
from chtcore.problems.typed.labels.after import comment_start, label_after
from chtcore.problems.typed.labels.before import label_before
from chtcore.problems.typed.labels.clues import COMPARISON, LINK, LONGEST, LabelContext
from chtcore.support.checks import first_few, shown

MOST_IN_A_ROW, MOST_NAMED = 6, 8

_TITLE = re.compile(
    rf"(?!(?=s[.u])(?:{LINK})\s*[^:\s])(\w[\w .,'()/%-]{{0,39}}?)\s*:(?!\s*(?:=|\[|\{{|\([^()]*,))", re.I
)
_GOAL = re.compile(r"(?:min|max)(?:imi[sz]e)?\b", re.IGNORECASE)
_DASHED = re.compile(r"\s*[-–]\s+\S")
_HEADING = re.compile(rf"(?<!\w)({NAME})\s*(\([^()]*\)\s*)?:?=")
_OPTION = re.compile(r"(?<=\s)\((integer|int|whole|binary|free)\)", re.IGNORECASE)


class Labels:
    """The arguments are all of a problem's texts, since one line can tell what another's bracket is."""

    def __init__(
        self, objectives: list[str], constraints: list[str], variables: str = "", definitions: str = ""
    ) -> None:
        self._clues = LabelContext([*objectives, *constraints, variables, definitions])
        self._objectives, self._dropped, self._minus = objectives, dict[str, None](), ""
        self._dashes = {
            kind: [bool(_DASHED.match(line)) for line in text.splitlines() if COMPARISON.search(line)]
            for kind, text in (("constraint", "\n".join(constraints)), ("variable", variables))
        }

    def declare(self, formulation: Formulation) -> None:
        """Take the names of the variables and the definitions, and find those of the objectives."""
        for entries in (formulation.variables, formulation.definitions):
            self._clues.names.update(plain(each.name) for each in entries)
        for heading in (each for text in self._objectives for each in _HEADING.finditer(text[: 2 * LONGEST])):
            self._clues.names.add(plain(heading[1]))
            if heading[2]:
                self._clues.functions.add(heading[1])

    @property
    def notes(self) -> list[str]:
        notes, labels = [], [shown(label) for label in self._dropped]
        if labels:
            notes.append(f"Dropped as no part of a formula: {first_few(labels, MOST_NAMED)}.")
        if self._minus:
            notes.append(
                f"The dash of {shown(self._minus)} was read as a minus. If it is a bullet, remove it."
            )
        return notes

    def removed(self, text: str, kind: str) -> str:
        """`kind` is "objective", "constraint", "variable", "definition", or a definition's "formula"."""
        if kind in ("objective", "formula") and re.fullmatch(r"\s*\(?[\d.]+\)?\s*", text):
            return text
        if kind == "variable":
            text = _OPTION.sub(r" \1 ", text)
        characters, depth, is_open = list(text), 0, False
        has_stars, has_tolerance = text.lstrip().startswith(("*", "·")), "within" in text or "±" in text
        for found in re.finditer(r"(\S(?:[^\r\n]*\S)?)\s*", text):
            line, following = found[1], text[found.end() : found.end() + LONGEST]
            try:
                if (start := comment_start(line, self._clues)) is not None:
                    line = self._drop(line, start, len(line))
                if not is_open and kind != "formula":
                    line = self._without_start(line, kind, has_stars, following)
                depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
                goes_on = kind == "constraint" and _is_a_list_going_on(line, following, has_tolerance)
                # A definition's end is read with its formula, once every name is known.
                if depth <= 0 and kind != "definition" and not goes_on:
                    line = self._without_end(line)
            except ParseError as error:
                raise ParseError(error.reason, found.start() + (error.offset or 0)) from None
            if line.strip():
                is_open = depth > 0 or not re.match(r"[\w).]", line.rstrip()[-1])
            characters[found.start() : found.end(1)] = line
        return "".join(characters)

    def _drop(self, line: str, start: int, end: int) -> str:
        self._dropped[line[start:end].strip()] = None
        return line[:start] + " " * (end - start) + line[end:]

    def _without_start(self, line: str, kind: str, has_stars: bool, following: str) -> str:
        at, may_be_named = 0, kind == "constraint"
        original = line
        for _ in range(MOST_IN_A_ROW):
            at = len(line) - len(line[at:].lstrip())
            rest = line[at : at + LONGEST]
            title = _TITLE.match(rest)
            if title and may_be_named and not re.fullmatch(LINK, title[1], re.IGNORECASE):
                at, may_be_named = at + title.end(), False  # a constraint keeps it as its name
                continue
            if _DASHED.match(rest):
                if line != original and kind != "definition":
                    # After a label it is a minus. Joined to its term, no later pass takes it for a bullet.
                    return line[:at] + re.sub(r"(.)(\s+)", r"\2\1", line[at:], count=1)
                length = int(not line[:at].strip() and self._is_bullet(rest, kind, at))
            elif rest.startswith(("*", "·")):
                length = int(has_stars and (kind != "constraint" or bool(COMPARISON.search(line))))
            else:
                length = label_before(rest, following, self._clues, at, kind in ("variable", "definition"))
                length = length or (title.end() if title and not _GOAL.match(rest) else 0)
            if not length:
                break
            line = self._drop(line, at, at + length)
        return line

    def _is_bullet(self, rest: str, kind: str, at: int) -> bool:
        if kind == "objective":
            if _HEADING.match(rest[1:].lstrip()):
                raise ParseError("Is this dash a bullet? Then remove it. A minus belongs after the =.", at)
            return bool(re.match(r".\s+(?:min|max)(?:imi[sz]e)?[\s:]+\w", rest, re.IGNORECASE))
        if kind == "definition" or not COMPARISON.search(rest):
            return kind != "constraint"
        dashes = self._dashes[kind]
        if (all(dashes) and len(dashes) > 1) or (kind == "variable" and rest[1:].lstrip()[0].isalpha()):
            raise ParseError(
                "Is this dash a bullet or a minus? For a bullet, remove it. For a minus, remove the space "
                "after it.",
                at,
            )
        if all(dashes) or sum(dashes) > 1:
            self._minus = self._minus or rest.strip()
        return False

    def _without_end(self, line: str) -> str:
        for _ in range(MOST_IN_A_ROW):
            if (start := label_after(text := line.rstrip(), self._clues)) is None:
                break
            line = self._drop(line, start, len(text))
        return line


def _is_a_list_going_on(line: str, following: str, has_tolerance: bool) -> bool:
    """Return whether a last comma may join two lines, as in `x,` above `y >= 0`. Those share a tolerance."""
    if not following or not line.rstrip().endswith(","):
        return False
    *sides, last = COMPARISON.split(line.rstrip()[:-1])
    may_be_range = re.fullmatch(NAME, last.strip()) and re.match(rf"{NAME}\s*[,<>≤≥⩽⩾]", following)
    needs_comma = has_tolerance or re.match(r"\+|[-−–]\s", following)
    return bool(not sides or "," in last.rpartition(")")[2] or may_be_range or needs_comma)
