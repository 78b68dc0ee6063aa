"""Readers' files are held only while they are in use. The browser has its own copy, and sends it again."""

import sys
import threading
import time

HELD_SECONDS = 30.0

File = tuple[str, bytes]  # its name and its content

_lock = threading.Lock()
_files: dict[object, File] = {}
_last_used: dict[object, float] = {}


def hold(key: object, file: File) -> None:
    if sys.platform == "emscripten":  # a browser has no thread for a timer, and only one reader
        _files.clear()
        _files[key] = file
        return
    with _lock:
        _files[key], _last_used[key] = file, time.monotonic()
    _drop_when_idle(key)


def find(key: object) -> File | None:
    with _lock:
        if key in _files:
            _last_used[key] = time.monotonic()
        return _files.get(key)


def _drop_when_idle(key: object) -> None:
    with _lock:
        left = _last_used.get(key, -HELD_SECONDS) + HELD_SECONDS - time.monotonic()
        if left <= 0:
            _files.pop(key, None)
            _last_used.pop(key, None)
            return
    timer = threading.Timer(left, _drop_when_idle, (key,))
    timer.daemon = True
    timer.start()
