"""Evaluations per second on one core, warm: CHT1 beside each peer, over the 22 CEC 2006 problems."""

import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from statistics import geometric_mean

import numpy as np

from benchmarks.rivals import POPULATION, Solver, ours, scipy_de, with_pygmo, with_pymoo, with_scipy
from chtcore import Problem, get_problem, minimize
from chtcore.arrays import Floats
from chtcore.problems.cec2006 import PAPER_PROBLEMS

# name: the solver, the evaluations that both sides spend, and how often each is timed
PEERS: dict[str, tuple[Solver, int, int]] = {
    "pygmo": (with_pygmo, 100_000, 5),
    "SciPy": (with_scipy, 20_000, 1),
    "pymoo": (with_pymoo, 20_000, 1),
}


def least_seconds(works: Sequence[Callable[[], object]], tries: int) -> list[float]:
    """The works take turns, so that a slow spell of the machine hits all alike."""
    least = [math.inf] * len(works)
    for _ in range(tries):
        for i, work in enumerate(works):
            start = time.process_time()
            work()
            least[i] = min(least[i], time.process_time() - start)
    return least


def against_peers() -> None:
    cht1 = ours("CHT1")
    for peer, (solve, budget, tries) in PEERS.items():
        rates = []
        for name in PAPER_PROBLEMS:
            for side in (cht1, solve):
                side(name, 200, 1, None)
            seconds = least_seconds([partial(side, name, budget, 1, None) for side in (cht1, solve)], tries)
            rates.append([budget / each for each in seconds])
        mine, theirs = map(geometric_mean, zip(*rates, strict=True))
        print(f"{budget:,} evaluations: CHT1 {mine:,.0f}/s, {peer} {theirs:,.0f}/s, ratio {mine / theirs:.2f}", flush=True)


def share_of_the_problem() -> None:
    shares, generations = [], 2500
    for name in PAPER_PROBLEMS:
        problem = get_problem(name)
        points = problem.box.sample(POPULATION * generations, np.random.default_rng(1))
        batches = np.split(points, 100)  # large, so that the call itself is not counted as the problem's
        works = [partial(minimize, problem, "CHT1", len(points)), lambda: list(map(problem._evaluate, batches))]  # noqa: B023
        whole, evaluating = least_seconds(works, 3)
        shares.append(evaluating / whole)
    print(f"Time in the problem itself: mean {np.mean(shares):.0%}, from {min(shares):.0%} to {max(shares):.0%}")


def g09_objective(x: Floats) -> float:
    a, b, c, d, e, f, g = x
    return (a - 10) ** 2 + 5 * (b - 12) ** 2 + c**4 + 3 * (d - 11) ** 2 + 10 * e**6 + 7 * f**2 + g**4 - 4 * f * g - 10 * f - 8 * g


def g09_limits(x: Floats) -> list[float]:
    a, b, c, d, e, f, g = x
    return [
        2 * a**2 + 3 * b**4 + c + 4 * d**2 + 5 * e - 127,
        7 * a + 3 * b + 10 * c**2 + d - e - 282,
        23 * a + b**2 + 6 * f**2 - 8 * g - 196,
        4 * a**2 + b**2 - 3 * a * b + 2 * c**2 + 5 * f - 11 * g,
    ]


def on_plain_functions() -> None:
    budget, bounds = 20_000, np.array([(-10.0, 10.0)] * 7)
    works = [
        partial(minimize, Problem(g09_objective, bounds, [g09_limits]), "CHT1", budget),
        partial(scipy_de, g09_objective, bounds, g09_limits, budget, 1),
    ]
    mine, theirs = least_seconds(works, 3)
    print(f"G09 as plain Python functions: CHT1 {budget / mine:,.0f}/s, SciPy {budget / theirs:,.0f}/s, ratio {theirs / mine:.1f}")


if __name__ == "__main__":
    against_peers()
    share_of_the_problem()
    on_plain_functions()
