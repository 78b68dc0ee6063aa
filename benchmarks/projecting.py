"""Open every view that can be presented, at 1920 × 1080, and list those that scroll or have small text."""

from playwright.sync_api import Page

from benchmarks.harness import chromium, follow, serving, settle
from chtcore.ui.kit.markup import link
from chtcore.ui.parts.words.steps import read_lesson

SMALLEST = 24  # pixels
# A canvas keeps no record of its text, so the sizes are noted as it is painted.
WATCH_CANVAS = """() => {
  window.paintedSizes = [];
  const fill = (window.fillText ??= CanvasRenderingContext2D.prototype.fillText);
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    const size = Number(this.font.match(/([\\d.]+)px/)[1]);
    paintedSizes.push([text, (size * this.getTransform().a) / devicePixelRatio]);
    fill.call(this, text, ...place);
  };
}"""
MEASURE = """() => {
  const frame = document.querySelector(".presenting > .frame");
  const scale = frame.getBoundingClientRect().width / frame.offsetWidth;
  const hasText = (each) => each.matches("input:not([type]), select")
    || [...each.childNodes].some((child) => child.nodeType === 3 && child.data.trim());
  const isSeen = (each) => each.checkVisibility({ opacityProperty: true, visibilityProperty: true })
    && each.getBoundingClientRect().width > 4;
  const sizes = [...frame.querySelectorAll("*")].filter((each) => hasText(each) && isSeen(each))
    .map((each) => [each.textContent, parseFloat(getComputedStyle(each).fontSize) * scale]);
  const scrolling = [frame, ...frame.querySelectorAll(".table")].filter((each) => each.checkVisibility());
  const beyond = (each) => [each.scrollHeight - each.clientHeight, each.scrollWidth - each.clientWidth];
  const excess = Math.max(...scrolling.flatMap(beyond));
  return [[...sizes, ...paintedSizes.splice(0)], excess];
}"""


def faults(page: Page) -> list[str]:
    sizes, excess = page.evaluate(MEASURE)
    small = sorted({f"{text[:20]!r} has {size:.1f} px" for text, size in sizes if size < SMALLEST - 0.1})
    return small[:3] + ([f"it scrolls by {excess} px"] if excess > 1 else [])


def click_through(page: Page, address: str, most: int = 400) -> dict[str, list[str]]:
    """Press a clicker's key until nothing changes, and return each view's faults by its address."""
    follow(page, f"{address}{'&' if '?' in address else '?'}present=1")
    page.evaluate(WATCH_CANVAS)
    found: dict[str, list[str]] = {}
    while len(found) < most:
        settle(page)
        settings = page.evaluate(
            "document.querySelector('.cht').parentElement.context.channel.address.search"
        )
        if settings in found:
            break
        found[settings] = faults(page)
        page.keyboard.press("PageDown")
        page.wait_for_timeout(30)
    return found


if __name__ == "__main__":
    short_ways = [link("lesson", step=each.steps[0].name) for each in read_lesson() if each.instead_of]
    with chromium() as browser, serving(env={"CHT_WARM_UP": "0"}) as app:
        tab = browser.new_page(viewport={"width": 1920, "height": 1080}, reduced_motion="reduce")
        tab.goto(app.address + "notes")
        settle(tab)
        for start in ("tour", "playground", "course", "lesson", *short_ways):
            views = click_through(tab, start, 3 if start in short_ways else 400)
            print(
                f"{start}: {len(views)} views, of which {sum(map(bool, views.values()))} have faults",
                flush=True,
            )
            print(*(f"  {name}: {'; '.join(each)}\n" for name, each in views.items() if each), sep="", end="")
