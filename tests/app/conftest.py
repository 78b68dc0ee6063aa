"""Runs a page's script with no browser, and returns the tree of nodes that it would have sent."""

import base64
import html
import re
from urllib.parse import parse_qsl

import pytest
from streamlit.testing.v1 import AppTest

from chtcore.paths import APP_FOLDER
from chtcore.ui.kit import component


class View:
    def __init__(self, reply, replies):
        self.reply, self.replies = reply, replies

    def nodes(self, kind=None, style=""):
        def walk(node):
            if node:
                yield node
                for child in node.get("children", ()):
                    yield from walk(child)

        found = walk(self.reply["tree"])
        return [
            n
            for n in found
            if kind in (None, n["kind"]) and (not style or style in n.get("style", "").split())
        ]

    def text(self, style=""):
        parts = [n.get("text") or n.get("html") or n.get("label") or "" for n in self.nodes(style=style)]
        return html.unescape(re.sub(r"<[^>]*>", "", "\n".join(parts))).replace("\u00a0", " ")

    @property
    def notices(self):
        return [node.get("text") or node["children"][0]["text"] for node in self.nodes(style="notice")]

    @property
    def links(self):
        inline = [
            address for n in self.nodes("prose") for address in re.findall(r'href="([^"]+)"', n["html"])
        ]
        return [html.unescape(address) for address in inline] + [
            node["href"] for node in self.nodes("anchor")
        ]


@pytest.fixture
def visit(monkeypatch):
    def visited(link, action="", finish=True, file=None):
        """`file` is the content of a file of solutions, as if it had just been chosen."""
        name, _, query = link.removeprefix("./").replace("#", "?").partition("?")
        app = AppTest.from_file(APP_FOLDER / (f"pages/{name}.py" if name else "app.py"), default_timeout=120)
        request, replies = {"id": 0, "params": dict(parse_qsl(query, keep_blank_values=True))}, []
        monkeypatch.setattr(component, "last_request", lambda _: request)
        monkeypatch.setattr(component, "show", lambda _, reply: replies.append(reply))
        event = {"action": action}
        if file is not None:
            content = base64.b64encode(file).decode()
            event["file"] = {"for": "solutions", "name": "mine.csv", "size": len(file), "base64": content}
            request["held"] = {"file": "mine"}
        while event is not None:
            request |= {"id": request["id"] + 1, "event": event}
            assert not app.run().exception
            request["params"] = replies[-1]["params"]
            event = replies[-1].get("again") if finish else None
            # As the browser's player does, ask until the last frame has come.
            for player in View(replies[-1], replies).nodes("player") if finish and event is None else ():
                event = None if player["total"] else {}
        return View(replies[-1], replies)

    return visited
