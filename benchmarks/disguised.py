"""auto on the paper's 22 CEC 2006 problems, each disguised anew for every seed.

Run `python -m benchmarks.disguised`. A failure counts as the whole budget.
"""

from statistics import mean

from benchmarks.disguise import disguised
from chtcore import get_problem, minimize
from chtcore.problems.cec2006 import PAPER_PROBLEMS

SEEDS = range(1, 26)
BUDGET = 500_000
TOLERANCE = 1e-4


def outcome(name: str, seed: int) -> tuple[bool, int]:
    """Return whether the run succeeded, and the evaluations that count."""
    problem = get_problem(name)
    assert problem.best_f is not None
    result = minimize(disguised(problem, seed), "auto", BUDGET, seed, problem.best_f + TOLERANCE)
    solved = result.stopped == "target"
    return solved, result.evaluations if solved else BUDGET


def report(label: str, outcomes: list[tuple[bool, int]]) -> None:
    solved, evaluations = zip(*outcomes, strict=True)
    print(f"{label:<8}{mean(solved):>8.1%}{mean(evaluations):>18,.0f}", flush=True)


def main() -> None:
    print(f"{'Problem':<8}{'Success':>8}{'Mean evaluations':>18}")
    everything = []
    for name in PAPER_PROBLEMS:
        outcomes = [outcome(name, seed) for seed in SEEDS]
        report(name, outcomes)
        everything += outcomes
    report("All", everything)


if __name__ == "__main__":
    main()
