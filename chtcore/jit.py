"""How a function becomes a Numba kernel. Importing this module imports Numba.

Kernels compile on first call and are kept on disk. Division by zero gives inf or NaN, as in NumPy.
Numba renews a cached kernel when its own file changes, not when a `part` in another file does. After
editing such a part, run `make clean`.
"""

import inspect
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function, reorder_sums: bool = False) -> Function:
    """A compiled function that Python calls.

    `reorder_sums` lets it add several terms at once, so its last digits may depend on the processor.
    """
    options = {"error_model": "numpy", "fastmath": {"reassoc", "contract"} if reorder_sums else False}
    try:
        return cast(Function, njit(cache=True, **options)(function))
    except RuntimeError:  # neither the install folder nor the user's cache folder is writable
        return cast(Function, njit(**options)(function))


def part(function: Function) -> Function:
    """A function that kernels inline. It cannot allocate, which spares them Numba's reference counting."""
    register_jitable(error_model="numpy", forceinline=True, _nrt=False)(function)
    return function


def kernel_around(formula: Callable[..., Any], closure: Function, reorder_sums: bool = False) -> Function:
    """A kernel from a closure that calls the plain function `formula`."""
    part(formula)
    # Numba names cache files after the function. Each formula gets its own, renewed when its file changes.
    version = zlib.crc32(Path(inspect.getfile(formula)).read_bytes())
    closure.__qualname__ = f"{closure.__name__}_{formula.__name__}_{version:08x}"
    return kernel(closure, reorder_sums)
