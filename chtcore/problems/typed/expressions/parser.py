"""Parse tokens into a tree, by recursive descent. From loose to tight: comparisons, + −, * /, a sign, ^."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace

from chtcore.problems.typed.errors import ParseError, suggestion
from chtcore.problems.typed.expressions.operations import COMPARISONS, CONSTANTS, FUNCTIONS
from chtcore.problems.typed.expressions.products import WORDS, starts_a_factor
from chtcore.problems.typed.expressions.tokens import Token, plain, tokenize
from chtcore.support.checks import shown

MAX_NESTING = 40
MAX_TOKENS = 3_000
BINDING = {"compare": 0, "sum": 1, "product": 2, "negate": 3, "power": 4}  # every other kind is tighter
UNITS = ("mm", "cm", "m", "km", "g", "kg", "t", "ml", "l", "L", "s", "h", "N", "kN", "W", "kW", "Pa", "MPa")
_CALLS = tuple(f"{name}(" for name in FUNCTIONS)


@dataclass(frozen=True)
class Tree:
    """`kind` is "number", "constant", "name", "call" or a key of BINDING. It spans text[start:end].

    A sum, a product or a comparison holds all of its `parts` side by side, with `signs` between them, so
    a long formula is not a deep tree.
    """

    kind: str
    start: int
    end: int
    name: str = ""
    value: float = 0.0
    parts: tuple["Tree", ...] = ()
    signs: tuple[str, ...] = ()

    @property
    def binding(self) -> int:
        return BINDING.get(self.kind, len(BINDING))

    def names(self) -> Iterator["Tree"]:
        """Yield each use of a variable or a definition."""
        if self.kind == "name":
            yield self
        for part in self.parts:
            yield from part.names()

    def has_constant(self, value: float) -> bool:
        is_it = self.kind == "constant" and self.value == value
        return is_it or any(part.has_constant(value) for part in self.parts)


Node = Tree  # its name in older pickles


@dataclass
class Scope:
    """Expressions may use `names`. Parsing one that has a product without its sign sets `omits_signs`.

    `formulas` are the names that could be taken for functions, each with the arguments that it may be given.
    If the scope `is_closed`, its user can add no names, and no message advises that.
    """

    names: list[str] = field(default_factory=list)
    formulas: dict[str, str] = field(default_factory=dict)
    omits_signs: bool = False
    is_closed: bool = False


def parse(text: str, scope: Scope) -> Tree:
    parser = _Parser(text, scope)
    tree = parser.comparison()
    parser.expect("end")
    return tree


def parse_sides(text: str, scope: Scope) -> tuple[list[list[Tree]], list[str], list[int]]:
    """Return a constraint's sides as lists, the signs between them, and where a space alone multiplies."""
    parser = _Parser(text, scope)
    sides, signs = parser.sides()
    parser.expect("end")
    return sides, signs, parser.gaps


def _joined(kind: str, parts: list[Tree], signs: list[str]) -> Tree:
    if not signs:
        return parts[0]
    return Tree(kind, parts[0].start, parts[-1].end, parts=tuple(parts), signs=tuple(signs))


class _Parser:
    def __init__(self, text: str, scope: Scope) -> None:
        tokens = tokenize(text)
        if len(tokens) > MAX_TOKENS + 1:
            raise ParseError(
                f"An expression can have {MAX_TOKENS:,} numbers, names and signs. Split it into definitions.",
                tokens[MAX_TOKENS].start,
            )
        self._text, self._tokens, self._scope, self._names = text, tokens, scope, scope.names
        self.gaps: list[int] = []  # only those outside brackets
        self._at = self._depth = 0

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def _take(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1]

    def comparison(self) -> Tree:
        return self._chain("compare", COMPARISONS, self._sum)

    def sides(self) -> tuple[list[list[Tree]], list[str]]:
        sides, signs = [[self._sum()]], []
        while self._next.kind in (",", *COMPARISONS):
            if (sign := self._take().kind) != ",":
                signs.append(sign)
                sides.append([])
            sides[-1].append(self._sum())
        return sides, signs

    def _sum(self) -> Tree:
        return self._chain("sum", ("+", "-"), self._product)

    def _product(self) -> Tree:
        parts, signs = [self._signed()], []
        while True:
            if self._next.kind in ("*", "/"):
                signs.append(self._take().kind)
                parts.append(self._signed())
            elif starts_a_factor(self._text, self._tokens, self._at, self._names):
                parts.append(self._factor_without_sign(parts, signs[-1:] == ["/"]))
                signs.append("*")
            else:
                return _joined("product", parts, signs)

    def _factor_without_sign(self, before: list[Tree], follows_divisor: bool) -> Tree:
        """Parse the x of 2x. It might belong to a divisor, as in 1/2x, or to an exponent, as in 2^3x."""
        last, is_spaced = before[-1], self._tokens[self._at - 1].end < self._next.start
        self._scope.omits_signs = True
        if is_spaced and not self._depth:
            self.gaps.append(self._next.start)
        factor = self._signed()
        while last.kind == "negate" and self._text[last.start] != "(":
            last = last.parts[0]
        if last.kind == "power" and self._text[last.end - 1] != ")":
            base, exponent = last.parts
            is_raised = not self._text[base.end : exponent.start].strip()
            # A space ends the exponent of x^2 y and of e^x sin(x), but e^-k t may well be one power.
            is_ended = is_spaced and (any(base.names()) or plain(self._quote(factor)).startswith(_CALLS))
            if not is_raised and not is_ended:
                a, b, c = map(self._quote, (base, exponent, factor))
                reason = f"This has two readings. Write {a}^({b}*{c}) or ({a}^{b})*{c}."
                raise ParseError(reason, factor.start)
        if follows_divisor:
            dividend = replace(before[0], end=before[-2].end)
            a, b, c = map(self._quote, (dividend, before[-1], factor))
            raise ParseError(f"This has two readings. Write ({a}/{b})*{c} or {a}/({b}*{c}).", factor.start)
        return factor

    def _quote(self, node: Tree) -> str:
        text = " ".join(self._text[node.start : node.end].split())
        return text if len(text) <= 40 else "(…)"

    def _chain(self, kind: str, allowed: Collection[str], part: Callable[[], Tree]) -> Tree:
        parts, signs = [part()], []
        while self._next.kind in allowed:
            signs.append(self._take().kind)
            parts.append(part())
        return _joined(kind, parts, signs)

    def _signed(self) -> Tree:
        if self._depth > MAX_NESTING:  # every recursion passes here, so none can overflow the stack
            fix = "Simplify it." if self._scope.is_closed else "Split it into definitions."
            raise ParseError(f"This is nested more than {MAX_NESTING} deep. {fix}", self._next.start)
        self._depth += 1
        if self._next.kind in ("+", "-"):
            sign, inner = self._take(), self._signed()
            negated = Tree("negate", sign.start, inner.end, parts=(inner,))
            node = negated if sign.kind == "-" else replace(inner, start=sign.start)
        else:
            node = self._power()
        self._depth -= 1
        return node

    def _power(self) -> Tree:
        base = self._atom()
        if self._next.kind == "raised":
            token = self._take()
            exponent = Tree("number", token.start, token.end, value=abs(token.value))
            if token.value < 0:
                exponent = Tree("negate", token.start, token.end, parts=(exponent,))
        elif self._next.kind == "^":
            self._take()
            exponent = self._signed()
        else:
            return base
        return Tree("power", base.start, exponent.end, parts=(base, exponent), signs=("^",))

    def _atom(self) -> Tree:
        token = self._take()
        if token.kind == "number":
            return Tree("number", token.start, token.end, value=token.value)
        if token.kind == "name":
            return self._before_bracket(token) if self._next.kind == "(" else self._name(token)
        if token.kind == "(":
            inner = self.comparison()
            return replace(inner, start=token.start, end=self.expect(")", token).end)
        if len(self._tokens) == 1:
            raise ParseError("The expression is empty. Type one, such as x^2 + 1.", 0)
        place = "at the end" if token.kind == "end" else f"before {shown(token.text)}"
        raise ParseError(f"A number, a name or a bracket is missing {place}.", token.start)

    def _name(self, token: Token) -> Tree:
        name = plain(token.text)
        if name in self._names:
            return Tree("name", token.start, token.end, name)
        if name in CONSTANTS:
            return Tree("constant", token.start, token.end, "e" if name == "e" else "pi", CONSTANTS[name])
        if name in FUNCTIONS:
            raise ParseError(f"{name} is a function. Write {name}(x), with brackets.", token.start)
        if name.lower() in ("inf", "infinity", "nan"):
            raise ParseError(f"{name} is not finite. Give the widest number that makes sense.", token.start)
        hint = self._as_product(name) or suggestion(name, sorted({*self._names, "pi"}))
        fix = hint or (" Add it to the variables or the definitions." if self._names else " Give a number.")
        if self._may_be_a_unit(token):
            other = hint or (
                " If it is a name, add it to the variables or the definitions." if self._names else ""
            )
            fix = f" If it is a unit, remove it, and give all numbers in the same unit.{other}"
        if self._scope.is_closed:
            fix = f"{hint} You can use {', '.join(self._names)}."
        raise ParseError(f"Unknown name {shown(token.text)}.{fix}", token.start)

    def _may_be_a_unit(self, token: Token) -> bool:
        last = self._tokens[self._at - 2]
        if last.kind == "number":
            return last.end < token.start or token.text in UNITS
        return last.kind in ("name", ")") and token.text in UNITS and len(token.text) > 1

    def _as_product(self, name: str, *more: str) -> str:
        """Suggest x*y for xy, and x^2 for x2. Neither is assumed, since a name may have been forgotten."""
        known = {*self._names, "pi"}
        splits = [(a, name[len(a) :]) for a in sorted(known) if name.startswith(a)]
        readings = [f"{a}*{b}" for a, b in splits if b in known or b in more]
        readings += [f"{a}^{b}" for a, b in splits if b in ("2", "3") and not a[-1].isdigit()]
        return f" Did you mean {readings[0]}?" if readings else ""

    def _before_bracket(self, token: Token) -> Tree:
        """Parse a call, or the x of x(1 - x)."""
        name = plain(token.text)
        if name in FUNCTIONS:
            return self._call(token, name)
        if name not in self._names and name not in CONSTANTS:
            hint = self._as_product(name, *FUNCTIONS) or suggestion(name, FUNCTIONS)
            other = "" if self._scope.is_closed else ", or add it to the variables or definitions"
            hint = hint or f" Choose from {', '.join(FUNCTIONS)}{other}."
            raise ParseError(f"Unknown function {shown(token.text)}.{hint}", token.start)
        node, ahead = self._name(token), self._tokens[self._at : self._at + 202]
        kinds = [each.kind for each in ahead]
        bracket = ahead[: kinds.index(")") + 1] if ")" in kinds else []
        if bracket and plain("".join(each.text for each in bracket)) == self._scope.formulas.get(name):
            self._at += len(bracket)
            return replace(node, end=bracket[-1].end)
        # x(1) may be an index, y(t) a function of time, and e(x) the exponential.
        is_lone = len(bracket) == 3 and node.kind == "name"
        if is_lone or name in self._scope.formulas or (node.kind, name) == ("constant", "e"):
            raise ParseError(
                f"{name} is not a function. To multiply, write {name}*(…). For its value, write just {name}.",
                token.end,
            )
        return node

    def _call(self, token: Token, name: str) -> Tree:
        opening, arguments, commas = self._take(), [self.comparison()], []
        while self._next.kind == ",":
            commas.append(self._at)
            self._take()
            arguments.append(self.comparison())
        closing, several = self.expect(")", opening), FUNCTIONS[name].nin == 2
        if several != (len(arguments) > 1):
            wanted = "two or more arguments" if several else "one argument"
            raise ParseError(f"{name} takes {wanted}, not {len(arguments)}.", token.start)
        self._refuse_commas_in_numbers(commas, arguments)
        return Tree("call", token.start, closing.end, name, parts=tuple(arguments))

    def _refuse_commas_in_numbers(self, commas: list[int], arguments: list[Tree]) -> None:
        """Refuse a comma that may be part of a number, as in max(x, 1,000) or min(x, 2,5)."""
        tokens = self._tokens
        is_spaced = any(tokens[at].end < tokens[at + 1].start for at in commas)
        for i, at in enumerate(commas):
            before, comma, after = tokens[at - 1 : at + 2]
            if not (before.text.isdecimal() and after.kind == "number"):
                continue
            if before.end < comma.start or comma.end < after.start:
                continue
            groups_thousands = re.fullmatch(r"[1-9]\d{0,2},\d{3}(\.\d*)?", f"{before.text},{after.text}")
            both_bare = not any(any(each.names()) for each in arguments[i : i + 2])
            # Read as one number, it would leave a call of two arguments with too few.
            is_doubtful = len(commas) > 1 and (groups_thousands or is_spaced or both_bare)
            if re.match(r"0\d", after.text) or (is_doubtful and (groups_thousands or "." not in after.text)):
                number = before.text + ("" if groups_thousands else ".") + after.text
                raise ParseError(
                    f"Is {shown(before.text + ',' + after.text)} one number or two? For one, write "
                    f"{number[:40]}. For two, put a space after the comma.",
                    comma.start,
                )

    def expect(self, kind: str, opening: Token | None = None) -> Token:
        last, token = self._tokens[self._at - 1], self._take()
        if token.kind == kind:
            return token
        if token.kind == "end" and opening:
            raise ParseError("This bracket is never closed. Add a ).", opening.start)
        if token.kind == ")":
            reason = "This bracket was never opened. Remove it, or add a (."
        elif token.kind == ",":
            reason = (
                "A comma only separates arguments. Write 1.5 and 1000, and give each constraint by itself."
            )
        elif token.text == "and" and not self._scope.is_closed:
            reason = "'and' cannot be used. Give each constraint by itself. A comparison counts as 1 or 0."
        elif token.text in WORDS:
            reason = f"'{token.text}' cannot be used. A comparison counts as 1 or 0, as in (x > 0)*x."
        elif token.kind in ("^", "raised"):
            reason = "A power of a power needs brackets here, as in (x²)^3."
        elif last.kind == "number" and re.match(r"_?\.?\d", token.text):
            reason = "Two numbers stand side by side. Write 1000.5 for one, or put a sign between them."
        else:
            before = "(…)" if last.kind == ")" else last.text
            after = "(…)" if token.kind == "(" else token.text
            power = f" or {before[:40]}^{after[:40]}" if token.kind == "number" else ""
            reason = f"A sign is missing. Did you mean {before[:40]}*{after[:40]}{power}?"
        raise ParseError(reason, token.start)
