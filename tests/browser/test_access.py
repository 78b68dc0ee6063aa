"""The app works with a screen reader, from the keyboard, and on a phone."""

import math
import re

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from chtcore.ui.parts.site import TITLES

# The tour has its own test. Where a page has a fuller view than its first, that one stands for it.
FULLER = {
    "lesson": "lesson?step=pi&answer=shown",
    "run": "run?frame=3&duel=2",
    "results": "results?view=tables",
}
ADDRESSES = ["", *(FULLER.get(name, name) for name in TITLES if name != "tour")]
RULES_OF_COLOUR = ["color-contrast", "link-in-text-block"]  # a theme changes nothing else


@pytest.mark.parametrize("address", ADDRESSES)
def test_axe_finds_nothing_serious_in_light_or_dark(go_to, violations, address):
    page = go_to(address)
    for scheme, rules in (("light", None), ("dark", RULES_OF_COLOUR)):
        page.emulate_media(color_scheme=scheme)
        page.locator(f".cht[data-theme={scheme}]").wait_for()
        found = violations(page, rules=rules)
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []


def test_the_arrow_keys_turn_a_surface(go_to):
    page = go_to("landscape?shape=solid")
    figure = page.get_by_role("group", name=re.compile("arrow keys"))
    figure.focus()
    before = figure.screenshot()
    figure.press("ArrowLeft")
    turned = figure.screenshot()
    figure.press("ArrowRight")
    assert turned != before and figure.evaluate(
        "(area) => area.parentElement.chart.space.eye(1).x"
    ) == pytest.approx(0.8 / math.hypot(0.8, 1.2, 1.7))


@pytest.mark.parametrize("address", ["compare?xi=0.3", "plane?alpha=2"])
def test_on_a_phone_a_figure_stays_in_view_while_a_slider_far_down_moves(go_to, address):
    page = go_to(address, width=390, height=844)
    page.locator("details[open] [type=range]").last.scroll_into_view_if_needed()
    expect(page.locator(".chart .area").first).to_be_in_viewport(ratio=1)


def test_on_a_phone_a_figure_is_pinned_while_its_slider_moves(go_to):
    page = go_to("technique", width=390, height=500)
    slider = page.get_by_role("slider", name="Moment of the run")
    slider.evaluate("(slider) => slider.scrollIntoView({ block: 'start' })")
    slider.hover()
    page.mouse.down()
    figure, handle = page.locator(".area.pinned").bounding_box(), slider.bounding_box()
    assert figure["y"] >= 0 and figure["y"] + figure["height"] <= 500.5 and figure["height"] > 150
    assert figure["y"] + figure["height"] < handle["y"] or handle["y"] + handle["height"] < figure["y"]
    page.mouse.up()
    expect(page.locator(".pinned")).to_have_count(0)


@pytest.mark.parametrize("width", [1366, 390])
def test_nothing_of_the_welded_beam_is_clipped(go_to, width):
    page = go_to("problem", width=width)
    page.get_by_role("button", name="Welded beam").click()
    expect(page.locator(".typeset")).to_contain_text("buckling")
    settle(page)
    clipped = (
        "(all) => all.filter((e) => e.scrollWidth > e.clientWidth + 2 || e.scrollHeight > e.clientHeight + 2)"
    )
    parts = page.locator(".form :is(input:not([type]), textarea), .typeset > div")
    assert parts.evaluate_all(clipped + ".map((e) => e.className + e.value)") == []
