"""Turn functions into Numba kernels. Importing this module imports Numba.

Kernels compile on first call and are kept on disk. Division by zero gives inf or NaN, as in NumPy.
"""

import math
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.core import event
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba renews a cached kernel when its own file changes, but not when a function that it inlines or a
# constant that it reads does. So each kernel's name holds a checksum of every file that kernels are made
# from.
_PACKAGE = Path(__file__).parents[1]
_SOURCES = [
    Path(__file__),
    *(
        path
        for name in ("method", "handlers", "problems", "search")
        for path in (_PACKAGE / name).rglob("*.py")
    ),
]
_VERSION = zlib.crc32(b"".join(path.read_bytes() for path in sorted(_SOURCES)))


class _Compilations(event.Listener):  # type: ignore[misc]
    """Numba tells this of each compilation, and not of a kernel that it finds on disk."""

    running, last_ended = 0, -math.inf

    def on_start(self, _: Any) -> None:
        self.running += 1

    def on_end(self, _: Any) -> None:
        self.running, self.last_ended = self.running - 1, time.monotonic()


_compilations = _Compilations()
event.register("numba:compile", _compilations)


def is_compiling() -> bool:
    """Return whether a kernel is being compiled, or the last one has only just been."""
    return _compilations.running > 0 or time.monotonic() - _compilations.last_ended < 0.2


def last_compiled() -> float:
    """Return when this process last compiled a kernel, by `time.monotonic`, or minus infinity."""
    return _compilations.last_ended


class _OptionalCache:
    """Wrap Numba's disk cache, so that a damaged file or a full disk costs only the time to compile."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return self._cache.load_overload(_argument_types(signature), context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self._cache.flush()  # an empty index, so that the kernel can be saved again
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            self._cache.save_overload(_argument_types(signature), compiled)


def _argument_types(signature: Any) -> tuple[Any, ...]:
    """Give a kernel one key on disk. Numba would use another when a kernel is passed to a kernel."""
    return tuple(getattr(signature, "args", signature))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls.

    Fastmath stays off, because it makes a kernel's rounding depend on what the process compiled before.
    """
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        compiled = njit(cache=True, error_model="numpy")(function)
    except RuntimeError:  # neither the install folder nor the user's cache folder is writable
        return cast(Function, njit(error_model="numpy")(function))
    if hasattr(compiled, "_cache"):  # Numba has no public way to choose a cache
        compiled._cache = _OptionalCache(compiled._cache)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Let kernels inline a function. It cannot allocate, which spares them Numba's reference counting."""
    register_jitable(error_model="numpy", forceinline=True, _nrt=False)(function)
    return function


def kernel_inlining(formula: Callable[..., Any], closure: Function) -> Function:
    """Compile a closure that calls the plain function `formula`, whose file the checksum must cover."""
    inlined(formula)
    closure.__qualname__ = f"{closure.__name__}_{formula.__module__.rpartition('.')[2]}_{formula.__name__}"
    return kernel(closure)
