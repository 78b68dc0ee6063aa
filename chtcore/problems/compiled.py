"""A built-in problem, whose formula Numba compiles the first time that it is evaluated."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from chtcore.problems.box import Box
from chtcore.problems.evaluation import Evaluation
from chtcore.problems.problem import Problem
from chtcore.support.arrays import CONSTRAINTS, Floats

Formula = Callable[[Floats, Floats, Floats], float]  # f = formula(x, g, h), filling g and h
BatchKernel = Callable[[Floats, Floats, Floats], None]  # as `Problem._batch_kernel` describes


@dataclass(frozen=True)
class BuiltIn:
    formula: Formula
    bounds: Sequence[tuple[float, float]]
    inequality_count: int
    equality_count: int
    best_f: float | None
    title: str
    best_x: Sequence[float] | None = None


Definition = BuiltIn  # its name in older pickles


class CompiledProblem(Problem):
    _placement = np.empty((0, 0, 0))  # the kernel's constants, which only CEC 2017 has

    def __init__(self, name: str, definition: BuiltIn) -> None:
        self.name, self.title, self.best_f = name, definition.title, definition.best_f
        self.best_x = None if definition.best_x is None else np.array(definition.best_x)
        self.box = Box.of(definition.bounds)
        self._definition = definition
        self._inequality_count = definition.inequality_count
        self._rows = CONSTRAINTS + definition.inequality_count + definition.equality_count

    def __getstate__(self) -> dict[str, object]:
        """Leave the kernel out. Unpickled, it would be compiled again, and not loaded from the disk cache."""
        return {name: value for name, value in vars(self).items() if name != "_fill"}

    @cached_property
    def _fill(self) -> BatchKernel:
        definition = self._definition
        return _compile(definition.formula, self.dim, definition.inequality_count, definition.equality_count)

    def _batch_kernel(self) -> tuple[BatchKernel, Floats]:
        return self._fill, self._placement

    def _evaluate(self, points: Floats, stop_at: float = -np.inf) -> Evaluation:
        table = np.empty((self._rows, len(points)))
        self._fill(points, table, self._placement)
        return Evaluation(table, self._inequality_count)


@cache
def _compile(formula: Formula, dim: int, inequality_count: int, equality_count: int) -> BatchKernel:
    """Compile a loop over points with `formula` inlined."""
    from chtcore.problems.tabulate import tabulate
    from chtcore.problems.uncompiled import on_columns
    from chtcore.support.jit import COMPILES, kernel_inlining

    if not COMPILES:
        return on_columns(formula, inequality_count, equality_count)

    def fill(points: Floats, table: Floats, _: Floats) -> None:
        x, g, h = np.empty(dim), np.empty(inequality_count), np.empty(equality_count)
        for i in range(len(points)):
            for j in range(dim):
                x[j] = points[i, j]
            tabulate(table, i, formula(x, g, h), g, h, inequality_count, equality_count)

    return kernel_inlining(formula, fill)
