import re
from pathlib import Path

import pytest

from chtcore import get_problem
from chtcore.handlers import Pi

PAGE = Path(__file__).parents[2] / "docs" / "library.md"


def run_example():
    blocks = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    (example,) = (block for block in blocks if "pymoo" in block)
    names = {}
    exec(example, names)
    return names["found"]


def test_the_manuals_example_solves_a_constrained_problem():
    found, problem = run_example(), get_problem("G08")
    values = problem.evaluate(found.X)
    assert values.violation[0] == 0
    assert values.f[0] == pytest.approx(problem.best_f, abs=1e-4)
    assert found.algorithm.survival.handler.xi < 1e-6


def test_it_is_pi_that_keeps_the_example_feasible(monkeypatch):
    monkeypatch.setattr(Pi, "keys", lambda _, f, violation: (f, f))
    assert run_example().X is None
