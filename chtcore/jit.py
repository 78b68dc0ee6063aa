"""The one way that a function becomes a Numba kernel. Importing this module imports Numba."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first call and keep the result on disk. Division by zero gives inf or NaN, as in NumPy.

    Numba renews a cached kernel when the kernel's own file changes, not when a function that it calls
    from another file does. After editing such a function, run `make clean`.
    """
    try:
        return cast(Function, njit(cache=True, error_model="numpy")(function))
    except RuntimeError:  # neither the install folder nor the user's cache folder is writable
        return cast(Function, njit(error_model="numpy")(function))
