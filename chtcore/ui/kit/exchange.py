"""A host gives a page one request, and takes back one reply. This is all that a page knows of its host."""

import threading
from contextvars import ContextVar
from dataclasses import dataclass, field
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from chtcore.ui.kit.jobs import Job


@dataclass(eq=False)
class Reader:
    """What a host keeps for one reader. `latest` is the last request and the page that it was for.

    A reader `is_recorder` if no Python will stand behind the replies, which are kept to be shown later.
    """

    job_type: type[Job[Any]] = Job
    is_recorder: bool = False
    kept: dict[str, Any] = field(default_factory=dict)
    latest: tuple[str, dict[str, Any]] | None = None
    turn: "threading.RLock" = field(default_factory=threading.RLock)  # held while a page is drawn


@dataclass
class Exchange:
    """A request holds the link's settings as `params`. All but a page's first also have an `id`."""

    reader: Reader
    request: dict[str, Any]
    reply: dict[str, Any] = field(default_factory=dict)

    def send(self, reply: dict[str, Any]) -> None:
        self.reply = reply


current: ContextVar[Exchange | None] = ContextVar("exchange", default=None)


def answer(script: Path, request: dict[str, Any], reader: Reader | None = None) -> dict[str, Any]:
    """Run a page's script on a request, and return its reply."""
    before = current.set(exchange := Exchange(reader or Reader(), request))
    try:
        spec = spec_from_file_location("__main__", script)
        assert spec and spec.loader
        spec.loader.exec_module(module_from_spec(spec))
    finally:
        current.reset(before)
    return exchange.reply
