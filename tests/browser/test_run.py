import csv
import re

import pytest
from playwright.sync_api import expect

from benchmarks.harness import settle, unfold

LAST_PAINTED = """({ chart: { canvas, axes } }) => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return axes[0].fromPixel(data.reduce((x, value, i) => Math.max(x, value && (i >> 2) % canvas.width), 0));
}"""


def frame(page):
    return int(page.locator(".player").get_attribute("data-frame"))


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_play_pause_step_reload_and_reset(go_to):
    page = go_to("run")
    expect(page.locator(".chart.main")).to_be_in_viewport(ratio=1)
    unfold(page, "Progress over the run")
    expect(page.locator(".chart.tolerance .veil")).to_be_visible()
    opened = frame(page)
    press(page, "Play")
    page.wait_for_function(f"document.querySelector('.player').dataset.frame > {opened}")
    press(page, "Pause")
    paused = frame(page)
    page.wait_for_timeout(400)
    assert frame(page) == paused
    press(page, "Step")
    page.wait_for_url(re.compile(f"frame={paused + 1}$"))
    expect(page.locator(".player")).to_have_attribute("data-frame", str(paused + 1))
    standings = page.locator(".standings").text_content()
    page.reload()
    expect(page.locator(".standings")).to_have_text(standings)
    press(page, "Reset")
    assert frame(page) == 0


def test_a_curve_is_painted_up_to_the_moment_on_show_and_no_further(go_to):
    page = go_to("run")
    unfold(page, "Progress over the run")
    curves = page.locator(".progress-panel .chart").first
    spent = int(page.locator(".clock").inner_text().split()[0].replace(",", ""))
    assert curves.evaluate(LAST_PAINTED) == pytest.approx(spent, abs=100) and spent < 5000
    page.get_by_label("Moment of the run").press("End")
    expect(page.locator(".clock")).to_have_text("10,000 of 10,000 evaluations")
    assert curves.evaluate(LAST_PAINTED) == pytest.approx(10_000, abs=100)


def test_scrubbing_to_the_end_solves_g06_and_the_history_downloads(go_to):
    page = go_to("run?problem=G06&frame=0")
    page.get_by_label("Moment of the run").press("End")
    expect(page.locator(".clock")).to_have_text("10,000 of 10,000 evaluations")
    expect(page.locator(".standings tbody tr").first).to_contain_text(re.compile(r"Feasible−6961\.81"))
    page.get_by_text("Answers, history and Python").click()
    with page.expect_download() as download:
        press(page, "Download the history as CSV")
    rows = list(csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines()))
    assert (rows[-1]["technique"], rows[-1]["evaluations"]) == ("rules", "10000")


def test_fast_repeated_clicks_end_in_a_working_page(go_to):
    page = go_to("run?methods=auto,CHT5,A4,stochastic&problem=G11&budget=3000")
    page.evaluate(
        """async () => { for (let i = 0; i < 60; i++) {
          document.querySelectorAll(".player button")[i % 3].click();
          const seed = document.querySelector("[data-name=seed] input");
          seed.value = i; seed.dispatchEvent(new Event("input")); seed.dispatchEvent(new Event("change"));
          await new Promise((resolve) => setTimeout(resolve, 10));
        } }"""
    )
    settle(page)
    press(page, "Reset")
    expect(page.locator(".standings tbody tr")).to_have_count(4)
    expect(page.locator(".notice")).to_have_count(0)
    page.wait_for_url(re.compile("seed=59"))


def test_stop_halts_a_sweep_and_resume_goes_on(go_to):
    page = go_to("schedule?budget=500000&seeds=50", finish=False)
    page.locator(".progress").wait_for()
    press(page, "Stop")
    expect(page.get_by_role("button", name="Resume")).to_be_visible()
    settle(page)
    stopped = page.locator(".progress").inner_text()
    page.wait_for_timeout(500)
    assert page.locator(".progress").inner_text() == stopped
    press(page, "Resume")
    expect(page.locator(".progress")).not_to_have_text(stopped)


def test_a_live_run_of_a_loaded_file_ends_at_the_right_answer(go_to):
    page = go_to("problem")
    can = b"""minimize = "2*pi*r^2 + 2*pi*r*h"
        constraints = ["pi * r^2 * h == 330", "1 <= h/r <= 4"]
        variables = { r = [1, 10], h = [1, 30] }"""
    page.locator("input[type=file]").set_input_files(
        {"name": "can.toml", "mimeType": "text/plain", "buffer": can}
    )
    expect(page.locator(".typeset")).to_contain_text("330")
    press(page, "Solve")
    expect(page.locator(".answer")).to_contain_text("f = 264.35")
    page.get_by_role("link", name="Watch it run").click()
    page.get_by_label("Moment of the run").press("End")
    expect(page.locator(".clock")).to_have_text("50,000 of 50,000 evaluations")
    expect(page.locator(".standings tbody tr").first).to_contain_text("Feasible264.35")


def test_a_population_at_the_optimum_is_shown_so_while_the_best_point_is_far(go_to):
    page = go_to("run?problem=ring&frame=30")
    unfold(page, "Progress over the run")
    expect(page.locator(".player")).to_have_attribute("data-frame", "30")
    row = page.locator(".standings tbody tr").first.inner_text().split("\t")
    (median,) = re.findall(r"error ([\d.]+)", " ".join(row))
    assert float(row[3]) > 10 and float(median) < 0.1
    curves = page.locator(".progress-panel .chart").first.evaluate("({ chart }) => chart.figure.traces")
    assert sum(len(each["x"]) > 30 for each in curves) == 4


def test_a_click_on_a_duel_shows_its_pair_on_the_map(go_to):
    page = go_to("run?problem=ring&follow=0&frame=2")
    unfold(page, "This generation's duels")
    expect(page.locator(".player")).to_have_attribute("data-frame", "2")
    plane = page.locator(".chart", has=page.locator(".pickable"))
    x, y, member = plane.evaluate(
        """({ chart: { marks, axes } }) => {
          const { x, y, customdata } = marks.find((mark) => mark.meta === "first" && mark.customdata);
          return [axes[0].toPixel(x[0]), axes[1].toPixel(y[0]), customdata[0]];
        }"""
    )
    plane.locator(".area").click(position={"x": x, "y": y})
    page.wait_for_url(re.compile(f"frame=2&duel={member}$"))
    expect(page.locator(".duel-story")).to_contain_text("The trial wins")
    expect(page.locator(".chart .title").first).to_contain_text("One duel")
    press(page, "Play")
    expect(page.locator(".duel-story")).to_have_count(0)


@pytest.mark.parametrize("host", ["site"])  # a server would finish before the click
def test_pause_stops_a_landscape_run_that_has_no_frame_yet(go_to):
    page = go_to("landscape?problem=G07&budget=500000", finish=False)
    press(page, "Pause")
    settle(page)
    expect(page.locator(".clock")).to_have_text("Paused")
    press(page, "Play")
    expect(page.locator(".cht.waiting")).to_be_attached()
