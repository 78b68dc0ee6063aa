"""The playground in Chromium: by mouse, by touch and by keyboard, on both hosts."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle, unfold, wait_for_python

both_hosts = pytest.mark.parametrize("host", ["server", "site"])


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


class Mouse:
    def __init__(self, page):
        self.page = page

    def press(self, name):
        button(self.page, name).click()
        settle(self.page)

    def drag(self, title, right, down):
        x, y = middle(self.page.get_by_title(title, exact=True))
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + right, y + down, steps=4)
        self.page.mouse.up()
        settle(self.page)


class Finger(Mouse):
    def touch(self, *places):
        session = self.page.context.new_cdp_session(self.page)
        for i, (x, y) in enumerate(places):
            kind = "touchMove" if i else "touchStart"
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        session.detach()
        settle(self.page)

    def press(self, name):
        button(self.page, name).scroll_into_view_if_needed()
        with self.page.expect_console_message():
            button(self.page, name).evaluate(
                "(each) => each.addEventListener('click', () => console.log('tap'))"
            )
            self.touch(middle(button(self.page, name)))
        settle(self.page)

    def drag(self, title, right, down):
        x, y = middle(self.page.get_by_title(title, exact=True))
        self.touch(*((x + right * i / 3, y + down * i / 3) for i in range(4)))


class Keyboard(Mouse):
    def press(self, name):
        button(self.page, name).press("Enter")
        settle(self.page)

    def drag(self, title, right, down):
        for pixels, keys in ((right, ("ArrowLeft", "ArrowRight")), (down, ("ArrowUp", "ArrowDown"))):
            for _ in range(abs(pixels) // 30):
                self.page.get_by_title(title, exact=True).press(f"Shift+{keys[pixels > 0]}")
        settle(self.page)


@both_hosts
@pytest.mark.parametrize(("hand", "width"), [(Mouse, 1366), (Finger, 390), (Keyboard, 1366)])
def test_a_problem_is_built_from_blank(go_to, violations, host, hand, width):
    page = go_to("playground", width, 844)
    act, first = hand(page), page.get_by_role("textbox", name="Constraint 1")
    act.press("Blank")
    act.press("+ circle")
    drawn = first.input_value()
    act.drag("Circle 1", -30, 30)
    moved = first.input_value()
    act.drag("The size of circle 1", -30, 0)
    left, radius = first.input_value().split(" <= ")
    assert drawn != moved and moved.startswith(left) and float(radius[:-2]) < 1.3
    act.press("Change: Constraint 1")
    act.press("Make it an equality")
    expect(page.locator(".dare")).to_contain_text("Done")
    expect(page.locator(".tally").last).to_contain_text("Feasibility rules: 0 of 20")
    act.press("Undo")
    expect(first).to_have_value(f"{left} <= {radius}")
    act.press("Redo")
    if width < 500:
        assert page.evaluate("document.querySelector('.playground').scrollWidth") <= width
        act.press("Technique")
    act.drag("The line L, at ξ = 0.3", 0, -30)
    expect(page.locator(".tally").first).not_to_contain_text("ξ = 0.3:")
    assert middle(page.locator(".tally").last)[1] < 844
    act.press("Grid")
    if (hand, host) in ((Mouse, "server"), (Finger, "site")):
        assert violations(page, ".cht") == []


def test_a_whole_drag_is_one_step_back_and_the_link_opens_the_same_runs(go_to, open_page):
    page = go_to("playground", reduced_motion="no-preference")
    expect(page.locator(".player")).to_contain_text("Pause")  # it opens playing
    formula, mouse = page.get_by_role("textbox", name="Constraint 1"), Mouse(page)
    x, y = middle(page.get_by_title("The size of formula 1"))
    page.mouse.move(x + 13, y + 30)  # on the line itself, clear of its handles
    page.mouse.down()
    for step in (1, 2, 3):
        page.mouse.move(x + 13 - 10 * step, y + 30 + 10 * step)
        settle(page)
    page.mouse.up()
    moved, tally = formula.input_value(), page.locator(".tally").inner_text()
    assert moved.startswith("5400/(x + 1.")
    page.wait_for_url(lambda url: parse_qs(urlsplit(url).query).get("constraints") == [moved])
    expect(open_page(page.url.split("/")[-1]).locator(".tally")).to_have_text(tally)
    page.reload()
    mouse.press("Undo")
    expect(formula).to_have_value("5400/x + 3600/y == 600")
    page.keyboard.press("Control+Shift+Z")
    expect(formula).to_have_value(moved)


def test_typing_moves_the_shape_and_a_quick_click_loses_none_of_it(go_to):
    page = go_to("playground?constraints=x^2%2By^2<=1")
    formula, before = (
        page.get_by_role("textbox", name="Constraint 1"),
        middle(page.get_by_title("Circle 1", exact=True)),
    )
    formula.fill("(x + 1.5)^2 + y^2 <= 1")
    button(page, "Rules").click()
    expect(page.locator(".tally")).to_contain_text("Feasibility rules")
    expect(formula).to_have_value("(x + 1.5)^2 + y^2 <= 1")
    settle(page)
    assert middle(page.get_by_title("Circle 1", exact=True))[0] < before[0] - 80


def test_a_cell_is_overruled_and_a_duel_is_explained(go_to):
    page = go_to("playground?methods=alpha=1;beta=1;cuts=duels")
    page.locator(".pressable").first.press("Enter")
    expect(page.locator(".pressable[aria-pressed=true]")).to_have_count(2)
    x, y = page.locator(".panel.plane .chart").evaluate(
        """({ chart }) => {
          const mark = chart.marks.find((each) => each.customdata?.length);
          const box = chart.area.getBoundingClientRect();
          const i = mark.x.findIndex((x) => x !== null);
          return [box.x + chart.axes[0].toPixel(mark.x[i]), box.y + chart.axes[1].toPixel(mark.y[i])];
        }"""
    )
    page.mouse.click(x, y)
    expect(page.locator(".story")).to_contain_text("rank")
    button(page, "Close").click()
    expect(page.locator(".player")).to_be_visible()


def test_the_map_and_an_animation_are_saved(go_to):
    page = go_to("playground?objective=x^2%2By^2")
    unfold(page, "Take it further")
    for name, start in (("Save the map", b"\x89PNG"), ("Save an animation", b"\x1a\x45\xdf\xa3")):
        with page.expect_download() as saved:
            button(page, name).click()
        content = saved.value.path().read_bytes()
        assert content.startswith(start) and len(content) > 20_000


def test_the_site_plays_presets_at_once_and_is_live_before_all_its_python_has_come(open_site):
    page, held = open_site("playground/", service_workers="block"), []
    page.context.route("**/late.gz", lambda route: held.append(route))
    button(page, "Islands").click()
    expect(page.locator(".tally")).to_contain_text("8 of 20")
    page.evaluate("startPython()")
    wait_for_python(page)
    button(page, "Ranks").click()
    expect(page.locator(".tally")).to_contain_text("Ranks: 20 of 20")
    unfold(page, "Take it further")
    with page.expect_download() as saved:
        button(page, "Save as Python").click()
        page.wait_for_timeout(200)
        held[0].continue_()
    assert "tally(problem" in saved.value.path().read_text()
    page.get_by_role("link", name="Open on Run").click()
    expect(page.locator(".page-run .player")).to_be_visible()
