"""Say where a problem is undefined, if that is a large part of its box."""

import numpy as np

from chtcore.problems import Evaluation, Problem
from chtcore.support.arrays import Bools, Floats

LARGE_SHARE, FEWEST = 0.15, 4
ENOUGH_INSIDE = 8  # points that meet every inequality, for the others to be left out
MOST_RULES = 3


def undefined_part(problem: Problem, points: Floats, values: Evaluation) -> str:
    """Describe it from a random sample, or return nothing. What the inequalities rule out does not matter."""
    is_inside = ~(values.g > 0).any(axis=1)
    counts = is_inside | (is_inside.sum() < ENOUGH_INSIDE)
    is_undefined = values.cost == np.inf
    is_lost = is_undefined & counts
    if is_lost.sum() < max(LARGE_SHARE * counts.sum(), FEWEST):
        return ""
    rules = _rules(problem.box.snap(points), is_lost, ~is_undefined, problem.variable_names)
    kind = "random points" if counts.all() else "random points that break no inequality"
    where = f"all with {' or '.join(rules)}" if rules else f"such as {_named(problem, points[is_lost][0])}"
    return (
        f"The problem was undefined (NaN or infinite) at {is_lost.sum()} of {counts.sum()} {kind}, {where}. "
        "The answer leaves that part out, so if it should count, mend the formula."
    )


def _rules(points: Floats, is_lost: Bools, is_defined: Bools, names: list[str]) -> list[str]:
    """Return a few limits on single variables that part the lost points from the defined ones, or none."""
    if not is_defined.any():
        return []
    signed, rules, is_left = np.hstack([points, -points]), list[str](), is_lost.copy()
    is_beyond = (signed < signed[is_defined].min(axis=0)) & is_lost[:, None]
    while is_left.any():
        column = int(is_beyond[is_left].sum(axis=0).argmax())
        # Among many variables, a few points lie beyond the others by chance.
        if len(rules) == MOST_RULES or not is_beyond[is_left, column].any() or is_beyond[:, column].sum() < 3:
            return []
        is_below, edge = column < len(names), signed[is_beyond[:, column], column].max()
        sign, limit = ("<=", edge) if is_below else (">=", -edge)
        rules.append(f"{names[column % len(names)]} {sign} {limit + 0.0:.3g}")
        is_left &= ~is_beyond[:, column]
    return rules


def _named(problem: Problem, x: Floats) -> str:
    values = zip(problem.variable_names, problem.box.snap(x), strict=True)
    pairs = [f"{name} = {value:.3g}" for name, value in values]
    return ", ".join(pairs[:6]) + (" and so on" if len(pairs) > 6 else "")
