"""Each claim that the lesson's prose makes about a figure."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import Grid, get_problem, pi
from chtcore.handlers import FeasibilityRules, Pi
from chtcore.method import GuessedScales, Schedule
from chtcore.method.cycles import find_cycle
from chtcore.method.regions import disagreement, regions
from chtcore.ui.lesson import (
    CHAPTERS,
    classics,
    dilemma,
    guesses,
    objectives,
    point,
    ranks,
    score,
    ties,
    tightening,
)
from chtcore.ui.lesson.exercises import GRID, KINDS, exercise
from chtcore.ui.views.pair_map import MapPair

BOUNDARY = get_problem("boundary")


@pytest.mark.parametrize(
    ("link", "answer"),
    [
        ("dilemma", "x₁"),
        ("classics", "x₁"),
        ("classics&technique=penalty", "x₁"),
        ("classics&technique=epsilon", "x₁"),
        ("classics&technique=stochastic", "Either may win"),
        ("point", "It jumps down"),
        ("ranks", "−1"),
        ("ties", "x₂"),
        ("score", "No"),
        ("tightening", "x₂"),
        ("guesses", "Stricter on violation"),
        ("evidence", "π"),
        ("evidence&problem=G24", "Neither"),
        ("evidence&problem=G16", "Feasibility rules"),
        ("adaptive", "Not at all"),
        ("adaptive&problem=G05", "Not at all"),
        ("adaptive&problem=G11", "Not at all"),
        ("objectives", "No"),
    ],
)
def test_the_library_gives_the_answer_that_the_explanation_is_written_for(visit, link, answer):
    view = visit(f"lesson?answer=shown&chapter={link}")
    assert view.text("feedback").startswith(f"The answer: {answer}.")
    assert view.notices == []


# Each symbol, and words that explain it, which must come no later than its first use.
INTRODUCED = {
    "ϑ(?![̄̂])": "violation ϑ", "Δf": "Δf, the whole range", "θ": "θ, which is", "ϑ̄": "−ϑ̄: minus the largest",
    "χ": "rank of y is χ", "λ": "that of z is λ", "ξ": "tolerance ξ", "η": "η (\"eta\")", "φ": "sum φ",
    r"\bL\b(?!̂)": "line L", "π": "score π", "α": "α, \"alpha\"", "β": "β, \"beta\"", "f̂": "f̂ for Δf",
    "L̂": "of its own, L̂", "μ": "error rate μ", "t/T": "t/T goes from", "ε": "ε level",
}  # fmt: skip


def test_no_symbol_is_used_before_it_is_explained(visit):
    read = ""
    for name in CHAPTERS:
        view = visit(f"lesson?answer=shown&chapter={name}&technique=epsilon", finish=False)
        drawn = str([node["figure"] for node in view.nodes("chart")])
        read += view.text() + re.sub(r"'bdata': '[^']*'", "", drawn)
        read = read.replace("\n", " ")
        for symbol, explanation in INTRODUCED.items():
            assert not re.search(symbol, read) or explanation in read, (name, symbol)
    assert [explanation for explanation in INTRODUCED.values() if explanation not in read] == []


def test_dilemma_the_cheaper_one_is_nearer_in_one_pair_and_farther_in_the_other():
    for place, nearer in ((dilemma.ASKED, -1), (dilemma.OPPOSITE, 1)):
        pair = MapPair(BOUNDARY, place)
        f1, v1, f2, v2 = pair.duel
        assert f1 < f2 and v2 < v1
        assert pair.nearer == nearer


@pytest.mark.parametrize("name", classics.HANDLERS)
def test_classics_the_loser_sits_beside_the_optimum(name):
    first, second = np.linalg.norm(
        MapPair(BOUNDARY, classics.MISLEADING[name]).points - BOUNDARY.best_x, axis=1
    )
    assert second < 0.1 < 0.5 < first


@pytest.mark.parametrize("name", ["penalty", "epsilon"])
def test_classics_the_search_would_settle_outside(name):
    values = MapPair(BOUNDARY, dilemma.ASKED).landscape.values
    assert values.violation[classics.HANDLERS[name].order(values.cost, values.violation)[0]] > 0.3


def test_classics_the_pairs_lie_as_in_figs_1_and_2():
    def zones(technique, edges):
        places = classics.PAPER_CASES[technique].values()
        return [
            np.searchsorted(edges, MapPair(BOUNDARY, place).values.violation).tolist() for place in places
        ]

    assert zones("rules", [0]) == [[0, 0], [0, 1], [1, 1], [0, 1]]
    assert zones("epsilon", [0, classics.LEVEL]) == [[0, 1], [0, 2], [2, 2], [2, 2]]


def test_point_one_small_step_drops_z_by_just_over_the_largest_violation():
    outside, inside = MapPair(BOUNDARY, point.OUTSIDE), MapPair(BOUNDARY, point.INSIDE)
    assert outside.duel[1] > 0 == inside.duel[1]
    assert 1 < (outside.on_plane(1).z - inside.on_plane(1).z) / outside.scales[1] < 1.05


def test_ranks_y_passes_one_cut_and_z_none():
    (y, z), grid = ranks.ASKED, ranks.GRID
    assert (grid.y_rank(y), grid.z_rank(z)) == (-2, 1)
    assert (grid.y_cuts, grid.z_cuts) == ((0.5,), (grid.xi / 2, grid.xi))


def test_ties_the_ranks_cancel_above_l_which_separates_the_colours_everywhere():
    (y, z), grid = ties.ASKED, ranks.GRID
    assert grid.phi(y, z) == 0 and z + grid.slope * y > 0
    for region in regions(GuessedScales(grid, 1, 1)):
        y, z = np.mean(region.corners, axis=0)
        assert region.verdict == np.sign(z + grid.slope * y)


def test_score_the_circle_is_real_and_opens_when_beta_is_alpha_plus_one():
    cycle = find_cycle(score.CROOKED)
    assert set(score.wins(score.CROOKED, cycle)) == {(0, 1), (1, 2), (2, 0)}
    for alpha in range(4):
        best, middle, worst = np.argsort(-pi(*cycle.T, xi=score.XI))
        wins = score.wins(Grid(alpha, alpha + 1, xi=score.XI), cycle)
        assert set(wins) == {(best, middle), (middle, worst), (best, worst)}


def test_tightening_the_verdict_flips_as_l_turns_flat_and_ends_as_the_rules():
    first, halfway = (Grid(xi=tightening.SCHEDULE.at(t)) for t in (0, tightening.HALFWAY))
    assert (first.verdict(*tightening.ASKED), halfway.verdict(*tightening.ASKED)) == (-1, 1)
    assert halfway.slope < 0.05
    f, violation = np.random.default_rng(1).random((2, 50))
    ended = Pi(Schedule(), 1, 1)
    ended.update(f, violation, 1.0)
    assert ended.order(f, violation).tolist() == FeasibilityRules().order(f, violation).tolist()


def test_guesses_a_large_one_acts_as_a_smaller_xi_and_tiny_ones_favour_the_infeasible():
    grid = ranks.GRID
    assert guesses.ASKED.slope == pytest.approx(Grid(xi=grid.xi / 3).slope)
    assert disagreement(regions(guesses.ASKED)) == pytest.approx(guesses.ASKED.error_rate)
    assert (
        grid.verdict(*guesses.IN_THE_WEDGE) == -1 and guesses.ASKED.pi_difference(*guesses.IN_THE_WEDGE) < 0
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
    verdict = visit("schedule?problem=G16&budget=40000&seeds=3").text()
    assert re.search(r"Best here: ξ̄ = (0\.01|1e−\d) finds the optimum in 100%", verdict)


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
