"""How a function becomes a Numba kernel. Importing this module imports Numba.

Kernels compile on first call and are kept on disk. Division by zero gives inf or NaN, as in NumPy.
"""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba renews a cached kernel when its own file changes, but not when a part that it inlines does. So each
# kernel's name holds a checksum of every file that kernels are made from.
_SOURCES = [
    path
    for name in ("handlers", "problems", "search")
    for path in Path(__file__).with_name(name).rglob("*.py")
]
_VERSION = zlib.crc32(b"".join(path.read_bytes() for path in sorted(_SOURCES)))


def kernel(function: Function) -> Function:
    """A compiled function that Python calls.

    Never fastmath: with it, a kernel's rounding depends on what the process compiled before it.
    """
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        return cast(Function, njit(cache=True, error_model="numpy")(function))
    except RuntimeError:  # neither the install folder nor the user's cache folder is writable
        return cast(Function, njit(error_model="numpy")(function))


def part(function: Function) -> Function:
    """A function that kernels inline. It cannot allocate, which spares them Numba's reference counting."""
    register_jitable(error_model="numpy", forceinline=True, _nrt=False)(function)
    return function


def kernel_around(formula: Callable[..., Any], closure: Function) -> Function:
    """A kernel from a closure that calls the plain function `formula`."""
    part(formula)
    code = formula.__code__  # it may be a user's, which the checksum of our files does not cover
    version = zlib.crc32(repr((code.co_code, code.co_consts, code.co_names)).encode())
    closure.__qualname__ = f"{closure.__name__}_{formula.__name__}_{version:08x}"
    return kernel(closure)
