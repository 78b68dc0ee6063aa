"""Measure what ten times the budget or the population costs, and whether memory grows with the budget."""

import tracemalloc
from functools import partial

from benchmarks.engine import least_seconds
from chtcore import get_problem, minimize
from chtcore.search import DifferentialEvolution
from chtcore.search.presets.paper import authors_pi

GENERATIONS = 2500


def run(population: int, budget: int) -> None:
    problem = get_problem("G07")
    minimize(problem, DifferentialEvolution(authors_pi(problem), population), budget)


def growth(small: tuple[int, int], large: tuple[int, int]) -> float:
    before, after = least_seconds([partial(run, *small), partial(run, *large)], 5)
    return after / before


def peak_kilobytes(budget: int) -> float:
    tracemalloc.start()
    run(40, budget)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1000


if __name__ == "__main__":
    run(40, 400)
    print(f"Budget 500,000 to 5,000,000: {growth((40, 500_000), (40, 5_000_000)):.1f} times the time")
    for size in (40, 400):
        ratio = growth((size, size * GENERATIONS), (10 * size, 10 * size * GENERATIONS))
        print(f"Population {size} to {10 * size}, {GENERATIONS:,} generations: {ratio:.1f} times the time")
    for budget in (100_000, 1_000_000, 10_000_000):
        print(f"Peak memory of a run of {budget:,} evaluations: {peak_kilobytes(budget):,.0f} kB")
