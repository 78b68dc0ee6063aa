"""Keep HiGHS's stray lines out of the standard output. It prints them from C++, whatever its options say."""

import os
import re
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO

_STRAY_LINE = re.compile(rb"Highs\w+::[^\n]*\n")
_lock = threading.RLock()  # the standard output belongs to the whole process


@contextmanager
def without_lines_of_highs() -> Iterator[None]:
    """Hold back what is printed meanwhile, and then pass on whatever other threads wrote."""
    with _lock, ExitStack() as stack:
        with suppress(OSError):  # there may be no standard output, or no folder to write in
            stack.callback(os.close, kept := os.dup(1))
            held = stack.enter_context(tempfile.TemporaryFile())
            stack.callback(_pass_on, held, kept)
            os.dup2(held.fileno(), 1)
        yield


def _pass_on(held: IO[bytes], kept: int) -> None:
    os.dup2(kept, 1)
    held.seek(0)
    if rest := _STRAY_LINE.sub(b"", held.read()):
        with open(1, "wb", closefd=False) as output:
            output.write(rest)
