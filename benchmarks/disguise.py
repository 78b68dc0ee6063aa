"""Disguise a known problem, to check that a solver leans on no lucky convention."""

import numpy as np

from chtcore.problems.evaluation import Evaluation
from chtcore.problems.problem import Problem
from chtcore.search.run.loop import check_problem
from chtcore.support.arrays import Floats
from chtcore.support.checks import check_whole

DECADES = 3  # factors are log-uniform from 1e-3 to 1e3


def disguised(problem: Problem, seed: int) -> Problem:
    """Return `problem` with its variables shuffled, rescaled and shifted, and each inequality rescaled.

    The best f stays the same, but the copy has no name or known optimum. Equalities keep their size, because
    their tolerance is absolute. Whole-number variables are only shuffled.
    """
    check_problem(problem)
    rng = np.random.default_rng(check_whole("seed", seed, 0, 2**63 - 1))
    box = problem.box
    sample = problem.evaluate(box.lower)
    order = rng.permutation(box.dim)
    stretch = np.where(box.integer, 1.0, _factors(box.dim, rng))
    shift = np.where(box.integer, 0.0, rng.uniform(-1, 1, box.dim) * (box.upper - box.lower))
    weights = _factors(sample.g.shape[1], rng)
    bounds = (np.array([box.lower, box.upper]) + shift) * stretch
    places = np.argsort(order)
    latest = (b"", sample)

    def original(points: Floats) -> Evaluation:
        nonlocal latest  # f, g and h are asked for in turn, and share one evaluation
        key, values = latest
        if points.tobytes() != key:
            values = problem.evaluate(np.clip(points[:, places] / stretch - shift, box.lower, box.upper))
            latest = (points.tobytes(), values)
        return values

    return Problem(
        lambda points: original(points).f,
        bounds.T[order],
        inequalities=[lambda points: original(points).g * weights] if sample.g.size else [],
        equalities=[lambda points: original(points).h] if sample.h.size else [],
        vectorized=True,
        maximize=problem.maximize,
        integer=box.integer[order].tolist(),
    )


def _factors(count: int, rng: np.random.Generator) -> Floats:
    return 10.0 ** rng.uniform(-DECADES, DECADES, count)
