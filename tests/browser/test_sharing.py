"""A view can be taken elsewhere: saved as one file, or embedded in another page."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle
from chtcore.ui.kit.markup import link


@pytest.fixture(scope="session")
def offline_tab(browser):
    """One tab opens every saved file, so that it compiles Plotly once. Also gives a list of its faults."""
    with browser.new_context(offline=True, viewport={"width": 1366, "height": 768}) as context:
        tab, faults = context.new_page(), []
        tab.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))
        tab.on("pageerror", lambda error: faults.append(str(error)))
        yield tab, faults


@pytest.fixture
def saved_copy(offline_tab, tmp_path):
    copy, faults = offline_tab

    @contextmanager
    def opened(page, button):
        """Save with this button, and open the file with no network."""
        with page.expect_download() as download:
            page.get_by_role("button", name=button).first.click()
        download.value.save_as(tmp_path / "saved.html")
        faults.clear()
        try:
            copy.goto((tmp_path / "saved.html").as_uri())
            settle(copy)
            yield copy
        finally:
            copy.goto("about:blank")
        assert faults == []

    return opened


def test_a_saved_run_plays_and_scrubs_with_no_server(go_to, saved_copy):
    page = go_to("landscape?motion=falls&frame=2")
    expect(page.locator(".player")).to_have_attribute("data-frame", "2")
    page.get_by_role("button", name="Share").click()
    with saved_copy(page, "Save as web page") as copy:
        expect(copy.locator(".player")).to_have_attribute("data-frame", "2")
        before = copy.locator(".chart .area").first.screenshot()
        for each in (page, copy):
            each.get_by_label("Moment of the run").fill("60")
        expect(copy.locator("[data-role]")).to_have_text(page.locator("[data-role]").all_text_contents())
        assert copy.locator(".chart .area").first.screenshot() != before
        copy.get_by_role("button", name="Play").click()
        copy.wait_for_function("document.querySelector('.player').dataset.frame > 62")


def test_a_page_saved_during_a_race_says_that_it_is_partial(go_to, saved_copy):
    page = go_to("schedule?problem=G24&seeds=50&budget=100000", finish=False)
    page.get_by_role("button", name="Stop").click()
    page.get_by_role("button", name="Share").click()
    with saved_copy(page, "Save as web page") as copy:
        expect(copy.locator(".notice")).to_contain_text("Partial results")
        expect(copy.get_by_text("Examples", exact=True)).to_have_count(0)


def test_a_copied_link_holds_what_is_typed_while_python_is_not_live(open_site):
    page = open_site("teachers/", permissions=["clipboard-read", "clipboard-write"])
    button = page.get_by_role("button", name="Copy the link to set")
    for word in "one", "two":
        page.get_by_role("textbox", name="A word for your class").fill(word)
        expect(button).not_to_have_class(re.compile("copied"), timeout=500)
        button.dispatch_event("click")  # as on an iPhone, where the field keeps the focus
        expect(button).to_have_class(re.compile("copied"))
        assert page.evaluate("navigator.clipboard.readText()").endswith(f"challenge/?class={word}")


def test_a_saved_figure_stands_alone(go_to, saved_copy):
    with saved_copy(go_to("plane?xi=0.3"), "Save this figure as a web page") as copy:
        expect(copy.locator(".plot")).to_have_attribute("aria-label", re.compile(r"slope −0\.3"))
        expect(copy.locator("input")).to_have_count(0)


def test_a_users_text_stays_text_in_a_saved_page(go_to, saved_copy):
    title = "</script><!--<img src=x onerror=alert(1)>"
    page = go_to(link("problem", title=title))
    expect(page.locator(".typeset")).to_contain_text("maximise")
    page.get_by_role("button", name="Share").click()
    with saved_copy(page, "Save as web page") as copy:
        expect(copy.locator(".form")).to_contain_text(title)
        expect(copy.locator(".form")).not_to_contain_text("Definitions")  # which has no value
        expect(copy.locator("img")).to_have_count(0)
        expect(copy.locator(".typeset msup").first).to_be_visible()


def test_the_copied_frame_shows_the_view_without_the_navigation(open_page, server):
    page = open_page("lesson?step=rate&xi=0.3", permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Share").click()
    page.get_by_role("button", name="Embed").click()
    code = page.evaluate("navigator.clipboard.readText()")
    page.goto(server + "_stcore/health")
    page.set_content(code)
    frame = page.frame_locator("iframe")
    expect(frame.get_by_label("Tolerance ξ, typed")).to_have_value("0.3")
    frame.get_by_role("link", name="Next").click()
    frame.get_by_role("link", name="Recap").click()
    frame.get_by_role("link", name="Next").click()
    expect(frame.locator("h2")).to_have_text("Turn watts into euros")
    expect(frame.get_by_role("link", name="Notes")).to_be_hidden()
