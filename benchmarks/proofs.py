"""Try to refute `auto`'s proofs on random piecewise-linear problems, and count how many get one.

The witnesses come from the corners of each problem's pieces, with no use of `milp`. Each is evaluated by the
formulas, so one that beats a proof shows that proof to be false.
"""

import argparse
from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations, product
from multiprocessing import Pool

import numpy as np

from chtcore import Problem, minimize
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.search import Result
from chtcore.support.arrays import Bools, Floats

NAMES = "abc"
BOUNDS = [10.0**power for power in range(1, 8)]
FACTORS = [0.01, 0.1, 0.5, 1, 1, 1, 2, 3, 7, 12, 100, 250]
CONSTANTS = [0, 0.001, 0.05, 0.1, 0.5, 1, 2.5, 3, 8, 40, 333, 1e4]
BUDGET = 30  # a proof takes only a few evaluations, and the search that follows one that fails is not tested
PRECISION = 1e-6
MOST_CHOICES = 150  # of the whole numbers, for which the continuous variables are fitted


@dataclass(frozen=True)
class Formula:
    """Each of the `pieces` and `kinks` is a plane: a coefficient for each variable, and then a constant."""

    text: str
    pieces: list[Floats]
    kinks: list[Floats]

    def plus(self, factor: float, other: "Formula") -> "Formula":
        pieces = [mine + factor * theirs for mine in self.pieces for theirs in other.pieces]
        return Formula(f"{self.text} + {factor:g}*{other.text}", pieces, self.kinks + other.kinks)


@dataclass(frozen=True)
class Case:
    """Each variable runs to `bound`, from zero or, if it `is_signed`, from minus that."""

    objective: Formula
    rules: list[tuple[Formula, str]]
    is_whole: list[bool]
    is_signed: list[bool]
    bound: float

    def fields(self) -> dict[str, str]:
        variables = (
            f"{name} in [{-self.bound * signed + 0.0:g}, {self.bound:g}]{' integer' * whole}"
            for name, whole, signed in zip(NAMES, self.is_whole, self.is_signed, strict=False)
        )
        return {
            "objective": self.objective.text,
            "variables": "\n".join(variables),
            "constraints": "\n".join(f"{formula.text} {sign} 0" for formula, sign in self.rules),
        }

    def problem(self) -> Problem:
        return TypedProblem(from_fields(**self.fields()))


def random_case(seed: int, is_plain: bool = False) -> Case:
    """A plain one is linear, with no abs, min, max or comparison."""
    rng = np.random.default_rng(seed)
    dim = int(rng.integers(2, 4))

    def formula(atoms: int) -> Formula:
        found = _linear(rng, dim)
        if atoms and not is_plain and rng.random() < 0.6:  # as in abs(a - 3) >= 0.05
            limit = -rng.choice(CONSTANTS[1:-3])
            found = Formula(f"{limit:g}", [limit * np.eye(dim + 1)[-1]], []).plus(1, _atom(rng, dim))
            atoms -= 1
        for _ in range(atoms * (not is_plain)):
            found = found.plus(rng.choice(FACTORS) * rng.choice([-1, 1]), _atom(rng, dim))
        return found

    signs = rng.choice(["<=", ">=", "=="], rng.choice([1, 1, 2, 3]), p=[0.37, 0.55, 0.08]).tolist()
    rules = [(formula(int(rng.random() < 0.4) + (i == 0)), sign) for i, sign in enumerate(signs)]
    is_whole, is_signed = (rng.random((2, dim)) < [[0.5], [0.4]]).tolist()
    return Case(formula(int(rng.random() < 0.3)), rules, is_whole, is_signed, rng.choice(BOUNDS))


def _linear(rng: np.random.Generator, dim: int) -> Formula:
    is_used = (rng.random(dim) < 0.6) | (np.arange(dim) == rng.integers(dim))
    plane = np.append(rng.choice(FACTORS, dim) * is_used, rng.choice(CONSTANTS))
    plane *= rng.choice([-1, 1], dim + 1, p=[0.35, 0.65]) * np.append(np.ones(dim), -1)
    terms = [f"{factor:g}*{name}" for factor, name in zip(plane[:-1], NAMES, strict=False) if factor]
    return Formula(" + ".join([*terms, f"{plane[-1] + 0.0:g}"]), [plane], [])


def _atom(rng: np.random.Generator, dim: int) -> Formula:
    first, second, sign = _linear(rng, dim), _linear(rng, dim), rng.choice(["<=", "<", ">=", ">"])
    (u,), (v,), one = first.pieces, second.pieces, np.eye(dim + 1)[-1]
    return [
        Formula(f"abs({first.text})", [u, -u], [u]),
        Formula(f"max({first.text}, {second.text})", [u, v], [u - v]),
        Formula(f"min({first.text}, {second.text})", [u, v], [u - v]),
        Formula(f"({first.text} {sign} 0)", [0 * one, one], [u]),
        Formula(f"({first.text} {sign} 0)*({second.text})", [0 * one, v], [u]),
    ][rng.choice(5, p=[0.3, 0.2, 0.2, 0.2, 0.1])]


def least_witness(case: Case) -> float:
    """Return the least f of the feasible points at and beside the pieces' corners, or infinity."""
    problem, is_whole = case.problem(), np.array(case.is_whole)
    dim, axes = problem.dim, np.eye(problem.dim)
    walls = [np.column_stack([axes, -ends]) for ends in (problem.lower, problem.upper, np.zeros(dim))]
    own = [plane for formula, _ in case.rules for plane in formula.pieces + formula.kinks]
    planes = np.unique(np.vstack([*walls, *own, *case.objective.kinks]), axis=0)
    points = _corners(planes, np.zeros((1, dim)), np.ones(dim, dtype=bool))
    points = points[((problem.lower - 1 <= points) & (points <= problem.upper + 1)).all(axis=1)]
    moves = np.array(list(product(*(range(-2, 3) if whole else [0] for whole in is_whole))))
    points = (np.where(is_whole, np.rint(points), points)[:, None] + moves).reshape(-1, dim)
    if is_whole.any() and not is_whole.all():
        choices = np.unique(np.clip(points, problem.lower, problem.upper) * is_whole, axis=0)
        kept = np.random.default_rng(0).permutation(len(choices))[: MOST_CHOICES * 10 ** (is_whole.sum() - 1)]
        points = np.vstack([points, _corners(planes, choices[kept], ~is_whole)])
    nudges = np.array(list(product(*([0] if whole else [-1, 0, 1] for whole in is_whole))))
    nudged = points[:, None] + nudges * 1e-11 * (1 + np.abs(points))[:, None]
    values = problem.evaluate(np.clip(nudged.reshape(-1, dim), problem.lower, problem.upper))
    is_exact = (np.abs(values.h) <= 1e-13).all(axis=1)  # a proof takes an equality as exact
    return float(values.f[(values.violation == 0) & is_exact].min(initial=np.inf))


def _corners(planes: Floats, held: Floats, is_free: Bools) -> Floats:
    """Move the free variables of each `held` point to wherever enough planes meet."""
    sets = planes[np.array(list(combinations(range(len(planes)), int(is_free.sum()))))]
    sets = sets[np.abs(np.linalg.det(sets[..., :-1][..., is_free])) > 1e-12]
    rest = sets[..., :-1] @ held.T + sets[..., -1:]
    points = np.tile(held, (len(sets), 1, 1))
    points[..., is_free] = np.linalg.solve(sets[..., :-1][..., is_free], -rest).transpose(0, 2, 1)
    return points.reshape(-1, held.shape[1])


def is_refuted(result: Result, witness: float) -> bool:
    claimed = result.f if result.feasible else np.inf
    return result.proven and witness + PRECISION * max(abs(witness), 1.0) < claimed


def outcome(case: Case) -> str:
    """The answer within narrower bounds is a witness too, since widening them can never make it worse."""
    result = minimize(case.problem(), max_evals=BUDGET)
    if not result.proven:
        return "no proof"
    narrow = minimize(replace(case, bound=BOUNDS[0]).problem(), max_evals=BUDGET)
    is_witness = narrow.feasible and (np.abs(narrow.h) <= 1e-13).all()
    if is_refuted(result, min(least_witness(case), narrow.f if is_witness else np.inf)):
        return "FALSE proof" if result.feasible else "FALSE infeasible"
    return "proven" if result.feasible else "proven infeasible"


def main(count: int, first_seed: int, is_plain: bool) -> None:
    cases = [random_case(seed, is_plain) for seed in range(first_seed, first_seed + count)]
    with Pool() as pool:
        outcomes = pool.map(outcome, cases, 20)
    for bound in BOUNDS:
        counts = Counter(each for case, each in zip(cases, outcomes, strict=True) if case.bound == bound)
        print(f"Bounds of {bound:.0e}: {dict(sorted(counts.items()))}")
    print(f"All {count:,}: {dict(sorted(Counter(outcomes).items()))}")
    print("Seeds of false ones:", [first_seed + i for i, each in enumerate(outcomes) if "FALSE" in each])


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.proofs", description=__doc__)
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--plain", action="store_true", help="leave out abs, min, max and comparisons")
    given = parser.parse_args()
    main(given.count, given.first_seed, given.plain)
