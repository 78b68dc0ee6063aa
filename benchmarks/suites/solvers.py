"""Run each solver as its user would: from the suite's start, then from elsewhere while the budget lasts."""

import math
import time
import warnings
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy import optimize

from benchmarks.solvers import AWFUL, Finished
from benchmarks.suites.cases import HS_TOLERANCE, Case, Values
from chtcore import Problem, minimize
from chtcore.support.arrays import Floats

# Seconds of the processor for one run. COBYQA's own work makes a whole budget very slow.
MOST_SECONDS = {"cobyqa": 60.0}
OPEN_REACH = 10  # a peer that needs a box gets this many times the start's size on each open side


class Recorder:
    """Count each new point once, and note when the error first falls to each of `levels`.

    With `is_strict`, only a point with every g ≤ 0 counts, since `auto` never answers with another.
    """

    def __init__(self, case: Case, levels: tuple[float, ...], is_strict: bool, seconds: float) -> None:
        self.case, self._levels, self._is_strict = case, levels, is_strict
        self._precision = min(levels)
        self.count, self.error, self.reached = 0, math.inf, dict[float, int]()
        self._seen: dict[bytes, Values] = {}
        self._deadline = time.process_time() + seconds
        reach = OPEN_REACH * np.maximum(np.abs(case.x0), 1.0)[:, None] * [-1, 1]
        self.box = np.where(np.isfinite(case.bounds), case.bounds, case.x0[:, None] + reach)

    def values(self, x: Floats) -> Values:
        is_done = self.count >= self.case.budget or self.error <= self._precision
        if is_done or time.process_time() > self._deadline:
            raise Finished
        self.count += 1
        f, g, h = self.case.values(x)
        if not (self._is_strict and (g > 0).any()) and (error := self.case.error(f, g, h)) < self.error:
            self.error = error
            self.reached = {level: self.count for level in self._levels if error <= level} | self.reached
        return f, g, h

    def at(self, x: Floats) -> Values:
        """SciPy asks for the objective and the constraints apart, and cannot take an undefined value."""
        if (key := x.tobytes()) not in self._seen:
            f, g, h = self.values(np.clip(_defined(x, 0.0), *self.case.bounds.T))
            self._seen[key] = f if math.isfinite(f) else AWFUL, _defined(g, AWFUL), _defined(h, AWFUL)
        return self._seen[key]

    def f(self, x: Floats) -> float:
        return self.at(x)[0]

    def constraints(self, band: float = 0.0) -> list[optimize.NonlinearConstraint]:
        _, g, h = self.at(self.case.x0)
        below = optimize.NonlinearConstraint(lambda x: self.at(x)[1], -np.inf, 0)
        equal = optimize.NonlinearConstraint(lambda x: self.at(x)[2], -band, band)
        return [below] * bool(g.size) + [equal] * bool(h.size)


def _defined(values: Floats, instead: float) -> Floats:
    return np.where(np.isfinite(values), values, instead)


def auto(recorder: Recorder, x0: Floats, rng: np.random.Generator) -> None:
    case = recorder.case
    problem = Problem.from_simulation(recorder.values, case.bounds, tolerance=HS_TOLERANCE)
    minimize(problem, "auto", case.budget, int(rng.integers(2**31)), x0=x0)
    raise Finished  # it restarts by itself, so an early stop is its own fault


def slsqp(recorder: Recorder, x0: Floats, rng: np.random.Generator) -> None:
    options = {"maxiter": 500, "ftol": 1e-12}  # the defaults stop short of the suites' precision
    bounds, constraints = recorder.case.bounds, recorder.constraints()
    optimize.minimize(recorder.f, x0, method="SLSQP", bounds=bounds, constraints=constraints, options=options)


def cobyqa(recorder: Recorder, x0: Floats, rng: np.random.Generator) -> None:
    options = {"final_tr_radius": 1e-12, "maxfev": recorder.case.budget}
    bounds, constraints = recorder.case.bounds, recorder.constraints()
    optimize.minimize(
        recorder.f, x0, method="COBYQA", bounds=bounds, constraints=constraints, options=options
    )


def pycma_lagrangian(recorder: Recorder, x0: Floats, rng: np.random.Generator) -> None:
    """An equality is the two sides of its band, since `fmin_con2` takes only inequalities.

    The Lagrangian is flat to its last digits while the error is still near 1e-7, so no test of f ends a run.
    """
    import cma

    def limits(x: Floats) -> list[float]:
        _, g, h = recorder.at(np.asarray(x))
        return [*g, *(h - HS_TOLERANCE / 2), *(-h - HS_TOLERANCE / 2)] or [-1.0]

    options = {
        "bounds": recorder.case.bounds.T.tolist(), "CMA_stds": np.ptp(recorder.box, axis=1), "tolx": 1e-15,
        "tolfun": 0, "tolfunhist": 0, "tolflatfitness": 100, "seed": int(rng.integers(1, 2**31)),
        "verbose": -9,
    }  # fmt: skip
    cma.fmin_con2(
        lambda x: recorder.f(np.asarray(x)), x0, 0.1, limits, kwargs_confit={"archives": ()}, options=options
    )


def scipy_de(recorder: Recorder, x0: Floats, rng: np.random.Generator) -> None:
    """It keeps its defaults, since a tight tolerance would spend the budget before its polish begins."""
    constraints = recorder.constraints(HS_TOLERANCE)
    with suppress(ValueError):  # the polish can fail on a singular matrix
        optimize.differential_evolution(recorder.f, recorder.box, constraints=constraints, x0=x0, rng=rng)


SOLVERS: dict[str, Callable[[Recorder, Floats, np.random.Generator], None]] = {
    "auto": auto,
    "slsqp": slsqp,
    "cobyqa": cobyqa,
    "pycma-lagrangian": pycma_lagrangian,
    "scipy-de": scipy_de,
}


def run(solver: str, case: Case, levels: tuple[float, ...], seed: int = 1, is_timed: bool = True) -> Recorder:
    seconds = MOST_SECONDS.get(solver, math.inf) if is_timed else math.inf
    recorder = Recorder(case, levels, solver == "auto", seconds)
    rng, x0 = np.random.default_rng(seed), case.x0
    with suppress(Finished), warnings.catch_warnings(action="ignore"):
        while True:
            SOLVERS[solver](recorder, x0.copy(), rng)
            x0 = rng.uniform(recorder.box[:, 0], recorder.box[:, 1])
    return recorder
