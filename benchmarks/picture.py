"""Film the playground in Chromium, for the README's moving picture."""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from benchmarks.harness import chromium, serving, settle
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.playground.technique import PI

FILE = Path(__file__).resolve().parents[1] / "docs" / "playground.gif"
DRAWING = {
    "objective": "3*x + 4*y",
    "constraints": "(x - 0.6)^2 + (y - 0.6)^2 == 1.5^2",
    "methods": f"{PI},rules",
}
FRAME_MS, REST_MS, COLOURS, STEPS = 130, 1400, 200, 7
SEEK = "(input, frame) => { input.value = frame; input.dispatchEvent(new Event('input')); }"

Film = list[tuple[Image.Image, int]]  # each picture, and how long it shows


def shot(page: Page) -> Image.Image:
    settle(page)
    picture = page.screenshot(clip={"x": 10, "y": 90, "width": 1180, "height": 488})
    return Image.open(io.BytesIO(picture)).convert("RGB")


def played(page: Page) -> Film:
    scrubber, film = page.locator(".player input"), []
    last = int(scrubber.get_attribute("max") or 0)
    for frame in (*range(0, last, 2), last):
        scrubber.evaluate(SEEK, frame)
        film.append((shot(page), REST_MS if frame == last else FRAME_MS))
    return film


def dragged(page: Page, title: str, right: float, down: float) -> Film:
    box, film = page.get_by_title(title).first.bounding_box(), []
    assert box
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    for step in range(1, STEPS + 1):
        page.mouse.move(x + right * step / STEPS, y + down * step / STEPS)
        film.append((shot(page), REST_MS if step == STEPS else FRAME_MS))
    page.mouse.up()
    return film


if __name__ == "__main__":
    with chromium() as browser, serving(env={"CHT_WARM_UP": "0"}) as app:
        tab = browser.new_page(viewport={"width": 1200, "height": 720}, reduced_motion="reduce")
        tab.goto(app.address + link("playground", **DRAWING))
        settle(tab)
        whole = played(tab) + dragged(tab, "The size of circle", 30, -10) + dragged(tab, "The line L", 0, 38)
    # One palette for all frames lets the file keep only what changes between them.
    pictures, durations = zip(*whole, strict=True)
    palette = pictures[-1].quantize(COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(FILE, save_all=True, append_images=rest, duration=list(durations), loop=0)
    print(f"{FILE.name}: {len(whole)} frames, {FILE.stat().st_size / 1000:.0f} kB")
