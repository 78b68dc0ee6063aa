"""The one part of this host that runs in the browser. It answers the requests of one tab."""

import hashlib
import json
import pickle
import sys
from collections.abc import Callable
from pathlib import Path

from chtcore.ui.kit import exchange
from chtcore.ui.kit.jobs import Item, Job, Steps
from chtcore.ui.kit.site import Site

LIMIT_SECONDS = 1800.0  # uncompiled runs are slow, and they keep no other reader waiting
FINISHED = Path("/finished")  # the build puts the results of slow jobs here
LATE_MODULES = Path("/late")  # and here the names of the modules that are fetched once Python is live


def name_of(key: object) -> str:
    return hashlib.sha256(repr(key).encode()).hexdigest()[:20]


class TabJob(Job[Item]):
    def __init__(self, key: object, steps: Callable[[], Steps[Item]]) -> None:
        super().__init__(key, steps)
        if (file := FINISHED / name_of(key)).exists():
            self.items, self.done = pickle.loads(file.read_bytes()), True

    def _limit_seconds(self) -> float:
        return LIMIT_SECONDS


class _NotYetFetched(BaseException):
    """This is no Exception, so that nothing takes it for a missing package or a fault."""


class LateModules:
    """Until it is closed, this stops the import of any module that has yet to be fetched."""

    def __init__(self) -> None:
        self._names = set(LATE_MODULES.read_text("utf-8").split())
        sys.meta_path.insert(0, self)

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in self._names:
            raise _NotYetFetched

    def close(self) -> None:
        sys.meta_path.remove(self)


def imported_files() -> str:
    return json.dumps([getattr(module, "__file__", None) for module in list(sys.modules.values())])


_reader = exchange.Reader(TabJob)


def answer(site: Site, page: str, request: str) -> str:
    """Both the request and the reply are JSON, which crosses to JavaScript faster than objects do.

    The reply is empty if it needs a module that is still on its way.
    """
    try:
        reply = exchange.answer(site.script(page), json.loads(request), _reader)
    except _NotYetFetched:
        _reader.latest = None  # the request will come again, and its event must then count
        return ""
    return json.dumps(reply, separators=(",", ":"))
