"""The app behind a proxy, in a frame, and at addresses that are not quite a page's."""

import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks import harness

HOSTING = Path(__file__).resolve().parents[2] / "docs" / "hosting.md"
PROXIED = "class.localhost"  # a browser takes any such name for 127.0.0.1
# The app, with Streamlit's look-ups of its own addresses replaced by a mark on the disk.
WATCHED = """
import pathlib, sys, streamlit.net_util as net
from chtcore.cli import main
mark = pathlib.Path(sys.argv.pop(1))
net.get_external_ip = net.get_internal_ip = mark.touch
main()
"""


@contextmanager
def nginx(folder, app):
    """The manual's configuration in front of `app`. Gives its port."""
    program = shutil.which("nginx", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    if not program:
        pytest.skip("no nginx")
    (location,) = re.findall(r"```nginx\n(.*?)```", HOSTING.read_text("utf-8"), re.DOTALL)
    port = harness.free_port()
    paths = "".join(
        f"{kind}_temp_path {folder};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    server = f"server {{ listen 127.0.0.1:{port}; {location.replace('8501', str(urlsplit(app).port))} }}"
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        f"http {{ access_log off; {paths} {server} }}"
    )
    with subprocess.Popen([program, "-c", folder / "nginx.conf", "-e", "stderr"]) as process:
        try:
            harness.wait_for(port, process)
            yield port
        finally:
            process.terminate()


def test_the_manuals_proxy_serves_the_app_and_its_longest_links(open_page, server, tmp_path):
    with nginx(tmp_path, server) as port:
        address = f"http://{PROXIED}:{port}/"
        page = open_page("problem", at=address)
        text = "\n".join(f"b + h{' ' * 60}<= {100 + i}" for i in range(150))
        page.get_by_label("Constraints, one a line", exact=True).fill(text)
        page.wait_for_url(re.compile("249"))
        assert len(page.url) > 10_000
        invited = open_page(page.url.removeprefix(address), at=address, tab=page)
        expect(invited.get_by_label("Constraints, one a line", exact=True)).to_have_value(text)


def test_a_page_from_elsewhere_is_refused_without_asking_the_internet(tmp_path, capfd):
    with harness.serving([sys.executable, "-c", WATCHED, str(tmp_path / "asked")]) as app:
        port = urlsplit(app.address).port
        with socket.create_connection(("127.0.0.1", port)) as connection:
            connection.sendall(
                f"GET /_stcore/stream HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nOrigin: http://{PROXIED}\r\n"
                "Upgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Version: 13\r\n"
                f"Sec-WebSocket-Key: {'A' * 22}==\r\n\r\n".encode()
            )
            assert b" 403 " in connection.recv(100)
    assert not (tmp_path / "asked").exists()
    assert "pass on the Host header" in capfd.readouterr().err


@pytest.mark.parametrize(
    ("address", "heading"),
    [
        ("lesson/ranks", "Cuts and ranks"),
        ("Notes/a/b/", "Notes"),
        ("no/such/page", "Same search, different judge"),
    ],
)
def test_an_address_below_a_page_opens_that_page(open_page, server, address, heading):
    page = open_page(None)
    page.goto(server + address)
    expect(page.locator("h1")).to_have_text(heading, timeout=20_000)


def test_plotly_is_downloaded_once(go_to):
    page = go_to("plane")
    page.reload()
    harness.settle(page)
    sizes = "performance.getEntriesByType('resource').filter((r) => r.name.endsWith('plotly.min.js')).map((r) => r.transferSize)"  # noqa: E501
    assert page.evaluate(sizes) == [0]


def test_in_a_frame_settings_reach_the_host_and_a_copied_link_leads_to_the_whole_page(open_page, server):
    page = open_page(None, permissions=["clipboard-read", "clipboard-write"])
    page.set_content(f'<iframe src="{server}plane?embed=true" width="1300" height="700"></iframe>')
    page.evaluate(
        "addEventListener('message', ({ data }) => data.queryParams && (window.heard = data.queryParams))"
    )
    frame = page.frame_locator("iframe")
    frame.get_by_label("Tolerance ξ, typed").fill("0.3")
    page.wait_for_function("window.heard === '?symbols=0&xi=0.3'", timeout=10_000)

    def copied_link():
        frame.get_by_role("button", name="Share").click()
        frame.get_by_role("button", name="Copy link").click()
        expect(frame.locator(".copied")).to_be_visible()
        return page.evaluate("navigator.clipboard.readText()")

    assert copied_link() == f"{server}plane?symbols=0&xi=0.3"
    harness.follow(page.frames[1], "tour?stop=2")
    assert copied_link() == f"{server}tour?stop=2"


def test_only_compiling_is_called_compiling(open_page, fresh_server, tmp_path):
    notice = "getComputedStyle(document.querySelector('.cht'), '::after').content"
    # Numba compiles sooner if it does not optimise.
    with fresh_server(env={"NUMBA_CACHE_DIR": str(tmp_path), "NUMBA_OPT": "0"}) as fresh:
        page = open_page("plane", at=fresh.address)
        page.evaluate("document.querySelector('.cht').classList.add('waiting')")
        assert page.evaluate(notice) == '"Working…"'
        page.goto(fresh.address + "run?problem=ring&follow=0&duel=1")  # a duel needs the live run
        page.wait_for_function(
            f"document.querySelector('.cht') && {notice}.includes('Compiling')", polling=50
        )
        expect(page.locator(".clock")).to_have_text("10,000 of 10,000 evaluations")  # the recording
        page.wait_for_function(f"!{notice}.includes('Compiling')", polling=50)
        page.goto("about:blank")


def test_a_plain_launch_opens_a_browser_on_a_page_with_nothing_over_it(open_page, fresh_server, tmp_path):
    opener = tmp_path / "browser"
    opener.write_text(f'#!/bin/sh\necho "$1" > {tmp_path}/opened\n')
    opener.chmod(0o755)
    launch = "import sys; from chtcore.cli import main; main(sys.argv[1:-1])"  # without --no-browser
    with fresh_server([sys.executable, "-c", launch], {"BROWSER": str(opener)}) as app:
        page = open_page("landscape", at=app.address, color_scheme="dark")
        expect(page.locator(".cht[data-theme=dark] .page-landscape h1")).to_be_visible()
        expect(page.locator(".notice")).to_have_count(0)
        assert (tmp_path / "opened").read_text().strip() == app.address
        expect(page.get_by_role("button", name="Install")).to_have_count(0, timeout=1000)
        page.goto("about:blank")
