"""Time runs under a grid beside π's, uncompiled as in a browser: one run, and a tally of 20 seeds."""

import sys
from collections.abc import Callable
from functools import partial

RULES = (
    "alpha=1; beta=2",
    "alpha=9; beta=9; wins=-1:1 2:-1",
    "alpha=3; beta=5; cuts=duels",
    "ranks",
    "duel=z * abs(z) + 0.1 * y",
)
PROBLEMS = ("ring", "G06", "G07")
# π's default scales follow each seed's population, so its tally goes seed by seed. A price takes all at once.
PIS = ("pi", "price=30")


def compare(title: str, work: Callable[[str], object]) -> None:
    from benchmarks.engine import least_seconds

    seconds = least_seconds([partial(work, name) for name in (*PIS, *RULES)], 7)
    print(f"{title}: pi {1000 * seconds[0]:.0f} ms, {PIS[1]} {1000 * seconds[1]:.0f} ms")
    for name, each in zip(RULES, seconds[2:], strict=True):
        print(f"  {name:<32} {each / seconds[0]:.2f} and {each / seconds[1]:.2f} times as long")


def run(problem: str, name: str) -> None:
    from chtcore import get_problem, minimize

    minimize(get_problem(problem), name, 8000)


def tally(problem: str, name: str) -> None:
    from chtcore import get_problem
    from chtcore.search.lockstep import evolve
    from chtcore.search.presets import build_preset

    found = get_problem(problem)
    evolve(found, build_preset(name, found).handler, range(1, 21), 100)


if __name__ == "__main__":
    sys.modules["numba"] = None  # type: ignore[assignment]  # before chtcore is imported
    for problem in PROBLEMS:
        compare(f"8,000 evaluations on {problem}", partial(run, problem))
    compare("20 seeds of 100 generations on ring", partial(tally, "ring"))
