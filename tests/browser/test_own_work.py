import re

from playwright.sync_api import expect

from benchmarks.harness import choose_page, settle
from chtcore import load_problem

HOSTILE = '<img src=x onerror="alert(1)"> **[a](b)**'


def file(name, content):
    return {"name": name, "mimeType": "text/plain", "buffer": content}


def test_typing_mending_solving_and_saving_a_problem(go_to):
    page = go_to("problem")
    expect(page.locator(".typeset")).to_contain_text("maximise")
    page.get_by_label("Objective", exact=True).fill("sni(b) + h")
    expect(page.locator(".notice")).to_contain_text("Did you mean sin?")
    expect(page.get_by_label("Objective", exact=True)).to_have_value("sni(b) + h")
    page.get_by_label("Objective", exact=True).fill("b + h")
    page.get_by_role("button", name="Solve").click()
    expect(page.locator(".answer")).to_contain_text("f = 42.426")
    expect(page.locator(".answer tr", has_text="b >= 10")).to_contain_text("slack")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save file").click()
    assert load_problem(download.value.path()).evaluate([12, 5]).f[0] == 17


def test_a_problem_follows_its_reader_and_travels_in_a_link(go_to, open_page, server):
    page = go_to("problem")
    page.get_by_label("Title", exact=True).fill(HOSTILE)
    page.wait_for_url(re.compile("title="))
    choose_page(page, "Explore", "Run")
    page.wait_for_url(re.compile("src="))
    shared = page.url.removeprefix(server)
    choose_page(page, "Explore", "Your problem")
    expect(page.get_by_label("Title", exact=True)).to_have_value(HOSTILE)

    invited = open_page(shared)
    expect(invited.locator("[data-name=problem] option:checked")).to_have_text(f"Yours: {HOSTILE}")
    expect(invited.locator(".cht img")).to_have_count(0)
    stranger = open_page("run", tab=invited)
    expect(stranger.locator("option[value=own]")).to_have_count(0)  # nobody else sees it


def test_a_bad_or_oversized_file_leaves_the_form_as_it_was(go_to):
    page = go_to("problem?objective=b*h")
    chooser = page.locator("input[type=file]")
    chooser.set_input_files(file("huge.toml", b"#" * 3_000_000))
    expect(page.locator(".notice")).to_contain_text("the limit is 100,000")
    chooser.set_input_files(file("typo.toml", b'minimise_ = "x"\n[variables]\nx = [0, 1]\n'))
    expect(page.locator(".notice")).to_contain_text("typo.toml, line 1")
    settle(page)  # the request that follows a file must not take the message away
    expect(page.locator(".notice")).to_contain_text("typo.toml, line 1", timeout=1000)
    expect(page.get_by_label("Objective", exact=True)).to_have_value("b*h")
    chooser.set_input_files(file("good.toml", 'minimize = "x²"\n[variables]\nx = [0, 1]\n'.encode("utf-16")))
    expect(page.get_by_label("Objective", exact=True)).to_have_value("x²")


def test_a_file_of_solutions_is_ranked_and_its_text_stays_text(go_to):
    page = go_to("compare?view=file")
    content = "name;F;Violation\n<b>bold</b>;2,5;0\n=1+1;1,5;0,25\n".encode("utf-8-sig")
    page.locator("input[type=file]").set_input_files(file("mine.csv", content))
    expect(page.locator("tbody tr").first).to_contain_text("<b>bold</b>2.5")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the ranks").click()
    assert "\n'=1+1,1.5,0.25,2," in download.value.path().read_text(encoding="utf-8-sig")
