"""The difference-rank grid as a technique: fixed cuts, cuts that follow the duels, and `ranks`."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from chtcore import Grid, InputError, get_problem, minimize
from chtcore.handlers import FeasibilityRules, Pi, RankCriterion, RankSum
from chtcore.handlers.names import from_method, method_name
from chtcore.handlers.registry import technique_of
from chtcore.handlers.technique import Duel
from chtcore.method import Schedule, theta
from chtcore.search import DifferentialEvolution
from chtcore.search.lockstep import evolve, run_with_handlers
from chtcore.search.presets import check_method
from chtcore.ui.parts.runs.exercises import CABIN, Exercise
from chtcore.ui.parts.runs.outcome import AT_STAR

SEEDS = st.integers(0, 2**32)


def duels(seed, count=200):
    """Half of the values are small whole numbers, so that there are ties and feasible points."""
    rng = np.random.default_rng(seed)
    shape = 2, 2, count
    return np.where(rng.random(shape) < 0.5, rng.integers(0, 4, shape), 4 * rng.random(shape))


def verdicts(handler, f, violation):
    handler.see_duels(f, violation)
    return handler.compare(f[0], violation[0], f[1], violation[1])


@given(
    st.integers(0, 5), st.integers(0, 5), st.sampled_from([0.1, 0.5, 0.9]), st.sampled_from([0.2, 1]), SEEDS
)
@settings(max_examples=60, deadline=None)
def test_fixed_cuts_give_the_verdicts_of_the_papers_grid(alpha, beta, eta, xi, seed):
    f, violation = 4 * np.random.default_rng(seed).random((2, 2, 300))
    violation[violation < 1] = 0
    handler = RankCriterion(alpha, beta, eta, Schedule("constant", xi), 4, 4)
    thetas = theta(violation, 4)
    wanted = Grid(alpha, beta, eta, xi, 4, 4).verdict(f[0] - f[1], thetas[0] - thetas[1])
    assert verdicts(handler, f, violation).tolist() == wanted.tolist()


@pytest.mark.parametrize("problem", ["ring", "boundary", "G05", "G06"])
@pytest.mark.parametrize("scales", [{}, {"samples": 30}, {"f_range": 0.01, "v_max": 0.5}])
def test_with_one_more_cut_on_z_every_duel_of_a_run_goes_as_under_pi(problem, scales):
    """The given scales are far too small, so most pairs lie off the paper's plane."""
    problem, schedule = get_problem(problem), Schedule()
    wanted = evolve(problem, Pi(schedule, **scales), [1, 2], 40).members
    for alpha, eta in ((0, 0.5), (1, 0.1), (4, 0.5)):
        found = evolve(problem, RankCriterion(alpha, alpha + 1, eta, schedule, **scales), [1, 2], 40).members
        assert np.array_equal(found, wanted)


@pytest.mark.parametrize("problem", ["ring", "G05", "G06"])
@pytest.mark.parametrize(
    ("name", "same"),
    [
        ("alpha=0; beta=0; cuts=duels", "rules"),
        ("alpha=2; beta=3", "pi"),
        ("duel=z + 0.5 * (1 - t)^5 * y", "pi"),
    ],
)
def test_the_special_cases_give_the_same_run_in_the_engine(problem, name, same):
    first, second = (minimize(get_problem(problem), each, 3000) for each in (name, same))
    assert first.x.tolist() == second.x.tolist() and first.history.f.tolist() == second.history.f.tolist()


def test_the_tiniest_violation_loses_to_a_feasible_point():
    assert RankCriterion(1, 2, 0.5, Schedule("constant"), 1, 1).compare(-50, 1e-30, 0, 0) == 1


@given(st.integers(0, 6), st.integers(0, 6), st.floats(1e-9, 1e9), st.floats(1e-9, 1e9), SEEDS)
@settings(max_examples=60, deadline=None)
def test_no_unit_of_f_or_of_violation_changes_a_verdict_under_following_cuts(alpha, beta, a, b, seed):
    f, violation = np.random.default_rng(seed).lognormal(0, 2, (2, 2, 40))
    violation[violation < 0.2] = 0
    for handler in (RankCriterion(alpha, beta, cuts="duels"), RankSum()):
        assert verdicts(handler, f, violation).tolist() == verdicts(handler, a * f, b * violation).tolist()


def test_following_cuts_part_the_infeasible_duels_into_equal_shares():
    sizes = np.arange(1.0, 13)
    f, violation = np.array([[*-sizes, 99], [0] * 13]), np.array([[*(1 + 10 * sizes), 99], [*[1] * 12, 0]])
    (handler := RankCriterion(2, 3, cuts="duels")).see_duels(f, violation)
    assert (handler.cells.y_cuts.tolist(), handler.cells.z_cuts.tolist()) == ([4.5, 8.5], [35, 65, 95])
    (handler := RankCriterion(cuts="duels", y_cuts=[0.25], z_cuts=[])).see_duels(f, violation)
    assert (handler.cells.y_cuts.tolist(), handler.cells.z_cuts.tolist()) == ([3.5], [])


def test_following_cuts_need_duels_or_a_population():
    handler = RankCriterion(cuts="duels")
    with pytest.raises(InputError, match="Call update"):
        handler.compare(1, 1, 2, 0.5)
    handler.update(*duels(1)[:, 0], 0.0)
    assert handler.compare(0, 1.01, 4, 1) == -1


@pytest.mark.parametrize(
    ("wins", "least", "most"),
    [("; wins=2:-1", 0, 0), ("", 20, 20), ("; wins=-1:1", 17, 20), ("; wins=-2:2", 0, 0)],
)
def test_the_cheaper_point_must_win_for_a_large_saving_at_a_small_extra_violation_only(wins, least, most):
    for exercise in (CABIN, CABIN.dearer(1000), Exercise.teaching("ring")):
        members = evolve(
            exercise, from_method(f"alpha=1; beta=1; cuts=duels{wins}"), range(1, 21), 100
        ).members
        solved = ((members[..., 3] == 0) & (members[..., 2] <= exercise.target)).sum(axis=2) >= AT_STAR
        assert least <= solved.any(axis=0).sum() <= most


@st.composite
def grids(draw):
    shares = st.none() | st.lists(st.floats(1e-9, 0.999), unique=True, max_size=3).map(sorted)
    given = {
        "y_cuts": draw(shares),
        "z_cuts": draw(shares),
        "cuts": draw(st.sampled_from(["fixed", "duels"])),
    }
    for count, cuts in (("alpha", "y_cuts"), ("beta", "z_cuts")):
        given[count] = draw(st.integers(0, 4)) if given[cuts] is None else len(given[cuts])
    if given["cuts"] == "fixed":
        given |= draw(pi_settings()) | {"eta": draw(st.floats(0.01, 0.99))}
    ranks = st.tuples(st.integers(1, given["alpha"] + 1), st.integers(-given["beta"] - 1, given["beta"] + 1))
    cells = [cell for cell in draw(st.lists(ranks, unique=True, max_size=4)) if cell[1]]
    return RankCriterion(
        **given, wins=[cell if draw(st.booleans()) else (-cell[0], -cell[1]) for cell in cells]
    )


@st.composite
def pi_settings(draw):
    size, xi = st.just(1) | st.floats(1e-20, 1e20), draw(st.just(1) | st.floats(1e-6, 1))
    kind, power = draw(st.sampled_from(["decay", "eq38", "constant"])), draw(st.sampled_from([5, 0.5]))
    scales = [{}, {"samples": 100}, {"f_range": draw(size), "v_max": draw(size)}]
    return {"schedule": Schedule(kind, xi, xi * draw(st.sampled_from([0, 0.5])), power)} | draw(
        st.sampled_from(scales)
    )


@given(grids() | pi_settings().map(lambda given: Pi(**given)), SEEDS)
@settings(max_examples=150, deadline=None)
def test_every_setting_has_a_name_that_gives_it_again(handler, seed):
    name = method_name(handler)
    again = from_method(name) or Pi()
    assert check_method(name) == name == method_name(again) and not set(name) & set(",+&#%")
    assert verdicts(again, *duels(seed)).tolist() == verdicts(handler, *duels(seed)).tolist()
    assert again.schedule == handler.schedule and (again.f_range, again.samples) == (
        handler.f_range,
        handler.samples,
    )


@given(grids() | st.builds(RankSum), SEEDS)
@settings(max_examples=60, deadline=None)
def test_any_grid_is_fair_to_both_points_and_explains_the_verdict_that_it_gives(handler, seed):
    f, violation = duels(seed, 40)
    f[0, :2] = f[1, 1:3] = violation[0, :2] = violation[1, 1:3] = np.inf
    found = verdicts(handler, f, violation)
    assert (
        found[:3].tolist() == [1, 0, -1]
        and found.tolist() == (-verdicts(handler, f[::-1], violation[::-1])).tolist()
    )
    for duel, verdict in zip(
        np.array([f[0], violation[0], f[1], violation[1]]).T[3:].tolist(), found[3:], strict=True
    ):
        text = technique_of(handler).explain(handler, Duel(*duel)).text
        if "χ" in text:
            assert text.endswith(["they tie", "x₂ wins", "x₁ wins"][verdict])
        else:
            assert verdict == FeasibilityRules().compare(*duel)


def test_an_explanation_gives_the_ranks_and_what_decided():
    def told(name, *duel):
        handler = from_method(f"{name}; schedule=constant; xi=0.8; f_range=10; v_max=4")
        return technique_of(handler).explain(handler, Duel(*duel)).text

    assert told("alpha=1; beta=2", 2, 1.5, 8, 0.5) == (
        "Neither is feasible. The difference in f has rank χ = −2, and that in violation λ = +1."
        " Their sum φ is −1, below 0, so x₁ wins"
    )
    assert told("alpha=1; beta=2", 2, 1.5, 6, 0.5).endswith("φ is 0, so the line L decides: x₁ wins")
    assert told("wins=2:-1", 2, 1.5, 8, 0.5).endswith("That cell is overruled, so x₂ wins")
    assert "χ = −1, and that in violation λ = +2" in told("y_cuts=0.7; z_cuts=0.3 1", 2, 1.5, 8, 0.5)


@pytest.mark.parametrize(
    ("written", "usual"),
    [
        (" Beta = 5.0 ;alpha=3; cuts=Duels;", "alpha=3; beta=5; cuts=duels"),
        ("wins=−1:1 -2:1 -2:1; eta=0.5", "alpha=1; beta=2; wins=-2:1 -1:1"),
        ("xi=0.5", "pi"),
        ("p=2; xi=1e-7; schedule=eq38", "schedule=eq38; xi=1e-07; p=2"),
        ("price=1e20", "price=1e20"),
        ("duel = max(z,  y) ;", "duel=max(z, y)"),
    ],
)
def test_a_name_has_one_usual_spelling(written, usual):
    assert check_method(written) == usual


def test_a_price_and_a_slope_are_each_others_inverse():
    assert from_method("price=4").slope == from_method("slope=0.25").slope == 0.25


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("alfa=1", "Did you mean alpha"),
        ("alpha=1 beta=2", "not one setting"),
        ("alpha=1; beta", "not one setting"),
        ("alpha=1; alpha=2", "twice"),
        ("alpha=one", "must be a number"),
        ("alpha=1.5", "whole number"),
        ("alpha=1001", "0 to 1,000"),
        ("eta=nan", "finite number"),
        ("cuts=median", "fixed, duels"),
        ("cuts=duels; xi=0.1", "no eta, schedule or scales"),
        ("y_cuts=0,5", "spaces between"),
        ("y_cuts=0.5 0.2", "must rise"),
        ("y_cuts=3", "below 1"),
        ("alpha=2; y_cuts=0.5", "Leave alpha out"),
        ("wins=2", "χ:λ"),
        ("wins=3:1", "-2 to 2"),
        ("wins=0:1", "on an axis"),
        ("wins=2:-1 -2:1", "Both points would win"),
        ("wins=" + "1:1 " * 101, "At most 100"),
        ("f_range=2", "both f_range and v_max"),
        ("xi=0.1; xi_min=0.2", "at most 0.1"),
        ("price=0", "above 0"),
        ("price=3; p=2", "nothing else"),
        ("alpha=1; duel=z", "cannot be joined"),
        ("duel=z; alpha=1", "not a technique"),
        ("duel=f + v", "The duel"),
        ("duel=", "formula as text"),
        ("alpha=" + "1" * 60_000, "50,000 characters"),
    ],
    ids=lambda text: text[:24],
)
def test_a_bad_name_is_refused_with_its_cause(name, cause):
    with pytest.raises(InputError, match=cause):
        check_method(name)


def test_ranks_tightens_while_the_population_stays_outside_and_relaxes_once_it_moves_in():
    handler, weights = RankSum(), []
    for generation in range(1, 501):
        handler.update(np.arange(4.0), np.full(4, 0.98 ** max(generation - 200, 0)), 0.0)
        weights.append(float(handler.weight))
    assert weights[24::25][:10] == pytest.approx(
        [0.6, 0.42, 0.294, 0.2058, 0.14406, 0.100842, 0.1, 0.1, 0.12, 0.144]
    )
    assert weights[-1] == 0.6


def test_ranks_knows_no_budget_and_forgets_its_last_run():
    problem, optimiser = get_problem("G13"), DifferentialEvolution(RankSum())
    short, long = (
        minimize(problem, optimiser, budget, 1, problem.best_f + 1e-4) for budget in (30_000, 10**7)
    )
    assert short.stopped == "target" and short.x.tolist() == long.x.tolist()


def test_the_live_grid_gives_each_cells_verdict():
    cells = run_with_handlers(CABIN, from_method("alpha=1; beta=1; cuts=duels; wins=-1:1"), 1, 5)[1][5].cells
    chi, lam = np.meshgrid([-2, -1, 1, 2], [2, 1, -1, -2])
    assert cells.cell_verdict(chi, lam).tolist() == [
        [0, 1, 1, 1],
        [-1, -1, 1, 1],
        [-1, -1, 1, 1],
        [-1, -1, -1, 0],
    ]
    assert cells.verdict(-2 * cells.y_cuts, 2 * cells.z_cuts).tolist() == [1]
