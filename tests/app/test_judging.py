"""The runs of Home, the tour and the challenge are the library's techniques in the paper's DE."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Problem, critical_slope, get_problem, minimize
from chtcore.handlers import Pi, RisingPenalty
from chtcore.method import Schedule
from chtcore.search import DifferentialEvolution
from chtcore.search.lockstep import MEMBERS, evolve
from chtcore.ui.pages.home import opening as home
from chtcore.ui.pages.tour import exercises
from chtcore.ui.pages.tour import opening as tour
from chtcore.ui.parts.homework.levels import LEVELS
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import ROUNDS, SEEDS

EXERCISES = {
    "cabin": CABIN,
    **{name: getattr(exercises, name) for name in ("RING", "ISLANDS", "CRESCENT", "BOARD")},
    **exercises.WALLED,
    **{f"level {i + 1}": level.exercises(1)[-1] for i, level in enumerate(LEVELS)},
    **{f"drawn {seed}": LEVELS[-1].exercises(seed)[0] for seed in (2, 3, 4)},
}


def as_problem(exercise):
    def on_rows(surface):
        return lambda points: surface(*points.T)

    bounds = list(zip(exercise.low, exercise.high, strict=True))
    limits = ([on_rows(each) for each in kind] for kind in (exercise.inequalities, exercise.equalities))
    return Problem(on_rows(exercise.objective), bounds, *limits, vectorized=True, tolerance=1e-7)


@pytest.mark.parametrize("name", EXERCISES)
@pytest.mark.slow
def test_the_star_is_the_optimum_and_the_cliff_its_critical_slope(name):
    exercise, problem = EXERCISES[name], as_problem(EXERCISES[name])
    found = minimize(problem, max_evals=1500, x0=exercise.optimum)
    assert found.feasible and found.x == pytest.approx(exercise.optimum, abs=2e-3)
    assert exercise.multipliers.max() == pytest.approx(
        1 / critical_slope(problem, exercise.optimum).slope, rel=1e-3
    )


@given(
    st.lists(st.tuples(st.integers(-50, 50), st.integers(0, 6)), min_size=2),
    st.integers(-3, 3),
    st.booleans(),
)
def test_a_judge_orders_designs_as_the_librarys_technique_does(designs, power, legal_first):
    f, violation = np.array(designs, dtype=float).T
    technique = (Pi if legal_first else RisingPenalty)(Schedule("constant"), f_range=2.0**power, v_max=1)
    judge = Judge(2.0**power, legal_first=legal_first)
    assert judge.order(f, violation).tolist() == technique.order(f, violation).tolist()


@pytest.mark.parametrize("price", [0.3, 1, 5, 300])
def test_runs_go_at_the_engines_pace(price):
    problem, budget = get_problem("cabin_exact"), MEMBERS * (ROUNDS + 1)
    optimiser = DifferentialEvolution(Pi(Schedule("constant"), f_range=price, v_max=1))
    engine = [minimize(problem, optimiser, budget, seed, CABIN.target).evaluations for seed in SEEDS]
    members = evolve(CABIN, Judge(price), SEEDS, ROUNDS).members
    has_won = ((members[..., 3] == 0) & (members[..., 2] <= CABIN.target)).any(axis=2)
    ours = MEMBERS * (1 + np.where(has_won.any(axis=0), has_won.argmax(axis=0), ROUNDS))
    assert np.median(ours) == pytest.approx(np.median(engine), rel=0.2)


@pytest.mark.parametrize("recording", [home.RACE, tour.RUNS], ids=lambda each: each.name)
@pytest.mark.slow
def test_a_recording_is_the_live_work(recording):
    is_current = recording.stored_text() == recording.live_text()
    assert is_current, f"Record it again: python -m chtcore.ui.pages.{recording.name}.opening"
