import asyncio
import gc
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.requests import Request
from streamlit.testing.v1 import AppTest

from chtcore.ui.hosts.streamlit import direct
from chtcore.ui.hosts.streamlit.session import Session, sessions
from chtcore.ui.parts.site import SITE


@pytest.fixture
def token():
    session = Session()
    sessions[session.token] = session
    yield session.token


def post(body, token):
    async def receive():
        return {
            "type": "http.request",
            "body": body if isinstance(body, bytes) else json.dumps(body).encode(),
        }

    scope = {"type": "http", "headers": [(b"cht-reader", token.encode())]}
    with ThreadPoolExecutor(1) as pool:  # after a browser test, Playwright's loop is running in this thread
        return pool.submit(asyncio.run, direct.answer(Request(scope, receive), SITE)).result()


def test_a_direct_request_gets_what_the_page_gives(visit, token):
    view = visit("compare?xi=0.4")
    sent = {"page": "compare", "request": {"id": "mine", "params": {"xi": "0.4"}}}
    reply = json.loads(post(sent, token).body)
    assert reply["answers"] == "mine" and reply["tree"] == json.loads(json.dumps(view.reply["tree"]))


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"{", 400),
        (b"[" * 100_000, 400),
        ([], 400),
        ({"page": "../app", "request": {"params": {}}}, 400),
        ({"page": "plane", "request": {"params": 3}}, 400),
        (b" " * (direct.MOST_BYTES + 1), 413),
    ],
    ids=range(6),
)
def test_an_unsound_request_is_refused(token, body, status):
    assert post(body, token).status_code == status


def test_a_token_ends_with_its_session():
    app = AppTest.from_file(SITE.script("notes"), default_timeout=60).run()
    token = app.session_state["reader"].token
    assert post({}, token).status_code == 400
    del app.session_state["reader"]
    app.run()
    gc.collect()
    assert token not in sessions and post({}, token).status_code == 410
