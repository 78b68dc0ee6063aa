"""Time starts, drags and playback on both hosts, turn about with another revision.

For example: `python -m benchmarks.side_by_side HEAD~1`. Each ratio is of this tree's median to the other's.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page

from benchmarks.harness import SUB_PATH, chromium, follow, serving, serving_site, settle
from benchmarks.revision import ROOT, unpacked
from benchmarks.site import reader, visit

DRAGS = {
    "plane?symbols=1": ("xi", 0.1, 1),
    "compare?problem=boundary": ("xi", 0.1, 1),
    "lesson?step=tolerance": ("xi", 0.1, 1),
    "tour?stop=3": ("price", 0.05, 500),
    "tour?stop=5": ("last", 1, 1e5),
}
PLAYED = "run?problem=ring&follow=0&frame=0"
TURNS, MOVES = 7, 12


def compare(name: str, measures: Sequence[Callable[[], list[float]]], unit: str = "ms") -> None:
    found: list[list[float]] = [[], []]
    for _ in range(TURNS):
        for measure, values in zip(measures, found, strict=True):
            values += measure()
    ours, theirs = map(median, found)
    print(f"{name}: {ours:.0f} against {theirs:.0f} {unit}, a ratio of {ours / theirs:.2f}", flush=True)


def first_view(browser: Browser, address: str) -> list[float]:
    with reader(browser) as context:
        page, start = context.new_page(), time.perf_counter()
        page.goto(address)
        settle(page)
        return [1000 * (time.perf_counter() - start)]


def going_live(browser: Browser, address: str) -> list[float]:
    with reader(browser) as context:
        return [1000 * visit(context, address)[1][1]]


def dragging(page: Page, link: str) -> list[float]:
    name, low, high = DRAGS[link]
    follow(page, link)
    values = [f"{low * (high / low) ** (i * 0.37 % 1):.3g}" for i in range(1, MOVES + 1)]
    times = [page.evaluate("changes => probes.answer(changes)", {name: each}) for each in values]
    follow(page, "notes")  # so that nothing plays while the other tab is timed
    return times


def playing(page: Page) -> list[float]:
    follow(page, PLAYED)
    rate = page.evaluate("probes.playback(2000)")[0]
    follow(page, "notes")
    return [rate]


def use(browser: Browser, addresses: Sequence[str]) -> None:
    compare("Home's first view", [partial(first_view, browser, each) for each in addresses])
    with reader(browser) as first, reader(browser) as second:
        pages = [first.new_page(), second.new_page()]
        for page, address in zip(pages, addresses, strict=True):
            page.goto(address + "notes")
            settle(page)
        for link in DRAGS:
            compare(f"A drag on {link}", [partial(dragging, page, link) for page in pages])
        compare("Playback on Run", [partial(playing, page) for page in pages], "frames/s")


def main(revision: str) -> None:
    with unpacked(revision) as folder, tempfile.TemporaryDirectory() as www, chromium() as browser:
        servers = [serving(env={"CHT_WARM_UP": "0", "PYTHONPATH": str(at)}, cwd=at) for at in (ROOT, folder)]
        with servers[0] as ours, servers[1] as theirs:
            print("On the server")
            use(browser, [ours.address, theirs.address])
        for name, root in (("ours", ROOT), ("theirs", folder)):
            build = [sys.executable, "-m", "chtcore", "site", str(Path(www, name, SUB_PATH))]
            subprocess.run(build, cwd=root, check=True, capture_output=True)
        with serving_site(Path(www, "ours")) as ours, serving_site(Path(www, "theirs")) as theirs:
            print("On the site")
            addresses = [ours.address, theirs.address]
            compare("Python is live", [partial(going_live, browser, each) for each in addresses])
            use(browser, addresses)


if __name__ == "__main__":
    main(sys.argv[1])
