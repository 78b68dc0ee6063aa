"""A teacher's own course works on the server, and on the site with no network."""

import re
import shutil
import sys

from playwright.sync_api import expect

from benchmarks.harness import SUB_PATH, follow, serving_site, settle, wait_for_python

CALM = {"reduced_motion": "reduce"}


def walk_the_course(page):
    expect(page.locator(".course-words math").first).to_be_visible()
    assert page.locator(".course-words img").evaluate("(picture) => picture.naturalWidth") == 40
    page.get_by_role("slider", name="Tolerance ξ").fill("0.9")
    expect(page.locator(".plot").first).to_have_attribute("aria-label", re.compile("slope −0.9"))
    page.get_by_role("link", name="Next").click()
    page.get_by_title("Circle 1", exact=True).press("Shift+ArrowRight")
    expect(page.get_by_role("textbox", name="Constraint 1")).to_have_value("(x - 0.4)^2 + y^2 <= 1")
    page.get_by_role("link", name="Next").click()
    page.get_by_role("textbox", name="Seed").fill("3")
    page.wait_for_url(re.compile("seed=3"))
    expect(page.locator(".clock")).to_contain_text("2,000 of 2,000")


def test_a_teachers_course_works_on_the_server(open_page, fresh_server, own_course):
    with fresh_server([sys.executable, "-m", "chtcore", "--course", str(own_course)]) as server:
        walk_the_course(open_page("course", at=server.address))


def test_after_one_visit_the_site_has_the_course_offline_until_a_new_build(open_site, site_folder, tmp_path):
    shutil.copytree(site_folder, tmp_path / "www")
    folder = tmp_path / "www" / SUB_PATH
    kept = "async () => (await caches.keys()).filter((name) => name.startsWith('cht-site'))"

    with serving_site(tmp_path / "www") as first:
        page = open_site("notes/", at=first.address, service_workers="allow", **CALM)
        page.evaluate("startPython()")
        expect(page.locator("footer")).to_contain_text("offline")
    (old,) = page.evaluate(kept)
    page.goto(first.address + "plane?xi=0.37")
    page.evaluate("startPython()")
    wait_for_python(page)
    settle(page)
    assert page.locator("[data-name=xi] input[type=range]").input_value() == "0.37"
    follow(page, "course")
    walk_the_course(page)

    # A build with other scripts has them in a folder of another name.
    (scripts,) = folder.glob("assets/browser-*")
    scripts.rename(scripts.with_name("browser-new"))
    for file in [*folder.rglob("index.html"), folder / "offline.js"]:
        text = file.read_text("utf-8").replace(scripts.name, "browser-new")
        file.write_text(text.replace('"version": "', '"version": "new'), "utf-8")
    with serving_site(tmp_path / "www", int(re.search(r":(\d+)", first.address)[1])):
        page.goto(first.address + "notes")
        assert "browser-new" in page.content()
        page.evaluate("startPython()")
        for _ in range(600):
            if old not in page.evaluate(kept):
                break
            page.wait_for_timeout(100)
    page.reload()
    settle(page)
    assert "browser-new" in page.content() and len(page.evaluate(kept)) == 1
