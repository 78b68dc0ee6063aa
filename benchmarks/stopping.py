"""From a click on Stop to the Resume button, on a problem at the limits of what can be typed."""

import time

from benchmarks.harness import chromium, serving, settle

VARIABLES, EQUALITIES, TRIES = 100, 200, 5
FIELDS = {
    "Variables, one a line": "\n".join(f"x{i} in [-5, 5]" for i in range(VARIABLES)),
    "Objective": " + ".join(f"x{i}^2" for i in range(VARIABLES)),
    "Constraints, one a line": "\n".join(
        " + ".join(f"sin(x{(i + 7 * k) % VARIABLES}*{i + k}.5)" for k in range(7)) + f" == {i % 3}"
        for i in range(EQUALITIES)
    ),
}

if __name__ == "__main__":
    with serving() as server, chromium() as browser:
        page, seconds = browser.new_page(), []
        page.set_default_timeout(120_000)
        page.goto(server.address + "problem")
        for label, text in FIELDS.items():
            page.get_by_label(label, exact=True).fill(text)
        page.wait_for_timeout(1000)
        settle(page)
        page.get_by_role("button", name="Solve").click()
        for _ in range(TRIES):
            page.wait_for_timeout(2000)
            start = time.perf_counter()
            page.get_by_role("button", name="Stop").click()
            page.get_by_role("button", name="Resume").wait_for()
            seconds.append(time.perf_counter() - start)
            page.get_by_role("button", name="Resume").click()
        print(f"Stop takes {min(seconds):.1f} to {max(seconds):.1f} s")
