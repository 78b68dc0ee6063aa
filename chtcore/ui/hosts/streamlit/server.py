"""Add to Streamlit's web server: direct requests, redirects, caching, and the check of a socket's origin."""

import logging
import os
import threading
import webbrowser
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, asynccontextmanager, closing
from urllib.parse import quote, urlsplit

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from chtcore.ui.hosts.streamlit import direct, workers
from chtcore.ui.hosts.streamlit.jobs import WorkerJob
from chtcore.ui.hosts.streamlit.private import STREAMLITS_OWN_PATHS, send_without_delay
from chtcore.ui.hosts.streamlit.session import PLOTLY_NAME
from chtcore.ui.kit.site import Site


class Gateway:
    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._app, self._site = app, site

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_as_immutable(message: Message) -> None:
            if message["type"] == "http.response.start" and message["status"] == 200:
                MutableHeaders(scope=message)["Cache-Control"] = "public, max-age=31536000, immutable"
            await send(message)

        if scope["type"] == "websocket" and not _is_from_our_pages(Headers(scope=scope)):
            await send({"type": "websocket.close", "code": 1008})
        elif scope["type"] != "http":
            await self._app(scope, receive, send)
        elif scope["method"] == "POST" and scope["path"].endswith(direct.PATH):
            send_without_delay(receive)
            await (await direct.answer(Request(scope, receive), self._site))(scope, receive, send)
        elif target := _page_above(scope, self._site):
            await RedirectResponse(target)(scope, receive, send)
        else:  # Plotly's address holds its version, so a browser need never ask for it again
            await self._app(
                scope, receive, send_as_immutable if f".{PLOTLY_NAME}/" in scope["path"] else send
            )


def middleware(site: Site) -> list[Middleware]:
    return [Middleware(Gateway, site=site)]


def _page_above(scope: Scope, site: Site) -> str:
    """Return where an address such as /lesson/ranks leads. Streamlit would answer with a blank screen.

    The address is relative, so that it also holds behind a proxy that serves the app under a path.
    """
    base = str(st.get_option("server.baseUrlPath")).strip("/")
    first, *below = scope["path"].lstrip("/").removeprefix(base).removeprefix("/").split("/")
    if (
        not below
        or first in STREAMLITS_OWN_PATHS
        or "text/html" not in Headers(scope=scope).get("accept", "")
    ):
        return ""
    page, part = first.lower() if first.lower() in site.titles else "", below[0].lower()
    settings = [scope["query_string"].decode("latin-1")]
    if page in site.subpages and part:
        settings.insert(0, f"{site.subpages[page]}={quote(part)}")
    query = "&".join(filter(None, settings))
    return "../" * len(below) + page + (f"?{query}" if query else "")


def _is_from_our_pages(headers: Headers) -> bool:
    """Apply Streamlit's own rule, without its last resort of asking a web service for our public address."""
    origin, host = headers.get("origin"), headers.get("host")
    if origin is None or not st.get_option("server.enableCORS"):
        return True
    others = (st.get_option("browser.serverAddress"), *st.get_option("server.corsAllowedOrigins"))
    allowed = {"localhost", "127.0.0.1", *map(_host_name, others)}
    if origin.partition("://")[2] == host or _host_name(origin) in allowed - {None}:
        return True
    logging.getLogger(__name__).warning(
        "Refused a page from %r, which asked for the host %r. If that page is yours, behind a reverse proxy, "
        "have the proxy pass on the Host header. For nginx: proxy_set_header Host $http_host;",
        origin[:100],
        (host or "")[:100],
    )
    return False


def _host_name(address: str) -> str | None:
    try:
        return urlsplit(address if "://" in address else f"//{address}").hostname
    except ValueError:
        return None


def lifespan(site: Site) -> Callable[[object], AbstractAsyncContextManager[None]]:
    """Return what is set up only while the app is served, and not when its code is imported."""

    @asynccontextmanager
    async def serving(_: object) -> AsyncIterator[None]:
        host, port, path = map(st.get_option, ("browser.serverAddress", "server.port", "server.baseUrlPath"))
        address = f"http://{host}:{port}/{path.strip('/')}"
        print(f"{site.name} is at {address}\nPress Ctrl-C to stop it.", flush=True)
        # Streamlit opens a browser for a plain script, but not for an app with middleware.
        if not st.get_option("server.headless"):
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        with workers.in_processes(site.busy):
            if os.environ.get("CHT_WARM_UP") != "0":
                threading.Thread(target=_prepare, args=(site,), name="cht-prepare", daemon=True).start()
            yield

    return serving


def _prepare(site: Site) -> None:
    further = WorkerJob("", site.prepare_worker).finish_in_spare_time()
    site.prepare_server()
    for steps in further:  # in a process of their own, since a reader's slice cannot interrupt one
        with closing(workers.Worker(site.busy)) as spare:
            WorkerJob("", steps, spare).finish_in_spare_time()
