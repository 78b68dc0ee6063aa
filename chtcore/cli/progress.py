"""Show how a run is going, on standard error."""

import sys
import time
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from chtcore.search import Front, Result

ON_TERMINAL, IN_LOG = 0.2, 5.0  # seconds between lines


def _state(so_far: Any) -> str:
    if hasattr(so_far, "least_violation"):
        return f"{len(so_far)} trade-offs" if len(so_far) else f"least violation {so_far.least_violation:.3g}"
    return f"best f = {so_far.f:.8g}" if so_far.feasible else f"least violation {so_far.violation:.3g}"


class Progress:
    """A terminal gets one line that is rewritten. A log gets a new line now and then."""

    def __init__(self) -> None:
        self._is_terminal, self._start = sys.stderr.isatty(), time.monotonic()
        self._due, self._width = 0.0 if self._is_terminal else IN_LOG, 0

    def __call__(self, so_far: "Result | Front") -> None:
        seconds = time.monotonic() - self._start
        if seconds < self._due:
            return
        self._due = seconds + (ON_TERMINAL if self._is_terminal else IN_LOG)
        line = f"{seconds:.0f} s, {so_far.evaluations:,} evaluations, {_state(so_far)}"
        if self._is_terminal:
            print(f"\r{line:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = max(self._width, len(line))
        else:
            print(line, file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._width:
            print(f"\r{'':<{self._width}}\r", end="", file=sys.stderr, flush=True)
