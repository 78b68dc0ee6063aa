"""`pareto_front`, and the run behind it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from chtcore.handlers import EpsilonLevel, FeasibilityRules
from chtcore.problems import Problem
from chtcore.problems.objectives import has_several
from chtcore.search.assessment import about_tolerances
from chtcore.search.front.archive import MOST_POINTS, Batch
from chtcore.search.front.convergence import is_moving, is_still_changing, real_trade_offs, spreads_of
from chtcore.search.front.de import FrontDE
from chtcore.search.front.result import Front
from chtcore.search.run.loop import Run, check_problem
from chtcore.search.run.solve import carry_out
from chtcore.search.run.undefined import undefined_part
from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError, check_name

BUDGET = 30_000
FEW = 100  # feasible points
FAR = 1e6  # times a variable's start, along an open side
METHODS: dict[str, Callable[[], FrontDE]] = {
    "auto": lambda: FrontDE(repairs=True),
    "pi": FrontDE,
    "rules": lambda: FrontDE(FeasibilityRules()),
    "epsilon": lambda: FrontDE(EpsilonLevel(cutoff=0.8)),
    "rules-repair": lambda: FrontDE(FeasibilityRules(), repairs=True),  # shows what π adds to repair
}


class FrontRun(Run):
    """A run whose result is a Front. Its `method` is one of METHODS."""

    optimiser: FrontDE
    # Repair makes many small batches. A callback after each would spend the run on building fronts.
    callback_interval = FrontDE.population

    def __init__(self, problem: Problem, method: str, *arguments: Any, **keywords: Any) -> None:
        check_problem(problem)
        if not has_several(problem):
            raise InputError(
                "This problem has one objective, so use minimize. For several, give Problem objectives=2 or"
                " 3, and a function that returns that many numbers."
            )
        super().__init__(problem, METHODS[check_name("method", method, METHODS)](), *arguments, **keywords)

    def result(self) -> Front:  # type: ignore[override]
        problem, assessment, archive = self.problem, self.optimiser.assessment, self.optimiser.archive
        nearest, least = self.evaluator.best()
        nothing: Any = nearest[None][:0], least._take([])
        (points, values), moving = self._judged(front) if (front := archive.front()) else (nothing, False)
        points, loose = problem.box.snap(points), dict.fromkeys(self.evaluator.loose_equalities(), False)
        warnings = [*problem._slips]
        if len(points):
            warnings += [*about_tolerances(problem, least, loose), _about_far_ends(problem, points)]
        if len(points) == 1 and archive.offered < FEW and self.stopped:
            warnings.append("Few of the evaluated points were feasible, so others may have been missed.")
        if assessment.sample:
            warnings.append(undefined_part(problem, *assessment.sample))
        return Front(
            points, values.f, values.g, values.h, self.evaluations, self.stopped, self.optimiser.run_seed,
            least.violation.item(), tuple(dict.fromkeys(filter(None, warnings))), moving,
        )  # fmt: skip

    def _judged(self, front: Batch) -> tuple[Batch, bool]:
        """Return the front's real trade-offs, and whether it is still moving."""
        if self.optimiser.earlier is None:
            return front, True
        (points, values), earlier = front, self.optimiser.earlier[1].costs
        with np.errstate(all="ignore"):
            spreads = spreads_of(self.optimiser.first_costs)
            if not self.problem.box.discrete.all():
                kept = real_trade_offs(values, earlier, spreads)
                points, values = points[kept], values._take(kept)
            # A larger front has been thinned, and keeps gaining by hairs as a continuous one does.
            elif len(points) < MOST_POINTS / 2 and is_still_changing(values.costs, earlier):
                return front, True
            has_loose_end = self.optimiser.has_loose_end and len(points) > 1
            return (points, values), has_loose_end or is_moving(values.costs, earlier, spreads)


def _about_far_ends(problem: Problem, points: Floats) -> str:
    box = problem.box
    outward = np.where(box.open_sides, [-points.min(axis=0), points.max(axis=0)], 0).max(axis=0)
    if not (is_far := outward > FAR * np.maximum(np.abs(box.centre), 1)).any():
        return ""
    i = int(np.where(is_far, outward, 0).argmax())
    return (
        f"With no bound in the way, {problem.variable_names[i]} reaches {outward[i]:.0e} in size on this"
        " front, so the problem may be unbounded. Unless that is meant, add a bound, or look for a missing"
        " constraint."
    )


def pareto_front(
    problem: Problem,
    method: str = "auto",
    max_evals: int = BUDGET,
    seed: int | None = 1,
    *,
    x0: ArrayLike | None = None,
    callback: Callable[[Front], Any] | None = None,
    workers: int | Callable[..., Any] = 1,
    max_time: float | None = None,
) -> Front:
    """Search for the trade-offs of a problem with two or three objectives.

    Ctrl-C ends the run, and returns the front so far. If one of your functions raises an error, that reaches
    you with the front so far as its `result`.

    Parameters
    ----------
    problem : Problem
        It has `objectives=2` or 3, or comes from a problem file that lists several.
    method : str, default "auto"
        Each is differential evolution with non-dominated sorting. "pi" sorts by our extension of π, and
        "auto" adds gradient repair where feasible points are rare. For comparison, "rules" sorts by the
        feasibility rules, "rules-repair" adds repair to those, and "epsilon" sorts by an ε level.
    max_evals : int, default 30,000
        The most points that may be evaluated. The run spends them all.
    seed : int or None, default 1
        The same seed gives the same run. None draws one, which the front reports.
    x0 : array of shape (dim,) or (n, dim), optional
        One point or several, which join the first population.
    callback : callable, optional
        It gets the Front so far after each 100 evaluations or so. If it returns a true value, the run ends.
    workers, max_time
        As for `minimize`.

    Returns
    -------
    Front
        `x` and `f` have a row for each of up to 500 feasible points, none of which dominates another. They
        have no rows if no point was feasible, and `message` then says so.

    Examples
    --------
    Two posts stand outside a round pond. Which places on its shore are nearest to both?

    >>> from chtcore import Problem, pareto_front
    >>> problem = Problem(
    ...     lambda x: [(x[0] - 2) ** 2 + x[1] ** 2, x[0] ** 2 + (x[1] - 2) ** 2],
    ...     bounds=[(-2, 2), (-2, 2)],
    ...     equalities=lambda x: x @ x - 1,
    ...     objectives=2,
    ... )
    >>> front = pareto_front(problem, max_evals=5000)
    >>> front.f.min(axis=0).round(2).tolist(), bool(front.f.max() < 5.5)
    ([1.0, 1.0], True)
    """
    return carry_out(FrontRun, problem, method, max_evals, seed, None, x0, callback, workers, max_time, None)
