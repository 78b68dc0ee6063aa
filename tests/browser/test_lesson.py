import re

import pytest
from playwright.sync_api import expect

from benchmarks.harness import follow, settle
from chtcore.ui.parts.homework.pairs import exercise
from chtcore.ui.parts.words.steps import read_lesson


def test_each_answered_step_leaves_the_way_on_in_view(go_to):
    page = go_to("lesson?step=cost")
    page.locator(".question button").first.click()
    expect(page.locator(".feedback")).to_contain_text(re.compile("✓ Right|✗ Not quite"))
    page.locator(".turn .primary").click()
    expect(page.locator("h2")).to_have_text(read_lesson()[0].steps[1].title)
    for chapter in read_lesson():
        longest = max(chapter.steps, key=lambda step: len(step.text + step.prompt + step.caption))
        follow(page, f"lesson?step={longest.name}&answer=shown")
        box = page.locator(".turn").bounding_box()
        assert box["y"] + box["height"] <= 768 and not page.locator(".notice").count(), longest.name


def test_the_short_way_is_one_screen(go_to):
    page = go_to("lesson?step=jump&recap=1")
    page.get_by_role("link", name="The short way").click()
    expect(page.locator("h2")).to_have_text("Trade watts for euros")
    page.locator(".question").get_by_role("button", name="A", exact=True).click()
    expect(page.locator(".feedback")).to_contain_text("✗ Not quite")
    expect(page.locator(".turn")).to_be_in_viewport(ratio=1)
    page.locator(".turn .primary").click()
    expect(page.locator("h1")).to_have_text("One score does it all")


@pytest.mark.parametrize(("mode", "width"), [("", 390), ("&present=1", 1366)])
def test_the_contents_lead_to_a_chapter_and_close(go_to, violations, mode, width):
    page = go_to(f"lesson?step=jump&recap=1{mode}", width=width)
    expect(page.locator(".words .prose")).to_be_visible()
    contents = page.get_by_role("button", name="Contents")
    contents.click()
    assert violations(page, ".contents, .step") == []
    page.get_by_role("link", name="Several objectives").click()
    page.wait_for_url(re.compile(f"step=hyperplane{mode}$"))
    expect(page.locator("h2")).to_be_in_viewport()
    expect(contents).to_be_focused()
    expect(contents).to_have_attribute("aria-expanded", "false")


def test_pointing_at_a_term_lights_up_its_mark_until_the_pointer_leaves(go_to):
    page = go_to("lesson?step=rate")
    plane = page.locator(".chart.main .area")
    before = plane.screenshot()
    page.locator(".formula [data-mark=line]").first.hover()
    assert plane.screenshot() != before
    page.locator("h2").hover()
    assert plane.screenshot() == before


def test_on_a_phone_an_answer_brings_the_figure_that_it_moves_into_view(go_to):
    page = go_to("lesson?step=rate", width=390, height=700)
    page.locator(".turn").scroll_into_view_if_needed()
    page.get_by_role("button", name="16 W").click()
    expect(page.locator(".area.pinned")).to_be_in_viewport(ratio=0.99)


def test_practice_checks_each_step(go_to):
    page = go_to("lesson?chapter=practice&seed=7&pair=5")
    task = exercise(7, 4)
    page.get_by_placeholder("Type a number").fill("99")
    expect(page.locator(".feedback")).to_contain_text("✗ Not yet")
    for step in task.steps:
        page.get_by_label(f"What is {step.label}?", exact=True).fill(f"{step.value:g}")
        expect(page.locator(".task")).to_contain_text(f"✓ {step.working}")
    page.get_by_role("button", name="x₁" if task.pair.verdict < 0 else "x₂", exact=True).click()
    expect(page.locator(".feedback")).to_contain_text("✓ Right")


def test_presenting_hides_the_prose_and_enlarges_the_figure(go_to):
    page = go_to("lesson?step=criterion")
    before = page.locator(".chart").bounding_box()
    page.get_by_role("button", name="Present").click()
    expect(page.locator(".words .prose")).to_be_hidden()
    after = page.locator(".chart").bounding_box()
    assert after["width"] > before["width"] and after["height"] > before["height"]
    for _ in ("to the answer", "to the next step"):
        page.keyboard.press("PageDown")
        settle(page)
    page.wait_for_url(re.compile("step=turning&present=1"))
