"""Solve problems of the kinds that trip optimisers with the defaults, on ten seeds each, and time
the workers.
"""

import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from chtcore import Problem, load_problem, minimize
from chtcore.search import Result

FOLDER = Path(__file__).resolve().parents[1] / "tests" / "reference" / "problems"
SEEDS = range(1, 11)


@dataclass(frozen=True)
class Answer:
    """With no `f`, no point is feasible, and the least violation is `violation`."""

    f: float | None
    x: tuple[float, ...] = ()
    violation: float = 0.0
    is_unbounded: bool = False

    def is_met_by(self, result: Result) -> bool:
        if self.is_unbounded or result.warnings:
            return self.is_unbounded and "looks unbounded" in result.message
        found = (result.violation, result.f if self.f is not None else 0.0, *result.x[: len(self.x)])
        wanted = (self.violation, self.f or 0.0, *self.x)
        return result.feasible == (self.f is not None) and np.allclose(found, wanted, rtol=1e-4, atol=1e-12)


FILES = {
    "active_boundary": Answer(0.00113519, (0.966327, 0.933673)),
    "as_on_the_slide": Answer(36, (2, 6)),
    "assignment": Answer(159),
    "away_from_a_value": Answer(0, (0, 0)),
    "buffer": Answer(9.473),
    "can": Answer(264.357, (3.7449, 7.4899)),
    "fixed_variable": Answer(0, (1, 1)),
    "giant_item": Answer(4010),
    "lagrange_exercise": Answer(54.598, (2, 2)),
    "maximize": Answer(17, (2, 3)),
    "no_feasible_point": Answer(None, violation=2),
    "no_maximum": Answer(None, is_unbounded=True),
    "no_upper_bound": Answer(12, (3, 2)),
    "numbered_lines": Answer(28, (4, 2)),
    "odd_root": Answer(5, (-1,)),
    "small_product": Answer(0.02, (0.01, 0.01)),
    "stock_sizes": Answer(8225, (47, 175)),
    "strictly_ordered": Answer(5),
    "tiny_rate": Answer(0, (6.9315e-7, 100)),
    "transport": Answer(4450),
    "unbounded_linear": Answer(None, is_unbounded=True),
    "unbounded_on_a_line": Answer(None, is_unbounded=True),
    "undefined_region": Answer(2, (1, 1)),
    "whole_numbers": Answer(40, (0, 5)),
    "zero_or_lot": Answer(2146.5),
}


def portfolio(size: int, has_jac: bool = False) -> tuple[Problem, float]:
    """Return a long-only portfolio of least risk less return, and the f that SLSQP reaches with gradients."""
    from scipy import optimize

    rng = np.random.default_rng(0)
    loadings, returns = rng.normal(0, 0.1, (size, 8)), rng.uniform(0, 0.01, size)
    covariance = loadings @ loadings.T + np.diag(rng.uniform(0.02, 0.2, size))

    def risk(w: Any) -> Any:
        return w @ covariance @ w - returns @ w

    def gradient(w: Any) -> Any:
        return 2 * covariance @ w - returns

    bounds, whole = [(0, 1)] * size, optimize.LinearConstraint(np.ones(size), 1, 1)
    given = {
        "jac": gradient,
        "bounds": bounds,
        "constraints": whole,
        "options": {"ftol": 1e-12, "maxiter": 500},
    }
    by_slsqp = optimize.minimize(risk, np.full(size, 1 / size), method="SLSQP", **given).fun
    if has_jac:
        return Problem(risk, bounds, constraints=whole, jac=gradient), by_slsqp
    return Problem(risk, bounds, equalities=lambda w: w.sum() - 1), by_slsqp


def bowl(kind: Any = np.float64, noise: float = 0.0, seed: int = 1, seconds: float = 0.0) -> Problem:
    """Return a quadratic in five variables with an active limit, computed in numbers of this `kind`."""
    rng, weights = np.random.default_rng(seed), np.arange(1, 6).astype(kind)

    def objective(x: Any) -> Any:
        if seconds:
            time.sleep(seconds)
        value = ((x.astype(kind) - weights / 2) ** 2 * weights).sum() + 3
        return value + rng.normal(0, noise) if noise else value

    return Problem(objective, [(-5, 5)] * 5, lambda x: x.sum() - 5)


def timed(problem: Problem, **options: Any) -> tuple[Result, float]:
    start = time.perf_counter()
    return minimize(problem, **options), time.perf_counter() - start


def main() -> None:
    minimize(bowl(), max_evals=2000)  # so that no time below is the compiler's
    for name, answer in FILES.items():
        results, seconds = zip(
            *(timed(load_problem(FOLDER / f"{name}.toml"), seed=s) for s in SEEDS), strict=True
        )
        right, most = sum(map(answer.is_met_by, results)), max(result.evaluations for result in results)
        print(
            f"{name}: right on {right} of {len(SEEDS)}, at most {most:,} evaluations and {max(seconds):.1f} s"
        )
    readme = Problem(lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2, [(-5, 5)] * 2, [lambda x: x[0] + x[1] - 2])
    spent = [minimize(readme, seed=seed).evaluations for seed in SEEDS]
    print(f"README: {spent[0]:,} evaluations on seed 1, and at most {max(spent):,}")
    weights, by_slsqp = portfolio(150)
    results, seconds = zip(*(timed(weights, seed=seed) for seed in SEEDS), strict=True)
    gap = max(abs(result.f / by_slsqp - 1) if result.feasible else np.inf for result in results)
    print(f"150 weights: within {gap:.3%} of SLSQP, in at most {max(seconds):.0f} s")
    pairs = [[minimize(bowl(kind), seed=seed) for kind in (np.float32, np.float64)] for seed in SEEDS]
    ratio, error = np.max([(a.evaluations / b.evaluations, abs(a.f / b.f - 1)) for a, b in pairs], axis=0)
    print(f"float32: at most {ratio:.1f} times the evaluations of float64, with f within {error:.0e}")
    noisy = [minimize(bowl(noise=0.1, seed=seed), seed=seed) for seed in SEEDS]
    truths = bowl().evaluate([result.x for result in noisy]).f
    scores = [
        abs(result.f - f) / (result.standard_error or 0.0) for result, f in zip(noisy, truths, strict=True)
    ]
    print(
        f"Noise of 0.1: f within {max(scores):.1f} standard errors, x at most"
        f" {truths.max() - pairs[0][1].f:.2g} worse"
    )
    (one, slow), (four, fast) = (timed(bowl(seconds=0.05), max_evals=400, workers=count) for count in (1, 4))
    print(f"Four workers: {slow / fast:.2f} times as fast; same result: {one.to_dict() == four.to_dict()}")


if __name__ == "__main__":
    main()
