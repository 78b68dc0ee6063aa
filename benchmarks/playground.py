"""Time the playground on both hosts, on a drawing with four constraints.

`python -m benchmarks.playground` times drags. Add `memory` for ten minutes of them, or `start COMMIT` for a
first visit on a slow phone, turn about with that commit's Home.
"""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page

from benchmarks import site
from benchmarks.harness import SUB_PATH, chromium, follow, serving, serving_site, settle
from benchmarks.revision import ROOT, unpacked
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.playground.technique import PI

DRAWING = {
    "objective": "3*x + 4*y",
    "constraints": "x^2 + y^2 <= 2.4^2\n(x + 1)^2 + (y + 1)^2 >= 1.5^2\nx - y <= 1.5\ny >= sin(2*x)/2 - 1.6",
}
METHODS = {
    "π": PI,
    "Rules": "rules",
    "Grid": "alpha=3; beta=5; cuts=duels",
    "Ranks": "ranks",
    "APM": "apm",
}
MOVES, VISITS, MINUTES = 40, 5, 10


@contextmanager
def built(root: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as www:
        command = [sys.executable, "-m", "chtcore", "site", str(Path(www, SUB_PATH))]
        subprocess.run(command, cwd=root, check=True, capture_output=True)
        with serving_site(Path(www)) as server:
            yield server.address


def hold_circle(page: Page, method: str) -> None:
    page.mouse.up()
    follow(page, link("playground", **DRAWING, methods=method))
    page.get_by_title("Circle 2", exact=True).hover()
    page.mouse.down()


def drags(page: Page) -> None:
    """A technique that learns, as APM does, has one run in its first answer."""
    for name, method in METHODS.items():
        hold_circle(page, method)
        rate = page.evaluate("probes.drag(3000, 0.12)")[0]
        settle(page)
        times = page.evaluate("count => probes.tallies(count)", MOVES)
        answers = f"{median(times):.0f} ms at the median, and at most {max(times):.0f}"
        print(
            f"{name}: the handle moves at {rate:.0f} frames/s, and the tally follows in {answers}", flush=True
        )


def memory(page: Page) -> None:
    megabytes: list[float] = []
    with site.repeating(lambda: site.read_memory(megabytes)):
        for turn in range(4 * MINUTES):
            hold_circle(page, list(METHODS.values())[turn % len(METHODS)])
            page.evaluate("probes.drag(15000, 0.12)")
    print(f"After {MINUTES} minutes of dragging: {megabytes[-1]:.0f} MB, and at most {max(megabytes):.0f}")


def start(browser: Browser, ours: str, revision: str) -> None:
    times: dict[str, list[list[float]]] = {"The playground": [], revision: []}
    with (
        unpacked(revision) as folder,
        built(folder) as theirs,
        site.slow_network(ours + "playground/") as first,
        site.slow_network(theirs) as second,
        site.repeating(site.slow_processor),
    ):
        for _ in range(VISITS):
            for found, address in zip(times.values(), (first, second), strict=True):
                with site.reader(browser) as context:
                    found.append(site.visit(context, address)[1])
    for name, found in times.items():
        plays, is_live, answers = map(median, zip(*found, strict=True))
        print(f"{name} plays at {plays:.2f} s, is live at {is_live:.1f} s, and answers at {answers:.1f} s")


def main(task: str = "drags", revision: str = "HEAD") -> None:
    with chromium() as browser:
        if task == "drags":
            with serving(env={"CHT_WARM_UP": "0"}) as server, site.reader(browser) as context:
                print("On the server")
                (page := context.new_page()).goto(server.address + "notes")
                settle(page)
                drags(page)
        with built(ROOT) as address:
            print("On the site")
            if task == "start":
                return start(browser, address, revision)
            with site.reader(browser) as context:
                page = site.visit(context, address + "playground/")[0]
                page.wait_for_function("() => navigator.serviceWorker.controller", timeout=120_000)
                (memory if task == "memory" else drags)(page)


if __name__ == "__main__":
    main(*sys.argv[1:])
