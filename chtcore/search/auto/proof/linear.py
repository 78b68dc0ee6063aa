"""The proof for a linear problem: `milp` or the simplex method solves it, and evaluations check that."""

import time
from dataclasses import replace

import numpy as np

from chtcore.problems.linear.big_m import modest_switches, restricted, tightened
from chtcore.problems.linear.cases import FEW_SWITCHES, NODES, seconds_until, solve_by_cases
from chtcore.problems.linear.highs import ScaledProgram, Solution
from chtcore.problems.linear.program import Affine, LinearProgram
from chtcore.problems.linear.simplex import FAILED, INFEASIBLE, OPTIMAL, UNBOUNDED
from chtcore.search.assessment import UnboundedRay
from chtcore.search.auto.candidate import Candidate, evaluated
from chtcore.search.auto.context import Context
from chtcore.search.auto.unbounded import is_unbounded_from
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats
from chtcore.support.packages import is_installed

SECONDS = 10.0  # after which `milp` gives way to the search
MARGINS = (1e-14, 1e-12, 1e-9, 1e-6)
SAME_COST = 1e-7
CANCELLED = 1e-11  # of the cost's terms, where they add up to nearly nothing
FAR_OUT = 1e15
ROUNDING = 1e-13  # of a row's terms
MOST_ROUNDING = 0.01  # between huge whole numbers, a miss of 1 is no rounding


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
        return (yield from _unbounded_ray(case.program, context, deadline))
    if solution.status != INFEASIBLE and (solution.x is None or not program.is_complete):
        return min(tried[1:], default=None)
    rival = min(*tried, (yield from evaluated(box.snap(np.clip(0.0, box.lower, box.upper))[None])))
    if solution.x is None:
        return (yield from _least_violating(program, rival, context, deadline))
    corner = found = yield from _checked(solution.x, context)
    for margin in MARGINS if solution.status == OPTIMAL else ():  # a corner may lie outside by rounding
        if not found.violation or (inside := case.solve(NODES, seconds_until(deadline), margin).x) is None:
            break
        found = min(found, (yield from _checked(inside, context)))
    evidence = f"the problem is linear, and {_solver()} showed that no point is better"
    is_borne_out = _is_borne_out(solution, found, rival)
    is_right_on_paper = _is_borne_out(solution, replace(corner, violation=0.0), rival)
    # Where supply just meets demand, no point has room to spare, and rounding may put them all outside.
    is_only_rounded = is_right_on_paper and _is_outside_by_rounding(corner, solution, case.program)
    if is_trusted and is_only_rounded and not is_borne_out:
        yield from _accept(corner, context)
        evidence += f". Rounding leaves this one {corner.violation:.0e} outside, which counts as nothing"
    if is_trusted and (is_borne_out or is_only_rounded):
        context.is_settled = context.assessment.is_proven = True
        context.assessment.evidence = evidence
    return min(found, rival)


def _is_borne_out(solution: Solution, found: Candidate, rival: Candidate) -> bool:
    error = abs(min(found, rival).cost - solution.bound)
    return not found.violation and error <= SAME_COST * abs(found.cost) + CANCELLED * solution.size


def _is_outside_by_rounding(corner: Candidate, solution: Solution, program: LinearProgram) -> bool:
    if solution.columns is None or not program.is_met(solution.columns, ROUNDING):
        return False
    size = sum(row.value.size_at(solution.columns) for row in program.rows)
    return corner.violation <= min(ROUNDING * size, MOST_ROUNDING)


def _accept(corner: Candidate, context: Context) -> Steps[None]:
    """Make the corner the answer, with the constraints' values that it has on paper."""
    found = yield corner.x[None]
    values = found.with_table(found.table.copy())
    values.violation[:], values.g[:] = 0.0, np.minimum(values.g, 0.0)
    values.h[np.abs(values.h) > values.tolerance] = 0.0
    context.assessment.estimate = corner.x, values


def _solver() -> str:
    return "SciPy's milp" if is_installed("scipy") else "the simplex method"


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
        evidence = f"{_solver()} showed that the linear ones contradict each other or the bounds"
        context.assessment.evidence = evidence
        # Where other constraints are broken too, the search goes on for a closer point.
        context.is_settled = program.is_complete or found.violation <= 1.001 * closest.bound
    return found


def _unbounded_ray(program: LinearProgram, context: Context, deadline: float) -> Steps[Candidate | None]:
    """Return a feasible point, and test a direction from it in which the cost falls without end."""
    directions = program.directions()
    ray = ScaledProgram(directions).solve(NODES, seconds_until(deadline))
    program.cost = Affine()
    point = ScaledProgram(program).solve(NODES, seconds_until(deadline))
    if point.x is None:
        return None
    found, box = (yield from _checked(point.x, context)), context.box
    if ray.x is None or ray.columns is None or ray.bound >= 0:
        return found
    far = np.clip(found.x + FAR_OUT * max(np.abs(found.x).max(), 1.0) * ray.x, box.lower, box.upper)
    if not found.violation and (yield from is_unbounded_from(far, context)):
        return found
    # That far out, rounding hides a ray along many constraints. The rows themselves still show it.
    is_ray = directions.is_met(ray.columns, ROUNDING) and ray.bound < -CANCELLED * ray.size
    is_ray = is_ray and _is_outside_by_rounding(found, point, program)
    if is_ray and (yield from evaluated(box.snap(far)[None])).cost < found.cost:
        yield from _accept(found, context)
        moves = {i: "rise" if ray.x[i] > 0 else "fall" for i in np.flatnonzero(ray.x).tolist()}
        context.assessment.escape, context.is_settled = UnboundedRay(moves, []), True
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
