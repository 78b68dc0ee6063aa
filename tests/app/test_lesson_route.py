"""A reader finds their way through the lesson: by the contents, the recaps, and the way round the ranks."""

import pytest

from chtcore.ui.kit.markup import to_html
from chtcore.ui.parts.words.steps import read_lesson

CHAPTERS = read_lesson()


def ways(view, style):
    """The first words of each link of this style, and where it leads."""
    return {node["children"][0]["text"]: node["href"] for node in view.nodes("anchor", style)}


def test_the_contents_list_every_chapter_and_mark_the_readers(visit):
    view = visit("lesson?step=chi&present=1")
    entries = {node["href"]: node for node in view.nodes("anchor", "entry")}
    assert len(entries) == len(CHAPTERS)
    ((address, current),) = [(address, node) for address, node in entries.items() if node["current"]]
    assert address == "lesson?step=cost-rank"
    assert [part["text"] for part in current["children"][:3]] == ["4", "Cuts and ranks", "6 steps"]
    assert "Building a judge · Chapter 4 of 15" in view.text()


def test_every_chapter_says_what_it_teaches_and_has_a_short_recap():
    assert all(each.teaches for each in CHAPTERS)
    assert {to_html(each.recap).count("<li>") for each in CHAPTERS if not each.instead_of} <= {2, 3}


def test_a_recap_keeps_the_figure_as_the_reader_left_it(visit):
    step = visit("lesson?step=line-run&xi=0.3")
    recap = visit(ways(step, "primary")["Recap →"])
    assert recap.nodes("chart") == step.nodes("chart") and recap.nodes(style="question") == []
    assert "it alone gives every verdict" in recap.text()
    assert ways(recap, "button")["← Back"] == "lesson?step=line-run&xi=0.3"
    assert ways(recap, "primary") == {"Next: One score →": "lesson?step=total"}


@pytest.mark.parametrize(
    "settings", ["step=line&recap=1", "step=exchange&recap=1", "step=chi&short=1&page=2"]
)
def test_a_setting_that_does_not_apply_is_ignored(visit, settings):
    view = visit(f"lesson?{settings}")
    assert view.notices == [] and view.nodes(style="question")


@pytest.mark.parametrize("went_short", ["", "&short=1"])
def test_the_chapter_before_the_ranks_ends_with_both_ways(visit, went_short):
    assert ways(visit(f"lesson?step=jump&recap=1{went_short}"), "way") == {
        "The long way →": "lesson?step=cost-rank",
        "The short way →": "lesson?step=exchange&short=1",
    }


def test_back_retraces_the_way_that_the_reader_came(visit):
    short_way = visit("lesson?step=exchange")
    assert ways(short_way, "button")["← Back"].startswith("lesson?step=jump&recap=1")
    score = visit(ways(short_way, "primary")["Next: One score →"])
    assert "Turn watts into euros" in score.text()
    assert ways(score, "button")["← Back"] == "lesson?step=exchange&short=1"
    assert ways(visit("lesson?step=total"), "button")["← Back"] == "lesson?step=line-run&recap=1"
    assert "it alone gives every verdict" in visit("lesson?step=rate&recap=1").text()
