"""Solvers as their users would run them, behind one signature, with every evaluation counted.

A solver takes a CEC 2006 problem's name, a budget, a seed and a target. It returns the evaluations that it
spent and whether it reached the target. One that stops early is started again, as long as the budget lasts.
"""

import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from scipy import optimize

from chtcore import get_problem, minimize
from chtcore.method.violations import EQUALITY_TOLERANCE
from chtcore.problems import Evaluation
from chtcore.support.arrays import Floats

Solver = Callable[[str, int, int, float | None], tuple[int, bool]]

AWFUL = 1e30  # what a peer is told of an undefined point
# SLSQP ends on either side of a limit, and the suite allows no violation at all. Its user would aim inside.
SLSQP_MARGIN = 1e-8
PYGMO_STRIDE = 25  # generations between two looks at the target


class Finished(Exception):
    """The target is reached, or the budget is spent."""


class Counted:
    """This hands a peer our compiled problem, so that the peer's time is its own."""

    def __init__(self, name: str, budget: float, target: float | None) -> None:
        self.problem, self._budget = get_problem(name), budget
        self._target = -np.inf if target is None else target
        self.count, self.reached = 0, False
        self.bounds = np.column_stack([self.problem.lower, self.problem.upper])
        self._seen: dict[bytes, tuple[float, Floats]] = {}

    def batch(self, points: Floats) -> tuple[Floats, Floats]:
        """f, and the constraints as inequalities, one point a row. An equality is its band's two sides."""
        if self.reached or self.count >= self._budget:
            raise Finished
        values: Evaluation = self.problem.evaluate(points)
        self.count += len(values)
        self.reached |= bool(((values.violation == 0) & (values.f <= self._target)).any())
        limits = np.hstack([values.g, values.h - EQUALITY_TOLERANCE, -values.h - EQUALITY_TOLERANCE])
        is_defined = np.isfinite(values.f)
        return np.where(is_defined, values.f, AWFUL), np.where(is_defined[:, None], limits, AWFUL)

    def point(self, x: Floats) -> tuple[float, Floats]:
        """SciPy asks for the objective and the constraints apart. A recent point counts once, as for us."""
        if (key := x.tobytes()) not in self._seen:
            f, limits = self.batch(np.clip(x, *self.bounds.T))
            self._seen[key] = f.item(), limits[0]
            if len(self._seen) > 2000:
                del self._seen[next(iter(self._seen))]
        return self._seen[key]


def ours(method: str) -> Solver:
    def solve(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
        result = minimize(get_problem(name), method, budget, seed, target)
        return result.evaluations, result.stopped == "target"

    return solve


def restarted(once: Callable[[Counted, np.random.Generator], object]) -> Solver:
    def solve(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
        counted, rng = Counted(name, budget, target), np.random.default_rng(seed)
        with suppress(Finished), warnings.catch_warnings(action="ignore"):
            while True:
                once(counted, rng)
        return counted.count, counted.reached

    return solve


@restarted
def slsqp(counted: Counted, rng: np.random.Generator) -> object:
    """From a random point, with SciPy's own finite differences."""
    return optimize.minimize(
        lambda x: counted.point(x)[0],
        rng.uniform(*counted.bounds.T),
        method="SLSQP",
        bounds=counted.bounds,
        constraints={"type": "ineq", "fun": lambda x: -counted.point(x)[1] - SLSQP_MARGIN},
        options={"maxiter": 500, "ftol": 1e-10},  # the defaults stop short of the suite's precision
    )


@restarted
def scipy_de(counted: Counted, rng: np.random.Generator) -> object:
    """Run SciPy's DE with every default, and so with the final polish."""
    limits = optimize.NonlinearConstraint(lambda x: counted.point(x)[1], -np.inf, 0)
    with suppress(ValueError):  # the polish can fail on a singular matrix
        return optimize.differential_evolution(
            lambda x: counted.point(x)[0], counted.bounds, constraints=limits, rng=rng
        )
    return None


def pymoo_run(counted: Counted, algorithm: Any, seed: int, **options: Any) -> None:
    from pymoo.core.problem import Problem

    def evaluate(points: Floats, out: dict[str, Floats], *_: Any, **__: Any) -> None:
        out["F"], out["G"] = counted.batch(points)

    box, sample = counted.problem.box, counted.problem.evaluate(counted.problem.upper)
    problem = Problem(
        n_var=box.dim, n_obj=1, n_ieq_constr=sample.g.size + 2 * sample.h.size, xl=box.lower, xu=box.upper
    )
    problem._evaluate = evaluate
    algorithm.setup(problem, seed=seed, **options)
    while algorithm.has_next():
        algorithm.next()


@restarted
def pymoo_isres(counted: Counted, rng: np.random.Generator) -> object:
    """pymoo's algorithm for constrained problems, with its defaults."""
    from pymoo.algorithms.soo.nonconvex.isres import ISRES

    pymoo_run(counted, ISRES(), int(rng.integers(2**31)))
    return None


def pygmo_problem(name: str) -> Any:
    import pygmo

    problem = pygmo.problem(pygmo.cec2006(int(name[1:])))
    problem.c_tol = [EQUALITY_TOLERANCE] * problem.get_nec() + [0.0] * problem.get_nic()
    return problem


def pygmo_self_adaptive(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
    """pygmo's own handler (Farmani and Wright 2003) around its default DE, restarted when that stalls."""
    import pygmo

    problem, rng, spent = pygmo_problem(name), np.random.default_rng(seed), 0
    while spent < budget:
        inner, outer, first = rng.integers(2**31, size=3).tolist()
        handler = pygmo.algorithm(pygmo.cstrs_self_adaptive(PYGMO_STRIDE, pygmo.de(seed=inner), outer))
        members, before = pygmo.population(problem, 40, seed=first), -1
        while before < (count := members.problem.get_fevals()) < budget - spent:
            before, members = count, handler.evolve(members)
            if is_reached(problem, members.champion_x, target):
                return spent + members.problem.get_fevals(), True
        spent += count
    return spent, False


def is_reached(problem: Any, x: Floats, target: float | None) -> bool:
    """Return whether x is feasible on a problem of pygmo's, and as good as the target."""
    return bool(target is not None and problem.feasibility_x(x) and problem.fitness(x)[0] <= target)
