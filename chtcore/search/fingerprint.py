"""A fingerprint of the user's functions says whether they may have changed since a checkpoint was written."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from types import CodeType, FunctionType, MethodType
from typing import Any

import numpy as np

from chtcore.problems.arguments import WithArguments

MAX_DEPTH = 6


def fingerprint(functions: list[Any]) -> str:
    """Cover their code, their arguments, and the floats, arrays and neighbouring functions that they name.

    Other things that they name are left out, since those are often counters and logs that change anyway.
    """
    digest = hashlib.sha256()
    for function in functions:
        for piece in _pieces(function, MAX_DEPTH, set()):
            digest.update(piece)
    return digest.hexdigest()[:16]


def _pieces(value: Any, depth: int, seen: set[int]) -> Iterator[bytes]:
    if isinstance(value, np.ndarray):
        yield value.tobytes() if value.dtype.kind in "fiub" else b""
    elif isinstance(value, float | int | str | bytes):
        yield repr(value).encode()
    elif depth and id(value) not in seen:
        seen.add(id(value)) if isinstance(value, FunctionType) else None
        for part in _parts(value):
            yield from _pieces(part, depth - 1, seen)


def _parts(value: Any) -> list[Any]:
    if isinstance(value, tuple | list):
        return list(value)
    if isinstance(value, CodeType):
        return [value.co_code, value.co_names, value.co_consts]
    if isinstance(value, WithArguments):
        return [value.function, value.arguments]
    if isinstance(value, partial):
        return [value.func, value.args, tuple(value.keywords.values())]
    if isinstance(value, MethodType):
        return [value.__func__, *_data(getattr(value.__self__, "__dict__", {}).values(), "")]
    if isinstance(value, FunctionType):
        named = [value.__globals__.get(name) for name in value.__code__.co_names]
        for cell in value.__closure__ or ():
            with suppress(ValueError):  # an empty cell
                named.append(cell.cell_contents)
        return [value.__code__, *_data([*named, *(value.__defaults__ or ())], value.__module__)]
    return [value.__call__] if callable(value) and isinstance(value.__call__, MethodType) else []


def _data(values: Any, module: str) -> list[Any]:
    return [
        value
        for value in values
        if isinstance(value, float | np.ndarray | tuple)
        or (isinstance(value, FunctionType) and value.__module__ == module)
    ]
