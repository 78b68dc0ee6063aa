import re

from playwright.sync_api import expect


def test_the_cheaper_design_wins_and_then_loses_as_the_tolerance_tightens(go_to):
    page = go_to("")
    page.locator(".race").get_by_role("button", name="Pause").click()  # the slider must still glide
    expect(page.locator("[aria-live] .verdict")).to_have_text("A wins")
    expect(page.locator(".reason")).to_contain_text("A is €110 cheaper but 270 W more illegal")
    before = page.locator(".home-plane canvas").last.screenshot()
    page.get_by_role("button", name="Tighten the tolerance").click()
    expect(page.locator(".verdict")).to_have_text("B wins")
    page.wait_for_url(re.compile(r"tolerance=0\.15$"))
    assert page.locator(".home-plane canvas").last.screenshot() != before


def test_the_keyboard_moves_a_design_into_the_green(go_to):
    page = go_to("", reduced_motion="reduce")
    for key in ["Shift+ArrowUp"] * 6:
        page.get_by_role("button", name="Design B, with").press(key)
    expect(page.locator(".reason")).to_contain_text("Only B is legal")
    page.wait_for_url(re.compile("wb=18&rb=15$"))
