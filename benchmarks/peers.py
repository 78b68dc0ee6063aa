"""Success rate and time to the target of each peer, beside `auto`, on the 22 CEC 2006 problems."""

import time
from statistics import geometric_mean, mean

from benchmarks.rivals import Solver, ours, with_pygmo, with_pymoo, with_scipy
from chtcore import get_problem
from chtcore.problems.cec2006 import PAPER_PROBLEMS
from chtcore.study.tasks import BUDGET, success_level

SEEDS = range(1, 3)  # a failed run of pymoo takes most of a minute
SOLVERS = {
    "auto": ours("auto"),
    "CHT1": ours("CHT1"),
    "pygmo": with_pygmo,
    "SciPy": with_scipy,
    "pymoo": with_pymoo,
}


def measure(solve: Solver) -> str:
    solved_in, counts = [], []
    for name in PAPER_PROBLEMS:
        solve(name, 4000, 1, None)
        for seed in SEEDS:
            start = time.process_time()
            count, reached = solve(name, BUDGET, seed, success_level(get_problem(name)))
            solved_in += [time.process_time() - start] * reached
            counts.append(count if reached else BUDGET)
    return (
        f"success {len(solved_in) / len(counts):.0%} of {len(counts)} runs, mean evaluations"
        f" {mean(counts):,.0f}, time to the target {1000 * geometric_mean(solved_in):,.1f} ms (geometric mean"
        " of the successes)"
    )


if __name__ == "__main__":
    for label, solver in SOLVERS.items():
        print(f"{label}: {measure(solver)}", flush=True)
