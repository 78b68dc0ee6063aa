import re
from itertools import pairwise
from operator import itemgetter

import pytest
from playwright.sync_api import expect

from benchmarks.harness import unfold


def drag(page, handle, dx, dy):
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + dx, y + dy, steps=8)


def test_dragging_the_pair_changes_the_verdict_and_the_link(go_to):
    page = go_to("plane")
    expect(page.locator(".verdict")).to_have_text("x₁ is better")
    drag(page, page.locator(".handle"), 400, -60)
    expect(page.locator(".verdict")).to_have_text("x₂ is better")  # before the button is released
    page.mouse.up()
    page.wait_for_url(re.compile(r"y=[\d.]+&z=0\.\d+"))
    page.reload()
    expect(page.locator(".verdict")).to_have_text("x₂ is better")


def test_the_keyboard_and_typing_do_what_a_drag_does(go_to):
    page = go_to("plane?xi=0.8")
    unfold(page, "The pair in numbers")
    page.locator(".handle").press("Shift+ArrowUp")
    expect(page.get_by_label("Violation difference z", exact=True)).to_have_value("0.66")
    expect(page.locator(".verdict")).to_have_text("x₂ is better")
    page.get_by_label("Violation difference z", exact=True).fill("0.496")
    expect(page.locator(".verdict")).to_have_text("A tie")


def test_a_slider_acts_while_it_moves(go_to):
    page = go_to("plane")
    drag(page, page.get_by_role("slider", name="Tolerance ξ"), -120, 0)
    expect(page.locator(".verdict")).to_have_text("x₂ is better")
    expect(page.locator(".pair .plot")).to_have_attribute("aria-label", re.compile(r"slope −0\.[12]"))


@pytest.mark.parametrize(
    ("link", "width", "named"),
    [
        ("plane?symbols=1", 1366, ["ϑ̄", "ξϑ̄", "ηξϑ̄"]),
        ("compare?problem=boundary", 390, ["ϑ̄", "ξϑ̄"]),
        ("plane?eta=0.25", 320, ["ϑ̄"]),
        ("plane?alpha=6&beta=6&eta=0.95&zoom=1", 390, ["ξϑ̄"]),
    ],
)
def test_ticks_stand_clear_of_each_other_and_alike_on_both_sides_of_zero(go_to, link, width, named):
    page = go_to(link, width=width)
    if link.startswith("compare"):
        unfold(page, "Shading, and the pair")
        page.locator(".ticks .yaxis").first.wait_for()
    for name, start, end, gap in (("xaxis", "left", "right", 3), ("yaxis", "top", "bottom", 4)):
        labels = page.locator(".chart:has(.js-plotly-plot)").locator(f".ticks .{name}")
        boxes = labels.evaluate_all("(all) => all.map((label) => label.getBoundingClientRect().toJSON())")
        assert all(b[start] - a[end] >= gap for a, b in pairwise(sorted(boxes, key=itemgetter(start))))
        texts = set(labels.all_text_contents())
        assert {"−" + text for text in texts if text[0] not in "0−"} == {t for t in texts if t[0] == "−"}
    assert texts >= {"0", *named}


def test_one_click_opens_a_figure_of_the_paper(go_to):
    page = go_to("plane")
    unfold(page, "The paper's figures")
    page.get_by_role("button", name="10c").click()
    expect(page.locator(".page")).to_contain_text("the cuts do not cross on L")


def test_dragging_a_solution_into_the_disc_unites_the_rules_with_pi(go_to):
    page = go_to("compare?problem=boundary")
    unfold(page, "Why each decides so")
    rules = page.locator(".technique", has_text="Feasibility rules")
    expect(page.locator(".said")).to_contain_text("Feasibility rulesx₂ is better")
    drag(page, page.locator(".handle").first, -90, 60)
    expect(rules).to_contain_text("Only one is feasible")
    expect(page.locator(".said")).to_contain_text("Feasibility rulesx₁ is better")


def test_a_slider_goes_the_direct_way_and_still_works_where_that_is_closed(open_page):
    page = open_page("plane?symbols=1")
    slider, plot = page.get_by_role("slider", name="Tolerance ξ"), page.locator(".pair .plot")
    with page.expect_response("**/cht-request") as answered:
        slider.fill("0.5")
    assert answered.value.ok
    page.emulate_media(color_scheme="dark")  # Streamlit then repeats its own last reply, which is older
    expect(page.locator(".cht")).to_have_attribute("data-theme", "dark")
    expect(plot).to_have_attribute("aria-label", re.compile("slope −0.5"))
    expect(page.locator(".pair .ticks")).to_contain_text("ξϑ̄")
    page.route("**/cht-request", lambda route: route.fulfill(status=405), times=1)
    for value in ("0.3", "0.4"):
        slider.fill(value)
        expect(plot).to_have_attribute("aria-label", re.compile(f"slope −{value}"))
