import csv

import numpy as np
import pytest

from chtcore import get_problem, minimize


@pytest.mark.parametrize("name", ["G01", "G05", "G06", "G11", "G13", "G15"])
def test_cht1_needs_as_many_evaluations_as_an_independent_implementation(reference, name):
    with (reference / "cec2006_trial.csv").open() as file:
        trial = {(row["problem"], row["technique"]): row for row in csv.DictReader(file)}
    problem = get_problem(name)
    runs = [minimize(problem, "CHT1", seed=seed, target=problem.best_f + 1e-4) for seed in range(1, 26)]
    expected = float(trial[name, "CHT1"]["mean_evaluations"])
    assert np.mean([run.evaluations for run in runs]) == pytest.approx(expected, rel=0.25)
