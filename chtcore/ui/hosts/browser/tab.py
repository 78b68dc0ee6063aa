"""The one part of this host that runs in the browser. It answers the requests of one tab."""

import hashlib
import json
import pickle
from collections.abc import Callable
from pathlib import Path

from chtcore.ui.kit import exchange
from chtcore.ui.kit.jobs import Item, Job, Steps
from chtcore.ui.kit.site import Site

LIMIT_SECONDS = 1800.0  # uncompiled runs are slow, and they keep no other reader waiting
FINISHED = Path("/finished")  # the build puts the results of slow jobs here


def name_of(key: object) -> str:
    return hashlib.sha256(repr(key).encode()).hexdigest()[:20]


class TabJob(Job[Item]):
    def __init__(self, key: object, steps: Callable[[], Steps[Item]]) -> None:
        super().__init__(key, steps)
        if (file := FINISHED / name_of(key)).exists():
            self.items, self.done = pickle.loads(file.read_bytes()), True

    def _limit_seconds(self) -> float:
        return LIMIT_SECONDS


_reader = exchange.Reader(TabJob)


def answer(site: Site, page: str, request: str) -> str:
    """Both the request and the reply are JSON, which crosses to JavaScript faster than objects do."""
    reply = exchange.answer(site.script(page), json.loads(request), _reader)
    return json.dumps(reply, separators=(",", ":"))
