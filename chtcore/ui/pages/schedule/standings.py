"""Say what a finished sweep shows. A value is called best only if it beats each other one, seed by seed."""

import math
from collections.abc import Sequence
from statistics import fmean

import numpy as np

from chtcore.figures.numbers import listed, number, percent
from chtcore.figures.palette import STYLES
from chtcore.problems import Problem
from chtcore.study.inference import LEVEL, holm, sign_test
from chtcore.support.distinct import digits_to_tell_apart
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.parts.runs.repeated_runs import Group, RunCurves

SYMBOLS = {"xi": "ξ̄", "p": "p", "kind": "The schedule"}
ENDS = {"xi": ("lax", "strict"), "p": ("low", "high")}  # which p is strict depends on the schedule
DIGITS = 6  # results that agree to so many are equal
ALIKE = 1.15  # times the fewest evaluations


def conclusion(groups: Sequence[Group], swept: str, problem: Problem) -> str:
    sign, seeds = -1 if problem.maximize and problem.best_f is None else 1, len(groups[0].runs)
    if all(_is_same(group, groups[0]) for group in groups):
        return f"**{SYMBOLS[swept]} changes nothing here:** every column has the very same runs."
    costs = [fmean(group.costs) for group in groups]
    if all(group.optimal == 1 for group in groups) and max(costs) < ALIKE * min(costs):
        return f"**{SYMBOLS[swept]} hardly matters here:** each finds the optimum, about equally fast."

    def standing(group: Group) -> tuple[float, ...]:
        return -group.optimal, fmean(group.costs), _final(group, "violation"), sign * _final(group, "error")

    best = min(groups, key=standing)
    others = [group for group in groups if group is not best]
    records = [_wins_and_losses(best, other, sign) for other in others]
    if all(record == (0, 0) for record in records):
        outcome = _outcome(best, groups, problem)
        return f"**{SYMBOLS[swept]} makes no difference to the result here:** each {outcome}."
    # The leader was picked from the same runs, so all its comparisons are corrected together.
    p_values = holm([sign_test(won, lost) if won > lost else 1 for won, lost in records])
    level = [other for other, p in zip(others, p_values, strict=True) if p >= LEVEL]
    ends = [
        f" At the {end} end, {_name(group, swept)} {_outcome(group, groups, problem)}."
        for end, group in zip(ENDS.get(swept, ()), (groups[0], groups[-1]), strict=False)
        if group is not best and not any(group is each for each in level)
    ]
    if not level:
        return f"Best here: {_name(best, swept)} {_outcome(best, groups, problem)}.{''.join(ends)}"
    needed = math.ceil(math.log2(2 * len(others) / LEVEL))
    if seeds < needed:
        return f"**Too few seeds to name a best.** No lead can be told from luck with fewer than {needed}."
    if len(level) == len(others):
        return f"**No clear winner:** with {seeds} seeds, any lead in the table may be luck."
    tied = {group.label for group in (best, *level)}
    leaders = listed([_name(group, swept) for group in groups if group.label in tied])
    return f"No single best: these runs show no winner between {leaders}.{''.join(ends)}"


def table(groups: Sequence[Group], title: str, problem: Problem) -> Node:
    """Give the numbers of the figure's bars, and of its curves' ends."""
    errors = [_final(group, "error") for group in groups]
    digits = digits_to_tell_apart(errors, 3, DIGITS)
    columns = {title: [group.label for group in groups]}
    columns["Feasible"] = [percent(group.feasible, 2) for group in groups]
    if problem.best_f is not None:
        columns["Optimal"] = [percent(group.optimal, 2) for group in groups]
        columns["Mean evaluations"] = [f"{fmean(group.costs):,.0f}" for group in groups]
    measure = "Median f" if problem.best_f is None else "Median error"
    columns[measure] = [number(each, digits) for each in errors]
    columns["Median violation"] = [number(_final(group, "violation")) for group in groups]
    return nodes.table("The sweep's results", list(columns), zip(*columns.values(), strict=True))


def _final(group: Group, quantity: str) -> float:
    """Return where the drawn curve ends."""
    return float(group.series(quantity, STYLES["pi"]).values[-1])


def _is_same(group: Group, other: Group) -> bool:
    return all(
        np.array_equal([a.error, a.violation], [b.error, b.violation], equal_nan=True)
        for a, b in zip(group.runs, other.runs, strict=True)
    )


def _wins_and_losses(group: Group, other: Group, sign: int) -> tuple[int, int]:
    """Count the seeds on which this group does better, and worse."""
    verdicts = [_compare(a, b, sign) for a, b in zip(group.runs, other.runs, strict=True)]
    return verdicts.count(-1), verdicts.count(1)


def _compare(a: RunCurves, b: RunCurves, sign: int) -> int:
    """The sooner success wins. Without any, the smaller violation does, and then the better objective."""
    if a.solved_after or b.solved_after:
        return int(np.sign((a.solved_after or math.inf) - (b.solved_after or math.inf)))
    for first, second in (a.violation[-1], b.violation[-1]), (sign * a.error[-1], sign * b.error[-1]):
        if not math.isclose(first, second, rel_tol=10.0 ** (1 - DIGITS)):
            return int(first > second) - int(first < second)
    return 0


def _name(group: Group, swept: str) -> str:
    return f"**{group.label}**" if swept == "kind" else f"**{SYMBOLS[swept]} = {group.label}**"


def _outcome(group: Group, groups: Sequence[Group], problem: Problem) -> str:
    if group.optimal:
        evaluations = f"{fmean(group.costs):,.0f} evaluations on average"
        return f"finds the optimum in {percent(group.optimal, 2)} of runs, with {evaluations}"
    if not group.feasible:
        return f"never ends feasible (median violation {number(_final(group, 'violation'))})"
    feasible = f"ends feasible in {percent(group.feasible, 2)} of runs"
    if any(other.optimal for other in groups):
        return f"{feasible}, but never at the optimum"
    errors = [_final(each, "error") for each in groups]
    median = number(_final(group, "error"), digits_to_tell_apart(errors, 3, DIGITS))
    return f"{feasible}, at a median {'f' if problem.best_f is None else 'error'} of {median}"
