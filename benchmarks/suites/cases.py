"""Load the problems of COCO's bbob-constrained suite, and of Hock and Schittkowski (1981) from S2MPJ."""

import re
import tempfile
from collections.abc import Callable
from contextlib import chdir
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from chtcore.support.arrays import Floats

Values = tuple[float, Floats, Floats]  # f, g and h

COCO_FUNCTIONS, COCO_BUDGET = range(1, 55), 5_000  # for each variable
HS_BUDGET, HS_TOLERANCE = 3_000, 1e-6
# S2MPJ's comments give most optima. These are the best known where it gives none, or another point's.
HS_OPTIMA = {
    14: 1.3934650, 33: -4.5857864, 54: -0.90807476, 55: 6.3333333, 67: -1162.1187, 68: -0.920425,
    69: -956.71288, 72: 727.67936, 75: 5174.4129, 76: -4.6818182, 81: 0.0539498, 84: -5280335.1,
    88: 1.3626568, 89: 1.3626568, 90: 1.3626568, 91: 1.3626568, 92: 1.3626568, 102: 911.88057,
    103: 543.66796, 111: -47.761091, 112: -47.761091, 119: 244.89970,
}  # fmt: skip


@dataclass(frozen=True)
class Case:
    """`error` takes a point's values, and says how far it is from solving the problem."""

    values: Callable[[Floats], Values]
    bounds: Floats
    x0: Floats
    budget: int
    error: Callable[[float, Floats, Floats], float]


def coco_case(function: int, dim: int, instance: int) -> Case:
    """The error is COCO's own: the excess of f over its optimum, plus the violation."""
    import cocoex

    options = f"dimensions:{dim} function_indices:{function}"
    suite = cocoex.Suite("bbob-constrained", f"instances:{instance}", options)
    problem, none = suite[0], np.empty(0)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):  # COCO gives its optimum only as a file
        problem._best_parameter("print")
        best_f = problem(np.loadtxt("._bbob_problem_best_parameter.txt"))

    def values(x: Floats, _: object = suite) -> Values:  # the problem lives only as long as its suite
        return float(problem(x)), problem.constraint(x), none

    return Case(
        values,
        np.column_stack([problem.lower_bounds, problem.upper_bounds]),
        problem.initial_solution,
        COCO_BUDGET * dim,
        lambda f, g, _: max(f - best_f, 0.0) + np.maximum(g, 0.0).sum(),
    )


def hs_numbers() -> list[int]:
    return [number for number in range(1, 120) if _hs_file(number).exists()]


def hs_case(number: int) -> Case:
    """The error is relative to the optimum, and infinite where a constraint is broken by over 1e-6."""
    from optiprofiler.problem_libs.s2mpj import s2mpj_load

    problem = s2mpj_load(f"HS{number}")
    given = re.findall(r"SOLTN\S*\s+(\S+)", _hs_file(number).read_text("utf-8"))
    best_f = HS_OPTIMA[number] if number in HS_OPTIMA else min(float(s.replace("D", "e")) for s in given)

    def values(x: Floats) -> Values:
        g = np.concatenate([problem.aub @ x - problem.bub, problem.cub(x)])
        return problem.fun(x), g, np.concatenate([problem.aeq @ x - problem.beq, problem.ceq(x)])

    def error(f: float, g: Floats, h: Floats) -> float:
        is_feasible = (g <= HS_TOLERANCE).all() and (np.abs(h) <= HS_TOLERANCE).all()
        return max(f - best_f, 0.0) / max(abs(best_f), 1.0) if is_feasible else np.inf

    bounds = np.column_stack([problem.xl, problem.xu])
    return Case(values, bounds, np.clip(problem.x0, *bounds.T), HS_BUDGET, error)


def _hs_file(number: int) -> Path:
    spec = find_spec("optiprofiler")
    assert spec and spec.origin, "Install the extra named bench."
    return Path(spec.origin).parent / f"problem_libs/s2mpj/src/python_problems/HS{number}.py"
