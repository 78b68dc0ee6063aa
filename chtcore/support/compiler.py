"""Compile with Numba, keep the kernels on disk, and notice compilations. Only jit.py imports this."""

import math
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from numba import njit
from numba.core import event
from numba.extending import register_jitable

# Numba renews a cached kernel when its own file changes, but not when a function that it inlines or a
# constant that it reads does. So each kernel's name holds a checksum of all that kernels are made from.
_FOLDERS = ("support", "method", "handlers", "problems", "search")
_SOURCES = [path for name in _FOLDERS for path in (Path(__file__).parents[1] / name).rglob("*.py")]
_VERSION = zlib.crc32(b"".join(path.read_bytes() for path in sorted(_SOURCES)))


class _Compilations(event.Listener):  # type: ignore[misc]
    """Numba tells this of each compilation, and not of a kernel that it finds on disk."""

    running, last_ended = 0, -math.inf

    def on_start(self, _: Any) -> None:
        self.running += 1

    def on_end(self, _: Any) -> None:
        self.running, self.last_ended = self.running - 1, time.monotonic()


compilations = _Compilations()
event.register("numba:compile", compilations)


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


def compiled(function: Callable[..., Any]) -> Any:
    """Fastmath stays off, because it makes a kernel's rounding depend on what the process compiled before."""
    function.__qualname__ += f"_{_VERSION:08x}"
    try:
        dispatcher = njit(cache=True, error_model="numpy")(function)
    except RuntimeError:  # neither the install folder nor the user's cache folder is writable
        return njit(error_model="numpy")(function)
    if hasattr(dispatcher, "_cache"):  # Numba has no public way to choose a cache
        dispatcher._cache = _OptionalCache(dispatcher._cache)
    return dispatcher


allow_inlining = register_jitable(error_model="numpy", forceinline=True, _nrt=False)
