"""Runs a page's script with no browser, and returns the tree of nodes that it would have sent."""

import base64
import html
import json
import re
from urllib.parse import parse_qsl

import pytest

from chtcore.ui.hosts.streamlit.jobs import WorkerJob
from chtcore.ui.kit.exchange import Reader, answer
from chtcore.ui.parts.site import SITE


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
        def own(node):
            shown = html.unescape(re.sub(r"<[^>]*>", "", node.get("html", "")))
            return node.get("text") or shown or node.get("label") or ""

        return "\n".join(map(own, self.nodes(style=style))).replace("\u00a0", " ")

    def chart(self, role):
        return next(node for node in self.nodes("chart") if node["role"] == role)

    @property
    def frames(self):
        """Every frame that the page's player has been sent."""
        players = [node for reply in self.replies for node in View(reply, []).nodes("player")]
        sent = {node["first"] + i: frame for node in players for i, frame in enumerate(node["frames"])}
        return [json.loads(sent[i]) if isinstance(sent[i], str) else sent[i] for i in sorted(sent)]

    def table(self, label):
        """The rows of a table, its header first, as the nodes of their cells."""
        (section,) = [node for node in self.nodes(style="table") if node["label"] == label]
        return [row["children"] for part in section["children"][0]["children"] for row in part["children"]]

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
def visit():
    def visited(link, action="", finish=True, file=None, until=None, held=None, drag=None):
        """`file` is the content of a file of solutions, as if it had just been chosen.

        How far one request takes a job depends on the machine. So a test of a job's work must `finish` it, or
        go on `until` a function of the view is true.
        """
        name, _, query = link.removeprefix("./").replace("#", "?").partition("?")
        reader = Reader(WorkerJob)  # which pickles each job, as the server does
        request, replies = {"id": 0, "params": dict(parse_qsl(query, keep_blank_values=True))}, []
        event = {"action": action} | ({"drag": drag} if drag else {})
        if held is not None:
            request["held"] = held
        if file is not None:
            content = base64.b64encode(file).decode()
            event["file"] = {"for": "solutions", "name": "mine.csv", "size": len(file), "base64": content}
            request["held"] = {"file": "mine"}
        while event is not None:
            request |= {"id": request["id"] + 1, "event": event}
            replies.append(answer(SITE.script(name), request, reader))
            request["params"] = replies[-1]["params"]
            if until and until(View(replies[-1], replies)):
                break
            event = replies[-1].get("again") if finish else None
            # As the browser's player does, ask until the last frame has come.
            for player in View(replies[-1], replies).nodes("player") if finish and event is None else ():
                event = None if player["total"] else {}
        return View(replies[-1], replies)

    return visited
