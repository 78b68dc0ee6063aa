"""Seeded linear programs of the kinds that trip a simplex method, as typed problems and for SciPy."""

import numpy as np
from scipy.optimize import linprog

from chtcore.problems.typed import TypedProblem, from_fields

KINDS = (
    "plain",
    "degenerate",
    "equalities",
    "redundant",
    "free",
    "scaled",
    "digits",
    "transport",
    "anything",
)


def linear_program(kind, seed, most=20):
    """Return the problem, and its least f, or "infeasible" or "unbounded"."""
    rng = np.random.default_rng(seed)
    n, m = rng.integers(2, most + 1), rng.integers(1, most + 6)
    rows = rng.integers(-90, 91, (m, n)) * (rng.random((m, n)) < rng.uniform(0.3, 1)) / 10
    rows[:, 0] += ~rows.any(axis=1)
    inside, cost = rng.integers(0, 9, n) * (rng.random(n) < 0.7), rng.integers(-9, 10, n) * 1.0
    room = rng.integers(0, 20, m) * (rng.random(m) < (0.2 if kind == "degenerate" else 1))
    is_equal = rng.random(m) < {"plain": 0, "degenerate": 0, "anything": 0.1}.get(kind, 0.3)
    low, high = np.zeros(n), np.where(rng.random(n) < rng.random(), 10.0, np.inf)
    if kind == "digits":
        rows = rng.normal(size=(m, n))
    if kind in ("redundant", "digits"):
        first, second = rng.integers(m, size=(2, 3))
        rows = np.vstack([rows, rows[first] + 2 * rows[second]])
        is_equal, room = np.append(is_equal, is_equal[first] & is_equal[second]), np.append(room, room[first])
    if kind in ("free", "anything"):
        low[rng.random(n) < 0.5] = -np.inf
    limits = rows @ inside + room * ~is_equal if kind != "anything" else rng.integers(-20, 40, m) * 1.0
    if kind == "transport":  # supply meets demand exactly, so no point has room in any constraint
        shipped = rng.integers(1, 900, rng.integers(2, [5, 6])) / 10
        (a, b), n = shipped.shape, shipped.size
        rows = np.vstack([np.kron(np.eye(a), np.ones(b)), -np.kron(np.ones(a), np.eye(b))])
        limits, is_equal, cost = rows @ shipped.ravel(), np.zeros(a + b, bool), rng.integers(1, 20, n) * 1.0
        low, high = np.zeros(n), np.full(n, np.inf)
    sides = rows[~is_equal], limits[~is_equal], rows[is_equal], limits[is_equal], np.column_stack([low, high])
    found = linprog(cost, *sides, options={"presolve": False})
    verdict = (
        found.fun if found.success else "unbounded" if linprog(0 * cost, *sides).success else "infeasible"
    )
    if kind == "scaled":  # other units leave f as it is
        units, scales = 10.0 ** rng.integers(-5, 6, n), 10.0 ** rng.integers(-5, 6, len(rows))
        rows, limits, cost, high = rows * units * scales[:, None], limits * scales, cost * units, high / units
        is_zero = np.abs(limits) < 1e-9 * scales
    else:
        is_zero = np.abs(limits) < 1e-9
    digits = 17 if kind == "digits" else 12

    def formula(factors):
        return " + ".join(f"{factor:.{digits}g}*x{j}" for j, factor in enumerate(factors) if factor) or "0*x0"

    lines = zip(map(formula, rows), np.where(is_equal, "==", "<="), limits * ~is_zero, strict=True)
    formulation = from_fields(
        objective=formula(cost),
        constraints="\n".join(f"{left} {sign} {right:.{digits}g}" for left, sign, right in lines),
        variables="\n".join(f"x{j} in [{low[j]:g}, {high[j]:g}]" for j in range(n)),
    )
    return TypedProblem(formulation), verdict


def verdict_of(result):
    if result.proven:
        return result.f if result.feasible else "infeasible"
    return "unbounded" if "unbounded" in result.evidence else result.message
