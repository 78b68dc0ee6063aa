"""Each claim that the lesson's prose makes about a figure."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Grid, get_problem, pi
from chtcore.handlers import FeasibilityRules, Pi
from chtcore.method import GuessedScales, Schedule
from chtcore.method.cycles import find_cycle
from chtcore.method.regions import disagreement, regions
from chtcore.ui.pages.lesson import classic_pairs, objectives, run_steps
from chtcore.ui.pages.lesson import notation_steps as notation
from chtcore.ui.pages.lesson.cabin_state import CabinState
from chtcore.ui.pages.lesson.cabin_steps import CABIN_STEPS
from chtcore.ui.parts.homework.pairs import GRID, KINDS, exercise
from chtcore.ui.parts.map.pair import MapPair

BOUNDARY, CABIN = get_problem("boundary"), get_problem("cabin")


def nearer(state):
    return "ab"[np.linalg.norm(np.array([state.a, state.b]) - CABIN.best_x, axis=1).argmin()]


def distance(place):
    return np.linalg.norm(place - CABIN.best_x)


def lam(state):
    return state.grid.z_rank(state.point[1])


# What the feedback to an answer says of the figure that it leaves. The duel is (f of A, ϑ of A, f of B, ϑ of
# B).
CABIN_CLAIMS = {
    ("cost", "roof"): lambda s: s.designs.duel.f1 == 240 + 40,
    ("cost", "walls"): lambda s: s.a == (12 + 5, 12),
    ("violation", "0"): lambda s: s.designs.heat_losses[0] == pytest.approx(500),
    ("violation", "100"): lambda s: s.designs.duel.violation1 == 100,
    ("violation", "-100"): lambda s: s.a == tuple(CABIN.upper),
    ("duel", None): lambda s: s.designs.y < 0 < s.designs.z(),
    ("duel", "cheaper"): lambda s: s.designs.y < 0 and distance(s.a) > 2 * distance(s.b),
    ("duel", "legal"): lambda s: s.designs.z() > 0 and distance(s.b) > 2 * distance(s.a),
    ("rules", None): lambda s: (
        s.designs.y < 0 < s.designs.duel.violation2 and distance(s.b) > 3 * distance(s.a)
    ),
    ("rules", "a"): lambda s: 0 < s.designs.duel.violation1 < s.designs.duel.violation2,
    ("penalty", "best"): lambda s: distance(s.b) == 0 and s.handler("penalty").compare(*s.designs.duel) < 0,
    ("forgiving", "b"): lambda s: s.designs.duel.violation1 > s.level,
    ("across", "left"): lambda s: s.designs.duel[::2] == (172, 264),
    ("across", "middle"): lambda s: s.designs.y == 0 and s.a != s.b,
    ("across", "right"): lambda s: s.designs.y == 92,
    ("up", "trade"): lambda s: s.point[0] < 0 < s.point[1],
    ("up", "worse"): lambda s: min(s.point) > 0,
    ("cost-range", "100"): lambda s: s.designs.y == 100,
    ("cost-range", "400"): lambda s: s.designs.y == 300,
    ("largest-violation", "600"): lambda s: s.designs.z(shifted=False) == 600,
    ("largest-violation", "1800"): lambda s: s.designs.z(shifted=False) == 1200,
    ("jump", "same"): lambda s: s.point[1] < -1200,
    ("jump", "up"): lambda s: s.point[1] > 1200,
    ("cost-rank", None): lambda s: s.point == (-92, 150),
    ("cost-rank", "-2"): lambda s: s.grid.y_rank(s.designs.y) == -2,
    ("cost-rank", "1"): lambda s: s.grid.y_rank(s.designs.y) == 1,
    ("chi", "cheaper"): lambda s: s.designs.y == -200,
    ("chi", "slightly"): lambda s: s.designs.y == 50,
    ("chi", "dearer"): lambda s: s.designs.y == 200,
    ("lambda", "2"): lambda s: s.point[1] == 600,
    ("lambda", "-2"): lambda s: s.point[1] == -600 and lam(s) == -2,
    ("lambda", "1"): lambda s: lam(s) == 1,
    ("sum", None): lambda s: (s.grid.y_rank(s.designs.y), lam(s)) == (-1, 2),
    ("sum", "a"): lambda s: (s.grid.y_rank(s.designs.y), lam(s)) == (-2, 1),
    ("sum", "tie"): lambda s: (s.grid.y_rank(s.designs.y), lam(s)) == (-1, 1),
    ("tolerance", "1"): lambda s: lam(s) == 1,
    ("tolerance", "2"): lambda s: s.grid.z_cuts == (120, 240) and s.verdict == 1,
    ("tolerance", "3"): lambda s: lam(s) == 3,
    ("line", None): lambda s: s.grid.phi(*s.point) == 0,
    ("line", "b"): lambda s: s.grid.phi(*s.point) == 0 and s.verdict == 1,
    ("rate", "16"): lambda s: -s.designs.y * s.grid.slope == pytest.approx(16),
    ("rate", "50"): lambda s: s.grid.slope == 1,
    ("rate", "160"): lambda s: s.point == (-50, 180) and s.verdict == 1,
    ("total", "200"): lambda s: s.designs.duel.violation1 == 0,
    ("total", "300"): lambda s: s.designs.duel[:2] == (200, 300) and s.grid.slope == 3,
    ("total", "500"): lambda s: s.grid.slope == 1,
    ("near-miss", None): lambda s: s.designs == CABIN_STEPS["rules"].start.designs and nearer(s) == "a",
    ("near-miss", "b"): lambda s: s.verdict == 1,
    ("legal-first", None): lambda s: s.designs.duel.f1 + s.designs.duel.violation1 / 3.2 < s.designs.duel.f2,
    ("legal-first", "a"): lambda s: s.designs.duel.violation2 > 0 and s.verdict == -1,
    ("pi", None): lambda s: s.designs.duel.violation2 == 0,
    ("pi", "cheaper"): lambda s: min(s.designs.duel) > 0,
    ("critical-slope", "1"): lambda s: s.grid.slope == 1,
    ("critical-slope", "2"): lambda s: s.grid.slope == 2,
    ("critical-slope", "4"): lambda s: s.grid.slope == 4,
    ("guessed-range", "lax"): lambda s: s.fhat < 1 and s.guessed.slope > s.grid.slope,
    ("guessed-violation", "third"): lambda s: s.guessed.slope < s.grid.slope / 8,
    ("guessed-line", "above"): lambda s: s.verdict == s.guessed_verdict == 1,
    ("guessed-line", "below"): lambda s: s.verdict == s.guessed_verdict == -1,
}


@pytest.mark.parametrize(("step", "answer"), CABIN_CLAIMS)
def test_an_answer_leaves_the_cabin_as_its_feedback_says(step, answer):
    assert CABIN_CLAIMS[step, answer](CABIN_STEPS[step].state_after(answer))


def test_a_millimetre_off_the_best_cabin_saves_two_euros_and_loses_four_watts():
    values = CABIN.evaluate(CABIN.best_x - 0.1)
    assert (CABIN.best_f - values.f[0], values.violation[0]) == pytest.approx((2, 4), rel=0.01)


@given(st.lists(st.floats(5, 20), min_size=4, max_size=4), st.floats(0.05, 1))
def test_the_ranks_the_sentence_and_the_score_agree_on_any_two_cabins(place, xi):
    state = CabinState(tuple(place[:2]), tuple(place[2:]), xi)
    f1, v1, f2, v2 = state.designs.duel
    first, second = pi([f1, f2], [v1, v2], xi, 300, 1200)
    if abs(first - second) > 1e-6:
        assert state.verdict == -np.sign(first - second)
        if v1 * v2 > 0 > (f1 - f2) * (v1 - v2):
            assert ("is enough" in state.designs.reason(state.grid)) == ((f1 < f2) == (state.verdict < 0))


def test_a_lax_run_never_finds_a_legal_cabin_and_a_strict_one_creeps():
    lax, below, strict = (list(run.recording())[-1] for run in run_steps.steady_runs())
    assert all(moment.violation.all() for moment in lax.moments)
    assert run_steps.gaps(below)[-1] < 1e-4 and 0.1 < run_steps.gaps(strict)[-1] < run_steps.gaps(lax)[-1]


def test_dilemma_the_cheaper_one_is_nearer_in_one_pair_and_farther_in_the_other():
    for place, nearer in ((notation.NEARER, -1), ((2.4, 1.8, 1.25, 0.95), 1)):
        pair = MapPair(BOUNDARY, place)
        f1, v1, f2, v2 = pair.duel
        assert f1 < f2 and v2 < v1
        assert pair.nearer == nearer


@pytest.mark.parametrize("name", classic_pairs.HANDLERS)
def test_classics_the_loser_sits_beside_the_optimum(name):
    first, second = np.linalg.norm(
        MapPair(BOUNDARY, classic_pairs.MISLEADING[name]).points - BOUNDARY.best_x, axis=1
    )
    assert second < 0.1 < 0.5 < first


@pytest.mark.parametrize("name", ["penalty", "epsilon"])
def test_classics_the_search_would_settle_outside(name):
    values = MapPair(BOUNDARY, notation.NEARER).landscape.values
    assert values.violation[classic_pairs.HANDLERS[name].order(values.cost, values.violation)[0]] > 0.3


def test_classics_the_pairs_lie_as_in_figs_1_and_2():
    def zones(technique, edges):
        places = classic_pairs.PAPER_CASES[technique].values()
        return [
            np.searchsorted(edges, MapPair(BOUNDARY, place).values.violation).tolist() for place in places
        ]

    assert zones("rules", [0]) == [[0, 0], [0, 1], [1, 1], [0, 1]]
    assert zones("epsilon", [0, classic_pairs.LEVEL]) == [[0, 1], [0, 2], [2, 2], [2, 2]]


def test_point_one_small_step_drops_z_by_just_over_the_largest_violation():
    outside, inside = MapPair(BOUNDARY, notation.OUTSIDE), MapPair(BOUNDARY, notation.INSIDE)
    assert outside.duel[1] > 0 == inside.duel[1]
    assert 1 < (outside.on_plane(1).z - inside.on_plane(1).z) / outside.scales[1] < 1.05


def test_ranks_y_passes_one_cut_and_z_none():
    (y, z), grid = notation.RANKED, notation.GRID
    assert (grid.y_rank(y), grid.z_rank(z)) == (-2, 1)
    assert (grid.y_cuts, grid.z_cuts) == ((0.5,), (grid.xi / 2, grid.xi))


def test_ties_the_ranks_cancel_above_l_which_separates_the_colours_everywhere():
    (y, z), grid = notation.TIED, notation.GRID
    assert grid.phi(y, z) == 0 and z + grid.slope * y > 0
    for region in regions(GuessedScales(grid, 1, 1)):
        y, z = np.mean(region.corners, axis=0)
        assert region.verdict == np.sign(z + grid.slope * y)


def test_score_the_circle_is_real_and_opens_when_beta_is_alpha_plus_one():
    cycle = find_cycle(notation.CROOKED)
    assert set(notation.wins(notation.CROOKED, cycle)) == {(0, 1), (1, 2), (2, 0)}
    for alpha in range(4):
        best, middle, worst = np.argsort(-pi(*cycle.T, xi=notation.CYCLE_XI))
        wins = notation.wins(Grid(alpha, alpha + 1, xi=notation.CYCLE_XI), cycle)
        assert set(wins) == {(best, middle), (middle, worst), (best, worst)}


def test_tightening_the_verdict_flips_as_l_turns_flat_and_ends_as_the_rules():
    first, halfway = (Grid(xi=notation.SCHEDULE.at(t)) for t in (0, notation.HALFWAY))
    assert (first.verdict(*notation.RANKED), halfway.verdict(*notation.RANKED)) == (-1, 1)
    assert halfway.slope < 0.05
    f, violation = np.random.default_rng(1).random((2, 50))
    ended = Pi(Schedule(), 1, 1)
    ended.update(f, violation, 1.0)
    assert ended.order(f, violation).tolist() == FeasibilityRules().order(f, violation).tolist()


def test_guesses_a_large_one_acts_as_a_smaller_xi_and_tiny_ones_favour_the_infeasible():
    grid = notation.GRID
    assert notation.WRONG_GUESS.slope == pytest.approx(Grid(xi=grid.xi / 3).slope)
    assert disagreement(regions(notation.WRONG_GUESS)) == pytest.approx(notation.WRONG_GUESS.error_rate)
    assert (
        grid.verdict(*notation.IN_THE_WEDGE) == -1
        and notation.WRONG_GUESS.pi_difference(*notation.IN_THE_WEDGE) < 0
    )
    tiny = GuessedScales(grid, 0.01, 0.01)
    assert tiny.slope == pytest.approx(grid.slope)
    assert tiny.pi_difference(-0.9, 1.05) > 0  # only x₂ is feasible, yet x₁ scores higher


def test_evidence_the_three_problems_are_as_described():
    def violations(name):
        problem = get_problem(name)
        return problem.evaluate(problem.box.sample(50_000, np.random.default_rng(1))).violation

    assert np.mean(violations("G11") == 0) < 0.001
    assert 0.4 < np.mean(violations("G24") == 0) < 0.5
    assert violations("G16").max() > 1000 * np.quantile(violations("G16"), 0.01)


def test_evidence_a_smaller_xi_cures_g16(visit):
    verdict = visit("schedule?problem=G16&budget=40000&seeds=3")
    costs = [int(row[3]["text"].replace(",", "")) for row in verdict.table("The sweep's results")[1:]]
    assert max(costs[2:]) < 0.6 * costs[0]


def test_objectives_two_tiny_savings_outvote_a_real_violation():
    y1, y2, z = (setting.default for setting in objectives.PAIR)
    assert (objectives.ASKED.verdict((y1, y2), z), objectives.ASKED.side((y1, y2), z)) == (-1, 1)


@given(st.integers(0, 10**9), st.integers(0, len(KINDS) - 1))
def test_practice_steps_lead_to_the_verdict_that_pi_gives(seed, index):
    task = exercise(seed, index)
    y, z, chi, lam, phi = (step.value for step in task.steps)
    assert (y, phi) == (task.f1 - task.f2, chi + lam) and phi == GRID.phi(y, z)
    first, second = pi([task.f1, task.f2], [task.v1, task.v2], GRID.xi, GRID.f_range, GRID.v_max)
    assert task.pair.verdict == -np.sign(round(first - second, 9))
