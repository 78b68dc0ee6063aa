"""Start a fresh server on loopback, and Chromium to drive it. The browser tests use these too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from playwright.sync_api import Browser, Frame, Page, sync_playwright

FLAGS = [
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--enable-unsafe-swiftshader",
    # Each new window would load an address bar that nobody sees, which is a fifth of the work of opening a
    # page. This list replaces Playwright's, so it repeats the features that would use the network.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,PreloadTopChromeWebUI,"
    "SpareRendererForSitePerProcess,PaintHolding,MediaRouter,DialMediaRouteProvider,OptimizationHints,"
    "Translate,HttpsUpgrades",
]
SETTLED = """() => document.querySelector(".cht .page") && !document.querySelector(".cht.waiting")
  && [...document.querySelectorAll(".chart")].every((figure) => figure.chart.figure || figure.isWaiting)"""
FOLLOW = """async (link) => {
  const { host } = await import(new URL("host.js", document.querySelector("link[href$='/frame.css']").href));
  const anchor = Object.assign(document.createElement("a"), { href: host.link(link) });
  document.querySelector(".cht").append(anchor);
  anchor.click();
  anchor.remove();
}"""
SUB_PATH = "courses/cht/"


class Server(NamedTuple):
    address: str
    pid: int


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome", "chromium-headless-shell")
    return os.environ.get("CHT_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(
    command: Sequence[str] = (sys.executable, "-m", "chtcore"),
    env: Mapping[str, str] | None = None,
    cwd: Path | None = None,
    port: int | None = None,
) -> Iterator[Server]:
    port = port or free_port()
    arguments = [*command, "--port", str(port), "--no-browser"]
    with subprocess.Popen(
        arguments, stdout=subprocess.DEVNULL, env={**os.environ, **(env or {})}, cwd=cwd
    ) as process:
        try:
            wait_for(port, process)
            yield Server(f"http://127.0.0.1:{port}/", process.pid)
        finally:
            process.kill()


@contextmanager
def serving_site(folder: Path, port: int | None = None) -> Iterator[Server]:
    port = port or free_port()
    command = [
        sys.executable,
        "-m",
        "http.server",
        "--bind",
        "127.0.0.1",
        "--directory",
        str(folder),
        str(port),
    ]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(port, process)
            yield Server(f"http://127.0.0.1:{port}/{SUB_PATH}", process.pid)
        finally:
            process.kill()


def wait_for_python(page: Page) -> None:
    state = page.wait_for_function(
        "() => document.documentElement.dataset.cht?.match(/live|failed/)?.[0]", timeout=120_000
    )
    assert state.json_value() == "live"


@contextmanager
def chromium(*flags: str, program: str | None = None) -> Iterator[Browser]:
    with (
        sync_playwright() as driver,
        driver.chromium.launch(executable_path=program or find_chromium(), args=[*FLAGS, *flags]) as browser,
    ):
        yield browser


def settle(page: Page | Frame) -> None:
    """Wait until the page has its answer, and its figures are drawn."""
    page.wait_for_function(SETTLED, timeout=120_000)


def follow(page: Page | Frame, link: str) -> None:
    """Go to an address as if the page had a link to it, without loading the app again."""
    page.evaluate(FOLLOW, link or "./")
    # `wait_for_selector` would return a handle, which keeps the page in the browser's memory.
    page.locator(f".page-{urlsplit(link).path.strip('./') or 'home'}").wait_for()
    settle(page)


def choose_page(page: Page, group: str, title: str) -> None:
    """Go to a page by the bar's menu."""
    page.get_by_role("button", name=group, exact=True).click()
    page.locator(".menu-items a").filter(has=page.get_by_text(title, exact=True)).click()
    page.locator(".navigation a[aria-current]", has_text=title).wait_for(state="attached")
    settle(page)


def unfold(page: Page, label: str) -> None:
    """Open the fold with this label, unless it is open already."""
    fold = page.locator("details").filter(has=page.locator("summary", has_text=label))
    if fold.get_attribute("open") is None:
        fold.locator("summary").first.click()
    settle(page)


def wait_for(port: int, process: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + 60
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise RuntimeError("The app did not start.")
