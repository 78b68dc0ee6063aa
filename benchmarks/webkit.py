"""Try the static site in WebKit at a phone's width: `python -m benchmarks.webkit SCREENSHOT_FOLDER`.

It needs Debian's webkit2gtk-driver, and a display. With none, put `xvfb-run` before the command.
"""

import base64
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.request import Request, urlopen

from benchmarks import harness
from chtcore.cli import main as cht
from chtcore.ui.parts.site import SITE

WIDTH, HEIGHT = 390, 844
VIEWS = [
    "lesson?step=sum&present=1",
    "compare?view=population",
    "compare?view=file",
    "run?problem=G06&budget=2000",
    "problem?solve=1",
]
LANGUAGES = {"light": "en", "dark": "zh"}
# The browser's window cannot be as narrow as a phone, so the site stands in a frame.
PHONE = f'<body style="margin:0"><iframe style="border:0" width={WIDTH} height={HEIGHT}></iframe>'
WATCH = """window.errors = [];
addEventListener("error", ({ message }) => errors.push(message));
addEventListener("unhandledrejection", ({ reason }) => errors.push(String(reason)));"""
FAULTS = """const found = errors.splice(0);
if (document.documentElement.scrollWidth > innerWidth) found.push("scrolls sideways");
for (const field of document.querySelectorAll(".cht :is(select, textarea, input:not([type]))"))
  if (parseFloat(getComputedStyle(field).fontSize) < 16) found.push("a field's type is under 16 px");
for (const notice of document.querySelectorAll(".notices > *")) found.push(notice.textContent);
return [...new Set(found)];"""
NEXT = """const answers = document.querySelectorAll(".screen button.button:not(.player *, .bare)");
const other = document.querySelector(".screen :is(button.bare, .control [aria-pressed=false])");
const onward = document.querySelector(".onward, .page .primary");
return onward ?? answers[arguments[0] % answers.length] ?? other;"""
DRAG = """const range = document.querySelector("[data-name=xi] [type=range]");
const replace = history.replaceState;
window.changes = 0;
history.replaceState = (...given) => (changes++, replace.apply(history, given));
window.drag = setInterval(() => {
  range.value = (Number(range.value) + 0.01) % 1;
  range.dispatchEvent(new Event("input"));
}, 30);"""


class WebKit:
    def __init__(self, port: int) -> None:
        self._address = f"http://127.0.0.1:{port}/session"
        self._address += "/" + self.send("", {"capabilities": {}})["sessionId"]

    def send(self, path: str, body: object = None, method: str | None = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        with urlopen(Request(self._address + path, data, method=method), timeout=120) as reply:
            return json.load(reply)["value"]

    def run(self, script: str, *arguments: object) -> Any:
        return self.send("/execute/sync", {"script": script, "args": arguments})

    def wait_until(self, function: str) -> None:
        deadline = time.monotonic() + 180
        while not self.run(f"return Boolean(({function})())"):
            if time.monotonic() > deadline:
                raise TimeoutError(function)
            time.sleep(0.2)

    def settle(self) -> None:
        time.sleep(0.8)
        self.wait_until(harness.SETTLED)

    def click(self, element: dict[str, str]) -> None:
        self.run("arguments[0].scrollIntoView({ block: 'center' })", element)
        self.send(f"/element/{next(iter(element.values()))}/click", {})
        time.sleep(2.5)  # a button may move a slider slowly
        self.settle()

    def check(self, name: str, screenshot: Path) -> list[str]:
        self.run("scrollTo(0, 0)")
        screenshot.write_bytes(base64.b64decode(self.send("/screenshot")))
        faults = self.run(FAULTS)
        print(f"{name}: {'; '.join(faults) or 'no fault'}", flush=True)
        return faults


@contextmanager
def webkit() -> Iterator[WebKit]:
    port = harness.free_port()
    with subprocess.Popen(["WebKitWebDriver", "--host=127.0.0.1", f"--port={port}"]) as driver:
        try:
            harness.wait_for(port, driver)
            browser = WebKit(port)
            try:
                yield browser
            finally:
                browser.send("", method="DELETE")
        finally:
            driver.kill()


def walk(browser: WebKit, address: str, theme: str, screenshots: Path) -> list[str]:
    """Open every page, and then take the tour. Return the faults."""
    browser.send("/url", {"url": address + "phone.html"})
    browser.run(f"localStorage.clear(); localStorage.setItem('cht-theme', '{theme}_theme')")
    browser.run(f"document.querySelector('iframe').src = 'notes/?lang={LANGUAGES[theme]}'")
    browser.send("/frame", {"id": 0})
    browser.wait_until("() => document.documentElement.dataset.cht === 'live'")
    browser.run(WATCH)
    faults = []
    for i, link in enumerate(["./", *SITE.titles, *VIEWS, "tour?stop=1"]):
        browser.run(f"({harness.FOLLOW})(arguments[0])", link)
        browser.settle()
        faults += browser.check(f"{theme} {link}", screenshots / f"{theme}-page-{i:02}.png")
    for i in range(60):
        if browser.run("return Boolean(document.querySelector('.onward[href*=challenge]'))"):
            return faults
        browser.click(browser.run(NEXT, i))
        place = browser.run("return location.search")
        faults += browser.check(f"{theme} tour{place}", screenshots / f"{theme}-tour-{i:02}.png")
    return [*faults, "the tour has no end"]


def drag(browser: WebKit) -> list[str]:
    """Drag a slider for 30 seconds, in which Safari 16 allows 100 changes of the address."""
    browser.run(f"({harness.FOLLOW})('plane')")
    browser.settle()
    browser.run(DRAG)
    time.sleep(30)
    changes = browser.run("clearInterval(drag); return changes")
    print(f"A drag of 30 s changed the address {changes} times.")
    return [] if 0 < changes < 100 else ["the address changes too often, or never"]


def main() -> None:
    (screenshots := Path(sys.argv[1])).mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as root:
        site = Path(root) / harness.SUB_PATH
        assert cht(["site", str(site)]) == 0
        (site / "phone.html").write_text(PHONE)
        with harness.serving_site(Path(root)) as server, webkit() as browser:
            browser.send("/window/rect", {"width": 520, "height": HEIGHT + 60})
            faults = [walk(browser, server.address, theme, screenshots) for theme in ("light", "dark")]
            faults.append(drag(browser))
    sys.exit(any(faults))


if __name__ == "__main__":
    main()
