"""Time how soon each stop and level opens, and how soon each thing that can be dragged is answered."""

from benchmarks.app import reader, spread
from benchmarks.harness import chromium, serving

OPENED = [
    *(f"tour?stop={stop}" for stop in range(1, 10)),
    *(f"tour?stop={stop}&part={part}" for stop, part in ((2, 2), (3, 2), (4, 2), (6, 2), (9, 4))),
    *(f"challenge?level={level}" for level in range(1, 7)),
    *(f"challenge?level={level}&run=1" for level in range(1, 6)),
]
DRAGGED = {
    "tour?stop=3": ("price", 0.05, 500),
    "tour?stop=3&part=2": ("price", 0.05, 500),
    "tour?stop=4": ("guess", 0.05, 500),
    "tour?stop=5": ("last", 1, 100_000),
    "tour?stop=6&ranks=4": ("tilt", 0.001, 0.5),
    "challenge?level=4": ("limit", 0.001, 10_000),
}
MOVES = 60

if __name__ == "__main__":
    with chromium() as browser, serving(env={"CHT_WARM_UP": "0"}) as app:
        with reader(browser, app.address + OPENED[0]) as page:
            opened = {each: page.evaluate("link => probes.open(link)", each) for each in OPENED[:14]}
        with reader(browser, app.address + OPENED[14]) as page:
            opened |= {each: page.evaluate("link => probes.open(link)", each) for each in OPENED[14:]}
        slowest = max(opened, key=opened.__getitem__)
        print(f"Opening: {spread(list(opened.values()))}; at most {opened[slowest]:.0f} ms, on {slowest}")
        for address, (name, low, high) in DRAGGED.items():
            values = [f"{low * (high / low) ** (i * 0.37 % 1):.3g}" for i in range(1, MOVES + 1)]
            with reader(browser, app.address + address) as page:
                times = [page.evaluate("changes => probes.answer(changes)", {name: each}) for each in values]
                print(f"Dragging on {address}: {spread(times)}")
