"""Record what a reader is shown before Python has started, and what that Python cannot do, or only slowly."""

import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple, TypeVar
from urllib.parse import parse_qsl, urlsplit

from chtcore.support.checks import InputError
from chtcore.ui.hosts.browser.tab import name_of
from chtcore.ui.kit.exchange import Reader, answer
from chtcore.ui.kit.site import Site

NOT_IN_A_BROWSER = ("scipy", "pandas", "numba", "threadpoolctl", "streamlit", "starlette", "plotly")

Settings = Mapping[str, str]
View = tuple[Settings, dict[str, Any]]  # a link's settings, and the page's reply to them
Found = TypeVar("Found")


class Contents(NamedTuple):
    """`module` has the site, as `SITE`. Each page's opening view is recorded, and the `early` links too.

    Every view is recorded of the pages in `never_live`. Of the `slow` links, the job's results are. Python
    goes live with what the `first` links import, and fetches the rest afterwards.
    """

    module: str
    early: Sequence[str]
    never_live: Sequence[str]
    slow: Sequence[str]
    first: Sequence[str] = ()
    added: Mapping[str, Path] = {}  # more of the app's files, by their paths in it

    @property
    def site(self) -> Site:
        return import_module(self.module).SITE


def record(contents: Contents) -> tuple[dict[str, list[View]], dict[str, bytes]]:
    """Return each page's views, its opening view first, and each slow job's pickled results by its name.

    A translated page's views are there again, as "page.code" for each other language.

    The pages that will be live are drawn with only what a browser's Python has, so that they come out alike.
    """
    with _aside(_openings, contents, NOT_IN_A_BROWSER) as openings, _aside(_slow_jobs, contents) as jobs:
        views = {page: list(_every_view(contents.site, page, {})) for page in contents.never_live}
        return openings() | views, jobs()


@contextmanager
def _aside(
    work: Callable[[Contents], Found], contents: Contents, without: Sequence[str] = ()
) -> Iterator[Callable[[], Found]]:
    """Start the work in another process, and give a function that waits for its result."""
    code = f"import sys; sys.path[:] = {sys.path!r}; sys.modules.update(dict.fromkeys({without}))"
    code += f"; import {__name__} as recorder; recorder.serve()"
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", code], stdin=pipe, stdout=pipe, stderr=pipe) as other:

        def result() -> Found:
            printed, complaint = other.communicate()
            if other.returncode:
                raise InputError(complaint.decode(errors="replace").strip() or "The recorder was stopped.")
            return pickle.loads(printed)

        try:
            assert other.stdin
            pickle.dump((work, contents), other.stdin)
            other.stdin.flush()
            yield result
        finally:
            other.kill()


def serve() -> None:
    work, contents = pickle.load(sys.stdin.buffer)
    try:
        pickle.dump(work(contents), sys.stdout.buffer)
    except InputError as error:
        sys.exit(str(error))


def _openings(contents: Contents) -> dict[str, list[View]]:
    site = contents.site
    views: dict[str, list[View]] = {
        page: [] for page in ("", *site.titles) if page not in contents.never_live
    }
    for page, settings in map(page_and_settings, [*views, *contents.early]):
        for code in site.languages() if page in site.translated else ["en"]:
            reply = _reply(site, page, {**settings, "lang": code}, Reader())
            views.setdefault(page if code == "en" else f"{page}.{code}", []).append((settings, reply))
    return views


def _slow_jobs(contents: Contents) -> dict[str, bytes]:
    found = {}
    for page, settings in map(page_and_settings, contents.slow):
        _reply(contents.site, page, settings, reader := Reader())
        job = reader.kept["job"]
        while not job.done:
            job.advance()
        found[name_of(job.key)] = pickle.dumps(job.items)
    return found


def page_and_settings(link: str) -> tuple[str, Settings]:
    return urlsplit(link).path.strip("./"), dict(parse_qsl(urlsplit(link).query))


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
