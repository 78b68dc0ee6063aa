import re

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.parametrize("host", ["site"])


def test_a_typed_technique_is_raced_and_a_mistake_keeps_its_text_and_the_last_figures(go_to):
    page = go_to("technique?runs=5&budget=400&rivals=rules&score=f")
    page.get_by_role("textbox", name="Tier, if you want one").fill("v")
    expect(page.locator(".outcome")).to_contain_text("5 runs are too few to call anyone ahead")
    expect(page.locator(".property", has_text="✗ No")).to_have_count(0)
    expect(page).to_have_url(re.compile("tier=v"))
    score = page.get_by_role("textbox", name="Score: the lower")
    score.fill("f + <i>")
    expect(page.locator(".notice pre")).to_have_text("f + <i>\n    ^")
    expect(page.locator(".stale")).to_contain_text("score=f; tier=v")
    page.get_by_role("button", name="Death penalty").click()
    page.get_by_role("button", name="Back to your text").click()
    expect(score).to_have_value("f + <i>")


def test_clicking_a_point_of_the_front_shows_its_design(go_to):
    page = go_to("front")
    before, area = page.locator(".design").inner_text(), page.locator(".stage .area")
    box = area.bounding_box()
    area.click(position={"x": 0.83 * box["width"], "y": 0.15 * box["height"]})
    expect(page.locator(".design")).to_contain_text(re.compile(r"€31[34]"))
    assert "€31" not in before
    page.get_by_role("button", name="Reset").click()
    expect(page.locator(".clock")).to_have_text("100 of 20,000 evaluations")
