"""The grid drives a search on the tour, in the lesson and on Plane, Run, Compare and Technique."""

import json
import re
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import get_problem
from chtcore.handlers.names import handler_named
from chtcore.method import Grid, GuessedScales
from chtcore.problems.typed import from_fields
from chtcore.search import tally
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.tour import ranking
from chtcore.ui.parts.choosing.own_link import own_settings
from chtcore.ui.parts.plane.lemmas import LEMMAS, link_to, outcome
from chtcore.ui.parts.plane.pair import Pair
from chtcore.ui.parts.runs.duel_film import DuelFilm
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.outcome import ROUNDS

METHODS = [
    "pi",
    "rules",
    "ranks",
    "xi=0.3; samples=200",
    "alpha=2; beta=1",
    "alpha=1; beta=3; samples=200; wins=-1:2",
    "alpha=3; beta=5; cuts=duels",
    "alpha=1; beta=1; y_cuts=0.2; z_cuts=0.7; cuts=duels; wins=-1:1",
]
BROKEN_AS_PRINTED = {"C1", "C2", "C6", "C7"}


def inside(trace, y, z):
    """Count the sides of a trace's polygons that a ray to the right crosses."""
    points = list(zip(trace["x"], trace["y"], strict=True))
    sides = [(a, b) for a, b in pairwise(points) if a[0] is not None and b[0] is not None]
    crossed = [
        a[0] + (z - a[1]) * (b[0] - a[0]) / (b[1] - a[1]) for a, b in sides if (a[1] > z) != (b[1] > z)
    ]
    return sum(each > y for each in crossed) % 2 == 1


def designs(view):
    shown = view.nodes("player")[0]["poster"]["charts"]["map"]["marks"][0]
    return CABIN.low + CABIN.size * np.column_stack([shown["x"], shown["y"]])


@pytest.mark.parametrize("method", METHODS)
def test_each_duel_lies_in_its_winners_colour(method):
    film, checked = DuelFilm(get_problem("ring"), handler_named(method), 1, ROUNDS, 30), 0
    for generation in (1, 4, 12, 30):
        plane = film.plane(generation)
        blue = next(each for each in plane.ground() if each["meta"] == "first")
        for (y, z), won in zip(plane.places.T, plane.duels.first_wins, strict=True):
            around = {inside(blue, y + a, z + b) for a in (-0.002, 0.002) for b in (-0.002, 0.002)}
            if max(abs(y), abs(z)) < 0.97 and len(around) == 1:  # neither moved to the edge nor on a border
                checked += 1
                assert around == {won}, (generation, y, z)
    assert checked > 30


@pytest.mark.slow
def test_stop_six_says_what_the_map_shows_for_every_choice_of_cells(visit):
    for count in range(5):
        for cells in combinations(ranking.CELLS.options, count):
            view = visit(link("tour", stop=6, ranks=2, **({"cells": ",".join(cells)} if cells else {})))
            points, said = designs(view), view.text("idea")
            miss, near = np.median(CABIN.evaluate(points).violation), np.hypot(*(points - 15).T) < 0.3
            wins = int(re.search(r"(\d+) of 20", view.text())[1])
            assert (
                (wins >= 12)
                == ("outranks" in said or "It works" in said)
                == ("21" in cells and set(cells) <= {"11", "21"})
            )
            assert near.sum() >= 4 if wins >= 12 else "false bottom" not in said or miss > 10, cells
            assert [each["pressed"] for each in view.nodes("chart")[0]["areas"]] == [
                name in cells for name in ranking.CELLS.options
            ]


def test_a_change_of_currency_changes_no_run_under_ranks(visit):
    euros, cents = (visit(f"tour?stop=6&ranks=3&money={each}") for each in ("euros", "cents"))
    assert np.array_equal(designs(euros), designs(cents))
    assert re.findall(r"(\d+) of 20", euros.text() + cents.text()) == ["20", "20", "20", "0"]


@pytest.mark.parametrize("tilt", [0.001, 0.01, 0.03, 0.08, 0.15, 0.25, 0.35, 0.4, 0.45, 0.5])
def test_under_frozen_cuts_the_line_is_a_price_and_the_duels_shrink_into_one_cell(visit, tilt):
    view = visit(f"tour?stop=6&ranks=4&tilt={tilt}")
    price = float(re.search(r"€([\d.]+\d|\d)", view.chart("plane")["handles"][0]["label"])[1])
    (line,) = [
        each
        for each in view.nodes("player")[0]["poster"]["charts"]["plane"]["marks"]
        if each.get("meta") == "line"
    ]
    assert -line["x"][1] / line["y"][1] * np.divide(*ranking.first_cuts()) == pytest.approx(price, rel=0.06)
    is_outside = np.median(CABIN.evaluate(designs(view)).violation) > 10
    assert ("Too steep" in view.text()) == is_outside == (price < 0.5)
    late = DuelFilm(CABIN, ranking.frozen(price), 1, ROUNDS).plane(ROUNDS).duels
    assert (ranking.first_cuts() > np.abs(np.diff([late.f, late.violation], axis=1))[:, 0].T).all()


@pytest.mark.parametrize(
    "settings", ["rank-run", "rank-run&cuts=duels", *(f"line-run&xi={xi}" for xi in (0.01, 0.1, 0.4, 0.6, 1))]
)
def test_the_lessons_runs_end_as_their_captions_say(visit, settings):
    view = visit(f"lesson?step={settings}")
    points, text = designs(view), view.text()
    wins = int(re.search(r"(\d+) of 20", text)[1])
    assert (wins > 10) == ("work to the end" in text or "Savings count" in text) and not view.notices
    assert ("settle outside" in text) == (np.median(CABIN.evaluate(points).violation) > 10)


@pytest.mark.parametrize(
    ("settings", "method"),
    [
        ("alpha=2&beta=1", "alpha=2; beta=1; xi=0.8; samples=1000"),
        ("alpha=3&beta=5&follow=duels", "alpha=3; beta=5; cuts=duels"),
        ("xi=0.5&cuts=1&qy1=0.2&qz1=0.1&qz2=0.5", "alpha=1; beta=2; y_cuts=0.2; z_cuts=0.2 1; samples=1000"),
    ],
)
def test_plane_runs_the_grid_that_it_shows_and_sends_it_on(visit, settings, method):
    view, ring = visit(f"plane?problem=ring&{settings}"), get_problem("ring")
    solved = np.isfinite(tally(ring, method, ring.best_f + 1e-4, 200)).sum()
    assert f"{solved} of 20 runs find the optimum" in view.text()
    assert link("run", problem="ring", methods=f"{method},pi", follow=0, frame=0) in view.links


@pytest.mark.slow
def test_a_click_on_the_map_of_success_picks_that_grid(visit, monkeypatch):
    monkeypatch.setattr("chtcore.ui.pages.plane.running.COUNTS", range(3))
    view = visit("plane?all=1")
    for title in ("Fixed cuts", "Cuts that follow the duels"):
        _, *rows = view.table(f"{title}: runs of 20 that succeed")
        buttons = [cell["children"][0] for row in rows for cell in row[1:]]
        assert {"0", "20"} <= {each["label"] for each in buttons}
        for button in buttons[::4]:
            settings = {name: text for name, text in button["changes"].items() if text}
            assert f"{button['label']} of 20 runs" in visit(link("plane", **settings)).text()


@pytest.mark.parametrize("name", LEMMAS)
def test_a_lemma_opens_on_a_pair_that_it_covers_and_fails_only_where_its_words_say(visit, name):
    said = visit(link_to(name), finish=False).text("lemma")
    assert ("breaks it" in said) == ("fails" in LEMMAS[name].text) == (name in BROKEN_AS_PRINTED)
    assert "says nothing" not in said


@given(st.floats(-1, 1), st.floats(-2, 2), st.sampled_from([(1, 1), (3, 3), (2, 1), (5, 0.3), (0.5, 1)]))
def test_no_pair_breaks_a_lemma_while_the_guessed_range_is_large_enough(y, z, guesses):
    pair = Pair.near(GuessedScales(Grid(xi=0.8), *guesses), round(y, 3), round(z, 3))
    assert [name for name in LEMMAS if "breaks it" in outcome(name, pair)] == []


@pytest.mark.parametrize(
    "method", ["alpha=2; beta=3", "alpha=3; beta=5; cuts=duels", "duel=max(z, z) + 0.3 * y", "ranks"]
)
@pytest.mark.slow
def test_a_grids_name_works_on_run_compare_and_technique(visit, method):
    run = visit(link("run", methods=f"{method},pi", budget=400, problem="ring", frame=3, duel=1))
    compare = visit(link("compare", methods=method))
    technique = visit(link("technique", methods=method, runs=5, budget=400, rivals="rules"))
    for view in (run, compare, technique):
        assert not view.notices
    assert all(re.search("has rank χ|the rule gives", each.text()) for each in (run, compare))
    assert "It has no cycle" in technique.text() and method in technique.nodes("code")[0]["text"]


def test_technique_shows_a_cycle_and_a_pair_that_both_win(visit):
    said = [
        visit(link("technique", methods=rule), finish=False).text()
        for rule in ("alpha=2; beta=1", "z + y - 0.3")
    ]
    assert "which beats the first" in said[0] and "both win" not in said[0] and "both win" in said[1]


def test_run_takes_planes_settings_as_a_technique(visit):
    view = visit("run?alpha=2&beta=1&budget=400", finish=False)
    assert (
        view.reply["params"]["methods"] == "alpha=2; beta=1,pi"
        and "alpha=2, beta=1" in view.nodes("code")[0]["text"]
    )


@pytest.mark.slow
def test_two_own_problems_of_one_name_do_not_share_planes_run(visit):
    def duels(objective):
        own = from_fields(objective=objective, variables="x, y in [-2, 2]", constraints="x + y >= 1")
        return json.loads(visit(link("plane", **own_settings(own))).nodes("player")[0]["poster"])["charts"]

    assert duels("x^2 + y^2") != duels("x^2 + 9*y^2")


def test_no_cells_number_lies_under_the_magnifier(visit):
    marks = json.loads(visit("plane").nodes("player")[0]["poster"])["charts"]["duels"]["marks"]
    (sums,) = [each for each in marks if each.get("meta") == "phi"]
    assert any("×" in str(each.get("text")) for each in marks)
    assert len(sums["text"]) == 6 and max(map(min, sums["x"], sums["y"])) < 0
