"""The pages share their words, and the problem and the technique go from one to the next."""

import re

import pytest

from chtcore import get_problem, minimize
from chtcore.problems.typed import from_fields
from chtcore.ui.kit.markup import link
from chtcore.ui.parts.choosing.own_link import own_settings
from chtcore.ui.parts.choosing.run_settings import METHODS
from chtcore.ui.parts.site import PURPOSES, TITLES

TYPED = "score=f + 50 * max(v, min(v, 1), 0)"
EXPLORED = ["plane", "compare", "landscape", "run", "schedule", "front"]


def unfolded(node):
    if node and not (node["kind"] == "fold" and not node["opened"]):
        yield node
        for child in node.get("children", ()):
            yield from unfolded(child)


def test_the_bar_has_few_entries_and_says_what_each_page_is_for(visit):
    view = visit("notes")
    (bar,) = view.nodes(style="navigation")
    assert len(bar["children"]) <= 6 and PURPOSES.keys() == TITLES.keys() - {"tour", "playground"}
    assert set(TITLES) <= set(view.links)


@pytest.mark.parametrize("page", EXPLORED)
def test_a_page_opens_on_one_figure_and_few_controls(visit, page):
    shown = list(unfolded(visit(page, finish=page == "plane").reply["tree"]))
    beside = page == "plane"  # which runs its grid in a small figure, with a control of its own
    assert sum(each["kind"] == "chart" for each in shown) == 1 + beside
    assert sum("typed" in each for each in shown) <= 2 + beside


@pytest.mark.parametrize(
    "address", ["plane?alpha=3", "landscape?seed=4", "run?cr=0.5", "schedule?ximin=0.01"]
)
def test_a_fold_is_open_if_the_link_sets_one_of_its_controls(visit, address):
    name = re.search(r"\?(\w+)", address)[1]
    assert name in [each["name"] for each in unfolded(visit(address, finish=False).reply["tree"])]


@pytest.mark.parametrize("xi", [0.001, 0.25, 1])
def test_the_price_beside_xi_is_one_over_the_slope(visit, xi):
    for address, ratio in (
        ("plane?frange=6&vmax=3", 2),
        ("landscape?budget=400", 0.25),
        ("compare?problem=cabin", 0.25),
    ):
        if xi > 0.01 or "landscape" not in address:  # which is below that slider's range
            price = re.search(
                r"price is ([\d.,]+\d|\d)", visit(f"{address}&xi={xi}", finish=False).text("price")
            )[1]
            assert float(price.replace(",", "")) == pytest.approx(ratio / xi, rel=0.01)


def test_a_chosen_problem_is_carried_and_an_opening_one_is_not(visit):
    own = own_settings(from_fields(objective="x + y", variables="x in [0, 1]\ny in [0, 1]"))
    carried = {
        "run": {},
        "schedule": {},
        "run?problem=G15": {"problem": "G15"},
        "landscape?problem=C01&dim=30": {"problem": "C01", "dim": "30"},
        link("compare", **own): own,
    }
    assert {each: visit(each, finish=False).reply["carried"]["problem"] for each in carried} == carried
    left_out = visit("compare?problem=G15")
    assert "two variables" in left_out.notices[0] and "problem" not in left_out.reply.get("carried", {})


def test_a_typed_problem_and_a_typed_technique_are_carried_from_their_pages(visit):
    fields = {"objective": "x + y", "variables": "x in [0, 1]\ny in [0, 1]", "constraints": "x * y >= 0.1"}
    to_run = visit(link("problem", **fields), finish=False).reply["carried"]["problem"]
    to_run |= visit(link("technique", score="f + 9 * v"), finish=False).reply["carried"]["methods"]
    view = visit(link("run", **to_run, budget=400))
    assert not view.notices and "Yours" in str(view.frames[-1]["boxes"]["summary"])
    assert "f + 9 * v" in view.nodes("code")[0]["text"] and "0.1" in view.nodes("code")[0]["text"]


def test_a_typed_technique_with_commas_runs_as_in_the_library_and_is_compared(visit):
    assert METHODS.parse(f"pi,{TYPED},rules") == ("pi", TYPED, "rules")
    view = visit(link("run", problem="ring", methods=f"pi,{TYPED}", budget=2000), action="csv")
    ran = {}
    exec(view.nodes("code")[0]["text"], ran)
    assert (
        ran["result"].f == minimize(get_problem("ring"), TYPED, 2000).f
        and ran["result"].message in view.text()
    )
    compared = visit(link("compare", **view.reply["carried"]["techniques"]))
    assert not compared.notices and "Yours" in compared.text() and "The lower score wins" in compared.text()
