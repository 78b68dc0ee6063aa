"""Time the static site, built from the wheel and served by `python -m http.server` from a sub-path."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import psutil
from playwright.sync_api import Browser, BrowserContext, Page

from benchmarks.app import PROBES, XI_VALUES, spread
from benchmarks.harness import FOLLOW, SUB_PATH, chromium, follow, serving_site, wait_for_python

ROOT = Path(__file__).resolve().parents[1]
VISITS, MOVES = 5, 40
BYTES_A_SECOND, SLOWDOWN = 10e6 / 8, 4
SLIDERS = {
    "tour?stop=3": ("price", 0.05, 500),
    "tour?stop=5": ("last", 1, 1e5),
    "lesson?step=tolerance": ("xi", 0.1, 1),
}
LONG_RUNS = {  # with the buttons that stop and resume each
    "schedule?problem=G07&seeds=50&budget=100000": ["Stop", "Resume"],
    "problem?solve=1&budget=2000000&objective=sin(b*h)&constraints=b^2%2Bh^2==-1": ["Stop", "Resume"],
    "front?seed=3&budget=200000": ["Stop", "Resume"],
    "run?problem=G06&budget=2000000": ["Pause", "Play"],
    "landscape?problem=G07&budget=500000": ["Pause", "Play"],
}
OTHER_VIEWS = [
    *(f"tour?stop={stop}" for stop in range(1, 10)),
    "challenge?level=6&run=1",
    "compare",
    "landscape?shape=solid&seed=2",
    "run?seed=2",
    "technique?score=f&runs=5&budget=400",
    "front?seed=2&budget=2000",
    "results",
    "notes",
]
MOMENTS = """window.moments = {};
const note = (name, isNow) => isNow && (moments[name] ??= performance.now());
addEventListener("painted", ({ target }) => note("playing", Number(target.dataset.frame) >= 1));
new MutationObserver(() => {
  note("live", document.documentElement.dataset.cht === "live");
  note("answered", moments.live && !document.querySelector(".cht.waiting"));
}).observe(document, { subtree: true, attributeFilter: ["data-cht", "class"] });"""
# What the page itself has fetched, fonts included. Python's own download is the worker's.
FETCHED = """() => ["navigation", "resource"].flatMap((kind) => performance.getEntriesByType(kind))
  .reduce((sum, each) => sum + each.encodedBodySize, 0)"""


def build(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as installed:
        subprocess.run(
            [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", installed], cwd=ROOT, check=True
        )
        shutil.unpack_archive(next(Path(installed).glob("*.whl")), installed, "zip")
        subprocess.run(
            [sys.executable, "-m", "chtcore", "site", folder / SUB_PATH], cwd=installed, check=True
        )


def renderers() -> list[psutil.Process]:
    found = []
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            found += [process] * ("--type=renderer" in " ".join(process.cmdline()))
    return found


@contextmanager
def repeating(work: Callable[[], None]) -> Iterator[None]:
    """Do the work again and again in another thread, until the block ends."""
    is_over = threading.Event()

    def repeat() -> None:
        while not is_over.is_set():
            work()

    (thread := threading.Thread(target=repeat)).start()
    try:
        yield
    finally:
        is_over.set()
        thread.join()


def read_memory(readings: list[float]) -> None:
    """For one second, collect a tab's megabytes twenty times, as Chromium's task manager counts them."""
    tabs = renderers()
    for _ in range(20):
        with suppress(psutil.Error):
            own = [(found := tab.memory_info()).rss - found.shared for tab in tabs]
            readings.append(max(own, default=0) / 1e6)
        time.sleep(0.05)


def slow_processor() -> None:
    """Chromium's own throttling leaves workers alone, so a tab's whole process is paused instead."""
    tabs = [each.pid for each in renderers()]
    for _ in range(50):
        for sent, seconds in ((signal.SIGSTOP, 0.002 * (SLOWDOWN - 1)), (signal.SIGCONT, 0.002)):
            for tab in tabs:
                with suppress(OSError):
                    os.kill(tab, sent)
            time.sleep(seconds)


@contextmanager
def slow_network(address: str) -> Iterator[str]:
    """Relay to the server, with one limit for all connections together. Return the relay's address."""
    port, turn = urlsplit(address).port or 80, threading.Lock()
    free_at = [0.0]

    def carry(source: socket.socket, target: socket.socket) -> None:
        with suppress(OSError):
            while part := source.recv(16_000):
                with turn:
                    due = free_at[0] = max(free_at[0], time.monotonic() - 0.005) + len(part) / BYTES_A_SECOND
                time.sleep(max(due - time.monotonic(), 0))
                target.sendall(part)
            target.shutdown(socket.SHUT_WR)

    def accept() -> None:
        with suppress(OSError):
            while True:
                ends = relay.accept()[0], socket.create_connection(("127.0.0.1", port))
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=carry, args=pair, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as relay:
        threading.Thread(target=accept, daemon=True).start()
        yield address.replace(f":{port}/", f":{relay.getsockname()[1]}/")


def visit(context: BrowserContext, address: str) -> tuple[Page, list[float]]:
    page = context.new_page()
    page.goto(address)
    wait_for_python(page)
    page.wait_for_function("() => moments.answered", polling=200)
    moments = page.evaluate("moments")
    return page, [moments[name] / 1000 for name in ("playing", "live", "answered")]


def reader(browser: Browser) -> BrowserContext:
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    context.add_init_script(path=PROBES)
    context.add_init_script(MOMENTS)
    return context


def opening(browser: Browser, address: str) -> None:
    times = []
    for _ in range(VISITS):
        with reader(browser) as context:
            page, first = visit(context, address)
            fetched = page.evaluate(FETCHED)
            page.wait_for_function("() => navigator.serviceWorker.controller", timeout=120_000)
            page.close()
            time.sleep(2)  # for the first tab's process to end
            times.append(first + visit(context, address)[1])
    cells = [f"{np.median(each):.2f} s (at most {max(each):.2f})" for each in np.transpose(times)]
    for name, own in (("First", cells[:3]), ("Second", cells[3:])):
        print("{} visit: the race plays at {}, Python is live at {}, and answers at {}".format(name, *own))
    print(f"Home itself fetches {fetched / 1e6:.2f} MB")


def using(browser: Browser, address: str) -> None:
    megabytes: list[float] = []
    with reader(browser) as context, repeating(lambda: read_memory(megabytes)):
        page, _ = visit(context, address)
        page.wait_for_function("() => navigator.serviceWorker.controller", timeout=120_000)
        print(f"A tab on Home: at most {max(megabytes):.0f} MB")
        follow(page, "plane")
        print("Plane's slider:", spread([page.evaluate("xi => probes.slide(xi)", xi) for xi in XI_VALUES]))
        for link, (name, low, high) in SLIDERS.items():
            follow(page, link)
            values = [f"{low * (high / low) ** (i * 0.37 % 1):.3g}" for i in range(1, MOVES + 1)]
            print(
                f"{link}:",
                spread([page.evaluate("changes => probes.answer(changes)", {name: each}) for each in values]),
            )
        for link, buttons in LONG_RUNS.items():
            page.evaluate(FOLLOW, link)
            stop, resume = (page.get_by_role("button", name=name, exact=True) for name in buttons)
            stops = []
            for _ in range(8):
                stop.wait_for(timeout=120_000)
                page.wait_for_timeout(530)
                stops.append(page.evaluate("buttons => probes.stop(...buttons)", buttons))
                resume.click()
            print(f"{buttons[0]} on {link}: median {np.median(stops):.0f} ms, at most {max(stops):.0f} ms")
            page.evaluate("buttons => probes.stop(...buttons)", buttons)
        # With no settings, Your problem would take up its long run again.
        earlier = ["", "plane", "lesson", "schedule", "problem?solve=1&budget=2000"]
        for again in ("", ", and all again"):
            for link in OTHER_VIEWS + (earlier if again else []):
                follow(page, link)
            print(f"A tab that visits every page{again}: at most {max(megabytes):.0f} MB")
        shared = max(tab.memory_full_info().pss for tab in renderers()) / 1e6
        print(f"At the end: {megabytes[-1]:.0f} MB, or {shared:.0f} with its share of Chromium's code")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as www:
        build(Path(www))
        size = sum(each.stat().st_size for each in Path(www).rglob("*") if each.is_file())
        print(f"The site has {size / 1e6:.1f} MB")
        with chromium() as launched, serving_site(Path(www)) as server:
            for is_slow in (False, True):
                print(f"\nAt 10 Mbit/s, and {SLOWDOWN} times slower" if is_slow else "\nAs the machine is")
                with (
                    slow_network(server.address) if is_slow else nullcontext(server.address) as site,
                    repeating(slow_processor) if is_slow else nullcontext(),
                ):
                    opening(launched, site)
                    using(launched, site)
