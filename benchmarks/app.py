"""Time dragging, sliders, playback and the start of a run in Chromium."""

from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, Page

from benchmarks.harness import chromium, serving, settle

PROBES = Path(__file__).with_name("probes.js")
XI_VALUES = [round(0.2 + (0.37 * i) % 0.8, 2) for i in range(80)]


def reader(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(path=PROBES)
    page.goto(address)
    settle(page)
    return page


def spread(milliseconds: list[float]) -> str:
    return "median {:.0f} ms, p95 {:.0f} ms".format(*np.percentile(milliseconds, [50, 95]))


def plane(browser: Browser, address: str) -> None:
    for label, settings in (("as it opens", ""), ("with α = β = 6", "?alpha=6&beta=6&colour=phi")):
        with reader(browser, f"{address}plane{settings}") as page:
            times = [page.evaluate("xi => probes.slide(xi)", xi) for xi in XI_VALUES]
            page.locator(".handle").hover()
            page.mouse.down()
            rate, _ = page.evaluate("probes.drag(4000)")
            print(f"Plane {label}: slider to redrawn plane {spread(times)}; handle {rate:.0f} frames/s")


def dragging(browser: Browser, address: str) -> None:
    for link in ("lesson?step=exchange", "lesson?step=sum", "lesson?step=penalty&answer=shown", "compare"):
        with reader(browser, address + link) as page:
            page.locator(".handle").first.hover()
            page.mouse.down()
            print(f"Dragging on {link}: {page.evaluate('probes.drag(4000)')[0]:.0f} frames/s")
    for link in ("landscape?shape=solid", "lesson?step=hyperplane&answer=shown"):
        with reader(browser, address + link) as page:
            page.locator(".turnable").hover()
            page.mouse.down()
            print(f"Turning on {link}: {page.evaluate('probes.drag(4000)')[0]:.0f} frames/s")


def playing(page: Page) -> str:
    page.get_by_role("button", name="Replay").wait_for(timeout=120_000)
    settle(page)
    return "{:.0f} frames/s, {} blank".format(*page.evaluate("probes.playback(8000)"))


def surfaces(browser: Browser, address: str) -> None:
    for link in (
        "landscape",
        "landscape?motion=falls",
        "lesson?step=falling&answer=shown",
        "landscape?shape=solid",
        "landscape?shape=solid&motion=falls",
    ):
        with reader(browser, address + link) as page:
            print(f"Playback on {link}: {playing(page)}")


def from_rest(page: Page, seed: int) -> float:
    page.get_by_role("button", name="Reset").click()
    settle(page)
    return page.evaluate("seed => probes.restart(seed)", seed)


def run(browser: Browser, address: str) -> None:
    for label, settings in (
        ("on the ring", "?problem=ring&follow=0"),
        ("four techniques on G07", "?problem=G07&methods=pi,rules,epsilon,CHT5&budget=100000"),
    ):
        with reader(browser, f"{address}run{settings}") as page:
            rate, times = playing(page), [from_rest(page, seed) for seed in range(2, 12)]
            print(f"Run {label}: {rate}; new seed to first step {spread(times)}")


if __name__ == "__main__":
    with chromium() as launched, serving() as app:
        plane(launched, app.address)
        dragging(launched, app.address)
        surfaces(launched, app.address)
        run(launched, app.address)
