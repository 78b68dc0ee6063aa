"""Put a hundred readers on one server for five minutes. Each acts every five seconds.

Four in five move a slider. The others start a long run with a new seed, and follow it until their next one.
Five readers are Chromium, and the rest are light ones. All share the server's machine, at equal priority.
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import urlencode

import psutil
from websockets.sync.client import connect

from benchmarks.app import reader, spread
from benchmarks.harness import chromium, serving
from benchmarks.light_reader import LightReader, nodes

READERS, BROWSERS, ONE_IN, INTERVAL = 100, 5, 5, 5.0
RUN = {"problem": "G07", "methods": "pi,rules", "budget": "100000"}
SETTLING_SECONDS = 20  # for the readers to arrive; it is not measured

# Each reader has values of its own, so an answer meant for another would show.
IN_BROWSER = """([own, isRunner, start, interval]) => { window.log = { times: [], errors: [] }; (async () => {
  for (let i = 0; ; i++) {
    await new Promise((resolve) => setTimeout(resolve, 1000 * (start + i * interval) - Date.now()));
    const [xi, seed] = [(20 + ((own + 7 * i) % 80)) / 100, 1000 * own + i + 2];
    log.times.push(await (isRunner ? probes.restart(seed) : probes.slide(xi)));
    const [code, plot] = [".code pre", ".plot"].map((name) => document.querySelector(name));
    const [text, wanted] = isRunner ? [code.textContent, `seed=${seed})`] : [plot.ariaLabel, `slope −${xi}.`];
    if (!text.includes(wanted)) log.errors.push("another reader's answer");
    if (document.querySelector(".notice")) log.errors.push("a notice");
  }
})(); }"""


@dataclass
class Log:
    times: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def is_runner(own: int) -> bool:
    return own % ONE_IN == 0


def light(address: str, own: int, start: float, end: float) -> Log:
    """A time counts from the moment at which the act was due, so it includes the wait for a reply
    in flight.
    """
    log, page = Log(), ("run", RUN) if is_runner(own) else ("plane", {"xi": "1"})
    try:
        with connect(
            f"ws{address[4:]}_stcore/stream", max_size=None, max_queue=None, open_timeout=60
        ) as socket:
            me = LightReader(address, socket, *page)
            while (due := start + len(log.times) * INTERVAL) < end:
                while is_runner(own) and not me.has_all and max(time.time(), me.paused_until) < due:
                    time.sleep(max(me.paused_until - time.time(), 0))
                    me.ask()
                time.sleep(max(due - time.time(), 0))
                _act(me, own, len(log.times))
                log.times.append(1000 * (time.time() - due))
            socket.ping().wait(10)
    except Exception as error:  # whatever it was, this reader has been dropped
        log.errors.append(repr(error))
    return log


def _act(me: LightReader, own: int, count: int) -> None:
    if is_runner(own):
        seed = 1000 * own + count + 2
        text = next(node["text"] for node in nodes(me.ask(seed=str(seed))) if node["kind"] == "code")
        wanted = f"seed={seed})"
        while me.frames < 2:  # the first population, and one step
            time.sleep(max(me.paused_until - time.time(), 0))
            me.ask()
    else:
        xi = (20 + (own + 7 * count) % 80) / 100
        text = next(node["figure"]["description"] for node in nodes(me.ask(xi=str(xi))) if "figure" in node)
        wanted = f"slope −{xi}."
    if wanted not in text:
        raise RuntimeError("The answer was another reader's.")


def megabytes(server: psutil.Process) -> int:
    total = 0
    for each in (server, *server.children(recursive=True)):
        with suppress(psutil.NoSuchProcess):
            total += each.memory_info().rss
    return round(total / 1e6)


def main(seconds: float) -> None:
    with serving() as server, chromium() as browser, ThreadPoolExecutor(READERS) as pool:
        links = [f"run?{urlencode(RUN)}" if is_runner(own) else "plane?xi=1" for own in range(BROWSERS)]
        pages, faults = [reader(browser, server.address + link) for link in links], list[object]()
        start = time.time() + SETTLING_SECONDS
        starts = [start + INTERVAL * (own * 0.618 % 1) for own in range(READERS)]
        for own, page in enumerate(pages):
            page.on("pageerror", lambda error: faults.append(error))
            page.evaluate(IN_BROWSER, [own, is_runner(own), starts[own], INTERVAL])
        others = [
            pool.submit(light, server.address, own, starts[own], start + seconds)
            for own in range(BROWSERS, READERS)
        ]
        process, memory = psutil.Process(server.pid), []
        for tenth in range(11):
            pages[0].wait_for_timeout(1000 * max(start + seconds * tenth / 10 - time.time(), 0))
            memory.append(megabytes(process))
        logs = [Log(**page.evaluate("log")) for page in pages] + [each.result() for each in others]
    for name, chosen in {
        "All acts": logs,
        "Slider to reply": [log for own, log in enumerate(logs) if not is_runner(own)],
        "New seed to first step": logs[::ONE_IN],
        "In Chromium alone": logs[:BROWSERS],
    }.items():
        times = [each for log in chosen for each in log.times]
        print(f"{name}: {spread(times)}, of {len(times):,}")
    errors = faults + [error for log in logs for error in log.errors]
    print(f"Errors and dropped readers: {len(errors)}", *set(map(str, errors)))
    print(f"Fewest acts by one reader: {min(len(log.times) for log in logs)} of {seconds / INTERVAL:.0f}")
    print(f"The server with its workers, at each tenth of {seconds:.0f} s, in MB: {memory}")


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 300)
