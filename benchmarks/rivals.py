"""Each library's DE/rand/1/exp with 40 members, F = 0.7 and CR = 0.9, behind one signature.

A solver takes a CEC 2006 problem's name, a budget, a seed and a target. It returns the evaluations that it
spent and whether it reached the target. SciPy and pymoo get our compiled, vectorised problems, so that their
time is their own.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pygmo
from pymoo.algorithms.soo.nonconvex.de import DE
from pymoo.core.problem import Problem as PymooProblem
from scipy.optimize import NonlinearConstraint, differential_evolution

from chtcore import get_problem, minimize
from chtcore.arrays import Floats
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems import Evaluation

POPULATION, SCALE, RATE = 40, 0.7, 0.9
PYGMO_PENALTY = 1e4
PYGMO_STRIDE = 25  # generations between two looks at the target

Solver = Callable[[str, int, int, float | None], tuple[int, bool]]


def ours(method: str) -> Solver:
    def solve(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
        result = minimize(get_problem(name), method, budget, seed, target)
        return result.evaluations, result.stopped == "target"

    return solve


def with_pygmo(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
    inner = pygmo.problem(pygmo.cec2006(int(name[1:])))
    inner.c_tol = [EQUALITY_TOLERANCE] * inner.get_nec() + [0.0] * inner.get_nic()
    problem = pygmo.unconstrain(inner, "weighted", [PYGMO_PENALTY] * inner.get_nc())
    members = pygmo.population(problem, POPULATION, seed=seed)
    generations = budget // POPULATION - 1 if target is None else PYGMO_STRIDE
    de = pygmo.algorithm(pygmo.de(generations, SCALE, RATE, variant=2, ftol=0, xtol=0, seed=seed))
    reached = False
    while members.problem.get_fevals() < budget and not reached:
        members = de.evolve(members)
        best = members.champion_x
        reached = target is not None and inner.feasibility_x(best) and inner.fitness(best)[0] <= target
    return members.problem.get_fevals(), bool(reached)


class _Counted:
    """Evaluates batches for a library that has no stopping target of its own."""

    def __init__(self, name: str, target: float | None) -> None:
        self.problem, self.target = get_problem(name), -np.inf if target is None else target
        self.count, self.reached = 0, False

    def limits(self, points: Floats) -> tuple[Evaluation, Floats]:
        """The values, and every constraint as an inequality, one point a row."""
        values = self.problem.evaluate(points)
        self.count += len(values)
        self.reached |= bool(((values.violation == 0) & (values.f <= self.target)).any())
        limits = np.hstack([values.g, np.abs(values.h) - EQUALITY_TOLERANCE])
        return values, np.where(np.isfinite(values.f)[:, None], limits, 1e30)


def scipy_de(objective: Any, bounds: Floats, constraint: Any, budget: int, seed: int, **options: Any) -> None:
    first = np.random.default_rng(seed).uniform(bounds[:, 0], bounds[:, 1], (POPULATION, len(bounds)))
    differential_evolution(
        objective, bounds, strategy="rand1exp", maxiter=budget // POPULATION - 1,
        mutation=SCALE, recombination=RATE,
        constraints=NonlinearConstraint(constraint, -np.inf, 0), init=first, rng=seed, updating="deferred",
        tol=0, atol=-1, polish=False, **options,
    )  # fmt: skip


def with_scipy(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
    counted = _Counted(name, target)
    problem = counted.problem

    def constraint(columns: Floats) -> Floats:
        limits = counted.limits(columns.T)[1].T
        return limits if columns.ndim == 2 else limits[:, 0]

    # With a callback SciPy builds a result each generation, so a plain timing goes without.
    stop = None if target is None else lambda intermediate_result: counted.reached
    bounds = np.column_stack([problem.lower, problem.upper])
    scipy_de(
        lambda x: problem.evaluate(x.T).f, bounds, constraint, budget, seed, vectorized=True, callback=stop
    )
    return counted.count, counted.reached


def with_pymoo(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
    counted = _Counted(name, target)
    box = counted.problem.box

    def evaluate(points: Floats, out: dict[str, Floats], *_: Any, **__: Any) -> None:
        values, out["G"] = counted.limits(points)
        out["F"] = values.f

    limit_count = _Counted(name, None).limits(box.upper)[1].shape[1]
    problem = PymooProblem(n_var=box.dim, n_obj=1, n_ieq_constr=limit_count, xl=box.lower, xu=box.upper)
    problem._evaluate = evaluate
    de = DE(POPULATION, variant="DE/rand/1/exp", F=SCALE, CR=RATE, prob_mut=0.0)
    de.setup(problem, termination=("n_eval", budget), seed=seed)
    while de.has_next() and not counted.reached:
        de.next()
    return counted.count, counted.reached
