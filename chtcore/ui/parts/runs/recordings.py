"""A page opens on a recording of its first example's work, so that nobody waits for a compiler or a run."""

import gzip
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from chtcore.support.arrays import Floats
from chtcore.support.paths import DATA_FOLDER

DIGITS = 7  # of each number in an array, which is more than a figure can show

Found = TypeVar("Found")


@dataclass(frozen=True)
class Recording(Generic[Found]):
    """`work` does the work live. It returns a key that tells that work from any other, and data for JSON.

    `read` turns such data, with lists in place of its arrays, into what the page uses.
    """

    name: str
    work: Callable[[], tuple[str, Any]]
    read: Callable[[Any], Found]

    @property
    def file(self) -> Path:
        return DATA_FOLDER / "results" / f"opening-{self.name}.json.gz"

    def of(self, key: str) -> Found | None:
        """Return what was recorded, if that was the work with this key. All readers share it."""
        recorded_key, found = self._recorded
        return found if key == recorded_key else None

    @property
    def found(self) -> Found:
        """What was recorded, for work that has no settings."""
        return self._recorded[1]

    def stored_text(self) -> str:
        return gzip.decompress(self.file.read_bytes()).decode()

    def live_text(self) -> str:
        return json.dumps(self.work(), default=_rounded, separators=(",", ":"))

    def record(self) -> None:
        self.file.write_bytes(gzip.compress(self.live_text().encode(), mtime=0))

    @cached_property
    def _recorded(self) -> tuple[str, Found]:
        key, data = json.loads(self.stored_text())
        return key, self.read(data)


def _rounded(array: Floats) -> list[Any]:
    return np.reshape([float(f"{value:.{DIGITS}g}") for value in array.flat], array.shape).tolist()
