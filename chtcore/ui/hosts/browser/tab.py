"""The one part of this host that runs in the browser. It answers the requests of one tab."""

import json

from chtcore.ui.kit import exchange
from chtcore.ui.kit.jobs import Item, Job
from chtcore.ui.kit.site import Site

LIMIT_SECONDS = 1800.0  # uncompiled runs are slow, and they keep no other reader waiting


class TabJob(Job[Item]):
    def _limit_seconds(self) -> float:
        return LIMIT_SECONDS


_reader = exchange.Reader(TabJob)


def answer(site: Site, page: str, request: str) -> str:
    """Both the request and the reply are JSON, which crosses to JavaScript faster than objects do."""
    reply = exchange.answer(site.script(page), json.loads(request), _reader)
    return json.dumps(reply, separators=(",", ":"))
