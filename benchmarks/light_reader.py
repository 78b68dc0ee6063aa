"""A light reader sends a server what a browser would, and draws nothing."""

import json
import re
import time
from collections.abc import Iterator
from http.client import HTTPConnection
from itertools import chain, repeat
from typing import Any
from urllib.parse import urlencode, urlsplit

from streamlit.proto.BackMsg_pb2 import BackMsg
from websockets.sync.client import ClientConnection

PATIENCE_SECONDS = 60


class LightReader:
    """The page is opened through Streamlit's `socket`, whose session must last. Later requests are direct."""

    def __init__(self, address: str, socket: ClientConnection, page: str, params: dict[str, str]) -> None:
        opening = BackMsg()
        opening.rerun_script.page_name, opening.rerun_script.query_string = page, urlencode(params)
        socket.send(opening.SerializeToString())
        token = None
        while token is None:
            token = re.search(rb'"token": ?"([\w-]+)"', bytes(socket.recv(PATIENCE_SECONDS, decode=False)))
        self._host, self._token, self._page = urlsplit(address).netloc, token[1].decode(), page
        self.params, self._count, self.paused_until = params, 0, 0.0
        self.run, self.frames, self.has_all = "", 0, False
        self._tree, self._tree_id = None, ""

    def ask(self, **changes: str) -> dict[str, Any]:
        """Change some settings, and return the page's tree. An error or a notice raises RuntimeError."""
        self.params, self._count = self.params | changes, self._count + 1
        held = {"look": True, "player": [self.run, self.frames], "tree": self._tree_id}
        request = {"id": f"light-{self._count}", "params": self.params, "held": held, "event": {}}
        connection = HTTPConnection(self._host, timeout=PATIENCE_SECONDS)
        try:
            body = json.dumps({"page": self._page, "request": request}).encode()
            connection.request("POST", "/cht-request", body, {"cht-reader": self._token})
            if (response := connection.getresponse()).status != 200:
                raise RuntimeError(f"The server answered with status {response.status}.")
            reply = json.load(response)
        finally:
            connection.close()
        tree, self.paused_until = patched(self._tree, reply["tree"]), time.time() + reply.get("pause", 0.0)
        self._tree, self._tree_id = tree, reply["tree_id"]
        for node in nodes(tree):
            if node.get("style") == "notices" and node["children"]:
                raise RuntimeError(str(node["children"]))
            if node["kind"] == "player":
                self.run, self.frames = node["id"], node["first"] + len(node["frames"])
                self.has_all = self.frames == node["total"]
        return tree


def patched(old: Any, patch: Any) -> Any:
    """Apply a reply's patch as page.js does."""
    if patch is None or "kind" in patch:
        return patch
    node = old | patch
    if "children" in patch:
        node["children"] = list(map(patched, chain(old["children"], repeat(None)), patch["children"]))
    return node


def nodes(tree: dict[str, Any]) -> Iterator[dict[str, Any]]:
    yield tree
    for child in filter(None, tree.get("children", ())):
        yield from nodes(child)
