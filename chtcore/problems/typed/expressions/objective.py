"""Split off what a slide writes round the objective, as in `max Z = 3x + 5y` or `f(x, y) = x*y → min`."""

import re
from collections.abc import Collection
from typing import NamedTuple

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.operations import CONSTANTS, FUNCTIONS
from chtcore.problems.typed.expressions.parser import Node, Scope
from chtcore.problems.typed.expressions.tokens import MAX_LENGTH, NAME, plain

_SENSE = r"(?P<sense>min|max)(?:imi[sz]e)?"
_LEADING = re.compile(rf"\s*(?P<word>{_SENSE})(?:\.?\s*[:=](?!=)|\.?\s+(?=\S))", re.IGNORECASE)
_TRAILING = re.compile(rf"(?:→|->)\s*(?P<word>{_SENSE})$", re.IGNORECASE)
_HEAD = re.compile(
    rf"\s*(?P<words>(?:{NAME} +){{0,4}})(?P<name>π|{NAME})\s*"
    rf"(?:\((?P<of>\s*{NAME}[\w\s,;.…]*)\)\s*)?:?=(?![=<>])"
)


class Name(NamedTuple):
    """The objective's name stands at `start`. In f(x, y), its `arguments` are "(x,y)"."""

    text: str
    start: int
    arguments: str


def without_heading(text: str, sense: str, names: Collection[str]) -> tuple[list[Name], str]:
    """Return the objective's names and its formula. Blanks take the place of the rest, so offsets hold."""
    if len(text) > MAX_LENGTH:  # the parser refuses it
        return [], text
    start, end = 0, len(text)
    found: list[Name] = []
    leading, trailing = _LEADING.match(text), _TRAILING.search(text.rstrip())
    if leading and leading["word"] not in names and not _starts_arguments(text[leading.end("word") :]):
        _check_sense(leading, sense)
        start = leading.end()
    if trailing:
        _check_sense(trailing, sense)
        end = trailing.start()
    while len(found) < 2 and (head := _HEAD.match(text, start)):  # as in z = f(x, y) = …
        name = plain(head["name"])
        if name in FUNCTIONS or any(plain(word) in names for word in head["words"].split()):
            break  # an equation, which the caller refuses
        arguments = f"({''.join(plain(head['of']).split())})" if head["of"] else ""
        found.append(Name(name, head.start("name"), arguments))
        start = head.end()
    return found, " " * start + text[start:end]


def declare(headings: list[Name], variables: Collection[str], scope: Scope) -> list[str]:
    """Let other expressions use the objective's names, and return those that are new."""
    for name, start, arguments in headings:
        if name in variables:
            raise ParseError(
                f"The objective is an equation, since {name} is a variable. Give the formula another name, "
                f"or make {name} the objective and move the equation to the constraints.",
                start,
            )
        if name not in CONSTANTS and name.isidentifier():
            scope.formulas[name] = arguments
    new = [name for name in scope.formulas if name not in scope.names]
    scope.names += new
    return new


def refuse_equation(tree: Node, formula: str, is_named: bool) -> None:
    """Refuse a constraint in the objective's place. What looks named may be one, as xy = 4 is."""
    is_equation = tree.kind == "compare" and re.search(r"(?<![<>=])=(?!=)", formula)
    is_bare_comparison = tree.kind == "compare" and tree.start == tree.parts[0].start
    if is_equation or (is_named and (is_bare_comparison or not any(tree.names()))):
        raise ParseError("The objective is an equation. Give only the formula to improve.", 0)


def _starts_arguments(rest: str) -> bool:
    """Tell the function in `max (x, y)` from the goal in `max (x - 1)^2`."""
    depth = 0
    for character in rest.replace("\u200b", "").lstrip():
        depth += (character == "(") - (character == ")")
        if depth <= 0 or (depth == 1 and character == ","):
            break
    return depth > 0


def _check_sense(found: re.Match[str], sense: str) -> None:
    if not sense.startswith(found["sense"].lower()):
        reason = f"The objective says {found['word']}, but the goal is to {sense}. Change one of the two."
        raise ParseError(reason, found.start("word"))
