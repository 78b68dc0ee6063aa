import re

import pytest
from playwright.sync_api import expect


@pytest.mark.parametrize("host", ["site"])
def test_an_earlier_link_to_a_pair_opens_it_in_the_lesson_and_back_passes_it_by(go_to):
    page = go_to("./?tolerance=0.15", finish=False)
    expect(page.locator(".step-caption")).to_contain_text("B wins. A is €110 cheaper but 270 W more illegal")
    for key in ["Shift+ArrowUp"] * 6:
        page.get_by_role("button", name="Design B, with").press(key)
    expect(page.locator(".step-caption")).to_contain_text("Only B is legal")
    page.wait_for_url(re.compile("wb=18&rb=15&xi=0.15$"))
    page.go_back()
    expect(page.locator("h1")).to_have_text("Notes")
