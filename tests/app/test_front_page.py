import numpy as np
import pytest

from chtcore import pareto_front
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.front.searches import joined, searching
from chtcore.ui.pages.front.settings import examples
from chtcore.ui.parts.choosing.own_link import own_settings

ONE = {"sense": "minimize", "objective": "x", "variables": "x in [0, 1]", "constraints": "x >= 0.2"}
TWO = ONE | {"more_objectives": "max gain = sqrt(x)"}


def numbered(marks):
    pickable = (mark for mark in marks if "customdata" in mark)
    return sorted(
        each for mark in pickable for each in zip(mark["customdata"], mark["x"], mark["y"], strict=True)
    )


def test_only_designs_that_neither_search_dominates_are_offered_in_order(visit):
    view = visit("front?problem=pond&budget=5000")
    marks = view.nodes("player")[0]["poster"]["charts"]["objectives"]["marks"][2:-1]
    drawn = np.hstack([[mark["x"], mark["y"]] for mark in marks]).T
    numbers, *offered = np.array(numbered(marks)).T
    assert numbers.tolist() == list(range(1, len(numbers) + 1)) and len(numbers) < len(drawn)
    assert not any((drawn < point).all(axis=1).any() for point in np.transpose(offered))
    assert (np.diff(offered[0]) >= 0).all()


@pytest.mark.slow
def test_a_search_that_is_still_moving_is_named(visit):
    assert "The front of π" in visit("front?problem=tanaka&budget=1000").text()
    assert "still moving" not in visit("front?problem=pond&budget=6000&repair=1").text()


def test_the_cabins_picked_point_is_the_one_that_is_clicked_and_pi_covers_more(visit):
    view = visit("front?point=3")
    (player,) = view.nodes("player")
    *marks, ring = player["poster"]["charts"]["objectives"]["marks"]
    (picked,) = [(x, y) for number, x, y in numbered(marks) if number == 3]
    assert "€{:.2f}, and has {:.2f} m²".format(*picked) in view.text()
    assert (*ring["x"], *ring["y"]) == pytest.approx(picked) and ring["cliponaxis"] is False
    pi, rules = (bar["end"] for bar in view.nodes("span"))
    assert pi > 0.95 and rules < 0.8 and "this extension is ours" in view.text()


@pytest.mark.parametrize("problem", ["pond", "tanaka", "crate&pair=2-3&across=3"])
@pytest.mark.slow
def test_each_example_runs_and_plays(visit, problem):
    view = visit(f"front?problem={problem}&budget=1500&repair=1&frame=3")
    assert view.notices == [] and len(view.frames) == 40 and "The ringed design" in view.text()


def test_both_searches_are_drawn_while_they_run_and_no_design_is_offered_yet(visit):
    view = visit("front?seed=2&budget=200000", until=lambda view: view.nodes("chart"))
    for chart in view.nodes("chart"):
        populations = chart["marks"][:2]
        assert all(len(each["x"]) > 20 for each in populations) and not chart["picks"]
    assert "Stop" in view.text() and "Each search has spent" in view.text() and "ringed" not in view.text()
    assert "These are partial results" in view.text() and "each search found" not in view.text()


def test_searches_side_by_side_end_as_each_does_alone():
    problem = TypedProblem(examples()["pond"])
    for method, search in zip(
        ("pi", "rules"), joined(searching(problem, ["pi", "rules"], 4000, 3)), strict=True
    ):
        alone = pareto_front(problem, method, max_evals=4000, seed=3)
        assert search.moments[-1].front.tolist() == np.hstack([alone.x, alone.f]).tolist()


def test_your_problem_draws_and_exports_the_front_of_pareto_front(visit):
    address = link("problem", **TWO, solve=1, budget=500, point=2)
    front, view = pareto_front(TypedProblem(from_fields(**TWO)), max_evals=500), visit(address)
    assert front.message in view.text() and f"gain = {front.f[1, 1]:.5g}" in view.text()
    assert (
        visit(next(each for each in view.links if each.startswith("front?")) + "&budget=1000").notices == []
    )
    exec(visit(address, action="py", finish=False).reply["download"]["text"], names := {})
    assert names["result"].f.tolist() == front.f.tolist()


def test_no_page_passes_infeasible_points_off_as_a_front(visit):
    impossible = TWO | {"constraints": "x >= 2"}
    view = visit(link("problem", **impossible, solve=1, budget=300))
    assert "No front: no point met" in view.text() and not any(
        chart["picks"] for chart in view.nodes("chart")
    )
    view = visit(link("front", **own_settings(from_fields(**impossible)), budget=1000))
    assert "so there is no front" in view.text() and "ringed" not in view.text()


@pytest.mark.parametrize(
    ("page", "fields", "reason"),
    [
        ("compare", TWO, "so see it under Trade-offs"),
        ("run", TWO, "several objectives"),
        ("front", ONE, "has one objective"),
    ],
)
def test_a_page_that_cannot_show_the_readers_problem_says_why(visit, page, fields, reason):
    (notice,) = visit(link(page, **own_settings(from_fields(**fields))), finish=False).notices
    assert reason in notice
