"""With NumPy alone, as in a browser, the engine runs uncompiled and gives the compiled engine's digits.

Run as a script, this file blocks the other packages and prints what `outcomes` and `refusals` give.
"""

import json
import subprocess
import sys
import threading
import warnings

import numpy as np
import pytest

BLOCKED = (
    *("streamlit", "starlette", "scipy", "pandas", "numba", "threadpoolctl", "tqdm", "plotly"),
    *("cloudpickle", "filelock", "cmaes", "openpyxl", "multiprocessing", "_multiprocessing", "subprocess"),
    "charset_normalizer",
)
METHODS = ("pi", "rules", "penalty", "epsilon", "stochastic", "adaptive", "critical-one-weight", "A1", "A4")
METHODS += ("CHT1", "CHT2", "CHT3", "CHT4", "CHT5")
METHODS += ("ranks", "alpha=2; beta=1; wins=1:-1", "alpha=3; beta=5; cuts=duels", "duel=z + 0.3 * y")


def values_of_cec2006():
    """Corners divide by zero and take its logarithm, and points far outside overflow."""
    from chtcore import get_problem
    from chtcore.problems.cec2006 import CEC2006

    for name in CEC2006:
        problem, rng = get_problem(name), np.random.default_rng(1)
        corners = np.where(rng.random((10, problem.dim)) < 0.5, problem.lower, problem.upper)
        far = rng.normal(size=(10, problem.dim)) * 10.0 ** rng.integers(200, size=(10, 1))
        points = np.vstack([problem.box.sample(200, rng), problem.lower, corners, far])
        yield f"values of {name}", (problem._evaluate(points).table + 0.0).tolist()


def runs():
    from chtcore import Problem, get_problem, minimize
    from chtcore.problems.teaching import TEACHING
    from chtcore.problems.typed import TypedProblem, from_fields
    from chtcore.search import ParticleSwarm, SimulatedAnnealing

    variables = "-2 <= x <= 2\n-1 <= y <= 3"
    typed = TypedProblem(
        from_fields(objective="x^2 + sqrt(y)", variables=variables, constraints="x + y >= 1")
    )
    huge = Problem(lambda x: 1e300 * x[0], [(0, None), (-1, 1)], lambda x: 1e305 * (2 - x[1] ** 2))
    flat = Problem(lambda x: x[0], [(0, 1)] * 2, [lambda x: 1.0, lambda x: x[0] - 0.5])
    cases = [(name, get_problem(name), "critical", 4000) for name in ("ring", "G06")]
    cases += [(name, get_problem(name), "critical", 400) for name in (*TEACHING, "G05", "G07")]
    cases += [(name, get_problem(name), method, 600) for name in ("ring", "G06") for method in METHODS]
    cases += [("G06", get_problem("G06"), "CHT1", 4000)]  # long enough for the compiled loop
    for name, problem in {"typed": typed, "huge": huge, "flat": flat}.items():
        cases += [(name, problem, method, 400) for method in ("pi", "critical", "A4", *METHODS[-4:])]
    cases += [("G06", get_problem("G06"), kind(), 400) for kind in (ParticleSwarm, SimulatedAnnealing)]
    for name, problem, method, budget in cases:
        yield f"{method} on {name} for {budget}", minimize(problem, method, budget, seed=2).to_dict()
    yield "a time limit", minimize(typed, "pi", 200, max_time=600).to_dict()


def other_uses():
    from chtcore import Grid, critical_slope, get_problem, pi
    from chtcore.figures.plane import plane_chart
    from chtcore.figures.schedules import schedules_chart
    from chtcore.handlers import StochasticRanking
    from chtcore.method import GuessedScales, Schedule
    from chtcore.search import DifferentialEvolution
    from chtcore.solutions import rank, read_solutions
    from chtcore.study.tasks import success_level

    optimiser = DifferentialEvolution()
    optimiser.start([(0, 1)] * 2, 400)
    while optimiser.evaluations < 400:
        points = optimiser.ask()
        optimiser.tell(1e308 * points[:, 0], 1e308 * points[:, 1])  # their scores overflow
    yield "ask and tell", optimiser.best_told().x.tolist()
    yield "the method", [pi(0.25, 0.5), Grid(2, 3).verdict(0.1, -0.2)]
    solutions = read_solutions("f,violation\n1,0.5\n2,0\n3,0.1\n")
    yield "a ranking", rank(solutions.f, solutions.violation).order("pi").tolist()
    yield "a long sort", StochasticRanking().order(np.arange(1600), np.arange(1600) // 1599).tolist()
    yield "figures", [plane_chart(GuessedScales(Grid(2, 2), 1, 1), "verdict"), schedules_chart(Schedule())]
    for name in ("ring", "cabin", "boundary"):
        found = critical_slope(get_problem(name), get_problem(name).best_x)
        yield f"the critical slope of {name}", (found.multipliers.round(9).tolist(), found.message)
    yield "success", success_level(get_problem("G06"))


def outcomes():
    return {name: repr(found) for part in (values_of_cec2006, runs, other_uses) for name, found in part()}


def refusals():
    import chtcore.study
    from chtcore import InputError, get_problem, minimize, scipy_method
    from chtcore.problems.report import report
    from chtcore.search import CmaEs
    from chtcore.solutions import read_solutions

    ring = get_problem("ring")
    messages = {"report": str(report(ring, minimize(ring, "critical", 4000)))}
    for name, attempt in {
        "auto": lambda: minimize(ring),
        "scipy_method": lambda: scipy_method(sum, [1.0]),
        "CmaEs": lambda: minimize(ring, CmaEs()),
        "C01": lambda: minimize(get_problem("C01"), "pi"),
        "study": lambda: chtcore.study.run_study,
        "workbook": lambda: read_solutions(b"PK\x03\x04"),
        "workers": lambda: minimize(ring, "pi", workers=2),
    }.items():
        try:
            attempt()
        except InputError as error:
            messages[name] = str(error)
    return messages


@pytest.fixture(scope="module")
def alone():
    ran = subprocess.run([sys.executable, __file__], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    return json.loads(ran.stdout)


def test_numpy_alone_gives_the_digits_of_the_compiled_engine(alone):
    from chtcore.support.jit import COMPILES

    compiled, (uncompiled, _) = outcomes(), alone
    assert COMPILES and compiled.keys() == uncompiled.keys()
    assert [name for name in compiled if compiled[name] != uncompiled[name]] == []


def test_what_needs_a_missing_package_names_it_and_a_way_out(alone):
    _, messages = alone
    needs = {"auto": "scipy", "scipy_method": "scipy", "CmaEs": "cmaes"}
    needs |= {"C01": "numba", "study": "pandas", "workbook": "openpyxl"}
    for name, package in needs.items():
        assert f"pip install {package}" in messages[name] and "`, or " in messages[name]
    assert "Leave workers at 1" in messages["workers"]
    assert "is a rate" in messages["report"]


if __name__ == "__main__":
    sys.modules.update(dict.fromkeys(BLOCKED))
    del threading.Thread.start
    warnings.simplefilter("error")
    print(json.dumps([outcomes(), refusals()]))
