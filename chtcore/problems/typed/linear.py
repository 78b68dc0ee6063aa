"""Write a typed problem as a linear program, where that can be done.

A comparison that counts as 1 or 0 becomes a binary column, and so do the choices in abs, min and max. On the
very edge of a comparison between continuous values, the column may take either value. So the program allows
every feasible point and perhaps a few more, and its answer must be checked against the formulas.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import reduce

import numpy as np

from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.linear.program import Affine, LinearProgram
from chtcore.problems.typed.expressions.parser import Tree
from chtcore.problems.typed.expressions.program import Program
from chtcore.problems.typed.expressions.trees import joined, number
from chtcore.problems.typed.model import Constraint, Model
from chtcore.problems.values import SteppedValues

MAX_ADDED_COLUMNS = 2_000
ONE = Affine(1.0)


class _NotLinear(Exception):
    pass


def linear_program(model: Model, maximize: bool) -> LinearProgram | None:
    """Return None unless the problem is linear, or has linear constraints that might contradict."""
    with suppress(_NotLinear), np.errstate(all="ignore"):
        program = _Converter(model).convert(maximize)
        if program.is_complete or not all(row.is_tie for row in program.rows):
            return program
    return None


class _Converter:
    def __init__(self, model: Model) -> None:
        self._model, self._program = model, LinearProgram()
        self._named: dict[str, Affine] = {}
        self._binaries: set[int] = set()
        self._comparisons: dict[str, Affine] = {}
        self._added = 0

    def convert(self, maximize: bool) -> LinearProgram:
        model, program = self._model, self._program
        program.variables = [self._variable(i) for i in range(model.box.dim)]
        self._named = dict(zip(model.variables, program.variables, strict=True))
        for name, tree in model.used_definitions().items():
            with self._if_linear():
                self._named[name] = self._affine(tree)
        for constraint in model.inequalities:
            with self._if_linear():
                self._inequality(constraint)
        for constraint in model.equalities:
            with self._if_linear():
                self._equality(constraint)
        if program.is_complete:
            with self._if_linear():
                program.cost = self._affine(model.objective) * (-1.0 if maximize else 1.0)
        return program

    @contextmanager
    def _if_linear(self) -> Iterator[None]:
        try:
            yield
        except _NotLinear:
            self._program.is_complete = False

    def _equality(self, constraint: Constraint) -> None:
        value, stated = self._affine(constraint.difference), constraint.stated_tolerance
        if stated is None and constraint.denominator and not constraint.is_all_or_nothing:
            stated = EQUALITY_TOLERANCE  # a near miss between discrete values may be far better than a hit
        if stated is None:
            self._program.constrain(value, True, EQUALITY_TOLERANCE)
        else:  # the optimum may use a stated tolerance, so it becomes a band
            self._program.constrain(value - Affine(stated))
            self._program.constrain(value * -1.0 - Affine(stated))

    def _inequality(self, constraint: Constraint) -> None:
        value = self._affine(constraint.difference) - Affine(constraint.stated_tolerance or 0.0)
        gap = 1 / constraint.denominator if constraint.is_strict and constraint.denominator else 0.0
        self._program.constrain(value + Affine(gap))

    def _variable(self, i: int) -> Affine:
        box = self._model.box
        low, high = np.where(box.open_sides[:, i], [-math.inf, math.inf], box.given[:, i]).tolist()
        values = box.sets.get(i)
        if values is None:
            column = self._program.column(low, high, bool(box.integer[i]))
            if box.integer[i] and (low, high) == (0, 1):
                self._binaries.update(column.terms)
            return column
        if isinstance(values, SteppedValues):
            first, last = np.rint((np.array([low, high]) - values.origin) / values.step).tolist()
            return self._program.column(first, last, True) * values.step + Affine(values.origin)
        choices = [self._binary() for _ in values._listed]
        column = self._program.column(low, high)
        self._program.tie(sum(choices, Affine(-1.0)), True)
        chosen = sum(map(Affine.__mul__, choices, values._listed.tolist()), Affine())
        self._program.tie(chosen - column, True)
        return column

    def _binary(self) -> Affine:
        self._count_column()
        column = self._program.column(0.0, 1.0, True)
        self._binaries.update(column.terms)
        return column

    def _count_column(self) -> None:
        self._added += 1
        if self._added > MAX_ADDED_COLUMNS:
            raise _NotLinear

    def _affine(self, node: Tree) -> Affine:
        if node.kind == "name":
            if node.name not in self._named:
                raise _NotLinear
            return self._named[node.name]
        if not node.parts:
            return Affine(node.value)
        parts = [self._affine(part) for part in node.parts]
        if node.kind == "negate":
            return parts[0] * -1.0
        if not any(part.terms for part in parts):
            return _constant(node, parts)
        if node.kind == "compare":
            links = zip(node.signs, parts, parts[1:], node.parts, node.parts[1:], strict=False)
            return reduce(self._times, [self._comparison(*link) for link in links])
        if node.kind == "call":
            return self._call(node.name, parts)
        result = parts[0]
        for sign, part in zip(node.signs, parts[1:], strict=True):
            if sign in "+-":
                result = result + part if sign == "+" else result - part
            elif sign == "*":
                result = self._times(result, part)
            elif sign == "/" and not part.terms and part.constant:
                result *= 1 / part.constant
            elif sign != "^" or part != ONE:
                raise _NotLinear
        return result

    def _call(self, name: str, parts: list[Affine]) -> Affine:
        if name == "abs":
            return self._larger(parts[0], parts[0] * -1.0)
        if name not in ("min", "max"):
            raise _NotLinear
        sign = 1.0 if name == "max" else -1.0
        return reduce(self._larger, [part * sign for part in parts]) * sign

    def _larger(self, a: Affine, b: Affine) -> Affine:
        program = self._program
        low, high = program.range_of(a - b)
        if low >= 0 or high <= 0:
            return a if low >= 0 else b
        (low_a, high_a), (low_b, high_b) = program.range_of(a), program.range_of(b)
        is_a, larger = self._binary(), program.column(max(low_a, low_b), max(high_a, high_b))
        for setting, part, big_m in ((1, a, -low), (0, b, high)):
            program.tie(part - larger)
            program.tie_while(is_a, setting, larger - part, big_m)
        return larger

    def _comparison(self, sign: str, a: Affine, b: Affine, left: Tree, right: Tree) -> Affine:
        denominator = self._model.spacing.denominator(joined(left, "-", right))
        gap = 1 / denominator if denominator else 0.0
        if sign == "==":
            return self._times(self._is_at_most_zero(a - b, gap), self._is_at_most_zero(b - a, gap))
        at_most = self._is_at_most_zero(a - b if sign in ("<=", ">") else b - a, gap)
        return at_most if "=" in sign else ONE - at_most

    def _is_at_most_zero(self, value: Affine, gap: float) -> Affine:
        """Return a binary that is 1 where `value` ≤ 0. A value above zero is at least `gap`."""
        low, high = self._program.range_of(value)
        if high <= 0 or low > 0:
            return Affine(float(high <= 0))
        if (key := repr((value, gap))) not in self._comparisons:
            self._comparisons[key] = is_so = self._binary()
            self._program.tie_while(is_so, 1, value, high)
            self._program.tie_while(is_so, 0, Affine(gap) - value, gap - low)
        return self._comparisons[key]

    def _times(self, a: Affine, b: Affine) -> Affine:
        if not a.terms or not b.terms:
            return a * b.constant if a.terms else b * a.constant
        if not self._is_switch(a):
            a, b = b, a
        low, high = self._program.range_of(b)
        if not self._is_switch(a):
            raise _NotLinear
        # The product of a binary and a value is pinned by four rows (McCormick 1976).
        ((column, factor),) = a.terms.items()
        self._count_column()
        on, product = Affine(0.0, {column: 1.0}), self._program.column(min(low, 0.0), max(high, 0.0))
        for side, end, other in ((1.0, high, low), (-1.0, low, high)):
            self._program.tie_while(on, 0, product * side, end * side)
            self._program.tie_while(on, 1, (product - b) * side, -other * side)
        return product * factor + b * a.constant

    def _is_switch(self, value: Affine) -> bool:
        return len(value.terms) == 1 and value.terms.keys() <= self._binaries


def _constant(node: Tree, parts: list[Affine]) -> Affine:
    """Apply the node's operation to parts that are all constant."""
    program = Program([])
    program.is_complete = True  # so that an undefined value is no error
    slot = program.add(replace(node, parts=tuple(number(part.constant) for part in parts)))
    return Affine(program.constant(slot) or 0.0)
