"""A reader who leaves finds their own work again, and nobody else's."""

import re

from playwright.sync_api import expect

from benchmarks import harness
from chtcore.ui.kit.markup import link


def test_the_tour_offers_its_place_and_choices_again_and_a_double_tap_answers_one_duel(open_page, server):
    page = open_page("tour", 390, 844, has_touch=True)
    page.emulate_media(reduced_motion="reduce")
    carry_on, counter = page.get_by_role("link", name="Carry on"), page.locator(".counter")
    expect(carry_on).to_be_hidden()
    box = page.get_by_role("button", name="Keep A").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.click(x, y)
    expect(counter).to_have_text("Duel 2 of 5")
    page.mouse.move(x, y)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    harness.settle(page)
    expect(counter).to_have_text("Duel 2 of 5", timeout=1)
    for number in range(2, 6):
        expect(counter).to_have_text(f"Duel {number} of 5")
        page.get_by_role("button", name="Keep B").press("Enter")
    page.locator(".onward").click()
    page.wait_for_url("**stop=2&picks=ABBBB")
    harness.settle(page)

    # Somebody else's link takes nothing away, and nor does a way in that has no choices.
    for address in ("tour?stop=3&picks=BBBBB", "tour"):
        page.evaluate("sessionStorage.clear()")
        page.goto(server + address)
        expect(carry_on).to_have_attribute("href", f"{server}tour?picks=ABBBB&stop=2")
    carry_on.click()
    expect(page.get_by_role("heading", name="Your judge goes to work")).to_be_visible()
    expect(carry_on).to_be_hidden()
    harness.follow(page, "tour")
    expect(carry_on).to_be_visible()


def test_two_embeds_of_one_page_each_keep_their_own_draft(open_page, server):
    page = open_page(None)

    def embedded(address):
        page.set_content(f'<iframe width="1200" height="600" src="{server}{address}"></iframe>')
        return page.frame_locator("iframe").get_by_label("Objective", exact=True)

    with_settings = link("problem", embed="true", objective="b + 7")
    (field := embedded(with_settings)).fill("b + 8")
    field.blur()
    expect(embedded("problem?embed=true")).to_have_value(re.compile(r"^b \* h"))
    expect(embedded(with_settings)).to_have_value("b + 8")


def test_a_draft_of_the_wrong_shape_is_passed_over(open_page, server):
    page = open_page(None)
    drafts = '{"settings": {"score": 5, "runs": null}, "earlier": null}', '{"settings": "f", "earlier": [3]}'
    for name, draft in zip(("technique", "problem"), drafts, strict=True):
        page.evaluate("([name, draft]) => sessionStorage.setItem(`cht-draft-${name}`, draft)", [name, draft])
    page.goto(server + "technique")
    harness.settle(page)
    expect(page.locator(".chart").first).to_be_visible()
    harness.follow(page, "problem")
    expect(page.get_by_label("Objective", exact=True)).not_to_be_empty()
    expect(page.locator(".notice")).to_have_count(0)
