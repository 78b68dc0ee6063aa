"""The constrained suite of CEC 2017, C01 to C28 (Wu, Mallipeddi and Suganthan)."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from chtcore.problems.box import Box
from chtcore.problems.cec2017.instances import (
    DIMENSIONS,
    FIRST_ROTATED,
    GENERATED,
    Instance,
    data_folder,
    generate_instance,
    read_instance,
)
from chtcore.problems.compiled import CompiledProblem
from chtcore.support.arrays import CONSTRAINTS
from chtcore.support.checks import InputError, shown
from chtcore.support.packages import require


class _Outline(NamedTuple):
    formula: str  # its name in formulas.py, which is imported only to evaluate because it imports Numba
    bound: float
    inequality_count: int
    equality_count: int
    title: str


CEC2017 = {
    "C01": _Outline("c01", 100, 1, 0, "Schwefel's bowl among wells"),
    "C02": _Outline("c02", 100, 1, 0, "Schwefel's bowl among rotated wells"),
    "C03": _Outline("c03", 100, 1, 1, "Schwefel's bowl with a wavy equality"),
    "C04": _Outline("c04", 10, 2, 0, "Rastrigin with wavy limits"),
    "C05": _Outline("c05", 10, 2, 0, "Rosenbrock with rotated limits"),
    "C06": _Outline("c06", 20, 0, 6, "Rastrigin with six equalities"),
    "C07": _Outline("c07", 50, 0, 2, "Growing waves with a wavy equality"),
    "C08": _Outline("c08", 100, 0, 2, "The largest coordinate, in a tiny region"),
    "C09": _Outline("c09", 10, 1, 1, "The largest coordinate, on a chain of squares"),
    "C10": _Outline("c10", 100, 0, 2, "The largest coordinate, near a point"),
    "C11": _Outline("c11", 100, 1, 1, "A sum, along a diagonal"),
    "C12": _Outline("c12", 100, 2, 0, "Rastrigin between a diamond and a ball"),
    "C13": _Outline("c13", 100, 3, 0, "Rosenbrock inside Rastrigin"),
    "C14": _Outline("c14", 100, 1, 1, "Ackley on a sphere"),
    "C15": _Outline("c15", 100, 1, 1, "Nested cubes"),
    "C16": _Outline("c16", 100, 1, 1, "Nested diamonds"),
    "C17": _Outline("c17", 100, 1, 1, "Griewank with no known feasible point"),
    "C18": _Outline("c18", 100, 2, 1, "Stepped Rastrigin on a chain of squares"),
    "C19": _Outline("c19", 50, 2, 0, "Kursawe with no known feasible point"),
    "C20": _Outline("c20", 100, 2, 0, "Schaffer's rings in stripes"),
}
for _number in range(12, 20):
    _twin = CEC2017[f"C{_number}"]
    CEC2017[f"C{_number - 12 + FIRST_ROTATED}"] = _twin._replace(title=f"{_twin.title}, rotated")


def find_instance(name: str, dim: object) -> Instance:
    if dim not in DIMENSIONS:
        raise InputError(f"{name} has 10, 30, 50 or 100 variables, not {shown(dim)}. Choose one as dim.")
    number, size, folder = int(name[1:]), DIMENSIONS[DIMENSIONS.index(dim)], data_folder()
    if folder is None:
        return generate_instance(number, size, CEC2017[name].bound)
    return read_instance(folder, number, size)


class Cec2017Problem(CompiledProblem):
    def __init__(self, name: str, instance: Instance) -> None:
        self._outline = outline = CEC2017[name]
        self.name, self.title = name, outline.title
        self.note = "generated instance" if instance.kind == GENERATED else ""
        self.box = Box.of([(-outline.bound, outline.bound)] * len(instance.shift))
        shifts = np.tile(instance.shift, (1, self.dim, 1))
        self._placement = np.ascontiguousarray(np.concatenate([shifts, instance.matrices.transpose(0, 2, 1)]))
        self._rows = CONSTRAINTS + outline.inequality_count + outline.equality_count

    @cached_property
    def _fill(self) -> Callable[..., None]:
        require(self.name, "numba", otherwise="choose from G01 to G24")
        from chtcore.problems.cec2017.batch import compile_batch

        outline = self._outline
        return compile_batch(outline.formula, outline.inequality_count, outline.equality_count)

    @cached_property
    def _inequality_count(self) -> int:  # type: ignore[override]
        return self._outline.inequality_count
