"""The static site shows recorded views at once, never passes one off as another, and then goes live."""

import gzip
import io
import json
import re
from itertools import chain
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect
from plotly import graph_objects
from plotly.offline import get_plotlyjs_version

import chtcore
from benchmarks.harness import SUB_PATH, follow, settle
from chtcore.ui.hosts.browser import archives, bytecode, recorder
from chtcore.ui.kit.exchange import Reader, answer
from chtcore.ui.parts.site import SITE

CALM = {"reduced_motion": "reduce"}
FONT_SIZE = "(each) => parseFloat(getComputedStyle(each).fontSize)"
PLOTLY_SCRIPTS = "[...document.querySelectorAll('[src*=plotly]')].map((each) => each.src)"
on_site = pytest.mark.parametrize("host", ["site"])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def saved(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).first.click(force=True)
    return download.value.path().read_bytes()


def test_the_site_is_small_and_names_its_licences(site_folder):
    assert sum(each.stat().st_size for each in site_folder.rglob("*") if each.is_file()) < 40e6
    text = (site_folder / SUB_PATH / "licences.txt").read_text("utf-8-sig")
    parts = ("Pyodide", "numpy: LICENSE", "chtcore: LICENSE", "plotly: ", "openpyxl: ", "cmaes: ", "KaTeX")
    assert [part for part in parts if part not in text] == []


def test_the_site_brings_its_bytecode_and_can_be_built_without(site_folder, monkeypatch):
    (file,) = site_folder.rglob("numpy.gz")
    files = archives.files_in(gzip.decompress(file.read_bytes()))
    assert files[archives.PACKAGES + "numpy/__pycache__/__init__.cpython-314.pyc"]
    monkeypatch.setenv("PATH", "")
    assert bytecode.compiled({}, {}, "", [], []) == ({}, set())
    assert bytecode.early_and_late(bytecode.with_bytecode({"a.py": b"1"}, {}), set()) == ({"a.py": b"1"}, {})


def test_a_recorded_run_that_plays_by_itself_has_all_its_frames(site_folder):
    packs = (gzip.decompress(each.read_bytes()) for each in site_folder.rglob("views-*/*-*.en.jsonl.gz"))
    shared = (gzip.decompress(each.read_bytes()) for each in site_folder.rglob("views-*/*-?.jsonl.gz"))
    trees = (json.loads(line)["tree"] for pack in chain(packs, shared) for line in pack.splitlines())
    players = [node for tree in trees for node in recorder._nodes(tree) if node.get("brief")]
    assert len(players) > 40 and all(len(each["frames"]) == each["total"] for each in players)


def test_before_python_every_page_opens_and_the_first_stop_plays(open_site, site):
    page = open_site("?fbclid=1", **CALM)
    for name in SITE.titles:
        page.locator(f"nav a[href^='{site}{name}/']").dispatch_event("click")
        expect(page.locator(f".page-{name} h1")).to_be_visible()
        assert page.title() == SITE.title(name) and not page.locator(".status").is_visible()
    page.go_back()
    expect(page.locator(f".page-{list(SITE.titles)[-2]}")).to_be_visible()
    follow(page, "tour")
    for number, name in enumerate("ABBAA", 1):
        expect(page.locator(".counter")).to_have_text(f"Duel {number} of 5")
        press(page, f"Keep {name}")
    page.locator(".onward").click()
    expect(page.locator(".stop-2 .sums")).to_be_visible()
    assert page.url == f"{site}tour/?stop=2&picks=ABBAA"


def test_what_was_not_recorded_waits_for_python_and_is_then_answered(open_site, violations):
    page = open_site("tour/?stop=3&price=0.1", **CALM)
    status = page.locator(".status")
    expect(status).to_contain_text("to work out this link's view")
    assert page.locator(".page").inner_text() == "Tour" and violations(page) == []
    follow(page, "tour?stop=3")
    expect(page.locator(".said")).to_contain_text("This works")
    page.get_by_label("Price of a watt, in euros, typed").fill("400")
    page.keyboard.press("Enter")
    expect(status).to_contain_text("Your choice is kept")
    expect(page.locator(".said .prose")).to_have_css("opacity", "0.35")
    page.evaluate("startPython()")
    expect(page.locator(".said")).to_contain_text("Price too high")
    expect(page.locator("html")).to_have_attribute("data-cht", "live")
    assert not status.is_visible() and "price=400" in page.url


def forbid_webassembly(route):
    policy = {"Content-Security-Policy": "script-src 'self' blob:", "Content-Type": "text/javascript"}
    route.fulfill(body=route.fetch().body(), headers=policy)


def cut_short(route):
    route.fulfill(body=route.fetch().body()[:99_999])


@pytest.mark.parametrize(
    ("file", "fault", "cause"),
    [
        ("**/worker.js", forbid_webassembly, "needs WebAssembly"),
        ("**/numpy.gz", cut_short, "could not be downloaded"),
        ("**/python.wasm.gz", lambda route: route.abort(), "could not be downloaded"),
        (
            "**/python.wasm.gz",
            lambda route: route.fulfill(body="<p>Log in to this network"),
            "could not be downloaded",
        ),
    ],
    ids=["blocked", "cut", "refused", "replaced"],
)
def test_without_python_the_recorded_views_stay_with_a_notice(open_site, file, fault, cause):
    page = open_site(None, **CALM)
    page.route(file, fault)
    open_site("tour/?stop=4", tab=page).evaluate("startPython()")
    status = page.locator(".status")
    expect(status).to_contain_text(cause)
    press(page, "Try every price")
    expect(status).to_contain_text("These settings were not recorded")
    page.get_by_role("link", name="Show the recorded view").click()
    press(page, "Close")
    assert page.url.endswith("?stop=4") and page.locator(".handle").is_visible() and not status.is_visible()
    if fault is cut_short:
        press(page, "Try every price")
        page.unroute(file)
        press(page, "Try again")
        expect(page.locator(".said")).to_contain_text("of 20 runs")


def test_when_the_network_goes_the_view_on_show_stays(open_site, site):
    settle(page := open_site("results/"))
    expect(page.locator(".claims")).to_contain_text("When this site was built, a comparator")
    page.route("**/views-*/*", lambda route: route.abort())
    press(page, "Learn")
    page.get_by_role("link", name="Notes").click()
    expect(page.locator(".status")).to_contain_text("could not be fetched")
    assert (
        page.url == f"{site}results/" and page.get_by_role("heading", name="Does it reproduce?").is_visible()
    )
    press(page, "Close")
    press(page, "With no tuning")
    expect(page.get_by_role("button", name="Reload")).to_be_visible()
    page.unroute_all()
    page.wait_for_url(re.compile("view=ours"))
    press(page, "Reload")
    expect(page.get_by_role("heading", name="Can π do without tuning?")).to_be_visible()


def test_results_has_every_view_and_its_downloads_without_python(open_site):
    page = open_site("results/?view=tables&table=99&row=G06")
    expect(page.locator(".notice")).to_contain_text("Table cannot be “99”")
    page.get_by_label("Table", exact=True).select_option("3")
    expect(page.locator(".page")).to_contain_text("share of runs that found a feasible point")
    request = {"id": 1, "params": {"view": "tables", "table": "3"}, "event": {"action": "save table-3.csv"}}
    assert (
        saved(page, "CSV").decode() == answer(SITE.script("results"), request, Reader())["download"]["text"]
    )
    assert not page.get_by_role("button", name="Run again").count()
    press(page, "Sorting time")
    expect(page.locator(".page")).to_contain_text("The installed app, cht, times all three")


def test_a_link_an_embedded_view_and_the_theme_carry_over(open_site, site):
    page = open_site(
        "tour?stop=4", permissions=["clipboard-read", "clipboard-write"], color_scheme="dark", **CALM
    )
    expect(page.locator(".cht")).to_have_attribute("data-theme", "dark")
    press(page, "Dark theme")
    page.reload()
    expect(page.locator(".cht")).to_have_attribute("data-theme", "light")
    press(page, "Share")
    press(page, "Copy link")
    assert page.evaluate("navigator.clipboard.readText()") == f"{site}tour/?stop=4"
    press(page, "Embed")
    page.evaluate("async () => document.body.innerHTML = await navigator.clipboard.readText()")
    frame = page.frame_locator("iframe")
    expect(frame.locator(".stop-4")).to_be_visible()
    assert not frame.locator(".brand").is_visible()


@on_site
def test_a_run_stops_and_exports(go_to, site):
    page = go_to("schedule?problem=G07&seeds=50&budget=100000", finish=False)
    press(page, "Stop")
    expect(page.get_by_role("button", name="Resume")).to_be_visible()
    assert saved(page, "Save this figure as SVG").startswith(b"<svg")
    press(page, "Share")
    whole = saved(page, "Save as web page").decode()
    assert "Choosing the tolerance" in whole and f'"home":"{site}"' in whole


def test_pages_load_plotlys_smaller_bundle_which_draws_all_that_is_flat(open_site):
    settle(page := open_site("plane/"))
    assert [Path(each).name for each in page.evaluate(PLOTLY_SCRIPTS)] == ["cartesian.min.js"]
    assert page.evaluate("Plotly.version") == get_plotlyjs_version()
    drawable = set(page.evaluate("Object.keys(Plotly.PlotSchema.get().traces)"))
    sources = "".join(each.read_text("utf-8") for each in Path(chtcore.__file__).parent.rglob("*.py"))
    named = {
        name for name in map(str.lower, graph_objects.__all__) if re.search(f'type"?(: |=)"{name}"', sources)
    }
    assert named - drawable == {"scatter3d", "surface"} and {"contour", "heatmap"} <= drawable


@on_site
def test_a_surface_is_exported_by_plotlys_whole_bundle(go_to):
    page = go_to("landscape?shape=solid")
    assert b"<image" in saved(page, "Save this figure as SVG")  # Plotly draws a scene as a picture
    assert Path(page.evaluate(PLOTLY_SCRIPTS)[-1]).name == "plotly.min.js"


@on_site
def test_your_problem_is_typeset_solved_saved_and_sent_on(go_to):
    page = go_to("problem?budget=3000")
    page.get_by_label("Objective", exact=True).fill("b * h^2")
    expect(page.locator(".typeset math").first).to_have_text("b·h2")
    power, base = (page.locator(f".typeset :text-is('{text}')").first.evaluate(FONT_SIZE) for text in "2h")
    assert power < 0.8 * base
    press(page, "Solve")
    expect(page.locator(".answer")).to_contain_text("f = 10392.")  # 6,000·√3
    assert b"minimize(problem, max_evals=3000" in saved(page, "Export Python")


@on_site
def test_a_workbook_and_a_table_that_is_not_utf_8_are_ranked(go_to):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in (["name", "f", "violation"], ["<b>mine</b>", 1, 0], ["other", 0.5, 2]):
        book.active.append(row)
    book.save(content)
    page = go_to("compare?view=file")
    page.locator("input[type=file]").set_input_files(
        {"name": "a.xlsx", "mimeType": "", "buffer": content.getvalue()}
    )
    expect(page.locator(".page table")).to_contain_text("<b>mine</b>")
    for label, encoding in (("Балка", "utf-16-be"), ("Café", "cp1252")):
        data = f"name,f,violation\n{label},1,0\n".encode(encoding)
        page.locator("input[type=file]").set_input_files({"name": "a.csv", "mimeType": "", "buffer": data})
        expect(page.locator(".page table")).to_contain_text(label)
