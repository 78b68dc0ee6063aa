"""The navigation is one row at every width, and works by touch and from the keyboard."""

import pytest
from playwright.sync_api import expect

from benchmarks.harness import choose_page
from chtcore.ui.parts.site import TITLES


def boxes(locator):
    return [each.bounding_box() for each in locator.filter(visible=True).all()]


@pytest.mark.parametrize("host", ["server"])
def test_the_problem_and_the_techniques_go_along_by_the_menus_even_past_other_pages(go_to):
    page = go_to("compare?problem=G24&techniques=apm,rules")
    for group, name in (("Learn", "Notes"), ("Explore", "Run")):
        choose_page(page, group, name)
    expect(page.get_by_label("Problem", exact=True)).to_have_value("G24")
    expect(page.locator(".chip")).to_have_text(["APM penalty", "Feasibility rules"])
    page.get_by_text("technique", exact=True).focus()
    hint = page.evaluate("getComputedStyle(document.activeElement, '::after').content")
    assert "The judge" in hint


def test_the_bar_is_one_row_of_large_targets_that_keeps_clear_of_streamlits_menu(go_to):
    page = go_to("technique")
    bar = page.locator(".navigation")
    for width in (1366, 1024, 768, 570, 390, 375, 320):
        page.set_viewport_size({"width": width, "height": 768})
        page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        corner = page.locator("[data-testid=stMainMenu]").bounding_box()["x"]
        assert bar.bounding_box()["height"] <= 47
        assert max(box["x"] + box["width"] for box in boxes(bar.locator("a, button"))) <= corner + 0.5, width
        targets = boxes(bar.locator(".brand, a.pages, .menu-button"))
        assert min(min(box["width"], box["height"]) for box in targets) >= 44, width
    for button in bar.locator(".menu-button").all():
        button.click()
        items = boxes(bar.locator(".menu-items :is(a, button)"))
        assert items and all(box["height"] >= 44 and 0 <= box["x"] <= 320 - box["width"] for box in items)
    page.locator("h1").click(position={"x": 2, "y": 2})
    expect(bar.locator("[aria-expanded=true]")).to_have_count(0)


def test_a_phones_menus_work_from_the_keyboard(go_to, violations):
    page = go_to("plane", width=390, height=844)
    explore = page.get_by_role("button", name="Explore")
    expect(explore).to_have_attribute("aria-current", "true")
    explore.press("Enter")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Plane Shape")).to_be_focused()
    assert violations(page, ".navigation") == []
    page.keyboard.press("Escape")
    expect(explore).to_be_focused()
    expect(explore).to_have_attribute("aria-expanded", "false")

    explore.press("ArrowUp")  # to its last link
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Share")).to_be_focused()
    expect(explore).to_have_attribute("aria-expanded", "false")

    page.get_by_role("button", name="Learn").press("ArrowUp")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text(TITLES["notes"])


def test_a_finger_copies_the_link_from_the_share_menu(open_page, server):
    clipboard = ["clipboard-read", "clipboard-write"]
    page = open_page("plane?xi=0.3", width=390, height=844, has_touch=True, permissions=clipboard)
    page.get_by_role("button", name="Share").tap()
    page.get_by_role("button", name="Copy link").tap()
    expect(page.locator(".copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == server + "plane?xi=0.3"


@pytest.mark.parametrize("host", ["server", "site"])
def test_a_page_that_was_left_is_not_kept_in_memory(go_to):
    page = go_to("notes")
    page.evaluate("window.left = {}")
    for link in ("", "tour?stop=3", "plane", "run", "problem"):  # players, Plotly, handles and a draft
        page = go_to(link, reduced_motion="no-preference")
        page.evaluate("link => { left[link] = new WeakRef(document.querySelector('.cht')) }", link)
    go_to("notes").wait_for_timeout(200)  # for their last timers
    page.request_gc()
    assert page.evaluate("Object.keys(left).filter((link) => left[link].deref())") == []
