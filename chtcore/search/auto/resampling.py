"""Choose and measure the answer afresh under noise, where a run's best value is mostly luck."""

import math

import numpy as np

from chtcore.problems import Evaluation
from chtcore.problems.evaluation import best_first
from chtcore.search.auto.candidate import Candidate
from chtcore.search.auto.context import SAME_UNDER_NOISE, Context
from chtcore.search.optimiser import Steps
from chtcore.support.arrays import Floats, distinct_rows

MOST_EVALUATIONS, BUDGET_SHARE = 1200, 0.25
FINALISTS = 8
CAUTION = 2  # standard errors by which a noisy limit must be met, or a centre be beaten


def reserve(max_evals: int) -> int:
    """Return the evaluations to keep for `resample`."""
    return min(MOST_EVALUATIONS, math.ceil(BUDGET_SHARE * max_evals))


def best_seen(best: list[Candidate], points: Floats, values: Evaluation, is_noisy: bool) -> list[Candidate]:
    """Return the best of the earlier `best` and these points: one, and several once the noise is known."""
    count = FINALISTS if is_noisy else 1
    for i in best_first(values.cost, values.violation)[:count].tolist():
        found = Candidate(points[i].copy(), values.cost.item(i), values.violation.item(i))
        if len(best) < count or found < best[-1]:
            best = sorted([*best, found])[:count]
    return best


def resample(context: Context, leaders: list[Candidate], evaluations: int) -> Steps[None]:
    """Spend two thirds on a race between the finalists, and the rest on values that played no part in it."""
    points = _finalists(context, leaders)[: max(evaluations // 12, 1)]
    rounds = math.ceil(math.log2(len(points)))
    draws: list[list[Floats]] = [[] for _ in points]
    racing, left = list(range(len(points))), evaluations
    for _ in range(rounds):
        each = max(2 * evaluations // (3 * rounds * len(racing)), 2)
        values = yield points[racing].repeat(each, axis=0)
        left -= len(values)
        for i, table in zip(racing, np.split(values.table, len(racing), axis=1), strict=True):
            draws[i].append(table)
        racing.sort(key=lambda i: _rank(values.with_table(np.hstack(draws[i])), is_centre=i == 0))
        racing = racing[: math.ceil(len(racing) / 2)]
    x = points[racing[0]]
    fresh = yield np.tile(x, (max(left, 1), 1))
    if len(fresh) == 1:
        return
    mean, errors = _mean(fresh)
    context.assessment.estimate = x, mean
    context.assessment.standard_error = errors.cost.item() if errors.cost.item() > 0 else None
    if errors.g.any() or errors.h.any():
        context.assessment.warnings.append(
            "The constraints are noisy too. They are judged by their means, and single evaluations may"
            " break them."
        )


def _finalists(context: Context, leaders: list[Candidate]) -> Floats:
    """Return the best ends, after the centre of those that tie, in which their errors cancel."""
    box, ends = context.box, sorted([*context.finalists, leaders[0]])
    noise = float(np.median([end.noise for end in ends if end.noise] or [0.0]))
    best = ends[0]
    tied_cost = best.cost + SAME_UNDER_NOISE * noise
    ties = [end.x for end in ends if not end.violation and end.cost <= tied_cost] or [best.x]
    near = [x for x in ties if (np.abs(x - best.x) <= 0.25 * box.sizes(best.x)).all()]
    centre = box.snap(np.clip(np.mean(near, axis=0), box.lower, box.upper))
    # Under a noisy limit the best ends are those that were lucky outside, so poorer ones must run too.
    last = max(len(ties), min(len(ends), FINALISTS)) - 1
    spread = np.unique(np.rint(np.linspace(0, 1, FINALISTS - 1) ** 2 * last).astype(int))
    points = np.array([centre, *(ends[i].x for i in spread.tolist()), *(each.x for each in leaders)])
    return distinct_rows(points)[: 2 * FINALISTS if box.discrete.any() else FINALISTS]


def _mean(draws: Evaluation) -> tuple[Evaluation, Evaluation]:
    """Return the mean of the draws that are defined, and its standard errors."""
    is_defined = draws.cost < math.inf
    table = draws.table[:, is_defined] if is_defined.any() else draws.table[:, :1]
    with np.errstate(invalid="ignore"):
        spread = table - table[:, :1]  # a value without noise then keeps every digit
        mean = draws.with_table(table[:, :1] + np.nan_to_num(spread).mean(axis=1, keepdims=True))
        errors = np.nan_to_num(spread).std(axis=1, keepdims=True) / math.sqrt(max(table.shape[1] - 1, 1))
    judged = Evaluation.of(mean.f, mean.g, mean.h, draws._maximize, mean.tolerance)
    return judged, draws.with_table(errors)


def _rank(draws: Evaluation, is_centre: bool) -> tuple[float, float]:
    mean, errors = _mean(draws)
    risk = mean.violation.item() + np.maximum(mean.g + CAUTION * errors.g, 0.0).sum()
    return risk, mean.cost.item() - (CAUTION if is_centre else 0) * errors.cost.item()
