"""Notice common slips that leave a problem valid, though it is not the one that was meant."""

from collections.abc import Sequence
from functools import partial
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from chtcore.problems.arguments import WithArguments, enclosed_by, names_in
from chtcore.problems.box import PAIR_THEM
from chtcore.problems.function import UserFunction
from chtcore.support.checks import first_few

MOST_DEPTH = 4


def lows_and_highs(bounds: Any) -> list[str]:
    """With two variables, ([0, 0], [9, 9]) has two readings. Warn if the other seems to be meant."""
    try:
        table = np.array(bounds, dtype=float)
    except (TypeError, ValueError):
        return []
    if table.shape != (2, 2) or not (table[0] < table[1]).all() or table[0, 1] == table[1, 0]:
        return []
    is_fixed, are_pairs = table[:, 0] == table[:, 1], isinstance(bounds[0], tuple)
    if are_pairs and isinstance(bounds, list):  # the usual way to write pairs
        is_suspect = is_fixed.all()
    else:
        are_vectors = not isinstance(bounds, np.ndarray) and isinstance(bounds[0], np.ndarray)
        is_suspect = is_fixed.any() or are_vectors or (isinstance(bounds, tuple) and not are_pairs)
    ends = table.tolist()
    first, second = (f"is fixed at {a:g}" if a == b else f"runs from {a:g} to {b:g}" for a, b in ends)
    reading = f"the first {first}, and the second {second}"
    doubt = f"The bounds were read as a (low, high) pair for each variable: {reading}. {PAIR_THEM}"
    return [f"{doubt} If not, give a list of tuples."] if is_suspect else []


def made_in_a_loop(constraints: Sequence[UserFunction]) -> list[str]:
    """Functions that a loop makes share its variable, so they all see its last value."""
    groups: dict[Any, list[UserFunction]] = {}
    for each in constraints:
        groups.setdefault(_behaviour(each.function), []).append(each)
    slips = []
    for group in groups.values():
        # One function may well be given twice, with a lower and an upper limit.
        functions = {function for each in group for function in _readers(each.function)}
        if len(functions) > len(_readers(group[0].function)):
            places = first_few([each.place for each in group], 3)
            slips.append(
                f"{places} always have the same value. Functions that are made in a loop all see the last "
                "value of its variable. To give each its own, write lambda x, i=i: ..."
            )
    return slips


def _behaviour(value: Any, depth: int = MOST_DEPTH) -> Any:
    """Return a key that two functions share only if they have the same code, and see the same objects."""
    parts = _parts(value) if depth else []
    return tuple(_behaviour(part, depth - 1) for part in parts) or id(value)


def _readers(value: Any, depth: int = MOST_DEPTH) -> set[FunctionType]:
    """Return the functions within `value` that read a variable from outside, as one made in a loop does."""
    found = {each for part in (_parts(value) if depth else []) for each in _readers(part, depth - 1)}
    if isinstance(value, FunctionType):
        named = [value.__globals__[name] for name in names_in(value.__code__) if name in value.__globals__]
        if value.__closure__ or not all(isinstance(each, ModuleType) for each in named):
            found.add(value)
    return found


def _parts(value: Any) -> list[Any]:
    if isinstance(value, WithArguments):
        return [value.function, *value.arguments]
    if isinstance(value, partial):
        return [value.func, *value.args, *value.keywords, *value.keywords.values()]
    if not isinstance(value, FunctionType):
        return []
    defaults = [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
    return [value.__code__, value.__globals__, *defaults, *enclosed_by(value)]
