import re

import pytest
from playwright.sync_api import expect

from benchmarks import harness
from chtcore.ui.parts.site import TITLES


@pytest.mark.parametrize("name", ["", *TITLES])
def test_each_page_fits_a_phone(go_to, name):
    page = go_to(name, width=390, height=844)
    expect(page.locator(".notice")).to_have_count(0)
    assert page.evaluate("document.querySelector('[data-testid=stMain]').scrollWidth") <= 390
    assert all(plot.get_attribute("aria-label") for plot in page.locator(".plot").all())
    if name in ("plane", "compare", "run", "schedule", "landscape"):
        expect(page.locator(".chart").first).to_be_in_viewport(ratio=1)


def test_a_problems_name_is_shown_whole_on_one_line_or_two(go_to):
    page = go_to("compare?problem=cabin")
    picker, select = page.locator("[data-name=problem] .picker"), page.get_by_label("Problem", exact=True)
    expect(picker).to_have_attribute("data-label", re.compile("^cabin: .* heat loss$"))
    one_line = round(select.bounding_box()["height"])
    page.set_viewport_size({"width": 390, "height": 844})
    assert one_line == 32 < round(select.bounding_box()["height"]) == round(picker.bounding_box()["height"])


def test_a_phone_shows_every_column_of_a_comparison_and_the_menu_covers_none(go_to):
    page = go_to("results?view=ours&part=suites&suite=cec2017-30", width=390, height=844)
    menu, table = page.locator("[data-testid=stMainMenu]"), page.locator(".table").first
    expect(menu).to_be_in_viewport()
    table.scroll_into_view_if_needed()
    expect(menu).not_to_be_in_viewport()
    assert table.evaluate("table => table.scrollWidth <= table.clientWidth")
    harness.follow(page, "notes")
    expect(menu).to_be_in_viewport()


def test_a_painted_figure_turns_the_names_that_would_overlap_on_a_phone(go_to):
    page = go_to("results?view=slopes", width=390, height=844)
    names = page.locator(".xtick text")
    expect(names).to_have_count(22)
    expect(names.first).to_have_attribute("transform", re.compile(r"rotate\(-90"))
    expect(names.first).to_have_css("fill-opacity", "1")
    expect(page.locator(".ticks span")).to_have_count(0)


def test_moving_between_pages_and_back_keeps_the_settings(go_to):
    page = go_to("plane")
    harness.unfold(page, "More or fewer cuts")
    page.get_by_label("Cuts on y, α, typed").fill("3")
    page.wait_for_url(re.compile("alpha=3"))
    harness.choose_page(page, "Learn", "Notes")
    expect(page.locator("h1")).to_have_text("Notes")
    page.wait_for_url(re.compile("/notes$"))
    page.go_back()
    expect(page.get_by_label("Cuts on y, α, typed")).to_have_value("3")
    page.wait_for_url(re.compile(r"/plane\?symbols=0&alpha=3$"))


def test_a_link_inside_a_page_carries_its_settings_to_another(go_to):
    page = go_to("notes")
    page.locator(".note", has_text="Corollaries").get_by_role("link").click()
    expect(page.locator(".facts")).to_contain_text("disagrees")
    page.wait_for_url(re.compile("fhat=0.1"))


def test_an_address_that_names_no_page_gives_a_working_home_page(open_page):
    page = open_page("nowhere")
    page.keyboard.press("Escape")  # Streamlit's own "Page not found"
    page.get_by_role("button", name="Try another").click()
    page.wait_for_url(re.compile("seed="))


def test_a_hostile_link_is_shown_as_text_and_can_be_mended(open_page):
    page = open_page("plane?alpha=<img src=x onerror=alert(1)>&xi=7&nonsense=1")
    expect(page.locator(".notice")).to_have_count(2)
    expect(page.locator(".notices")).to_contain_text("<img src=x")
    expect(page.locator(".cht img")).to_have_count(0)
    page.get_by_label("Tolerance ξ, typed").fill("0.7")
    expect(page.locator(".notice")).to_have_count(1)


def test_a_figure_exports_for_slides(go_to):
    page = go_to("compare")
    for kind, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
        with page.expect_download() as download:
            page.get_by_label(f"Save this figure as {kind}").first.click()
        content = download.value.path().read_bytes()
        assert content.startswith(start)
        assert len(content) > 4000
