"""Compile formulas that belong to no problem, and can use only a fixed list of names."""

from collections.abc import Mapping

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.parser import Scope, Tree, parse
from chtcore.problems.typed.expressions.program import Program
from chtcore.problems.typed.expressions.roots import Roots


def compiled(
    texts: Mapping[str, str], names: list[str], longest: int
) -> tuple[Program, list[Tree], list[int]]:
    """Return a program of `names`, with each text's tree and slot. A mistake names its text's key."""
    program, trees, slots = Program(names), [], []
    for field, text in texts.items():
        try:
            if len(text) > longest:
                raise ParseError(
                    f"It can have {longest} characters, and has {len(text):,}. Shorten it.", longest
                )
            trees.append(Roots().real(parse(text, Scope(names, is_closed=True))))
            slots.append(program.add(trees[-1]))
        except ParseError as error:
            error.field = field
            raise error.located(text, error.offset or 0, f"The {field}") from None
    return program, trees, slots
