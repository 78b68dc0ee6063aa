"""Build trees for formulas that nobody typed, so that they are evaluated and exported like any other."""

from collections.abc import Iterable, Mapping

from chtcore.problems.typed.expressions.parser import Tree


def number(value: float) -> Tree:
    return Tree("number", 0, 0, value=float(value))


def named(name: str) -> Tree:
    return Tree("name", 0, 0, name)


def call(name: str, *parts: Tree) -> Tree:
    return parts[0] if name in ("min", "max") and len(parts) == 1 else Tree("call", 0, 0, name, parts=parts)


def joined(left: Tree, sign: str, right: Tree) -> Tree:
    kind = {"+": "sum", "-": "sum", "*": "product", "/": "product", "^": "power", "==": "compare"}[sign]
    return Tree(kind, left.start, right.end, parts=(left, right), signs=(sign,))


def needed_by(trees: Iterable[Tree], definitions: Mapping[str, Tree]) -> dict[str, Tree]:
    """Return the definitions that these trees depend on. Each must come after those that it uses."""
    needed = {use.name for tree in trees for use in tree.names()}
    for name, tree in reversed(list(definitions.items())):
        if name in needed:
            needed.update(use.name for use in tree.names())
    return {name: tree for name, tree in definitions.items() if name in needed}
