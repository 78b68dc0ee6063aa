"""Work out which formulas take only separate values, so that `<` can be strict and rounding cannot decide."""

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction

from chtcore.problems.box import Box
from chtcore.problems.typed.expressions.parser import Tree
from chtcore.problems.values import SteppedValues

MAX_DENOMINATOR = 10**9
MAX_POWER = 8


class Spacing:
    """`definitions` must each come after those that they use."""

    def __init__(self, variables: list[str], box: Box, definitions: Mapping[str, Tree]) -> None:
        self._definitions = definitions
        self._is_discrete = dict(zip(variables, box.discrete.tolist(), strict=True))
        self._denominators = {name: _of_variable(box, i) for i, name in enumerate(variables)}
        for name, tree in definitions.items():
            self._is_discrete[name], self._denominators[name] = self.is_discrete(tree), self.denominator(tree)

    def is_discrete(self, node: Tree) -> bool:
        """Return whether the formula uses no continuous variable."""
        return all(self._is_discrete[use.name] for use in node.names())

    def denominator(self, node: Tree) -> int:
        """Return a whole d such that the formula is always a multiple of 1/d, or 0 if none is known."""
        found = self._denominator(node)
        return found if found <= MAX_DENOMINATOR else 0

    def _denominator(self, node: Tree) -> int:
        if node.kind == "name":
            return self._denominators[node.name]
        if node.kind == "number":
            return _common([node.value])
        if node.kind == "compare" or node.name in ("floor", "ceil", "round"):
            return 1
        if node.kind in ("sum", "negate") or node.name in ("abs", "min", "max"):
            return math.lcm(*map(self.denominator, node.parts))
        if node.kind == "product":
            factors = zip(("*", *node.signs), node.parts, strict=True)
            return math.prod(
                self.denominator(part) if sign == "*" else self._number(part).numerator
                for sign, part in factors
            )
        if node.kind == "power" and (power := self._number(node.parts[1])) in range(1, MAX_POWER + 1):
            return self.denominator(node.parts[0]) ** int(power)
        return 0

    def _number(self, node: Tree) -> Fraction:
        """Return the plain number that the node is or names, and else zero."""
        while node.kind == "name" and node.name in self._definitions:
            node = self._definitions[node.name]
        return Fraction(repr(node.value)) if node.kind == "number" else Fraction(0)


def _of_variable(box: Box, i: int) -> int:
    values = box.sets.get(i)
    if values is None:
        return int(box.integer[i])
    if isinstance(values, SteppedValues):
        return _common([values.origin, values.step])
    return _common(values._listed.tolist())


def _common(numbers: Iterable[float]) -> int:
    return math.lcm(*{Fraction(repr(number)).denominator for number in numbers})
