"""Your problem, as the static site solves it: with no SciPy, no Numba and no threads.

Run as a script, this file blocks those, and prints what the page says about each reference problem.
"""

import json
import re
import subprocess
import sys
import threading
import warnings
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BLOCKED = ("streamlit", "starlette", "scipy", "pandas", "numba", "threadpoolctl", "plotly", "cloudpickle")
BUDGET = 1500  # far below the page's own, to save time
NEEDS_MORE = {"tiny_rate"}


def texts(node):
    yield from filter(None, [node.get("text")])
    for child in filter(None, node.get("children", ())):
        yield from texts(child)


def on_the_page():
    from chtcore.problems.typed import from_toml, to_fields
    from chtcore.ui.kit.exchange import Reader, answer
    from chtcore.ui.parts.site import SITE

    for path in sorted((ROOT / "tests" / "reference" / "problems").glob("*.toml")):
        params = to_fields(from_toml(path.read_bytes())) | {"solve": "1", "budget": str(BUDGET)}
        reader, reply, number = Reader(), {"again": True, "params": params}, 0
        while "again" in reply:
            request = {"id": (number := number + 1), "params": reply["params"]}
            reply = answer(SITE.script("problem"), request, reader)
        yield path.stem, " ".join(texts(reply["tree"]))


@pytest.mark.slow
def test_the_page_gives_each_files_answer_or_says_that_the_budget_ran_out():
    from benchmarks.hard_kinds import FILES

    ran = subprocess.run([sys.executable, __file__], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    pages = json.loads(ran.stdout)
    assert pages.keys() == FILES.keys()
    for name, text in pages.items():
        wanted = FILES[name]
        if wanted.is_unbounded:
            assert "Looks unbounded" in text and "Raise the budget" not in text, name
        elif wanted.f is None:
            assert "Not feasible" in text and "has violation 2 " in text and "Proven" in text, name
        elif name in NEEDS_MORE:
            assert "The budget ran out" in text, name
        else:
            found = float(re.search(r"Feasible f = (\S+)", text)[1])
            assert found == pytest.approx(wanted.f, rel=1e-4, abs=1e-12), name
    linear = ("as_on_the_slide", "assignment", "giant_item", "maximize", "transport", "zero_or_lot")
    assert all("the simplex method showed" in pages[name] for name in linear)


def solved(problem, monkeypatch, budget):
    from chtcore import minimize
    from chtcore.search.auto.without_scipy import AutoWithoutSciPy

    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "scipy", None)
        return minimize(problem, AutoWithoutSciPy(), budget)


@pytest.mark.slow
def test_linear_programs_get_scipys_verdict(monkeypatch):
    from tests.search.linear_programs import KINDS, linear_program, verdict_of

    words = set()
    for seed, kind in enumerate(KINDS * 5):
        problem, expected = linear_program(kind, seed)
        assert verdict_of(solved(problem, monkeypatch, 400)) == pytest.approx(expected), (
            kind,
            seed,
        )
        words.add(expected if isinstance(expected, str) else "optimal")
    assert words == {"optimal", "infeasible", "unbounded"}


def test_with_scipy_too_a_balanced_transport_is_feasible_and_a_long_ray_unbounded():
    from chtcore import minimize
    from tests.search.linear_programs import linear_program, verdict_of

    for kind, seed in (("transport", 5), ("transport", 8), ("free", 11), ("free", 20)):
        problem, expected = linear_program(kind, seed)
        assert verdict_of(minimize(problem, max_evals=400)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("objective", "constraints", "expected"),
    [
        ("x + 2y + 3z", "x - y + z == 1\nx^2 + y^2 == 1", "f = 8.385"),
        ("-x^2 - y^2 - z^2", "x + y + z == 1\nx - 2y + 3z == 6", "f = -2.578"),
        ("x*y*z", "x + y + z == 3", "looks unbounded"),
        ("y - x", "y == x^2", "looks unbounded"),
        ("x", "x^2 + y^2 + z^2 == 1\nx + y >= 3", "No feasible point found"),
    ],
)
@pytest.mark.slow
def test_nonlinear_homework(monkeypatch, objective, constraints, expected):
    from chtcore.problems.typed import TypedProblem, from_fields

    fields = {"objective": objective, "constraints": constraints, "variables": "x, y, z free"}
    result = solved(TypedProblem(from_fields(sense="maximize", **fields)), monkeypatch, 2000)
    assert expected in result.message and result.evaluations <= 2000


if __name__ == "__main__":
    sys.modules.update(dict.fromkeys(BLOCKED))
    del threading.Thread.start
    warnings.simplefilter("error")
    print(json.dumps(dict(on_the_page())))
