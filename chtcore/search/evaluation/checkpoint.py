"""The checkpoint: a file of every point that was evaluated, with its values.

The seed and the values that an optimiser is told decide all that it does. So a new run that is told the saved
values reaches the state of the old one, whatever that holds: generators, SLSQP's thread, or the attributes of
a user's own optimiser.

The file is JSON, one value a line: a header, and then [point, values] for each evaluation.
"""

import json
import os
import threading
import time
from collections import defaultdict, deque
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from chtcore.problems import Problem
from chtcore.search.evaluation.fingerprint import fingerprint
from chtcore.search.evaluation.outputs import Outputs, Row
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, shown

FORMAT = 1
KIND = "CHT Explorer checkpoint"
MAX_SIZE = 2_000_000_000  # bytes
SYNC_SECONDS = 1.0
_ANOTHER = "Give another path, or delete the file to start afresh."


class Checkpoint:
    """`seed` is that of the run which began the file, or None if the file is new."""

    def __init__(self, path: Any, problem: Problem) -> None:
        if not isinstance(path, str | os.PathLike) or not str(path):
            raise InputError(f'checkpoint must be a path, such as "run.jsonl", not {shown(path)}.')
        self._path, self._problem = Path(path).expanduser(), problem
        self.fingerprint = fingerprint(Outputs(problem).functions)
        self.stored_fingerprint: set[str] | None = None
        self.has_grown = False
        self._header = {
            "kind": KIND,
            "format": FORMAT,
            "bounds": np.array([problem.box.lower, problem.box.upper]).T.tolist(),
            "functions": sorted(self.fingerprint),
        }
        self._saved: defaultdict[bytes, deque[Row]] = defaultdict(deque)
        self._lock, self._synced = threading.Lock(), 0.0
        self._closing = ExitStack()
        self.seed: int | None = None
        self._whole_lines = self._read()

    def open(self, seed: int) -> None:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            self._file = self._closing.enter_context(self._path.open("ab"))
            if self._whole_lines is not None:
                self._file.truncate(self._whole_lines)
        except OSError as error:
            raise InputError(f"Cannot write {self._path}: {error.strerror}. Give another path.") from None
        if self.seed is None:
            self._write([self._header | {"seed": seed}])

    def close(self) -> None:
        with self._lock:
            self._closing.close()

    def entries(self) -> tuple[Floats, list[list[Row]]]:
        """Return the saved points, and the rows of each. Only a noisy function has several."""
        points = np.frombuffer(b"".join(self._saved)).reshape(-1, self._problem.dim)
        return points, list(map(list, self._saved.values()))

    def refusal(self) -> InputError:
        return InputError(f"{self._path} is the checkpoint of a problem with other values. {_ANOTHER}")

    def take(self, x: Floats) -> Row | None:
        """Return the saved values of `x`. A noisy function's repeats come back in their order."""
        rows = self._saved.get(_key(x))
        return rows.popleft() if rows else None

    def add(self, points: Floats, rows: list[Row]) -> None:
        self.has_grown = True
        self._write(list(zip(points.tolist(), rows, strict=True)))

    def _write(self, lines: list[Any]) -> None:
        with self._lock:
            try:
                self._file.write("".join(json.dumps(line) + "\n" for line in lines).encode())
                self._file.flush()
                if time.monotonic() > self._synced + SYNC_SECONDS:  # or a power cut could lose flushed lines
                    os.fsync(self._file.fileno())
                    self._synced = time.monotonic()
            except OSError as error:
                raise InputError(
                    f"Cannot write {self._path}: {error.strerror}. Make room, and run again."
                ) from None

    def _read(self) -> int | None:
        """Take in the file, and return the length of its whole lines if a kill has cut the last one off."""
        try:
            if self._path.exists() and self._path.stat().st_size > MAX_SIZE:
                raise InputError(
                    f"{self._path} is larger than 2 GB, which is too large to resume. {_ANOTHER}"
                )
            data = self._path.read_bytes() if self._path.exists() else b""
        except OSError as error:
            raise InputError(
                f"Cannot read {self._path}: {error.strerror}. Give the path of a file."
            ) from None
        opening = json.dumps({"kind": KIND})[:-1].encode()
        whole = data[: data.rfind(b"\n") + 1]
        if not whole and (opening.startswith(data) or data.startswith(opening)):
            return 0
        lines = whole.removeprefix(b"\xef\xbb\xbf").splitlines()
        stored = self._stored_header(next(filter(bytes.strip, lines), b""))
        numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip()]
        for number, line in numbered[1:]:
            self._take_in(number, line)
        if isinstance(stored["functions"], list):  # an older file's single digest cannot be compared
            self.stored_fingerprint = set(map(str, stored["functions"]))
        self.seed = stored["seed"]
        return len(whole) if len(whole) < len(data) else None

    def _stored_header(self, line: bytes) -> dict[str, Any]:
        try:
            header = json.loads(line.decode())
        except (ValueError, RecursionError):
            header = None
        if not isinstance(header, dict) or header.get("kind") != KIND:
            raise InputError(
                f"{self._path} is not a checkpoint as it was written, and is left alone. {_ANOTHER}"
            )
        if type(header.get("format")) is int and header["format"] > FORMAT:
            raise InputError(f"{self._path} has format {shown(header.get('format'))}. Upgrade CHT Explorer.")
        if header.get("bounds") != self._header["bounds"]:
            raise InputError(f"{self._path} is the checkpoint of a problem with other bounds. {_ANOTHER}")
        if header.get("format") != FORMAT or type(header.get("seed")) is not int or "functions" not in header:
            raise InputError(f"The first line of the checkpoint {self._path} is damaged. {_ANOTHER}")
        return header

    def _take_in(self, number: int, line: bytes) -> None:
        try:
            point, row = json.loads(line)
            x = np.array(point, dtype=float)
            numbers = [item for entry in row for item in (entry if isinstance(entry, list) else [entry])]
            if x.shape != (self._problem.dim,) or not row or not set(map(type, numbers)) <= {float, int}:
                raise ValueError
        except (ValueError, TypeError, RecursionError):
            raise InputError(
                f"Line {number} of the checkpoint {self._path} is damaged. Delete that line."
            ) from None
        self._saved[_key(x)].append(row)


def _key(x: Floats) -> bytes:
    return (x + 0.0).tobytes()
