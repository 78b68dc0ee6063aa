"""Time the first run after installing: from a wheel into a read-only folder, and from a git URL."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, Page

from benchmarks.app import reader
from benchmarks.harness import FOLLOW, chromium, follow, serving

ROOT = Path(__file__).resolve().parents[1]
HEAD_START = 15  # seconds from the launch
# Root may write anywhere unless it gives up that right.
UNPRIVILEGED = (
    ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 and shutil.which("setpriv") else []
)


def call(*command: str | Path) -> None:
    subprocess.run(command, check=True, capture_output=True)


def _seconds_to_first_step(page: Page, link: str) -> float:
    start = time.perf_counter()
    page.evaluate(FOLLOW, link)
    page.wait_for_function("document.querySelector('.page-run .player')?.dataset.frame >= 1")
    return time.perf_counter() - start


def first_run(browser: Browser, label: str, environment: Path, home: Path) -> None:
    folders = {"HOME": str(home), "XDG_CACHE_HOME": str(home / ".cache")}
    launch = time.perf_counter()
    with serving([*UNPRIVILEGED, str(environment / "bin/cht")], folders, cwd=home) as server:
        page = reader(browser, server.address)
        example = _seconds_to_first_step(page, "run")
        follow(page, "notes")
        time.sleep(max(launch + HEAD_START - time.perf_counter(), 0))
        waited = _seconds_to_first_step(page, "run?problem=G06&seed=2")
        follow(page, "notes")
        last = _seconds_to_first_step(page, "run?problem=G24&seed=2")  # the background reaches it late
        page.close()
    kernels = [len(list(folder.rglob("*.nbi"))) for folder in (environment, home)]
    print(
        f"{label}: the example {example:.2f} s after a click at once, and G06 {waited:.2f} s after one at"
        f" {HEAD_START} s. Then G24: {last:.2f} s"
    )
    print("  Kernels kept in the install folder: {}, and in the home folder: {}".format(*kernels), flush=True)


def main(scratch: Path) -> None:
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", scratch, ROOT)
    sources = {"git": f"git+{ROOT.as_uri()}", "wheel": str(next(scratch.glob("*.whl")))}
    for name, source in sources.items():
        call(sys.executable, "-m", "venv", scratch / name)
        call(scratch / name / "bin/pip", "install", source)
    for home in ("home", "locked"):
        (scratch / home).mkdir()
    call("chmod", "-R", "a-w", scratch / "wheel", scratch / "locked")
    with chromium() as browser:
        first_run(browser, "From a git URL", scratch / "git", scratch / "home")
        first_run(browser, "From a wheel, with no folder writable", scratch / "wheel", scratch / "locked")
        first_run(browser, "From a wheel, read-only", scratch / "wheel", scratch / "home")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
