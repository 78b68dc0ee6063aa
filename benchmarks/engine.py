"""Measure evaluations a second on one warm core: CHT1 beside each peer, over the 22 CEC 2006 problems."""

import itertools
import math
import time
from collections.abc import Callable, Sequence
from functools import partial
from statistics import geometric_mean
from typing import Any

import numpy as np

from benchmarks.same_de import POPULATION, scipy_de, with_pygmo, with_pymoo, with_scipy
from benchmarks.solvers import Solver, ours
from chtcore import Problem, get_problem, minimize
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems.cec2006 import CEC2006, PAPER_PROBLEMS
from chtcore.search.presets import build_preset
from chtcore.support.arrays import Floats

# name: the solver, the budget of both sides, and how often each is timed
PEERS: dict[str, tuple[Solver, int, int]] = {
    "pygmo": (with_pygmo, 100_000, 5),
    "SciPy": (with_scipy, 100_000, 1),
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


def rates(works: Sequence[Callable[[], int]], tries: int) -> list[float]:
    """Return evaluations a second. Each work returns how many it really made."""
    counts = [0] * len(works)

    def counting(i: int) -> None:
        counts[i] = works[i]()

    seconds = least_seconds([partial(counting, i) for i in range(len(works))], tries)
    return [count / each for count, each in zip(counts, seconds, strict=True)]


def evaluations(solve: Solver, name: str, budget: int) -> int:
    return solve(name, budget, 1, None)[0]


def compared(peer: str, pairs: Sequence[Sequence[float]]) -> str:
    """Geometric means of each problem's two rates."""
    mine, theirs = map(geometric_mean, zip(*pairs, strict=True))
    least = min(a / b for a, b in pairs)
    return (
        f"CHT1 {mine:,.0f}/s, {peer} {theirs:,.0f}/s, ratio {mine / theirs:.1f} (least on one problem:"
        f" {least:.1f})"
    )


def against_peers() -> None:
    cht1 = ours("CHT1")
    for peer, (solve, budget, tries) in PEERS.items():
        found = []
        for name in PAPER_PROBLEMS:
            cht1(name, budget, 1, None)
            solve(name, 200, 1, None)
            found.append(rates([partial(evaluations, side, name, budget) for side in (cht1, solve)], tries))
        print(f"Budget {budget:,}: {compared(peer, found)}", flush=True)


def share_of_the_problem() -> None:
    """Compare a run's time with that of evaluating the same points alone."""
    shares, generations = [], 2500
    for name in PAPER_PROBLEMS:
        problem, budget = get_problem(name), POPULATION * generations
        optimiser, visited = build_preset("CHT1", problem), []
        optimiser.start(problem, budget)
        for _ in range(generations):
            visited.append(optimiser.ask())
            optimiser.tell(problem.evaluate(visited[-1]))
        batches = np.split(np.concatenate(visited), 250)  # large enough that the call is a small part
        works: list[Callable[[], object]] = [
            partial(minimize, problem, "CHT1", budget),
            partial(_evaluate_all, problem, batches),
        ]
        whole, evaluating = least_seconds(works, 5)
        shares.append(evaluating / whole)
    print(
        f"Time in the problem itself: mean {np.mean(shares):.0%}, from {min(shares):.0%} to {max(shares):.0%}"
    )


def _evaluate_all(problem: Problem, batches: Sequence[Floats]) -> None:
    for points in batches:
        problem._evaluate(points)


def plain_functions(name: str) -> tuple[Callable[[Floats], float], Callable[[Floats], list[float]]]:
    """Return a problem's objective and its limits (each ≤ 0), as uncompiled Python on one point."""
    definition = CEC2006[name]
    formula: Any = definition.formula
    g, h = [0.0] * definition.inequality_count, [0.0] * definition.equality_count

    def limits(x: Floats) -> list[float]:
        formula(x.tolist(), g, h)
        return g + [abs(value) - EQUALITY_TOLERANCE for value in h]

    return lambda x: formula(x.tolist(), g, h), limits


def plain_cht1(name: str, budget: int) -> int:
    objective, limits = plain_functions(name)
    return minimize(Problem(objective, CEC2006[name].bounds, [limits]), "CHT1", budget).evaluations


def plain_scipy(name: str, budget: int) -> int:
    (objective, limits), calls = plain_functions(name), itertools.count()

    def counted(x: Floats) -> list[float]:
        next(calls)
        return limits(x)

    scipy_de(objective, np.array(CEC2006[name].bounds, dtype=float), counted, budget, 1)
    return next(calls)


def on_plain_functions() -> None:
    budget = 10_000
    found = [
        rates([partial(side, name, budget) for side in (plain_cht1, plain_scipy)], 2)
        for name in PAPER_PROBLEMS
    ]
    print(f"Plain Python functions, budget {budget:,}: {compared('SciPy', found)}")


if __name__ == "__main__":
    against_peers()
    share_of_the_problem()
    on_plain_functions()
