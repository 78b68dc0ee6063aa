import time

import moocore
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from benchmarks.fronts.__main__ import shares, summary
from benchmarks.fronts.problems import EQUALITIES, INEQUALITIES, sphere
from chtcore import Problem, Values, pareto_front
from chtcore.search.front.archive import thinned
from chtcore.search.front.dominance import fronts, survivors, undominated
from chtcore.search.front.solve import METHODS
from chtcore.support.paths import DATA_FOLDER
from chtcore.ui.pages.front.coverage import hypervolume_shares

SCORES = arrays(float, st.tuples(st.integers(2, 3), st.integers(1, 40)), elements=st.integers(0, 6))
ANGLES = np.linspace(0, np.pi / 2, 1000)
ARC = np.column_stack([5 - 4 * np.cos(ANGLES), 5 - 4 * np.sin(ANGLES)])  # the sphere's true front


def line(**keywords):
    return Problem(lambda x: [x[0], 1 - x[0] + x[1] ** 2], [(0, 1)] * 2, objectives=2, **keywords)


@given(SCORES, st.integers(0, 99))
def test_the_fronts_are_moocores_within_each_tier(scores, seed):
    tier = np.random.default_rng(seed).integers(0, 3, scores.shape[1]).astype(float)
    found, before = fronts(tier, scores), 0
    for each in np.unique(tier):
        ranks = moocore.pareto_rank(scores.T[tier == each])
        assert (found[tier == each] == before + ranks - ranks.min()).all()
        before = found[tier == each].max() + 1
    assert sorted(scores.T[undominated(scores)].tolist()) == sorted(
        moocore.filter_dominated(scores.T).tolist()
    )
    kept = survivors(tier, scores, count := 1 + seed % len(tier))
    assert len(set(kept)) == count and sorted(found[kept]) == sorted(found)[:count]


@pytest.mark.parametrize("objectives", [2, 3])
def test_a_large_set_is_filtered_as_by_moocore_and_thinned_with_little_loss(objectives):
    points = np.abs(np.random.default_rng(1).normal(size=(1500, objectives)))
    points = (points / np.linalg.norm(points, axis=1)[:, None] * np.linspace(1, 1.002, 1500)[:, None]).round(
        4
    )
    best = points[undominated(points.T)]
    assert sorted(best.tolist()) == sorted(moocore.filter_dominated(points).tolist()) and len(best) > 500
    few = best[thinned(best.T, 200)]
    assert 150 < len(few) <= 200 and (few.min(axis=0) == best.min(axis=0)).all()
    assert hypervolume_shares([few, best[:50]]) == pytest.approx(shares([few, best[:50]], None))
    assert shares([few], best)[0] > 0.93


@settings(max_examples=40, deadline=None)
@given(
    st.integers(0, 10**6),
    st.integers(2, 3),
    st.integers(0, 2),
    st.integers(0, 2),
    st.sampled_from(list(METHODS)),
    st.integers(1, 900),
    st.sampled_from([(-1, 1), (None, None), (0.25, 0.25), Values([-1, 0, 0.5])]),
)
def test_every_point_is_feasible_undominated_and_has_the_problems_own_values(
    seed, objectives, inequalities, equalities, method, budget, last
):
    rng, calls = np.random.default_rng(seed), []
    centres, g, h = (rng.normal(size=(count, 1, 4)) for count in (objectives, inequalities, equalities))
    units, senses = 10.0 ** rng.integers(-9, 9, objectives), rng.random(objectives) < 0.5

    def f(x):
        calls.append(len(x))
        return np.where(x[:, :1] > 0.8, np.nan, ((x - centres) ** 2).sum(axis=2).T * units)

    problem = Problem(
        f,
        [(-1, 1), (-1, 1), (-2, 2), last],
        lambda x: (x * g).sum(axis=2).T - 0.3,
        lambda x: np.sin((x * h).sum(axis=2).T),
        vectorized=True,
        objectives=objectives,
        maximize=senses,
        integer=[False, False, True, False],
    )
    front = pareto_front(problem, method, budget, seed)
    assert front.evaluations == budget >= sum(calls) - 1  # one call may test which way the rows lie
    assert front.f.shape == (len(front), objectives) and (len(front) > 0) == (front.least_violation == 0)
    if len(front):
        values = problem.evaluate(front.x)
        assert not values.violation.any() and np.array_equal(problem.box.snap(front.x), front.x)
        assert all(np.array_equal(getattr(front, name), getattr(values, name)) for name in "fgh")
        assert ((problem.lower <= front.x) & (front.x <= problem.upper)).all()
        assert moocore.is_nondominated(front.f, maximise=senses.tolist()).all()


def test_a_thin_equality_in_other_units_gives_the_whole_front():
    front = pareto_front(sphere((1e-7, 1e5), 1e6, [1e-4, 1, 1e5, 1, 1]), max_evals=10_000)
    assert shares([front.f / [1e-7, 1e5]], ARC)[0] > 0.99


def test_pi_alone_slides_along_an_equality_where_the_rules_stick():
    pi, rules = shares([pareto_front(sphere(), name, 15_000).f for name in ("pi", "rules")], ARC)
    assert pi > 0.9 and rules < 0.7


def test_with_no_feasible_point_the_front_is_empty_and_says_so():
    front = pareto_front(line(equalities=lambda x: x[0] + x[1] - 3), max_evals=1500)
    assert front.x.shape == front.f.shape == (0, 2) and not front
    assert (
        "No front: no point met every constraint in 1,500 evaluations. The closest has violation 0.9999"
        in front.message
    )
    nowhere = Problem(lambda x: [1 / 0, 1], [(0, 1)], objectives=2)
    assert "undefined (NaN or infinite) in all 300" in pareto_front(nowhere, max_evals=300).message


def test_a_callback_a_time_limit_and_workers_do_not_change_the_run():
    problem, seen = line(equalities=lambda x: x[1] - x[0] ** 2), []
    plain = pareto_front(problem, max_evals=1500, seed=4)
    watched = pareto_front(problem, max_evals=1500, seed=4, callback=seen.append, max_time=600, workers=map)
    assert np.array_equal(plain.f, watched.f) and 5 < len(seen) <= 15 and seen[0].stopped == ""
    assert not np.array_equal(plain.f, pareto_front(problem, max_evals=1500, seed=5).f)


def test_a_run_that_is_cut_short_returns_its_front_so_far():
    assert pareto_front(line(), callback=lambda front: True).evaluations == 100
    slow = Problem(lambda x: time.sleep(0.01) or [x[0], -x[0]], [(0, 1)], objectives=2)
    assert (front := pareto_front(slow, max_time=0.05)).stopped == "time" and len(front) == front.evaluations

    def fails_late(x, calls=iter(range(150))):  # noqa: B008
        return [x[0], -x[0] + 0 * next(calls)]

    with pytest.raises(StopIteration, match=r"150 points before this error .*: a front of") as raised:
        pareto_front(Problem(fails_late, [(0, 1)], objectives=2))
    assert len(raised.value.result) >= 100 and raised.value.result.stopped == "interrupted"


def test_a_simulation_and_a_start_work_and_a_runaway_end_is_doubted():
    problem = Problem.from_simulation(
        lambda x: ([x[0], -x[0]], [abs(x[0] - 0.5) * 1e9]), [(0, 1)], objectives=2
    )
    assert pareto_front(problem, "pi", 200, x0=[0.5]).f.tolist() == [[0.5, -0.5]]
    unbounded = Problem(lambda x: x * [1, -1], [(0, 1), (0, None)], vectorized=True, objectives=2)
    assert "may be unbounded" in pareto_front(unbounded, max_evals=15_000).message


def test_the_manual_has_every_recorded_median_and_so_every_loss():
    table = summary(pd.read_csv(DATA_FOLDER / "results" / "fronts.csv"))
    manual = (DATA_FOLDER.parent / "docs" / "fronts.md").read_text("utf-8").replace("\\*", "*")
    assert list(table.index) == [*INEQUALITIES, *EQUALITIES]
    assert [
        name
        for name, row in table.iterrows()
        if f"| {name} | {' | '.join(filter(None, row))} |" not in manual
    ] == []
