"""The proof for a linear problem: SciPy's `milp` solves it, and evaluations check the answer."""

import time

import numpy as np

from chtcore.problems.linear.big_m import modest_switches, restricted, tightened
from chtcore.problems.linear.cases import FEW_SWITCHES, NODES, seconds_until, solve_by_cases
from chtcore.problems.linear.highs import FAILED, INFEASIBLE, OPTIMAL, UNBOUNDED, ScaledProgram
from chtcore.problems.linear.program import Affine, LinearProgram
from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.auto.unbounded import is_unbounded_from
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats

SECONDS = 10.0  # after which `milp` gives way to the search
MARGINS = (1e-14, 1e-12, 1e-9, 1e-6)
SAME_COST = 1e-7
CANCELLED = 1e-11  # of the cost's terms, where they add up to nearly nothing
FAR_OUT = 1e15


def solve_linear(
    program: LinearProgram, start: Candidate, context: Context, deadline: float
) -> Steps[Candidate | None]:
    """Return the best point that `milp` found. Record a proof if it holds up, and no other refutes it."""
    box, deadline = context.box, min(time.monotonic() + SECONDS, deadline)
    tried, posed = [start], program
    if program.is_complete and len(program.switches) > FEW_SWITCHES:
        posed = yield from _with_small_m(program, tried, context, deadline)
    solution, case, is_trusted = solve_by_cases(posed, deadline)
    if solution.status in (UNBOUNDED, FAILED) and program.is_complete:
        return (yield from _running_away(case.program, context, deadline))
    if solution.status != INFEASIBLE and (solution.x is None or not program.is_complete):
        return min(tried[1:], default=None)
    rival = min(*tried, (yield from evaluated(box.snap(np.clip(0.0, box.lower, box.upper))[None])))
    if solution.x is None:
        return (yield from _least_violating(program, rival, context, deadline))
    found = yield from _checked(solution.x, context)
    for margin in MARGINS if solution.status == OPTIMAL else ():  # a corner may lie outside by rounding
        if found.violation and (inside := case.solve(NODES, seconds_until(deadline), margin).x) is not None:
            found = min(found, (yield from _checked(inside, context)))
    error = abs(min(found, rival).cost - solution.bound)
    is_borne_out = not found.violation and error <= SAME_COST * abs(found.cost) + CANCELLED * solution.size
    if is_trusted and is_borne_out:
        context.is_settled = context.assessment.is_proven = True
        context.assessment.evidence = "the problem is linear, and SciPy's milp showed that no point is better"
    return min(found, rival)


def _with_small_m(
    program: LinearProgram, tried: list[Candidate], context: Context, deadline: float
) -> Steps[LinearProgram]:
    """Where the bounds are far too wide, any feasible point's cost narrows them. It is added to `tried`."""
    program = tightened(program)
    if modest_switches(program) != program.switches.keys():
        rough = ScaledProgram(restricted(program).case({}, program.switches))
        if (x := rough.solve(NODES, seconds_until(deadline) / 2).x) is not None:
            tried.append((yield from _checked(x, context)))
    return program if min(tried).violation else tightened(program, min(tried).cost)


def _least_violating(
    program: LinearProgram, rival: Candidate, context: Context, deadline: float
) -> Steps[Candidate | None]:
    """`milp` found no feasible point. That is a proof if the equalities' bands hold none either."""
    banded = solve_by_cases(program.with_bands(), deadline)
    closest = solve_by_cases(program.least_violation(), deadline).solution
    if closest.x is None:
        return None
    found = min(rival, (yield from _checked(closest.x, context)))
    if banded.is_trusted and banded.solution.status == INFEASIBLE and found.violation:
        context.assessment.is_proven = True
        context.assessment.evidence = (
            "SciPy's milp showed that the linear ones contradict each other or the bounds"
        )
        # Where other constraints are broken too, the search goes on for a closer point.
        context.is_settled = program.is_complete or found.violation <= 1.001 * closest.bound
    return found


def _running_away(program: LinearProgram, context: Context, deadline: float) -> Steps[Candidate | None]:
    """Return a feasible point, and test a direction from it in which the cost falls without end."""
    ray = ScaledProgram(program.directions()).solve(NODES, seconds_until(deadline))
    program.cost = Affine()
    point = ScaledProgram(program).solve(NODES, seconds_until(deadline))
    if point.x is None:
        return None
    found, box = (yield from _checked(point.x, context)), context.box
    if ray.x is not None and ray.bound < 0 and not found.violation:
        far = found.x + FAR_OUT * max(np.abs(found.x).max(), 1.0) * ray.x
        yield from is_unbounded_from(np.clip(far, box.lower, box.upper), context)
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
