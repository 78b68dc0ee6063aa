"""Time the race of Your technique and the searches of Trade-offs, on the server and on the static site."""

import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.harness import FOLLOW, chromium, follow, serving, serving_site, settle, wait_for_python
from benchmarks.site import build

# None is recorded. The last never succeeds, so each of its runs takes the whole budget.
SCORES = "f + 200 * t^2 * v", "f + 1000 * v", "f + v * f_spread / (v_spread + 0.1)", "f"
COUNT = r"document.querySelector('.outcome').innerText.match(/from (\d+) of/)?.[1]"  # of finished runs


def measure(page: Page) -> None:
    follow(page, "technique")
    for score in SCORES:
        start = time.perf_counter()
        page.get_by_role("textbox", name="Score: the lower").fill(score)
        page.locator(".outcome .progress").wait_for(timeout=60_000)
        page.wait_for_function(f"before => {COUNT} !== before", arg=page.evaluate(COUNT), timeout=60_000)
        first = time.perf_counter() - start
        page.locator(".outcome .prose").first.wait_for(timeout=120_000)
        print(
            f"{score}: the first run shows after {first:.1f} s, and all after"
            f" {time.perf_counter() - start:.1f} s"
        )
    follow(page, "front")
    for link in ("front?seed=2", "front?problem=crate&repair=1"):
        start = time.perf_counter()
        page.evaluate(FOLLOW, link)
        page.locator(".searching").wait_for()
        first = time.perf_counter() - start
        page.locator(".searching").wait_for(state="detached", timeout=120_000)
        print(f"{link}: it shows after {first:.1f} s, and ends after {time.perf_counter() - start:.1f} s")


if __name__ == "__main__":
    with chromium() as browser, tempfile.TemporaryDirectory() as www:
        print("On the server, 15 s after its launch")
        with serving() as server, browser.new_page() as tab:
            tab.goto(server.address + "notes")
            time.sleep(15)
            measure(tab)
        build(Path(www))
        print("On the site, once Python is live")
        with serving_site(Path(www)) as site, browser.new_page() as tab:
            tab.goto(site.address + "notes/")
            wait_for_python(tab)
            settle(tab)
            measure(tab)
