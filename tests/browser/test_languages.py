"""The learning path in each language, on the site, and in a language of doubled words."""

import json
import re
import sys

import pytest
from playwright.sync_api import expect

from benchmarks.harness import follow, settle, wait_for_python
from chtcore.ui.parts.words.languages import english

PATH = [
    "./",
    *(f"tour?stop={stop}&picks=AAABB" for stop in range(1, 10)),
    *(f"tour?stop=6&ranks={step}" for step in (2, 3, 4)),
    *("tour?stop=2&part=2", "tour?stop=3&part=2", "tour?stop=4&part=2", "tour?stop=5&last=1000"),
    *("tour?stop=7&bet=islands", "tour?stop=8&unit=m", "tour?stop=9&answer=lower", "tour?stop=9&part=4"),
    *(f"challenge?level={level}&run=1" for level in (1, 4)),
    *("challenge?class=1", "challenge?class=1&student=2&level=7"),
    *(
        "playground",
        "playground?methods=alpha=2;beta=1,rules&more=1&show=plane",
        "playground?show=curves&row1=x",
    ),
]
# All that is seen or spoken, and all that the figures paint.
WORDS = """() => {
  const root = document.querySelector(".cht").cloneNode(true);
  for (const each of root.querySelectorAll("style, pre, textarea")) each.remove();
  const [found, walker] = [[document.title], document.createTreeWalker(root, NodeFilter.SHOW_TEXT)];
  while (walker.nextNode()) found.push(walker.currentNode.data);
  for (const each of root.querySelectorAll("*")) found.push(each.ariaLabel, each.title);
  for (const { chart } of document.querySelectorAll(".chart")) {
    found.push(...[...chart.figure.traces, ...chart.marks].flatMap((trace) => trace.text ?? []));
  }
  return found.filter(Boolean);
}"""
ENGLISH = {"zh": r"[A-Za-z]{4,}", "es": r"(?i)\b(the|and|of|is|you|your|with|runs?|price|save|wins|for)\b"}
NAMES = r"CHT Explorer|Huang|Zhang|Pedrycz|Yang|English|Español|Python|HTML|data/languages|[Cc]ritical\S*"
CRAMPED = """() => {
  const all = document.querySelectorAll(".cht :is(a, button:not(.handle, .pressable), p, h1, h2, label, td)");
  const isSeen = (each) => each.checkVisibility({ opacityProperty: true }) && each.offsetWidth > 4
    && each.innerText && !each.closest(".table, .entry .caption, .top h1");
  const boxes = [...all].filter((each) => isSeen(each) && each.getClientRects().length === 1)
    .map((each) => [each, each.getBoundingClientRect()]);
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 3
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 6;
  const isClipped = (each, box) => box.left < 0 || box.right > innerWidth
    || (each.clientWidth && each.scrollWidth > each.clientWidth + 2);
  const isCovered = (each, box) =>
    boxes.some(([other, own]) => !each.contains(other) && !other.contains(each) && overlap(box, own));
  return boxes.filter((pair) => isClipped(...pair) || isCovered(...pair)).map(([each]) => each.innerText);
}"""


def left_over(page, code):
    words = [re.sub(NAMES, "", each) for each in page.evaluate(WORDS)]
    return [each for each in words if re.search(ENGLISH[code] + r"|\*\*|\{\{|\]\{|\]\(", each)]


@pytest.mark.parametrize(("code", "locale"), [("zh", "zh-CN"), ("es", "es-MX")])
def test_a_first_visit_is_in_the_browsers_language_from_the_first_picture_on(open_site, site, code, locale):
    page, fetched = open_site(None, 390, 844, reduced_motion="reduce"), []
    page.add_init_script(f"Object.defineProperty(navigator, 'languages', {{ value: ['{locale}'] }})")
    page.on("request", lambda request: fetched.append(request.url))
    open_site("", tab=page)
    expect(page.locator(".lane canvas").first).to_be_visible()
    settle(page)
    assert left_over(page, code) == [] and page.evaluate("document.documentElement.lang") == code
    page.evaluate("startPython()")
    wait_for_python(page)
    for address in PATH:
        follow(page, address)
        assert (left_over(page, code), page.evaluate(CRAMPED)) == ([], []), address
    assert all(f".{code}.jsonl" in each for each in fetched if "/views-" in each)
    page.locator(".sharing .menu-button").click()
    page.get_by_role("button", name="English").click()
    expect(page.get_by_role("link", name="Tour")).to_be_visible()
    page.goto(site + "tour/")
    expect(page.get_by_role("heading", name="You are the judge")).to_be_visible()


def doubled(phrase):
    parts = re.split(r"(\{\{.*?\}\}|\]\{[\w:-]+\}|\]\([^)]*\))", phrase)
    return "".join(
        part if i % 2 else re.sub(r"[A-Za-z]{2,}", r"\g<0> \g<0>", part) for i, part in enumerate(parts)
    )


def test_a_language_of_doubled_words_fits_a_phone_and_stays_with_its_reader(
    open_page, fresh_server, tmp_path
):
    (folder := tmp_path / "languages" / "de").mkdir(parents=True)
    (folder / "a.toml").write_text(
        "".join(f"{json.dumps(each)} = {json.dumps(doubled(each))}\n" for each in english())
    )
    with fresh_server([sys.executable, "-m", "chtcore", "--course", str(tmp_path)]) as server:
        page, cramped = open_page("?lang=de", 390, 844, at=server.address), {}
        page.emulate_media(reduced_motion="reduce")
        for address in PATH:
            follow(page, address)
            cramped[address] = page.evaluate(CRAMPED)
        assert {address: found for address, found in cramped.items() if found} == {}
        page.goto(server.address + "tour")
        expect(page.get_by_role("heading", name="You You are are the the judge judge")).to_be_visible()
