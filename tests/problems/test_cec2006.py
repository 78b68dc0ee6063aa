import json

import numpy as np
import pytest

from chtcore import get_problem
from chtcore.method import violation
from chtcore.problems.cec2006 import CEC2006


@pytest.mark.parametrize("name", CEC2006)
def test_matches_the_official_evaluator(reference, name):
    lines = (reference / "cec2006.jsonl").read_text().splitlines()
    rows = [row for row in map(json.loads, lines) if row["problem"] == name]
    values = get_problem(name).evaluate([row["x"] for row in rows])
    assert len(rows) == 5
    for quantity in "fgh":
        expected = [row[quantity] for row in rows]
        np.testing.assert_allclose(getattr(values, quantity), expected, rtol=1e-8, atol=1e-8)
    np.testing.assert_allclose(values.violation, violation(values.g, values.h), rtol=1e-12)


@pytest.mark.parametrize("name", ["G02", "G08", "G14"])
def test_an_undefined_corner_loses_to_everything(name):
    problem = get_problem(name)
    values = problem.evaluate(problem.lower)
    assert (values.f[0], values.violation[0]) == (np.inf, np.inf)


@pytest.mark.parametrize("name", ["G06", "G08", "G11", "G24"])
def test_the_drawn_best_point_has_the_best_value(name):
    problem = get_problem(name)
    values = problem.evaluate(problem.best_x)
    assert values.f[0] == pytest.approx(problem.best_f)
    assert values.violation[0] < 1e-9
