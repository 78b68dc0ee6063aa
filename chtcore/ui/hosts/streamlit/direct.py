"""Once a page is open, the browser posts its requests here, and the page's script is run for each.

Streamlit's way to a script and back takes several times as long as a page does. The browser goes back to
that way whenever this one fails, as it does where the app is served without its middleware.
"""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor

from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from chtcore.ui.hosts.streamlit.session import sessions
from chtcore.ui.kit import exchange
from chtcore.ui.kit.site import Site

PATH = "/cht-request"
MOST_BYTES = 1_000_000
MOST_THREADS = 200  # most of them only wait for a job's slice

_threads = ThreadPoolExecutor(MOST_THREADS, "cht-pages")


async def answer(request: Request, site: Site) -> Response:
    if (reader := sessions.get(request.headers.get("cht-reader", ""))) is None:
        return Response(status_code=410)
    body = b""
    try:
        async for part in request.stream():
            if len(body := body + part) > MOST_BYTES:
                return Response(status_code=413)
        sent = json.loads(body)
        page, asked = sent["page"], sent["request"]
        is_sound = page in ("", *site.titles) and isinstance(asked["params"], dict)
    except (ClientDisconnect, ValueError, TypeError, KeyError, RecursionError):
        is_sound = False
    if not is_sound:
        return Response(status_code=400)

    def run() -> str:
        return json.dumps(exchange.answer(site.script(page), asked, reader), separators=(",", ":"))

    text = await asyncio.wrap_future(_threads.submit(run))
    return Response(text, media_type="application/json", headers={"Cache-Control": "no-store"})
