"""What the app adds to Streamlit's web server: redirects, caching, and the check of a WebSocket's origin."""

import logging
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from urllib.parse import quote, urlsplit

import streamlit as st
from starlette.datastructures import Headers, MutableHeaders
from starlette.middleware import Middleware
from starlette.responses import RedirectResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from chtcore.ui.lesson import CHAPTERS
from chtcore.ui.page import TITLES
from chtcore.ui.stage import PLOTLY_NAME

_STREAMLITS_OWN = ("_stcore", "static", "component", "media", "app", "auth")


class Gateway:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_for_keeps(message: Message) -> None:
            if message["type"] == "http.response.start" and message["status"] == 200:
                MutableHeaders(scope=message)["Cache-Control"] = "public, max-age=31536000, immutable"
            await send(message)

        if scope["type"] == "websocket" and not _is_from_our_pages(Headers(scope=scope)):
            await send({"type": "websocket.close", "code": 1008})
        elif scope["type"] != "http":
            await self._app(scope, receive, send)
        elif target := _page_above(scope):
            await RedirectResponse(target)(scope, receive, send)
        else:  # Plotly's address holds its version, so a browser need never ask for it again
            await self._app(scope, receive, send_for_keeps if f".{PLOTLY_NAME}/" in scope["path"] else send)


MIDDLEWARE = [Middleware(Gateway)]


def _page_above(scope: Scope) -> str:
    """Where an address such as /lesson/ranks leads. Streamlit would answer it with a blank screen.

    The address is relative, so that it also holds behind a proxy that serves the app under a path.
    """
    base = str(st.get_option("server.baseUrlPath")).strip("/")
    first, *below = scope["path"].lstrip("/").removeprefix(base).removeprefix("/").split("/")
    if not below or first in _STREAMLITS_OWN or "text/html" not in Headers(scope=scope).get("accept", ""):
        return ""
    page, part = first.lower() if first.lower() in TITLES else "", below[0].lower()
    settings = [scope["query_string"].decode("latin-1")]
    if page == "lesson" and part in CHAPTERS:
        settings.insert(0, f"chapter={part}")
    elif page in ("results", "compare") and part:
        settings.insert(0, f"view={quote(part)}")
    query = "&".join(filter(None, settings))
    return "../" * len(below) + page + (f"?{query}" if query else "")


def _is_from_our_pages(headers: Headers) -> bool:
    """Streamlit's own rule, less its last resort, which is to ask a web service for our public address."""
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


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    """What is set up only when the app is served, and not when its code is imported."""
    host, port, path = map(st.get_option, ("browser.serverAddress", "server.port", "server.baseUrlPath"))
    address = f"http://{host}:{port}/{path.strip('/')}"
    print(f"CHT Explorer is at {address}\nPress Ctrl-C to stop it.", flush=True)
    # Streamlit opens a browser for a plain script, but not for an app with middleware.
    if not st.get_option("server.headless"):
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(0.001)  # how long a page waits each time that it meets the jobs' worker
    try:
        yield
    finally:
        sys.setswitchinterval(interval)
