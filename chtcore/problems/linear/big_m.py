"""Make each big M as small as the constraints allow, and say which are modest enough for HiGHS."""

import math
from collections.abc import Callable, Iterable
from copy import copy

import numpy as np

from chtcore.problems.linear.highs import ScaledProgram
from chtcore.problems.linear.program import Affine, Condition, LinearProgram

MODEST = 1e4  # times the smallest term in its row
PASSES = 4
SLACK = 1e-6  # of a row's terms, so that rounding never cuts a point off


def tightened(program: LinearProgram, cutoff: float = math.inf) -> LinearProgram:
    """Return a program that still allows every feasible point whose cost is at most `cutoff`."""
    narrow = program.case({})
    values = [side for row in program.rows for side in row.sides]
    if cutoff < math.inf:
        values.append(program.cost - Affine(cutoff))
    for _ in range(PASSES):
        _narrow(narrow, _implied(narrow, values))
        for conditions in program.switches.values():
            off, on = (_implied(narrow, (c.value for c in conditions if c.setting == s)) for s in (0, 1))
            _narrow(narrow, {j: (min(off[j][0], on[j][0]), max(off[j][1], on[j][1])) for j in off if j in on})
    return _with_big_m(program, lambda each: max(min(each.big_m, 1.01 * narrow.range_of(each.value)[1]), 0.0))


def restricted(program: LinearProgram) -> LinearProgram:
    """Return a program in which every M is modest. It may lack the best points, but allows no false one."""
    every = program.case({})
    for conditions in program.switches.values():
        for condition in conditions:
            every.tie(condition.value)
    units = ScaledProgram(every).units

    def modest(each: Condition) -> float:
        terms = np.abs([each.value.constant, *(factor * units[j] for j, factor in each.value.terms.items())])
        return min(each.big_m, MODEST * float(terms[terms > 0].min(initial=math.inf)))

    return _with_big_m(program, modest)


def modest_switches(program: LinearProgram) -> set[int]:
    capped = restricted(program).switches
    return {switch for switch in capped if capped[switch] == program.switches[switch]}


def _with_big_m(program: LinearProgram, big_m: Callable[[Condition], float]) -> LinearProgram:
    other = copy(program)
    other.switches = {
        switch: [each._replace(big_m=big_m(each)) for each in conditions]
        for switch, conditions in program.switches.items()
    }
    return other


def _implied(program: LinearProgram, values: Iterable[Affine]) -> dict[int, tuple[float, float]]:
    """Return the bounds that follow for their columns if all these values are at most zero."""
    found: dict[int, tuple[float, float]] = {}
    for value in values:
        least = {j: factor * program.columns[j][1 if factor < 0 else 0] for j, factor in value.terms.items()}
        finite = [value.constant, *filter(math.isfinite, least.values())]
        room, unbounded = SLACK * sum(map(abs, finite)) - sum(finite), len(least) + 1 - len(finite)
        for j, factor in value.terms.items():
            low, high = found.get(j, program.columns[j][:2])
            if unbounded == math.isinf(least[j]):  # no other term can fall without end
                end = (room + (0.0 if unbounded else least[j])) / factor
                low, high = (low, min(high, end)) if factor > 0 else (max(low, end), high)
            found[j] = low, high
    return found


def _narrow(program: LinearProgram, bounds: dict[int, tuple[float, float]]) -> None:
    for j, (low, high) in bounds.items():
        if low <= high:  # otherwise no point is left, and any M will do
            program.columns[j] = low, high, program.columns[j][2]
