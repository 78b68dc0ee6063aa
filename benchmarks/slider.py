"""Time the plane's slider side by side with another revision's.

For example: `python -m benchmarks.slider HEAD~1`.
"""

import sys
from statistics import median

from benchmarks.app import XI_VALUES, reader, spread
from benchmarks.harness import chromium, serving
from benchmarks.revision import unpacked


def main(revision: str) -> None:
    quiet = {"CHT_WARM_UP": "0"}
    with (
        unpacked(revision) as folder,
        serving(env=quiet) as ours,
        serving(env=quiet | {"PYTHONPATH": str(folder)}, cwd=folder) as theirs,
        chromium() as browser,
    ):
        pages = [reader(browser, each.address + "plane") for each in (ours, theirs)]
        times: tuple[list[float], list[float]] = [], []
        for start in range(0, 2 * len(XI_VALUES), 10):
            for page, found in zip(pages, times, strict=True):
                page.wait_for_timeout(200)  # for the other page to come to rest
                found += [
                    page.evaluate("xi => probes.slide(xi)", xi) for xi in (2 * XI_VALUES)[start : start + 10]
                ]
    print(f"This tree: {spread(times[0])}. {revision}: {spread(times[1])}.")
    print(f"The ratio of the medians is {median(times[0]) / median(times[1]):.2f}.")


if __name__ == "__main__":
    main(sys.argv[1])
