"""Time the sorting of solutions by a score, a key or a comparator (Table 1 and Figs. 11–13).

All three use Python's own sort, so that they differ only in what is compared.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from functools import cmp_to_key, partial
from typing import NamedTuple

import numpy as np

from chtcore.method import pi
from chtcore.problems import Evaluation, Problem

SIZES = range(10, 201, 10)
REPEATS = 7


def by_score(values: Evaluation) -> list[int]:
    """Sort by π. Its scales do not change the time, so they are left at 1."""
    scores = pi(values.cost, values.violation).tolist()
    return sorted(range(len(values)), key=scores.__getitem__, reverse=True)


def by_key(values: Evaluation) -> list[int]:
    """Sort by the feasibility rules, as the key (ϑ, f)."""
    keys = list(zip(values.violation.tolist(), values.cost.tolist(), strict=True))
    return sorted(range(len(values)), key=keys.__getitem__)


def by_comparator(values: Evaluation) -> list[int]:
    """Sort by the feasibility rules as a function of two solutions, which is how the paper times them."""
    cost, violation = values.cost.tolist(), values.violation.tolist()

    def compare(a: int, b: int) -> int:
        deciding = cost if violation[a] == violation[b] else violation
        return (deciding[a] > deciding[b]) - (deciding[a] < deciding[b])

    return sorted(range(len(values)), key=cmp_to_key(compare))


WAYS = {"score": by_score, "key": by_key, "comparator": by_comparator}


class Timing(NamedTuple):
    """Times are in microseconds, and each is the least of several tries."""

    dim: int
    size: int
    score: float
    key: float
    comparator: float
    evaluating: float


def timings(problem: Problem, sizes: Sequence[int] = SIZES) -> Iterator[Timing]:
    rng = np.random.default_rng(1)
    for size in sizes:
        points = problem.box.sample(size, rng)
        values = problem.evaluate(points)
        sorts = [_microseconds(partial(sort, values)) for sort in WAYS.values()]
        yield Timing(problem.dim, size, *sorts, _microseconds(partial(problem.evaluate, points)))  # type: ignore[call-arg]


def _microseconds(work: Callable[[], object]) -> float:
    def once() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return 1e6 * min(once() for _ in range(REPEATS))
