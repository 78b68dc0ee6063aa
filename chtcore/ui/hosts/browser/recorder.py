"""Record the views that a reader is shown before Python has started, and those that it cannot draw."""

import json
import subprocess
import sys
from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from chtcore.support.checks import InputError
from chtcore.ui.kit.exchange import Reader, answer
from chtcore.ui.kit.site import Site

NOT_IN_A_BROWSER = ("scipy", "pandas", "numba", "threadpoolctl", "streamlit", "starlette", "plotly")

Settings = Mapping[str, str]
View = tuple[Settings, dict[str, Any]]  # a link's settings, and the page's reply to them


def record(site_module: str) -> dict[str, list[View]]:
    """Return each page's views, its opening view first. The module has the site, as `SITE`.

    The pages that will be live are drawn in another process, which lacks what a browser's Python lacks. So
    their recorded views are the ones that it will draw.
    """
    site: Site = import_module(site_module).SITE
    code = (
        f"import sys; sys.path[:] = {sys.path!r}; sys.modules.update(dict.fromkeys({NOT_IN_A_BROWSER}));"
        f"import {__name__} as recorder; recorder.print_openings({site_module!r})"
    )
    with subprocess.Popen(
        [sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as other:
        try:
            views = {page: list(_every_view(site, page, {})) for page in site.never_live}
            printed, complaint = other.communicate()
        finally:
            other.kill()
    if other.returncode:
        raise InputError(complaint.decode(errors="replace").strip() or "The pages' recorder was stopped.")
    return json.loads(printed) | views


def print_openings(site_module: str) -> None:
    site: Site = import_module(site_module).SITE
    views: dict[str, list[View]] = {page: [] for page in ("", *site.titles) if page not in site.never_live}
    try:
        for address in map(urlsplit, [*views, *site.recorded]):
            settings = dict(parse_qsl(address.query))
            views[address.path].append((settings, _reply(site, address.path, settings, Reader())))
    except InputError as error:
        sys.exit(str(error))
    print(json.dumps(views))


def _every_view(site: Site, page: str, settings: Settings) -> Iterator[View]:
    """Try each choice of each control after the last one that is set, which gives every view just once."""
    reply = _reply(site, page, settings, Reader(is_recorder=True))
    yield settings, reply
    controls = [node for node in _nodes(reply["tree"]) if "typed" in node]
    last = max((i for i, control in enumerate(controls) if control["name"] in settings), default=-1)
    for control in controls[last + 1 :]:
        for value, _ in control["options"]:
            if value != control["value"]:
                yield from _every_view(site, page, {**settings, control["name"]: value})


def _reply(site: Site, page: str, settings: Settings, reader: Reader) -> dict[str, Any]:
    reply = answer(site.script(page), {"params": settings}, reader)
    _, body = reply["tree"]["children"]
    if notices := [node["text"] for node in _nodes(body["children"][0]) if "text" in node]:
        raise InputError(f"The page {site.title(page)} could not be recorded. {' '.join(notices)}")
    return reply


def _nodes(node: dict[str, Any] | None) -> Iterator[dict[str, Any]]:
    if node:
        yield node
        for child in node.get("children", []):
            yield from _nodes(child)
