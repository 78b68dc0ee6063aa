"""Solve a linear program with switches, so that the verdict can carry a proof.

A switch is usually written with a big M, a number as large as the bounds allow. HiGHS takes a binary within
1e-6 of 0 for 0, so a large M hides the problem's own small numbers, and its presolve then cuts off feasible
points. So switches are left out at first, and each that the answer breaks splits the program in two cases.
"""

import time
from typing import NamedTuple

from chtcore.problems.linear.big_m import modest_switches
from chtcore.problems.linear.highs import ScaledProgram, Solution
from chtcore.problems.linear.program import LinearProgram
from chtcore.problems.linear.simplex import INFEASIBLE, LIMIT, OPTIMAL
from chtcore.support.packages import is_installed

NODES, MOST_CASES = 100_000, 500
SECOND_SECONDS = 0.2  # the second run may take this much longer than the first, or it might never end
SECOND_UNITS = 1e7  # well below 1e9, where rounding passes HiGHS's tolerance
FEW_SWITCHES = 6  # with more, HiGHS gets those whose M is modest, since it branches far faster
ROUNDING = 1e-9  # of a value's terms


class Verdict(NamedTuple):
    """The `solution` is that of this `case`. If it `is_trusted`, its status and bound hold for all cases."""

    solution: Solution
    case: ScaledProgram
    is_trusted: bool


def solve_by_cases(program: LinearProgram, deadline: float) -> Verdict:
    """`deadline` is a reading of `time.monotonic`."""
    modest = modest_switches(program) if len(program.switches) > FEW_SWITCHES else set()
    waiting: list[dict[int, int]] = [{}]
    best: Verdict | None = None
    is_trusted = True
    for _ in range(MOST_CASES):
        settings = waiting.pop()
        found = _solved_twice(ScaledProgram(program.case(settings, modest)), deadline)
        solution, left_out = found.solution, program.switches.keys() - modest - settings.keys()
        if solution.status == INFEASIBLE or (best and solution.bound >= best.solution.bound):
            is_trusted &= found.is_trusted
        elif (switch := _broken_switch(program, found, left_out)) is not None:
            waiting += [settings | {switch: setting} for setting in (1, 0)]
        elif solution.status == OPTIMAL:
            best, is_trusted = found, is_trusted and found.is_trusted
        else:
            return found if solution.x is not None or not best else best._replace(is_trusted=False)
        if not waiting:
            return (best or found)._replace(is_trusted=is_trusted)
        if time.monotonic() > deadline:
            break
    return Verdict(best.solution if best else Solution(LIMIT), (best or found).case, False)


def seconds_until(deadline: float) -> float:
    return max(deadline - time.monotonic(), 0.01)


def _solved_twice(case: ScaledProgram, deadline: float) -> Verdict:
    """A second run tries to refute each verdict, without presolve and in units that suit a far optimum."""
    began = time.monotonic()
    first = case.solve(NODES, seconds_until(deadline))
    if first.status == LIMIT:
        return Verdict(first, case, False)
    if not is_installed("scipy"):  # the simplex method is exact, so it needs no second run
        return Verdict(first, case, first.status in (OPTIMAL, INFEASIBLE))
    seconds = min(seconds_until(deadline), SECOND_SECONDS + time.monotonic() - began)
    second = ScaledProgram(case.program, SECOND_UNITS).solve(NODES, seconds, presolve=False)
    if second.columns is not None and case.program.is_met(second.columns, ROUNDING):
        cost = case.program.cost.at(second.columns)
        if first.x is None or cost < first.bound - ROUNDING * first.size:
            return Verdict(second, case, False)
    return Verdict(first, case, first.status in (OPTIMAL, INFEASIBLE) and case.is_well_scaled())


def _broken_switch(program: LinearProgram, found: Verdict, left_out: set[int]) -> int | None:
    """Return a switch whose conditions the answer breaks. With no answer, any that is left out will do."""
    columns = found.solution.columns
    if columns is None:
        return min(left_out, default=None)
    plain = found.case.program
    used = {column for value in (plain.cost, *(row.value for row in plain.rows)) for column in value.terms}
    for switch in sorted(left_out):
        broken = {
            setting
            for setting, value, _ in program.switches[switch]
            if value.at(columns) > ROUNDING * value.size_at(columns)
        }
        # A switch that only chooses between its conditions may be set either way.
        if columns[switch] in broken if switch in used else len(broken) == 2:
            return switch
    return None
