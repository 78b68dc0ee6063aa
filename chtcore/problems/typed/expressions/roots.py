"""Give a power such as x^(2/3) its real root below zero, as a calculus book does."""

from dataclasses import replace
from fractions import Fraction

from chtcore.problems.typed.expressions.operations import ARITHMETIC, EVEN_POWER, ODD_POWER
from chtcore.problems.typed.expressions.parser import Tree

_LARGEST = 2**53  # beyond it, a float does not tell odd from even
_LARGEST_POWER = 53


class Roots:
    """`define` each definition before whatever uses it."""

    def __init__(self) -> None:
        self._fractions: dict[str, Fraction | None] = {}

    def define(self, name: str, tree: Tree) -> None:
        self._fractions[name] = self._fraction(tree)

    def real(self, node: Tree) -> Tree:
        """Return the tree with another sign on each power whose exponent has an odd denominator."""
        if not node.parts:
            return node
        signs = node.signs
        if node.kind == "power":
            exponent = self._fraction(node.parts[1])
            if exponent is not None and exponent.denominator > 1 and exponent.denominator % 2:
                signs = (ODD_POWER if exponent.numerator % 2 else EVEN_POWER,)
        return replace(node, parts=tuple(map(self.real, node.parts)), signs=signs)

    def _fraction(self, node: Tree) -> Fraction | None:
        """Return the exact value of arithmetic on whole numbers. A decimal may be rounded, so has none."""
        if node.kind == "name":
            return self._fractions.get(node.name)
        if node.kind == "number":
            return Fraction(node.value) if node.value.is_integer() and node.value <= _LARGEST else None
        if node.kind not in ("negate", "sum", "product", "power"):
            return None
        result = self._fraction(node.parts[0])
        for sign, part in zip(node.signs, node.parts[1:], strict=True):
            if result is None or (value := self._fraction(part)) is None:
                return None
            if node.kind == "power" and (value.denominator > 1 or abs(value) > _LARGEST_POWER):
                return None
            try:
                result = Fraction(ARITHMETIC[sign](result, value))
            except ZeroDivisionError:
                return None
            if max(abs(result.numerator), result.denominator) > _LARGEST:
                return None
        return -result if result and node.kind == "negate" else result
