import re

from playwright.sync_api import expect

from benchmarks.harness import settle
from chtcore.ui.lesson import CHAPTERS
from chtcore.ui.lesson.exercises import exercise


def test_a_walk_through_the_whole_lesson(open_page):
    page = open_page("lesson")
    answers = {"dilemma": ("x₁", "✓ Right"), "classics": ("x₂", "✗ Not quite")}
    for name, title in list(CHAPTERS.items())[:-1]:
        expect(page.locator("h1")).to_have_text(title)
        button, feedback = answers.get(name, ("Just show me", "The answer:"))
        page.locator(".question").get_by_role("button", name=button, exact=True).click()
        expect(page.locator(".feedback")).to_contain_text(feedback)
        settle(page)
        expect(page.locator(".notice")).to_have_count(0)
        page.locator(".turn .primary").click()
    expect(page).to_have_url(re.compile("chapter=practice$"))
    page.go_back()
    expect(page.locator("h1")).to_have_text("Several objectives")


def test_practice_checks_each_step(open_page):
    page = open_page("lesson?chapter=practice&seed=7&pair=5")
    task = exercise(7, 4)
    page.get_by_placeholder("Type a number").fill("99")
    expect(page.locator(".feedback")).to_contain_text("✗ Not yet")
    for step in task.steps:
        page.get_by_label(f"What is {step.label}?", exact=True).fill(f"{step.value:g}")
        expect(page.locator(".task")).to_contain_text(f"✓ {step.working}")
    page.get_by_role("button", name="x₁" if task.pair.verdict < 0 else "x₂", exact=True).click()
    expect(page.locator(".feedback")).to_contain_text("✓ Right")


def test_presenting_hides_the_prose_and_enlarges_the_figure(open_page):
    page = open_page("lesson?chapter=ties")
    before = page.locator(".chart").bounding_box()
    page.get_by_label("Present", exact=True).check()
    expect(page.locator(".words .prose")).to_be_hidden()
    after = page.locator(".chart").bounding_box()
    assert after["width"] > before["width"] and after["height"] > before["height"]
    page.locator(".turn .primary").click()
    expect(page).to_have_url(re.compile("chapter=score&present=1"))
