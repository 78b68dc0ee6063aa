"""Flatten trees into a list of NumPy calls.

What is used twice is computed once, so the cost cannot explode.
"""

import operator
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import numpy as np

from chtcore.problems.typed.errors import ParseError
from chtcore.problems.typed.expressions.operations import ARITHMETIC, COMPARISONS, FUNCTIONS, holds
from chtcore.problems.typed.expressions.parser import Tree
from chtcore.support.arrays import Floats

MAX_OPERATIONS = 5_000
_BLOCK = 2_048  # points at a time, which bounds the memory that a long program needs


class Program:
    """Each value has a slot: first the variables, then constants and the results of steps."""

    def __init__(self, variables: Sequence[str]) -> None:
        self.slots = {name: slot for slot, name in enumerate(variables)}
        self._start: list[Any] = [None] * len(variables)  # None where the value depends on the point
        self._steps: list[tuple[int, Callable[..., Any], tuple[int, ...]]] = []
        self._known: dict[Hashable, int] = {}
        self._operations = 0
        self.is_complete = False  # steps added after that are not the user's, so they raise no ParseError

    def constant(self, slot: int) -> float | None:
        """Return the slot's value, if that is the same at every point."""
        return None if self._start[slot] is None else float(self._start[slot])

    def add(self, node: Tree) -> int:
        """Add the steps that compute `node`, and return its slot."""
        if node.kind == "name":
            return self.slots[node.name]
        if not node.parts:
            return self._slot(node.value, np.float64(node.value))
        slots = [self.add(part) for part in node.parts]
        if node.kind == "negate":
            return self.step(node, operator.neg, *slots)
        if node.kind == "compare":
            self._count(node, len(node.signs) - 1)
            return self.step(node, partial(holds, [COMPARISONS[sign] for sign in node.signs]), *slots)
        if len(slots) == 1:
            return self.step(node, FUNCTIONS[node.name], *slots)
        result = slots[0]
        for i, slot in enumerate(slots[1:]):
            function = FUNCTIONS[node.name] if node.kind == "call" else ARITHMETIC[node.signs[i]]
            result = self.step(node, function, result, slot)
        return result

    def step(self, node: Tree, function: Callable[..., Any], *slots: int) -> int:
        self._count(node, 1)
        key, arguments = (function, slots), [self._start[slot] for slot in slots]
        if key in self._known:
            return self._known[key]
        if any(argument is None for argument in arguments):
            self._steps.append((self._slot(key, None), function, slots))
            return self._known[key]
        with np.errstate(all="ignore"):
            value = np.float64(function(*arguments))
        if not np.isfinite(value) and not self.is_complete:
            raise ParseError(
                "This is undefined or infinite whatever the variables are. Check its numbers.", node.start
            )
        return self._slot(key, value)

    def run(self, points: Floats, outputs: Sequence[int]) -> Floats:
        """Return the values of the slots `outputs`, one slot a row."""
        table = np.empty((len(outputs), len(points)))
        for first in range(0, len(points), _BLOCK):
            for row, value in enumerate(self.values(points[first : first + _BLOCK].T, outputs)):
                table[row, first : first + _BLOCK] = value
        return table

    def values(self, variables: Any, outputs: Sequence[int]) -> list[Any]:
        """Return the slots `outputs`, given a number or an array for each of the first variables."""
        values = self._start.copy()
        values[: len(variables)] = variables
        with np.errstate(all="ignore"):
            for slot, function, arguments in self._steps:
                values[slot] = function(*[values[argument] for argument in arguments])
        return [values[slot] for slot in outputs]

    def _slot(self, key: Hashable, value: Any) -> int:
        if key not in self._known:
            self._known[key] = len(self._start)
            self._start.append(value)
        return self._known[key]

    def _count(self, node: Tree, operations: int) -> None:
        self._operations += operations
        if self._operations > MAX_OPERATIONS and not self.is_complete:
            raise ParseError(
                f"The problem needs more than {MAX_OPERATIONS:,} operations for each point. "
                "Shorten it, or give it to Problem as Python functions.",
                node.start,
            )
