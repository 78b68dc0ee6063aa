"""Kernels: functions that Numba compiles on first call, or that run as they are where Numba is missing.

Both ways give the same digits. So a kernel squares by multiplying, as Numba would, where Python's `**` may
round otherwise. Importing this module imports Numba.
"""

import math
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from chtcore.support.packages import is_installed

Function = TypeVar("Function", bound=Callable[..., Any])

COMPILES = is_installed("numba")
if COMPILES:
    from chtcore.support.compiler import allow_inlining, compilations, compiled

# Compiled, an unsigned word wraps round and needs no test for a negative index. Python's own int is quickest.
unsigned: Any = np.uint64 if COMPILES else int
signed: Any = np.int64 if COMPILES else int


def kernel(function: Function) -> Function:
    """Make a kernel that Python calls. Division by zero gives inf or NaN, with no warning."""
    return compiled(function) if COMPILES else np.errstate(all="ignore")(function)


def scalar_kernel(function: Function) -> Function:
    """Make a kernel that takes only single numbers from its arrays, and never divides by zero.

    Uncompiled, it gets them as memoryviews. Those give Python's numbers, which are far quicker than NumPy's.
    """

    def on_memoryviews(*arguments: Any) -> Any:
        return function(*[each.data if isinstance(each, np.ndarray) else each for each in arguments])

    return compiled(function) if COMPILES else cast(Function, on_memoryviews)


def inlined(function: Function) -> Function:
    """Let kernels inline a function. It cannot allocate, which spares them Numba's reference counting."""
    if COMPILES:
        allow_inlining(function)
    return function


def kernel_inlining(formula: Callable[..., Any], closure: Function) -> Function:
    """Make a kernel of a closure that calls `formula`, a plain function of this package."""
    inlined(formula)
    closure.__qualname__ = f"{closure.__name__}_{formula.__module__.rpartition('.')[2]}_{formula.__name__}"
    return kernel(closure)


def last_compiled() -> float:
    """Return when this process last compiled a kernel, by `time.monotonic`, or minus infinity."""
    return compilations.last_ended if COMPILES else -math.inf


def is_compiling() -> bool:
    """Return whether a kernel is being compiled, or the last one has only just been."""
    return COMPILES and (compilations.running > 0 or time.monotonic() - last_compiled() < 0.2)
