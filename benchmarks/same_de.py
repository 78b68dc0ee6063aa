"""Run each library's DE/rand/1/exp with 40 members, F = 0.7 and CR = 0.9, so that only the engines differ."""

from contextlib import suppress
from typing import Any

import numpy as np
from scipy.optimize import NonlinearConstraint, differential_evolution

from benchmarks.solvers import PYGMO_STRIDE, Counted, Finished, is_reached, pygmo_problem, pymoo_run
from chtcore.support.arrays import Floats

POPULATION, SCALE, RATE = 40, 0.7, 0.9
PYGMO_PENALTY = 1e4


def with_pygmo(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
    import pygmo

    inner = pygmo_problem(name)
    problem = pygmo.unconstrain(inner, "weighted", [PYGMO_PENALTY] * inner.get_nc())
    generations = budget // POPULATION - 1 if target is None else PYGMO_STRIDE
    de = pygmo.algorithm(pygmo.de(generations, SCALE, RATE, variant=2, ftol=0, xtol=0, seed=seed))
    members, reached = pygmo.population(problem, POPULATION, seed=seed), False
    while members.problem.get_fevals() < budget and not reached:
        members = de.evolve(members)
        reached = is_reached(inner, members.champion_x, target)
    return members.problem.get_fevals(), reached


def scipy_de(objective: Any, bounds: Floats, constraint: Any, budget: int, seed: int, **options: Any) -> None:
    first = np.random.default_rng(seed).uniform(bounds[:, 0], bounds[:, 1], (POPULATION, len(bounds)))
    differential_evolution(
        objective, bounds, strategy="rand1exp", maxiter=budget // POPULATION - 1,
        mutation=SCALE, recombination=RATE,
        constraints=NonlinearConstraint(constraint, -np.inf, 0), init=first, rng=seed, updating="deferred",
        tol=0, atol=-1, polish=False, **options,
    )  # fmt: skip


def with_scipy(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
    """SciPy evaluates more points than its generations hold, so the count can exceed the budget."""
    counted = Counted(name, np.inf, target)

    def constraint(columns: Floats) -> Floats:
        limits = counted.batch(columns.T)[1].T
        return limits if columns.ndim == 2 else limits[:, 0]

    with suppress(Finished):
        scipy_de(
            lambda x: counted.problem.evaluate(x.T).f,
            counted.bounds,
            constraint,
            budget,
            seed,
            vectorized=True,
        )
    return counted.count, counted.reached


def with_pymoo(name: str, budget: int, seed: int, target: float | None) -> tuple[int, bool]:
    from pymoo.algorithms.soo.nonconvex.de import DE

    counted = Counted(name, budget, target)
    de = DE(POPULATION, variant="DE/rand/1/exp", F=SCALE, CR=RATE, prob_mut=0.0)
    with suppress(Finished):
        pymoo_run(counted, de, seed, termination=("n_eval", budget))
    return counted.count, counted.reached
