import asyncio
import gc
import json

import pytest
from starlette.requests import Request

from chtcore.ui.hosts.streamlit import direct
from chtcore.ui.kit import reader
from chtcore.ui.views.site import SITE


def post(body, token):
    async def receive():
        return {
            "type": "http.request",
            "body": body if isinstance(body, bytes) else json.dumps(body).encode(),
        }

    scope = {"type": "http", "headers": [(b"cht-reader", token.encode())]}
    return asyncio.run(direct.answer(Request(scope, receive), SITE))


def test_a_direct_request_gets_what_streamlits_way_gives(visit):
    view = visit("plane?xi=0.4")
    sent = {"page": "plane", "request": {"id": "mine", "params": {"xi": "0.4"}}}
    reply = json.loads(post(sent, view.reply["token"]).body)
    assert reply["answers"] == "mine" and reply["tree"] == json.loads(json.dumps(view.reply["tree"]))


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"{", 400),
        (b"[" * 100_000, 400),
        ([], 400),
        ({"page": "../app", "request": {"params": {}}}, 400),
        ({"page": "plane", "request": {"params": 3}}, 400),
        ({"page": "problem", "request": {"params": {}}}, 409),
        (b" " * (direct.MOST_BYTES + 1), 413),
    ],
    ids=range(7),
)
def test_an_unsound_request_is_refused(visit, body, status):
    assert post(body, visit("notes").reply["token"]).status_code == status


def test_a_token_ends_with_its_session(visit):
    token = visit("notes").reply["token"]
    visit("notes")
    gc.collect()
    assert reader.with_token(token) is None and post({}, token).status_code == 410
