"""Random expressions in x and y, each with its text and an evaluation that owes nothing to the parser."""

import math
import operator
from collections.abc import Callable
from typing import NamedTuple

from hypothesis import strategies as st

SUM, PRODUCT, SIGN, POWER, ATOM = range(5)
BINARY = {
    "+": (SUM, operator.add), "-": (SUM, operator.sub), "−": (SUM, operator.sub),
    "*": (PRODUCT, operator.mul), "×": (PRODUCT, operator.mul), "/": (PRODUCT, operator.truediv),
}  # fmt: skip
CALLS = {"abs": abs, "sqrt": math.sqrt, "sin": math.sin, "atan": math.atan}
TESTS = {"<": operator.lt, "<=": operator.le, "≥": operator.ge, "==": operator.eq}


class Formula(NamedTuple):
    text: str
    binding: int
    at: Callable[[float, float], float]

    def __repr__(self):
        return repr(self.text)

    def within(self, binding):
        """Its text, in brackets only if they are needed."""
        return self.text if self.binding >= binding else f"({self.text})"


def _binary(sign, a, b):
    binding, function = BINARY[sign]
    text = f"{a.within(binding)} {sign} {b.within(binding + 1)}"
    return Formula(text, binding, lambda *p: function(a.at(*p), b.at(*p)))


def _power(sign, a, b):
    return Formula(f"{a.within(ATOM)}{sign}{b.within(SIGN)}", POWER, lambda *p: math.pow(a.at(*p), b.at(*p)))


def _root(a, numerator, denominator):
    def at(*p):
        return math.copysign(1, a.at(*p)) ** numerator * abs(a.at(*p)) ** (numerator / denominator)

    return Formula(f"{a.within(ATOM)}^({numerator}/{denominator})", POWER, at)


def _without_sign(a, b):
    return Formula(f"({a.text})({b.text})", PRODUCT, lambda *p: a.at(*p) * b.at(*p))


def _call(name, a):
    return Formula(f"{name}({a.text})", ATOM, lambda *p: CALLS[name](a.at(*p)))


def _extreme(function, parts):
    text = f"{function.__name__}({', '.join(part.text for part in parts)})"
    return Formula(text, ATOM, lambda *p: function(part.at(*p) for part in parts))


def _comparison(sign, a, b):
    return Formula(f"({a.text} {sign} {b.text})", ATOM, lambda *p: float(TESTS[sign](a.at(*p), b.at(*p))))


def _larger(inner):
    return st.one_of(
        st.builds(_binary, st.sampled_from(list(BINARY)), inner, inner),
        st.builds(_power, st.sampled_from(["^", "**"]), inner, inner),
        inner.map(lambda a: Formula(f"-{a.within(SIGN)}", SIGN, lambda *p: -a.at(*p))),
        inner.map(lambda a: Formula(f"{a.within(ATOM)}²", POWER, lambda *p: a.at(*p) ** 2)),
        st.builds(_root, inner, st.integers(-2, 4), st.sampled_from([3, 5])),
        st.builds(_without_sign, inner, inner),
        st.builds(_call, st.sampled_from(list(CALLS)), inner),
        st.builds(_extreme, st.sampled_from([min, max]), st.lists(inner, min_size=2, max_size=3)),
        st.builds(_comparison, st.sampled_from(list(TESTS)), inner, inner),
    )


_LEAVES = [
    Formula("x", ATOM, lambda x, y: x),
    Formula("y", ATOM, lambda x, y: y),
    Formula("2x y", PRODUCT, lambda x, y: 2 * x * y),
    Formula("π", ATOM, lambda x, y: math.pi),
    *(Formula(text, ATOM, lambda x, y, text=text: float(text)) for text in ("2", ".5", "3.", "25e-2")),
]


def _is_defined(formula):
    try:
        return abs(formula.at(*POINT)) < 1e12
    except (ArithmeticError, ValueError):
        return False


POINT = (1.375, -0.75)
formulas = st.recursive(st.sampled_from(_LEAVES), _larger, max_leaves=10).filter(_is_defined)
