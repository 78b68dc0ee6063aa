"""Film Home's race in Chromium, for the README's moving picture."""

import io
from pathlib import Path

from PIL import Image

from benchmarks.harness import chromium, serving, settle

FILE = Path(__file__).resolve().parents[1] / "docs" / "race.gif"
FRAME_MS, END_MS, COLOURS = 130, 2500, 64
SEEK = "(input, frame) => { input.value = frame; input.dispatchEvent(new Event('input')); }"


def frames() -> list[Image.Image]:
    with chromium() as browser, serving(env={"CHT_WARM_UP": "0"}) as app:
        page = browser.new_page(viewport={"width": 1366, "height": 768}, reduced_motion="reduce")
        page.goto(app.address)
        settle(page)
        scrubber, shots = page.locator(".race input"), []
        for frame in range(int(scrubber.get_attribute("max") or 0) + 1):
            scrubber.evaluate(SEEK, frame)
            shots.append(Image.open(io.BytesIO(page.locator(".race .lanes").screenshot())).convert("RGB"))
        return shots


if __name__ == "__main__":
    film = frames()
    # One palette for all frames lets the file keep only what changes between them.
    palette = film[-1].quantize(COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in film)
    first.save(FILE, save_all=True, append_images=rest, duration=[FRAME_MS] * len(rest) + [END_MS], loop=0)
    print(f"{FILE.name}: {len(film)} frames, {FILE.stat().st_size / 1000:.0f} kB")
