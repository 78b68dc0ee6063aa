"""Measure each peer's success and evaluations on the 22 CEC 2006 problems. Arguments choose rows."""

import sys
import time
from statistics import geometric_mean, mean, median

from benchmarks import solvers
from benchmarks.same_de import with_pygmo
from chtcore import get_problem, minimize
from chtcore.problems.cec2006 import PAPER_PROBLEMS
from chtcore.study.tasks import success_level

SEEDS, BUDGET = range(1, 4), 500_000  # a failed run of SciPy's DE or of pymoo takes over a minute


def auto_with_no_target(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
    """The target only judges the answer. The run goes on until it ends by itself, as a user's would."""
    result = minimize(get_problem(name), "auto", budget, seed)
    return result.evaluations, target is not None and result.feasible and result.f <= target


SOLVERS = {
    "auto": solvers.ours("auto"),
    "auto-no-target": auto_with_no_target,
    "CHT1": solvers.ours("CHT1"),
    "slsqp": solvers.slsqp,
    "pygmo-penalty": with_pygmo,
    "pygmo-self-adaptive": solvers.pygmo_self_adaptive,
    "scipy-de": solvers.scipy_de,
    "pymoo-isres": solvers.pymoo_isres,
}


def measure(solve: solvers.Solver) -> str:
    solved_in, counts, missed = [], [], set()
    for name in PAPER_PROBLEMS:
        solve(name, 1000, 1, None)
        for seed in SEEDS:
            start = time.process_time()
            count, reached = solve(name, BUDGET, seed, success_level(get_problem(name)))
            solved_in += [time.process_time() - start] * reached
            counts.append(count if reached else BUDGET)
            missed |= set() if reached else {name}
    return (
        f"success {len(solved_in) / len(counts):.0%} of {len(counts)} runs, evaluations: mean"
        f" {mean(counts):,.0f}, median {median(counts):,.0f}, time {1000 * geometric_mean(solved_in):,.1f} ms"
        f" (geometric mean of the successes), fails on {', '.join(sorted(missed)) or 'none'}"
    )


if __name__ == "__main__":
    for label in sys.argv[1:] or SOLVERS:
        print(f"{label}: {measure(SOLVERS[label])}", flush=True)
