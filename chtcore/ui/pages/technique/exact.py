"""Judge a duel as it would come out on paper, so that rounding is never shown as a technique's fault.

Arithmetic is done in fractions. A value such as exp(2) is held between two bounds, and where the bounds
cannot settle a question, the duel has no verdict.
"""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from chtcore.handlers import TypedHandler
from chtcore.handlers.typed import trees_of
from chtcore.problems.typed.expressions.operations import EVEN_POWER, ODD_POWER
from chtcore.problems.typed.expressions.parser import Tree

SLACK, SMALLEST = Fraction(1, 10**13), Fraction(1, 10**300)  # far more than the error of `math`'s functions
MOST_BITS = 8000  # of a fraction, which bounds the time that a formula can take


class Undecided(Exception):
    """The bounds are too wide to settle this, or the numbers too long."""


class Undefined(Exception):
    """The formula has no value here, as after a division by zero."""


class Value(NamedTuple):
    """An inexact value keeps the operation that gave it, so that it still equals itself."""

    low: Fraction
    high: Fraction
    origin: object = None


def exact_verdict(typed: TypedHandler, duel: list[Fraction], state: Mapping[str, Fraction]) -> int | None:
    """Return what `compare` would without rounding, or None. `state` has t and the population's figures."""
    try:
        first, second = (_keys(typed, {"f": f, "v": v, **state}) for f, v in (duel[:2], duel[2:]))
        if first is None or second is None:
            return (first is None) - (second is None)
        return _order(first[0], second[0]) or _order(first[1], second[1])
    except (Undecided, OverflowError):
        return None


def _keys(typed: TypedHandler, names: Mapping[str, Fraction]) -> list[Value] | None:
    try:
        return [_value(tree, names) for tree in trees_of(typed)]
    except Undefined:
        return None


def _value(node: Tree, names: Mapping[str, Fraction]) -> Value:
    if node.kind == "name":
        return _exact(names[node.name])
    if node.kind == "number":
        return _exact(Fraction(repr(node.value)))  # the decimal that was typed, and not its float
    if node.kind == "constant":
        return _widened(node.value, node.value, node.value)
    first, *others = (_value(part, names) for part in node.parts)
    if node.kind == "negate":
        return _negated(first)
    if node.kind == "compare":
        links = zip(node.signs, [first, *others], others, strict=False)
        return _exact(all(_order(left, right) in ORDERS[sign] for sign, left, right in links))
    if node.name in ("min", "max"):
        side = 1 if node.name == "max" else -1
        return reduce(lambda best, other: other if _order(other, best) == side else best, others, first)
    if node.kind == "call":
        return FUNCTIONS[node.name](first)
    for sign, other in zip(node.signs, others, strict=True):
        first = ARITHMETIC[sign](first, other)
    return first


def _exact(number: Fraction | int) -> Value:
    return Value(Fraction(number), Fraction(number))


def _between(ends: list[Fraction], *origin: object) -> Value:
    if any(max(each.numerator.bit_length(), each.denominator.bit_length()) > MOST_BITS for each in ends):
        raise Undecided
    low, high = min(ends), max(ends)
    return Value(low, high, None if low == high else origin)


def _widened(first: float, second: float, *origin: object) -> Value:
    low, high = sorted(map(Fraction, (first, second)))
    return Value(low - abs(low) * SLACK - SMALLEST, high + abs(high) * SLACK + SMALLEST, origin)


def _order(first: Value, second: Value) -> int:
    if first == second:
        return 0
    if first.high < second.low or first.low > second.high:
        return 1 if first.low > second.high else -1
    raise Undecided


def _sign(value: Value) -> int:
    return _order(value, _exact(0))


def _negated(value: Value) -> Value:
    return _between([-value.low, -value.high], "negated", value)


def _size(value: Value) -> Value:
    return _negated(value) if _sign(value) < 0 else value


def _at_corners(function: Callable[[Fraction, Fraction], Fraction]) -> Callable[[Value, Value], Value]:
    return lambda a, b: _between([function(x, y) for x in {*a[:2]} for y in {*b[:2]}], function, a, b)


def _divided(first: Value, second: Value) -> Value:
    if not _sign(second):
        raise Undefined
    return _at_corners(operator.truediv)(first, second)


def _power(base: Value, exponent: Value) -> Value:
    if not _sign(base):
        if _sign(exponent) < 0:
            raise Undefined
        return _exact(not _sign(exponent))
    if exponent.origin is None and exponent.low.denominator == 1:
        bits = max(base.low.numerator.bit_length(), base.low.denominator.bit_length())
        if bits * abs(exponent.low) > MOST_BITS:
            raise Undecided
        return _between([end ** int(exponent.low) for end in base[:2]], "power", base, exponent)
    if _sign(base) < 0:
        raise Undefined if exponent.origin is None else Undecided
    return FUNCTIONS["exp"](ARITHMETIC["*"](exponent, FUNCTIONS["log"](base)))


def _monotone(function: Callable[[float], float], *known: tuple[int, int]) -> Callable[[Value], Value]:
    """`known` are arguments with their exact values."""

    def of(value: Value) -> Value:
        if value.origin is None and value.low in (table := dict(known)):
            return _exact(table[int(value.low)])
        ends = []
        for end, outwards in ((value.low, -math.inf), (value.high, math.inf)):
            try:
                ends.append(function(float(end) if float(end) == end else math.nextafter(end, outwards)))
            except ValueError:  # outside the function's domain
                continue
        if len(ends) < 2:
            raise Undecided if ends else Undefined
        return _widened(ends[0], ends[1], function, value)

    return of


def _wave(function: Callable[[float], float]) -> Callable[[Value], Value]:
    def of(value: Value) -> Value:
        if value == _exact(0):
            return _exact(round(function(0)))
        middle = Fraction(function(float(value.low)))
        error = value.high - value.low + (1 + abs(value.low)) * SLACK  # no slope of theirs is above 1
        return _between([middle - error, middle + error], function, value)

    return of


def _whole(function: Callable[[Fraction], int]) -> Callable[[Value], Value]:
    def of(value: Value) -> Value:
        if function(value.low) != function(value.high):
            raise Undecided
        return _exact(function(value.low))

    return of


ORDERS = {"<": (-1,), "<=": (-1, 0), "==": (0,), ">=": (0, 1), ">": (1,)}
ARITHMETIC: dict[str, Callable[[Value, Value], Value]] = {
    "+": _at_corners(operator.add),
    "-": _at_corners(operator.sub),
    "*": _at_corners(operator.mul),
    "/": _divided,
    "^": _power,
    EVEN_POWER: lambda base, exponent: _power(_size(base), exponent),
    ODD_POWER: lambda base, exponent: ARITHMETIC["*"](_exact(_sign(base)), _power(_size(base), exponent)),
}
FUNCTIONS: dict[str, Callable[[Value], Value]] = {
    "abs": _size,
    "sqrt": _monotone(math.sqrt, (0, 0), (1, 1)),
    "exp": _monotone(math.exp, (0, 1)),
    "log": _monotone(math.log, (1, 0)),
    "ln": _monotone(math.log, (1, 0)),
    "log10": _monotone(math.log10, (1, 0)),
    "sin": _wave(math.sin),
    "cos": _wave(math.cos),
    "tan": lambda value: _divided(FUNCTIONS["sin"](value), FUNCTIONS["cos"](value)),
    "asin": _monotone(math.asin, (0, 0)),
    "acos": _monotone(math.acos, (1, 0)),
    "atan": _monotone(math.atan, (0, 0)),
    "sinh": _monotone(math.sinh, (0, 0)),
    "cosh": lambda value: _monotone(math.cosh, (0, 1))(_size(value)),
    "tanh": _monotone(math.tanh, (0, 0)),
    "floor": _whole(math.floor),
    "ceil": _whole(math.ceil),
    "round": _whole(round),
}
