"""A fingerprint of the user's functions, to tell whether they may have changed since a checkpoint.

It cannot see everything, such as a file that they read. So it only decides how many saved values are checked.
"""

import hashlib
import pickle
from collections.abc import Iterator
from functools import partial
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

from chtcore.problems.arguments import WithArguments, enclosed_by, names_in

MAX_DEPTH = 6


def fingerprint(functions: list[Any]) -> set[str]:
    """Return a digest for each piece of their code, and for each value that it names."""
    seen: set[int] = set()
    pieces = (piece for i, each in enumerate(functions) for piece in _pieces(each, str(i), MAX_DEPTH, seen))
    return {hashlib.sha256(place.encode() + data).hexdigest()[:8] for place, data in pieces}


def _pieces(value: Any, place: str, depth: int, seen: set[int]) -> Iterator[tuple[str, bytes]]:
    if (parts := _parts(value)) is None:
        try:
            yield place, pickle.dumps(value)
        except Exception:  # pickling can raise anything, as for an open file
            return
    elif depth and id(value) not in seen:
        if isinstance(value, FunctionType):
            seen.add(id(value))
        for i, part in enumerate(parts):
            yield from _pieces(part, f"{place}.{i}", depth - 1, seen)


def _parts(value: Any) -> list[Any] | None:
    """Return what a function is made of, or None for data."""
    if isinstance(value, CodeType):
        plain = [each for each in value.co_consts if not isinstance(each, CodeType)]
        inner = [each for each in value.co_consts if isinstance(each, CodeType)]
        return [(value.co_code, value.co_names, repr(plain)), *inner]
    if isinstance(value, WithArguments):
        return [value.function, *value.arguments]
    if isinstance(value, partial):
        return [value.func, *value.args, *value.keywords.values()]
    if isinstance(value, MethodType):
        return [value.__func__, *getattr(value.__self__, "__dict__", {}).values()]
    if isinstance(value, FunctionType):
        named = [value.__globals__.get(name) for name in names_in(value.__code__)]
        home = value.__module__
        own = [each for each in named if not callable(each) or getattr(each, "__module__", "") == home]
        defaults = [*(value.__defaults__ or ()), *(value.__kwdefaults__ or {}).values()]
        return [value.__code__, *own, *enclosed_by(value), *defaults]
    if isinstance(value, ModuleType):
        return []
    return [value.__call__] if callable(value) and isinstance(value.__call__, MethodType) else None
