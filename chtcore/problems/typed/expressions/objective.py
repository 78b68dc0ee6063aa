"""Split off what a slide writes round the objective, as in `max Z = 3x + 5y` or `f(x, y) = x*y → min`."""

import re
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from chtcore.problems.objectives import MAX_OBJECTIVES
from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.operations import CONSTANTS, FUNCTIONS
from chtcore.problems.typed.expressions.parser import Scope, Tree
from chtcore.problems.typed.expressions.tokens import MAX_LENGTH, NAME, plain

_SENSE = r"(?P<sense>min|max)(?:imi[sz]e)?"
_LEADING = re.compile(
    rf"\s*(?P<word>{_SENSE})(?:\.?\s*[:=](?!=)|(?: {NAME}){{1,4}}:(?!=)|\.?\s+(?=\S))", re.IGNORECASE
)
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
        if (name in FUNCTIONS and head["of"]) or any(plain(word) in names for word in head["words"].split()):
            break  # an equation, which the caller refuses
        arguments = f"({''.join(plain(head['of']).split())})" if head["of"] else ""
        found.append(Name(name, head.start("name"), arguments))
        start = head.end()
    return found, " " * start + text[start:end]


def refuse_several(typed: str, formula: str, sense: str) -> None:
    """Ask about a text that may hold several objectives. `formula` is `typed` without labels and heading."""
    parts = _parts(formula)
    is_wrapped = len(parts) > MAX_OBJECTIVES or any(formula[start] in "+*/×·" for start, _ in parts[1:])
    for (_, end), (start, _) in pairwise(parts):
        between = re.sub(r"#.*", "", typed[end:start])
        is_indented = _indent(typed, start) > _indent(typed, parts[0][0]) and formula[start + 1 :][:1] == " "
        may_go_on = formula[start] in "+*/×·^⋅∗÷<>=≤≥)" or (
            formula[start] in "-−–" and (is_wrapped or is_indented)
        )
        if between.strip() or not may_go_on:
            first, second = (" ".join(formula[a:b].split())[:60] for a, b in parts[:2])
            if re.search("[<>≤≥]", formula[start:]) and "(" not in formula[start:]:
                raise ParseError("This looks like a constraint. Move it to the constraints.", start)
            raise ParseError(
                f'Is this another objective? In a file, write {sense} = ["{first}", "{second}"]. In the '
                "form, give it as a second objective. If it is all one formula, put it on one line.",
                start,
            )


def _parts(formula: str) -> list[tuple[int, int]]:
    """Return the spans between commas, semicolons and line breaks at which a formula could end."""
    spans, start, depth = [], len(formula) - len(formula.lstrip()), 0
    for found in re.finditer(
        r"[()]|(?<=[\w)])(?:[^\S\n]*\n\s*|(?:;|,(?!\d))\s*)(?=\S)", formula[:MAX_LENGTH]
    ):
        depth += (found[0] == "(") - (found[0] == ")")
        if not depth and found[0] not in ("(", ")"):
            spans.append((start, found.start()))
            start = found.end()
    return [*spans, (start, len(formula))]


def _indent(text: str, at: int) -> int:
    line = text[text.rfind("\n", 0, at) + 1 :]
    return len(line) - len(line.lstrip())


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


def refuse_equation(tree: Tree, formula: str, is_named: bool) -> None:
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
