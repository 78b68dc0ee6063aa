"""Put twenty readers on one server for five minutes: fifteen move a slider, and five keep running DE.

The runners never rest: each waits for the end of a long run, then starts another. All the browsers share the
server's machine, where a class would bring its own, so the runners' browser gets the lowest priority.
"""

import os
import sys
import time
from contextlib import suppress

import psutil

from benchmarks.app import reader, spread
from benchmarks.harness import FLAGS, chromium, find_chromium, serving

READERS, RUNNERS = 20, 5
RUN = "run?problem=G07&methods=pi,rules,CHT5&budget=500000"

# Each reader has values of its own, so an answer meant for another would show.
SLIDING = """(own) => { window.log = { times: [], foreign: 0 }; (async () => {
  for (let i = 0; ; i++) {
    await new Promise((resolve) => setTimeout(resolve, 1000 + 2000 * ((own * 0.37 + i * 0.61) % 1)));
    const xi = (20 + 4 * own + (i % 4)) / 100;
    log.times.push(await probes.slide(xi));
    log.foreign += !document.querySelector(".plot").ariaLabel.includes(`slope −${xi}.`);
  }
})(); }"""
RUNNING = """(own) => { window.log = { times: [], foreign: 0 }; (async () => {
  for (let seed = 1000 * own; ; seed++) {
    log.times.push(await probes.restart(seed));
    log.foreign += !document.querySelector(".code pre").textContent.includes(`seed=${seed})`);
    const start = document.querySelector(".player .primary");
    while (start.textContent !== "Replay") await new Promise((resolve) => setTimeout(resolve, 100));
  }
})(); }"""


def main(seconds: float) -> None:
    with serving() as server, chromium() as browser:
        sliders = [reader(browser, server.address + "plane?xi=1") for _ in range(READERS - RUNNERS)]
        earlier = set(psutil.Process().children(recursive=True))
        other = browser.browser_type.launch(executable_path=find_chromium(), args=FLAGS)
        runners = [reader(other, server.address + RUN) for _ in range(RUNNERS)]
        for drawing in set(psutil.Process().children(recursive=True)) - earlier:
            for thread in drawing.threads():
                with suppress(ProcessLookupError):
                    os.setpriority(os.PRIO_PROCESS, thread.id, 19)
        pages, errors = sliders + runners, []
        for own, page in enumerate(pages):
            page.on("pageerror", lambda error: errors.append(error))
            page.evaluate(SLIDING if page in sliders else RUNNING, own)
        process, megabytes, start = psutil.Process(server.pid), [], time.monotonic()
        process.cpu_percent()
        for tenth in range(1, 11):
            pages[0].wait_for_timeout(1000 * max(start + seconds * tenth / 10 - time.monotonic(), 0))
            megabytes.append(round(process.memory_info().rss / 1e6))
        load, logs = process.cpu_percent(), [page.evaluate("log") for page in pages]
        notices = sum(page.locator(".notice").count() for page in pages)
        for page in pages:
            page.close()
        time.sleep(3)
        process.cpu_percent()
        idle = process.cpu_percent(5)
    slides, starts = (
        [time for log in part for time in log["times"]] for part in (logs[:-RUNNERS], logs[-RUNNERS:])
    )
    print(f"{len(slides):,} slider moves: {spread(slides)}")
    print(
        f"Runs begun by each runner: {[len(log['times']) for log in logs[-RUNNERS:]]}, first step after"
        f" {spread(starts)}"
    )
    print(
        f"Errors: {len(errors) + notices}. Answers meant for another reader:"
        f" {sum(log['foreign'] for log in logs)}"
    )
    print(f"Server memory at each tenth of {seconds:.0f} s, in MB: {megabytes}")
    print(f"Server load: {load:.0f}% of a core, and {idle:.0f}% once the readers have left")


if __name__ == "__main__":
    main(float(sys.argv[1]) if len(sys.argv) > 1 else 300)
