"""Read the commas in a constraint: a list on one side, as in x, y >= 0, or several constraints in a row."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise, product

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.parser import Scope, Tree, parse_sides
from chtcore.problems.typed.formulation import one_line
from chtcore.support.checks import shown

Comparison = tuple[Tree, list[str]]  # a chain, and the text of each of its links


def comparisons(text: str, scope: Scope, varies: Callable[[Tree], bool]) -> Iterator[Comparison]:
    """Yield the chains that a constraint's text stands for, one for each entry of a list."""
    sides, signs, gaps = parse_sides(text, scope)
    for side in sides:
        _refuse_commas_in_numbers(text, side)
    if not signs:
        whole = sides[0][-1]
        if len(sides[0]) > 1 or whole.kind != "compare":
            raise ParseError("A constraint needs a comparison. Add one, such as <= 0 or == 0.", whole.end)
        sides, signs = [[part] for part in whole.parts], list(whole.signs)  # it is all in brackets
    row, first = [sides[0]], 0
    for i, side in enumerate(sides[1:-1], 1):
        _refuse_run_together(row[-1], side, gaps, varies)
        if cut := _cut(text, (row[-1][-1], sides[i + 1][0]), side, signs[i - 1 : i + 1], varies):
            yield from _expanded(text, [*row, side[:cut]], signs[first:i], varies)
            row, first = [], i
        row.append(side[cut:])
    yield from _expanded(text, [*row, sides[-1]], signs[first:], varies)


def _cut(
    text: str, ends: tuple[Tree, Tree], side: list[Tree], signs: list[str], varies: Callable[[Tree], bool]
) -> int:
    """Return how many entries between two signs end a constraint, or 0 if they are one side of a chain."""
    if len(side) == 1:
        return 0
    is_range = signs[0][0] == signs[1][0] != "="
    constants = [i for i, entry in enumerate(side) if not varies(entry)]
    if len(side) == 2 and (constants or not is_range):
        return 1
    if constants in ([0], [len(side) - 1]):
        return constants[0] or 1
    are_names = all(entry.kind == "name" for entry in side) and "\n" not in text[side[0].end : side[-1].start]
    if is_range and are_names and not constants and not any(map(varies, ends)):
        return 0
    raise ParseError(
        "This comma may end a constraint, or list things that share both limits. Give each constraint by "
        "itself.",
        text.index(",", side[0].end),
    )


def _expanded(
    text: str, sides: list[list[Tree]], signs: list[str], varies: Callable[[Tree], bool]
) -> Iterator[Comparison]:
    lists = [side for side in sides if len(side) > 1]
    for side in lists:
        if not all(map(varies, side)):
            raise ParseError(
                "A list holds variables or formulas of them, as in x, y >= 0. Write a number as 1.5 or 1000, "
                "and give a choice of values with the variable.",
                text.index(",", side[0].end),
            )
    if lists[1:]:
        reason = "Only one side can be a list, as in x, y >= 0. Give each constraint by itself."
        raise ParseError(reason, text.index(",", lists[1][0].end))
    between = [text[left[-1].end : right[0].start] for left, right in pairwise(sides)]
    for parts in product(*sides):
        links = [
            one_line(text[left.start : left.end] + sign + text[right.start : right.end])
            for (left, right), sign in zip(pairwise(parts), between, strict=True)
        ]
        compared = Tree("compare", parts[0].start, parts[-1].end, parts=parts, signs=tuple(signs))
        yield compared, links


def _refuse_commas_in_numbers(text: str, side: list[Tree]) -> None:
    for left, right in pairwise(side):
        before = re.search(r"(?<![\w.])[\d.]*\d$", text[max(left.end - 40, 0) : left.end])
        after = re.match(r"\s*,(\d+|\s+0\d+)", text[left.end : right.end])
        if before and after:
            raise ParseError(
                f"Is {shown(before[0] + after[0])} one number? Write 1.5 and 1000. If it is two, put a space "
                "after the comma.",
                text.index(",", left.end),
            )


def _refuse_run_together(
    before: list[Tree], side: list[Tree], gaps: list[int], varies: Callable[[Tree], bool]
) -> None:
    """Refuse x <= 4 y <= 6, which is more likely two constraints than a chain through 4*y."""
    entry = side[0]
    gap = next((gap for gap in gaps if entry.start < gap < entry.end), None)
    if gap and varies(before[-1]) and not any(varies(use) for use in entry.names() if use.start < gap):
        reason = "Does a new constraint start here? Give it by itself, or write * for a product."
        raise ParseError(reason, gap)
