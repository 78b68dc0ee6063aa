"""Once a page is open, the browser posts its requests here, and the page's script is run for each.

Streamlit's way to a script and back takes several times as long as a page does. The browser goes back to
that way whenever this one fails, as it does where the app is served without its middleware.
"""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from contextvars import ContextVar
from dataclasses import dataclass
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from typing import Any

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from chtcore.ui.kit.reader import Reader, with_token
from chtcore.ui.kit.site import Site

PATH = "/cht-request"
MOST_BYTES = 1_000_000
MOST_THREADS = 200  # most of them only wait for a job's slice

_threads = ThreadPoolExecutor(MOST_THREADS, "cht-pages")


@dataclass
class Call:
    reader: Reader
    request: dict[str, Any]
    reply: dict[str, Any] | None = None


current: ContextVar[Call | None] = ContextVar("call", default=None)


async def answer(request: Request, site: Site) -> Response:
    if (reader := with_token(request.headers.get("cht-reader", ""))) is None:
        return Response(status_code=410)
    body = b""
    try:
        async for part in request.stream():
            if len(body := body + part) > MOST_BYTES:
                return Response(status_code=413)
        sent = json.loads(body)
        page, call = sent["page"], Call(reader, sent["request"])
        is_sound = page in ("", *site.titles) and isinstance(call.request["params"], dict)
    except (ClientDisconnect, ValueError, TypeError, KeyError, RecursionError):
        is_sound = False
    if not is_sound:
        return Response(status_code=400)
    text = await asyncio.wrap_future(_threads.submit(_run, site.script(page), call))
    if call.reply is None or call.reply["token"] is None:  # this page needs Streamlit
        return Response(status_code=409)
    return Response(text, media_type="application/json", headers={"Cache-Control": "no-store"})


def _run(script: Path, call: Call) -> str:
    before = current.set(call)
    try:
        spec = spec_from_file_location("__main__", script)
        assert spec and spec.loader
        spec.loader.exec_module(module_from_spec(spec))
    finally:
        current.reset(before)
    return json.dumps(call.reply, separators=(",", ":"))
