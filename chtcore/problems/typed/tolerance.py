"""A typed equality's tolerance, which shrinks with the size of its terms.

A fixed 0.0001 would make x*y == 0.0001 true at x = 0. So the tolerance is 0.0001 times the largest term at
the point in question, and at most 0.0001.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.box import Box
from chtcore.problems.typed.expressions.parser import Tree
from chtcore.problems.typed.expressions.program import Program
from chtcore.problems.typed.expressions.trees import call, joined, named, needed_by, number
from chtcore.support.arrays import Floats

# Where every term may vanish, as in x == y at the origin, sizes count as at least this share of the usual.
FLOOR = 1e-8
SAMPLES = 64


class TermSizes:
    """`helpers` holds the size of each definition that an equality uses, as a definition of its own."""

    def __init__(self, program: Program, definitions: Mapping[str, Tree], box: Box) -> None:
        self.helpers: dict[str, Tree] = {}
        self._program, self._definitions, self._box = program, definitions, box
        self._helper_of: dict[str, str] = {}
        self._terms: dict[str, list[Tree]] = {}

    def tolerances(self, differences: list[Tree]) -> list[Tree | None]:
        """Return the tolerance of each equality `difference == 0`, or None where it is always 0.0001."""
        for name, tree in needed_by(differences, self._definitions).items():
            self._define(name, tree)
        terms = [self._term_sizes(tree) for tree in differences]
        slots = [self._program.add(term) for each in terms for term in each]
        points = self._box.snap(self._box.sample(SAMPLES, np.random.default_rng(0)))
        usual = iter(map(_usual, self._program.run(points, slots) if slots else ()))
        return [self._tolerance(each, [next(usual) for _ in each]) for each in terms]

    def _tolerance(self, terms: list[Tree], usual: list[float]) -> Tree | None:
        constants = [self._program.constant(self._program.add(term)) or 0.0 for term in terms]
        least = max(constants, default=0.0)
        if not least:
            # A single term has nothing to cancel against, and is as small as its own error.
            is_single = len(terms) <= 1 and not any(map(self._cancels, terms))
            least = min(usual, default=1.0) * (1.0 if is_single else FLOOR)
            if is_single:
                return None if least >= 1 else number(EQUALITY_TOLERANCE * least)
        if least >= 1:
            return None
        varying = [term for term, constant in zip(terms, constants, strict=True) if not constant]
        size = call("min", number(1), call("max", number(least), *varying))
        return joined(number(EQUALITY_TOLERANCE), "*", size)

    def _define(self, name: str, tree: Tree) -> None:
        helper = f"size_of_{name}"
        while helper in self._program.slots:
            helper += "_"
        terms = self._term_sizes(tree)
        self.helpers[helper] = size = call("max", *terms) if terms else number(0)
        self._program.slots[helper], self._helper_of[name] = self._program.add(size), helper
        self._terms[helper] = terms if len(terms) != 1 or not self._cancels(terms[0]) else terms * 2

    def _cancels(self, size: Tree) -> bool:
        """Return whether a size is built from several terms."""
        if size.kind == "name":
            return len(self._terms.get(size.name, ())) > 1
        return size.name == "max" or (size.name != "abs" and any(map(self._cancels, size.parts)))

    def _term_sizes(self, node: Tree) -> list[Tree]:
        if node.kind in ("sum", "negate") or (node.kind == "call" and node.name in ("abs", "min", "max")):
            return [size for part in node.parts for size in self._term_sizes(part)]
        if node.kind == "number":
            return [node] if node.value else []
        if node.kind == "name" and node.name in self._helper_of:
            helper = self._helper_of[node.name]
            return [named(helper)] if self._terms[helper] else []
        if node.kind == "product":
            factors = zip(("*", *node.signs), node.parts, strict=True)
            parts = tuple(self._size(part) if sign == "*" else call("abs", part) for sign, part in factors)
            return [replace(node, parts=parts)]
        if node.kind == "power" and node.parts[1].kind == "number":
            return [joined(self._size(node.parts[0]), "^", node.parts[1])]
        if node.kind == "call" and node.name == "sqrt":
            return [call("sqrt", self._size(node.parts[0]))]
        return [call("abs", node)]

    def _size(self, node: Tree) -> Tree:
        return call("max", *self._term_sizes(node) or [number(0)])


def _usual(sizes: Floats) -> float:
    """Return the power of ten just below the median size."""
    sizes = sizes[(sizes > 1e-290) & (sizes < math.inf)]
    return 10.0 ** math.floor(math.log10(np.median(sizes))) if len(sizes) else 1.0
