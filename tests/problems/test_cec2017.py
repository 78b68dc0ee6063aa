import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import get_problem, minimize
from chtcore.problems.cec2017 import CEC2017, find_instance, trigonometry
from chtcore.support.checks import InputError


@pytest.mark.official_data
@pytest.mark.parametrize("name", CEC2017)
def test_matches_the_official_evaluator_at_every_dimension(reference, official_data, name):
    lines = (reference / "cec2017.jsonl").read_text().splitlines()
    rows = [row for row in map(json.loads, lines) if row["problem"] == name]
    assert {len(row["x"]) for row in rows} == {10, 30, 50, 100}
    for row in rows:
        problem = get_problem(name, dim=len(row["x"]))
        values = problem.evaluate(row["x"])
        assert problem.note == ""
        for quantity in "fgh":
            np.testing.assert_allclose(getattr(values, quantity)[0], row[quantity], rtol=1e-8, atol=1e-8)


@given(st.floats(-1000, 1000))
def test_the_fast_waves_are_as_accurate_as_their_argument(x):
    assert trigonometry.sin(x) == pytest.approx(np.sin(x), abs=1e-15 * (2 + abs(x)))
    assert trigonometry.cos(x) == pytest.approx(np.cos(x), abs=1e-15 * (2 + abs(x)))


def test_a_value_does_not_depend_on_its_batch():
    problem = get_problem("C21", dim=30)
    points = problem.box.sample(13, np.random.default_rng(1))
    assert problem.evaluate(points).f.tolist() == [problem.evaluate(point).f[0] for point in points]


def test_without_data_every_result_says_generated_instance():
    result = minimize(get_problem("c01"), "A2", max_evals=400)
    assert "generated instance" in result.message
    assert result.to_dict()["note"] == "generated instance"


def test_generated_instances_repeat_and_resemble_the_official_ones():
    instance = find_instance("C05", 30)
    assert instance.fingerprint == find_instance("C05", 30).fingerprint
    assert np.linalg.cond(instance.matrices) == pytest.approx([3, 5])


def test_a_wrong_dimension_lists_the_right_ones():
    with pytest.raises(InputError, match="10, 30, 50 or 100"):
        get_problem("C08", dim=20)


def test_a_named_folder_without_the_files_is_an_error_and_no_fallback(tmp_path, monkeypatch):
    monkeypatch.setenv("CHT_CEC2017_DATA", str(tmp_path))
    with pytest.raises(InputError, match=r"shift_data_1\.txt.*cht data install"):
        get_problem("C01")
