"""Two kinds of problem allow a proof: a linear one, and one with few enough points to try them all."""

import time

import numpy as np

from chtcore.arrays import Floats
from chtcore.problems.linear import INFEASIBLE, OPTIMAL, LinearProgram
from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.optimiser import Steps

NODES, SECONDS = 100_000, 5.0  # after which `milp` gives way to the search
MARGINS = (1e-14, 1e-12, 1e-9, 1e-6)
SAME_COST = 1e-7
MOST_POINTS, BATCH = 20_000, 240


def solve_linear(program: LinearProgram, context: Context, deadline: float) -> Steps[Candidate | None]:
    """Return the best point that `milp` found. If the formulas bear it out, record the proof."""
    assessment, seconds = context.assessment, max(min(SECONDS, deadline - time.monotonic()), 0.01)
    solution, is_trusted = program.solve(NODES, seconds), program.is_well_scaled()
    if solution.status == INFEASIBLE:
        closest = program.least_violation().solve(NODES, seconds)
        if closest.x is None:
            return None
        found = yield from _checked(closest.x, context)
        if is_trusted and found.violation >= closest.bound / 2 and closest.bound > 0:
            assessment.is_proven = True
            assessment.evidence = (
                "SciPy's milp showed that the linear ones contradict each other or the bounds"
            )
        # Where other constraints are broken too, the search goes on for a closer point.
        context.is_settled = assessment.is_proven and (
            program.is_complete or found.violation <= 1.001 * closest.bound
        )
        return found
    if solution.x is None or not program.is_complete:
        return None
    found = yield from _checked(solution.x, context)
    for margin in MARGINS if solution.status == OPTIMAL else ():  # a corner may lie outside by rounding
        if found.violation and (inside := program.solve(NODES, seconds, margin).x) is not None:
            found = min(found, (yield from _checked(inside, context)))
    if is_trusted and not found.violation and found.cost <= solution.bound + SAME_COST * solution.size:
        context.is_settled = assessment.is_proven = True
        assessment.evidence = "the problem is linear, and SciPy's milp showed that no point is better"
    return found


def _checked(x: Floats, context: Context) -> Steps[Candidate]:
    """Evaluate `x` without the solver's rounding errors, so that 2 is 2.

    If that is outside, try it as it is.
    """
    box = context.box
    tidy = np.array([float(f"{value:.13g}") for value in x.tolist()])
    tidy[np.abs(x) < 1e-13 * np.abs(x).max()] = 0.0
    found = yield from evaluated(box.snap(np.clip(tidy, box.lower, box.upper))[None])
    if found.violation:
        found = min(found, (yield from evaluated(box.snap(np.clip(x, box.lower, box.upper))[None])))
    return found


def point_count(context: Context) -> float:
    box = context.box
    counts = np.where(box.discrete, box.places(box.upper) - box.places(box.lower) + 1, np.inf)
    with np.errstate(over="ignore"):
        return float(np.prod(np.where(box.upper > box.lower, counts, 1.0)))


def try_every_point(context: Context) -> Steps[None]:
    box = context.box
    first = box.places(box.lower)
    counts = np.rint(box.places(box.upper) - first).astype(int) + 1
    numbers = context.rng.permutation(counts.prod())
    strides = np.cumprod(counts) // counts
    for start in range(0, len(numbers), BATCH):
        yield box.from_places(first + numbers[start : start + BATCH, None] // strides % counts)
    context.assessment.is_proven = True
    context.assessment.evidence = (
        f"all {len(numbers):,} possible points were evaluated"
        if len(numbers) > 1
        else "there is only one point"
    )
