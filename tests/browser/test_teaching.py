"""Homework, Present and a teacher's own course, in Chromium."""

import csv
import re

import pytest
from playwright.sync_api import expect

from benchmarks import harness
from benchmarks.harness import settle, wait_for_python
from benchmarks.homework import best_answer
from benchmarks.projecting import click_through
from chtcore.ui.parts.homework.work import Work


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()
    settle(page)


def gradebook(page, handed_in):
    page.get_by_role("textbox", name="A word for your class").fill("Opt 1")
    content = f"Name,Link\nZoë Li,{handed_in}\n".encode()
    page.locator("input[type=file]").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": content}
    )
    expect(page.locator(".goals")).to_contain_text("Marked: 1")
    with page.expect_download() as saved:
        press(page, "Save the gradebook")
    return list(csv.DictReader(saved.value.path().read_text("utf-8-sig").splitlines()))


def test_homework_goes_from_the_teachers_link_to_a_gradebook(open_site, go_to, site, violations):
    def opened(address):
        page = open_site(
            address.removeprefix(site),
            390,
            844,
            permissions=["clipboard-read", "clipboard-write"],
            reduced_motion="reduce",
        )
        page.evaluate("startPython()")
        wait_for_python(page)
        return page

    page = opened("teachers/?class=Opt+1")
    press(page, "Copy the link to set")
    to_set = page.evaluate("navigator.clipboard.readText()")
    harness.follow(page, "challenge?" + to_set.partition("?")[2])
    page.get_by_role("textbox", name="Your name").fill("Zoë Li")
    press(page, "Start")
    page.get_by_label("Price of a miss, typed").fill(str(best_answer(Work("Opt 1", "Zoë Li"), 1)["price"]))
    press(page, "Run 10 searches")
    expect(page.locator(".student")).to_contain_text("Zoë Li: 3 of 18")
    page.goto(site + "licences.txt")

    page = opened(to_set)
    expect(page.locator(".student")).to_contain_text("Zoë Li: 3 of 18")
    page.get_by_role("link", name="Level 2").click()
    press(page, "Run 10 searches")
    page.get_by_role("link", name="Pairs").click()
    for group in ("χ", "λ", "The winner"):
        page.get_by_role("group", name=group).get_by_role("button").first.click()
    press(page, "Answer")
    expect(page.locator(".said")).to_contain_text("The winner is")
    assert violations(page, ".cht") == []
    page.go_back()  # to a link from before that answer
    expect(page.get_by_role("heading", name="Far from home")).to_be_visible()
    page.wait_for_url(re.compile("work=1x3x"))
    seen = [str(each.count("★")) for each in page.locator(".levels .best").all_inner_texts()[:6]]
    press(page, "Copy my link to hand in")
    handed_in = page.evaluate("navigator.clipboard.readText()")
    harness.follow(page, "teachers")
    (row,) = gradebook(page, handed_in)
    assert [row[f"level {i}"] for i in range(1, 7)] == seen and row["flags"] == "" and len(handed_in) < 160
    assert gradebook(go_to("teachers"), handed_in) == [row]


@pytest.mark.parametrize(
    ("start", "count"),
    [("tour?stop=6", 15), ("playground", 5), ("course?step=line", 6), ("lesson?step=sum", 5)],
)
def test_a_clicker_steps_through_large_views_that_do_not_scroll(go_to, start, count):
    page = go_to("notes", 1920, 1080)
    views = click_through(page, start, count)
    assert len(views) == count and not any(views.values()), views
    page.keyboard.press("Escape")
    expect(page.locator(".navigation")).to_be_visible()
    assert "present" not in page.url


def test_an_answer_waits_for_the_clicker_and_a_handle_follows_the_pointer(go_to):
    page = go_to("course?step=price&present=1", 1920, 1080)
    expect(page.locator(".feedback")).to_be_hidden()
    page.locator(".handle").hover()
    page.mouse.down()
    page.mouse.move(1000, 400)
    page.mouse.up()
    box = page.locator(".handle").bounding_box()
    assert (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2) == pytest.approx((1000, 400), abs=9)
    page.keyboard.press("PageDown")
    expect(page.locator(".feedback")).to_contain_text("It rises")
    page.keyboard.press("PageUp")
    expect(page.locator("h1")).to_have_text("When they cancel")


def test_a_figure_of_the_tour_is_saved_with_its_settings(go_to):
    page = go_to("tour?stop=3&price=7")
    page.locator(".chart").first.hover()
    with page.expect_download() as saved:
        page.get_by_role("button", name="Save this figure as SVG").first.click()
    assert re.search(r"Tour · CHT Explorer · [^<]*: 7 · stop = 3", saved.value.path().read_text("utf-8"))
