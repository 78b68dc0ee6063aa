"""Readers take the tour, and what it says of each run is checked against the designs on their screen."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.harness import follow, settle
from chtcore import get_problem

CABIN = get_problem("cabin_exact")
CALM = {"reduced_motion": "reduce"}
DESIGNS = """(role) => {
  const { chart } = [...document.querySelectorAll(".chart")].find(({ chart }) => chart.node.role === role);
  const [designs, star] = chart.frame.marks;
  return [designs.x.map((x, i) => [x, designs.y[i]]), [star.x[0], star.y[0]]];
}"""


def press(page, name):
    page.locator(".page").get_by_role("button", name=name).or_(page.locator(".onward", has_text=name)).click()
    settle(page)


def ending(page, role="map"):
    """Judge the run on show by its designs alone: at the star, huddled elsewhere, or strung out."""
    expect(page.get_by_role("button", name="Replay")).to_be_visible()
    places, star = map(np.array, page.evaluate(DESIGNS, role))
    if np.median(np.hypot(*(places - star).T)) < 0.01:
        return "at the star"
    return "huddled" if places.std(axis=0).max() < 0.003 else "strung out"


def cabins(page):
    return CABIN.evaluate(5 + 15 * np.array(page.evaluate(DESIGNS, "map")[0]))


def judge_duels(page, price):
    for number in range(1, 6):
        expect(page.locator(".counter")).to_have_text(f"Duel {number} of 5")
        amounts = [float(re.sub(r"[^\d.]", "", text)) for text in page.locator(".amount").all_inner_texts()]
        bill_a, miss_a, bill_b, miss_b = amounts
        press(page, "Keep A" if bill_a + price * miss_a < bill_b + price * miss_b else "Keep B")


@pytest.mark.parametrize(
    ("host", "price", "width", "claim", "truth"),
    [
        ("site", 0.15, 390, "not one is legal", "huddled"),
        ("server", 300, 1366, "stuck along it", "strung out"),
    ],
    ids=["too lenient", "too strict"],
)
def test_a_reader_takes_the_whole_tour(go_to, price, width, claim, truth):
    page = go_to("tour", width=width, height=768 if width > 900 else 844)
    said = page.locator(".said")

    def onward(stop):
        if width > 900:
            assert (
                page.locator(".screen").evaluate("(screen) => screen.getBoundingClientRect().bottom") <= 768
            )
        page.locator(".onward").click()
        expect(page.locator(f".stop-{stop}")).to_be_visible()
        settle(page)

    judge_duels(page, price)
    own = float(re.search(r"€([\d.]+\d)", page.locator(".result").inner_text())[1])
    assert own == pytest.approx(price, rel=0.2)
    onward(2)
    bill, miss, fine, total = (
        float(re.sub(r"[^\d.]", "", each)) for each in page.locator("td").all_inner_texts()[1:5]
    )
    assert (fine, total) == (round(own * miss), bill + fine)
    press(page, "Let them all duel")
    expect(said).to_contain_text(claim)
    assert ending(page) == truth and (cabins(page).violation.min() > 1) == (truth == "huddled")
    onward(3)
    if truth != "huddled":
        press(page, "Make it too low")
    expect(said).to_contain_text("Price too low")
    assert ending(page) == "huddled" and cabins(page).violation.min() > 100
    if truth != "strung out":
        press(page, "Make it too high")
        expect(said).to_contain_text("Price too high")
        assert ending(page) == "strung out" and np.median(cabins(page).violation) < 1
    press(page, "Zoom in")
    expect(page.locator(".close-ups")).to_contain_text("At €300 a watt, 0 of 40")
    onward(4)
    page.locator(".handle").press("Shift+ArrowLeft" if own > 1 else "Shift+ArrowRight")
    press(page, "Try every price")
    expect(said).to_contain_text("of 20 runs")
    guess, wins = map(float, re.search(r"€([\d.]+)\D+(\d+) of 20", said.inner_text()).groups())
    assert guess != own and (wins == 20 if 0.5 < guess < 5 else wins < 5)
    onward(5)
    assert ending(page) == "huddled" and "too low" in said.inner_text()
    for _ in range(4):
        page.locator(".handle").last.press("Shift+ArrowUp")
    expect(said).to_contain_text("It worked")
    settle(page)
    assert ending(page) == "at the star"
    onward(6)
    press(page, "Judge by ranks")
    assert ending(page) == "strung out"
    for cell, is_won in (("large saving at a small", True), ("large saving at a large", False)):
        page.get_by_role("button", name=cell).press("Enter")
        settle(page)
        assert (ending(page) == "at the star") == is_won == ("20 of 20" in said.inner_text())
    page.get_by_role("button", name="large saving at a large").click(position={"x": 4, "y": 4})
    for button in ("Next", "cents", "Freeze the cuts"):
        press(page, button)
    for _ in range(2):
        page.locator(".handle").press("Shift+ArrowUp")
    expect(said).to_contain_text("fixed cuts need a price")
    settle(page)
    assert ending(page) == "at the star"
    onward(7)
    assert ending(page, "crescent") == "huddled"
    press(page, "Make them hold on")
    assert ending(page, "crescent") == "at the star"
    press(page, "Just a rising price")
    expect(said).to_contain_text("Right")
    assert [ending(page, role) for role in ("crescent", "islands")] == ["at the star", "huddled"]
    press(page, "Off: rising price")
    assert [ending(page, role) for role in ("crescent", "islands")] == ["huddled", "at the star"]
    onward(8)
    for button, wins, expected in (
        ("millimetres", 20, "at the star"),
        ("Measure in metres", 0, "huddled"),
        ("Fix it", 20, "at the star"),
    ):
        press(page, button)
        assert said.inner_text().strip().startswith(f"{wins} of 20") and ending(page) == expected
    onward(9)
    for answer, then, expected in (
        ("Lower it", "Next question", "at the star"),
        ("€50", "Next question", "at the star"),
        ("They get stuck", "Sum it up", "strung out"),
    ):
        press(page, answer)
        assert "Right" in said.inner_text() and ending(page) == expected
        press(page, then)
    expect(page.locator(".point").first).to_contain_text(f"€{own:g}")
    expect(page.locator(".point canvas:visible")).to_have_count(6)


def check_screen(page, violations):
    assert page.locator(".stage :is(canvas, svg):visible").count() and not page.locator(".notice").count()
    assert page.evaluate("document.querySelector('.cht').scrollWidth <= innerWidth")
    for scheme, rules in (("light", None), ("dark", ["color-contrast", "link-in-text-block"])):
        page.emulate_media(color_scheme=scheme)
        page.locator(f".cht[data-theme={scheme}]").wait_for()
        assert [(each["id"], each["nodes"][0]["html"]) for each in violations(page, rules=rules)] == []


def test_each_stop_opens_on_its_picture_before_python_and_axe_finds_nothing(open_site, violations):
    page = open_site("tour/?stop=9", **CALM)
    for stop in range(1, 10):
        width, height = (390, 844) if stop % 2 else (1366, 768)
        page.set_viewport_size({"width": width, "height": height})
        follow(page, f"tour?stop={stop}")
        page.locator(f".stop-{stop}").wait_for()
        check_screen(page, violations)
    assert not page.locator("script[src*=plotly]").count()


@pytest.mark.parametrize("address", ["tour?stop=9&part=4", "challenge?level=5&run=1"])
def test_a_later_screen_opens_on_its_picture_and_axe_finds_nothing(go_to, violations, address):
    check_screen(go_to(address, 390, 844), violations)


def test_the_keyboard_alone_goes_from_the_first_duel_to_the_run_and_back_returns(go_to):
    page = go_to("tour")
    page.get_by_role("button", name="Keep A").focus()
    for expected in [*(f"Duel {number} of 5" for number in range(2, 6)), "You would pay"]:
        page.keyboard.press("Enter")
        expect(page.locator(".screen")).to_contain_text(expected)
    expect(page.locator(".onward")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Your judge goes to work")).to_be_focused()
    page.go_back()
    expect(page.locator(".result")).to_contain_text("You would pay")


def test_a_finger_drags_the_price_and_the_run_then_replays(open_page):
    page = open_page("tour?stop=5", 390, 844, has_touch=True)
    box, touch = page.locator(".handle").last.bounding_box(), page.context.new_cdp_session(page)
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    for kind, points in (
        ("touchStart", [y]),
        ("touchMove", [y - 30]),
        ("touchMove", [y - 62]),
        ("touchEnd", []),
    ):
        touch.send(
            "Input.dispatchTouchEvent",
            {"type": kind, "touchPoints": [{"x": x, "y": each} for each in points]},
        )
    expect(page.locator(".said")).to_contain_text("tolerance")
    page.get_by_role("button", name="Pause").tap()
    held = page.locator(".clock").inner_text()
    page.wait_for_timeout(400)
    assert page.locator(".clock").inner_text() == held


@pytest.mark.parametrize("host", ["site"])
def test_homes_race_plays_by_itself_unless_motion_is_reduced(go_to):
    page = go_to("", reduced_motion="no-preference")
    expect(page.locator(".race .clock")).to_have_text(re.compile(r"Round [1-4]\d$"))
    page.emulate_media(**CALM)
    press(page, "Try another")
    assert ending(page, "critical") == "at the star"
    press(page, "Be the judge")
    expect(page.get_by_role("heading", name="You are the judge")).to_be_visible()


def test_stars_stay_in_the_browser_and_a_result_travels_in_its_link(open_page):
    page = open_page("challenge?seed=7", permissions=["clipboard-read", "clipboard-write"])
    press(page, "Run 10 searches")
    expect(page.locator(".idea")).to_contain_text("too low")
    page.get_by_label("Price of a miss, typed").fill("25")
    press(page, "Run 10 searches")
    expect(page.locator(".idea")).to_contain_text("Cleared")
    score = page.locator(".score").inner_text()
    page.wait_for_url(re.compile("run=1"))
    handed_in = page.url
    press(page, "Next level")
    expect(page.get_by_role("heading", name="Far from home")).to_be_visible()
    page.wait_for_url(re.compile("level=2"))
    page.reload()
    expect(page.locator(".levels .best")).to_have_text(["★★★", *["☆☆☆"] * 5])
    page.evaluate("localStorage.clear()")
    page.goto(handed_in)
    expect(page.locator(".score")).to_have_text(score, use_inner_text=True)
    expect(page.locator(".levels .best")).to_have_text(["☆☆☆"] * 6)
