"""Hold the slope at shares of the critical one, and see whether runs fail where theory says they must."""

import math
from collections.abc import Sequence

import numpy as np

from chtcore.figures.numbers import number, percent
from chtcore.handlers import Pi
from chtcore.method import CriticalSlope, Schedule
from chtcore.ui.parts.runs.optimum import Optimum
from chtcore.ui.parts.runs.repeated_runs import Group

SHARES = (3, 1.2, 0.9, 0.5, 0.1, 0.01)
WORKS = 0.5  # a slope works if at least this share of its runs finds the optimum
SHARP = 0.3  # the least drop in that share, between neighbouring slopes, that counts as sharp
EXPLANATION = (
    "Here ξ does not fall. Each run holds it at one multiple of the **critical tolerance ξ\\***, above which"
    " breaking a constraint pays. Theory says that runs above 1 settle outside, so success should drop off a"
    " cliff there. Far below 1, runs should be slow."
)


def handlers_around(found: CriticalSlope) -> dict[str, Pi]:
    return {number(share): Pi(Schedule("constant"), 1.0, share * found.slope) for share in SHARES}


def critical_tolerance(optimum: Optimum | None, handler: Pi) -> tuple[float | None, str]:
    """Return ξ* for this handler's scales, or None and a sentence that says why there is none."""
    if optimum is None or optimum.critical is None:
        return None, optimum.fault if optimum else ""
    if math.isinf(optimum.critical.slope) and optimum.problem.box.discrete.any():
        return None, "No tolerance is critical: that describes small moves, and discrete variables only jump."
    if math.isinf(optimum.critical.slope):
        return None, "No constraint holds this optimum back, so no tolerance is critical."
    if handler.f_range is not None and handler.v_max is not None:
        return optimum.critical.tolerance(handler.f_range, handler.v_max), ""
    if not handler.samples:
        return None, "These scales follow the population, so the critical tolerance moves during a run."
    values = optimum.problem.evaluate(optimum.problem.box.sample(handler.samples, np.random.default_rng(1)))
    probe = Pi(Schedule("constant"), samples=handler.samples)
    probe.calibrate(values.cost, values.violation)
    probe.update(values.cost, values.violation, 0.0)
    remark = "Each run samples its own scales, so its critical tolerance differs a little."
    return optimum.critical.slope / probe.slope, remark


def conclusion(groups: Sequence[Group], found: CriticalSlope, knows_optimum: bool) -> str:
    """Say whether the finished sweep's success drops at the critical slope, as theory predicts."""
    rates = [group.optimal if knows_optimum else group.feasible for group in groups]
    goal = "find the optimum" if knows_optimum else "end feasible"
    working = [i for i, rate in enumerate(rates) if rate >= WORKS]
    doubt = " The multipliers are degenerate here, so ξ\\* is only a guide." if found.degenerate else ""
    if not working:
        return (
            f"**No slope works here:** at none do half of the runs {goal} within this budget. A safe"
            f" slope is needed, but is not enough.{doubt}"
        )
    edge = working[0]
    if edge == 0:
        return (
            f"**There is no cliff here:** even at {SHARES[0]} times ξ\\*, {percent(rates[0], 2)} of runs"
            f" {goal}. That happens when members land on feasible ground by chance, since a feasible point"
            f" never loses to an infeasible one.{doubt}"
        )
    step = (
        f"{percent(rates[edge], 2)} of runs {goal} at {SHARES[edge]} of ξ\\*, and"
        f" {percent(rates[edge - 1], 2)} at {SHARES[edge - 1]}."
    )
    if rates[edge] - rates[edge - 1] < SHARP:
        return f"**There is no sharp cliff here:** {step}{doubt}"
    if SHARES[edge] > 1:
        return (
            f"**The cliff comes later than predicted:** {step} Members that become feasible by chance"
            f" stay so.{doubt}"
        )
    if SHARES[edge - 1] < 1:
        return (
            f"**The cliff comes earlier than predicted:** {step} The theory is local: further out,"
            f" breaking a constraint may pay sooner, and runs near the edge are slow.{doubt}"
        )
    return f"**The cliff is where theory puts it:** {step}{doubt}"
