"""What a reader has typed or loaded outlives a reload, a click elsewhere and a restart of the server."""

import csv
import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from benchmarks import harness
from chtcore.ui.kit.markup import link

LONG = "\n".join(f"b + h{' ' * 800}<= {100 + i}" for i in range(50))
BEAMS = b'design,mass,g1 (<= 250),h1 (mm)\n"O\'Neil ""A""",12,240,120\nB,9,270,80\n'
# A request that is lost with its server is sent again after ten seconds. Two do as well here.
RESEND_SOONER = """() => {
  const wait = setTimeout;
  window.setTimeout = (act, ms, ...rest) => wait(act, ms === 10000 ? 2000 : ms, ...rest);
}"""


def field(page, name="Objective"):
    return page.get_by_label(name, exact=True)


def load(page, content, name="mine.csv"):
    page.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": content}
    )


def downloaded_labels(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the ranks").click()
    return [row["label"] for row in csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())]


def test_a_long_problem_survives_a_reload_and_travels_in_a_link(go_to, open_page, server):
    page = go_to("problem")
    field(page, "Constraints, one a line").fill(LONG)
    expect(page.locator(".typeset")).to_contain_text("149")
    field(page).fill("b + 7")
    page.reload()  # before the typing has been reported
    expect(field(page, "Constraints, one a line")).to_have_value(LONG)
    expect(field(page)).to_have_value("b + 7")
    page.wait_for_url(re.compile(r"#.*b\+%2B\+7"))
    invited = open_page(page.url.removeprefix(server))
    expect(field(invited, "Constraints, one a line")).to_have_value(LONG)


def test_typed_text_survives_the_navigation(go_to):
    page = go_to("problem")
    field(page).fill("b + 7")
    harness.choose_page(page, "Explore", "Your problem")
    page.wait_for_timeout(500)
    harness.settle(page)
    expect(field(page)).to_have_value("b + 7", timeout=5000)
    harness.choose_page(page, "Learn", "Notes")
    expect(page.locator("h1")).to_have_text("Notes")
    page.reload()
    harness.choose_page(page, "Explore", "Your problem")
    expect(field(page)).to_have_value("b + 7")


def test_typed_text_comes_back_after_examples_and_files(go_to):
    page = go_to("problem")
    back = page.get_by_role("button", name="Back to your text")
    field(page).fill("b + 7")
    for example in ("Spring", "Welded beam"):
        page.get_by_role("button", name=example).click()
        expect(page.get_by_role("button", name=example)).to_have_attribute("aria-pressed", "true")
    back.click(timeout=5000)
    expect(field(page)).to_have_value("b + 7")
    expect(back).to_be_hidden()
    load(page, b'minimize = "x"\n[variables]\nx = [0, 1]\n', "a.toml")
    expect(field(page)).to_have_value("x")
    back.click()
    expect(field(page)).to_have_value("b + 7")


def test_an_uploaded_file_survives_a_restart_of_the_server_and_a_reload(open_page, fresh_server):
    with fresh_server() as first:
        page = open_page("compare?view=file", at=first.address)
        load(page, b"name,f,violation\nmine,1,0\nmine too,2,1\n")
        expect(page.locator("tbody tr").first).to_contain_text("mine")
        page.evaluate(RESEND_SOONER)
    with harness.serving(port=urlsplit(first.address).port):
        assert downloaded_labels(page) == ["mine", "mine too"]
        page.reload()
        assert downloaded_labels(page) == ["mine", "mine too"]
        page.goto("about:blank")


def test_the_reader_says_which_column_is_which(go_to):
    page = go_to("compare?view=file")
    load(page, BEAMS)
    expect(page.locator(".notice")).to_have_text(
        "'h1 (mm)' may be an equality h = 0, or a height. Say what it is.", timeout=10_000
    )
    expect(field(page, "Limit of column 3")).to_have_value("250")
    field(page, "h1 (mm)").select_option("ignore")
    field(page, "mass").select_option("objective")
    expect(page.locator("tbody tr").first).to_contain_text('O\'Neil "A"120')
    field(page, "g1 (<= 250)").select_option("atleast")
    expect(page.locator("tbody tr").first).to_contain_text("B90")
    field(page, "Limit of column 3").fill("0")
    expect(page.locator("tbody tr").last).to_contain_text('O\'Neil "A"120')
    load(page, b"f,g1\n5,0\n")  # another file starts from its own headings
    expect(page.locator("tbody tr")).to_have_count(1)
    expect(page.locator(".notice")).to_have_count(0)


def test_quotes_in_labels_are_shown_as_quotes(go_to):
    page = go_to("compare?view=file")
    load(page, b'name,f,violation\n"5"" <b>",1,0\nit\'s,2,1\n')
    expect(page.locator(".chart").nth(1).locator(".textpoint")).to_have_text(
        ['5" <b>', "it's"], timeout=10_000
    )


def test_a_long_problem_reaches_the_other_pages(go_to):
    noise = "\n".join(f"b + {i**9 % 99991} * h <= {i**11 % 9999991 + 1e7}" for i in range(200))
    page = go_to(link("problem", constraints=noise))
    page.get_by_role("link", name="Watch it run").click()
    expect(page.locator("[data-name=problem] option:checked")).to_contain_text("Yours")
    page.reload()
    expect(page.locator("[data-name=problem] option:checked")).to_contain_text("Yours")
    assert "#" in page.url
