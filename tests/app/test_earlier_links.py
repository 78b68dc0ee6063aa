"""Every link that a release's manual gave still opens, with its settings in force."""

from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest

from chtcore.ui.kit.page import Page

LINKS = (Path(__file__).parent / "stored" / "links.txt").read_text("utf-8").split()
NOT_SETTINGS = {"step", "chapter", "answer", "present"}  # these name the lesson's screen, and its manner


@pytest.mark.parametrize("address", LINKS)
@pytest.mark.slow
def test_an_earlier_link_opens_with_its_settings_in_force(visit, monkeypatch, address):
    used, pages, read = {}, set(), Page.__getitem__

    def noted(page, setting):
        value = read(page, setting)
        pages.add(page)
        used.setdefault(setting.name, []).append((setting, value))
        return value

    monkeypatch.setattr(Page, "__getitem__", noted)
    view = visit(address, finish=False)
    if address_now := view.reply.get("redirect"):
        view = visit(address := address_now, finish=False)
    assert view.notices == []
    given = dict(parse_qsl(urlsplit(address).query))
    for name in given.keys() - NOT_SETTINGS:
        assert any(value == setting.parse(given[name]) for setting, value in used[name]), name
    assert all(view.reply["params"][name] == given[name] for name in given.keys() & {"step", "answer"})
    assert all(page.is_presenting == ("present" in given) for page in pages)
    assert "chapter" not in given or "step" in view.reply["params"]


def test_homes_earlier_links_keep_their_pair(visit):
    assert (
        visit("?tolerance=0.3&wa=9").reply["redirect"] == "lesson?step=exchange&wa=9&ra=8&wb=18&rb=6&xi=0.3"
    )
    assert visit("?xi=0.3&y=0.1").reply["redirect"] == "plane?xi=0.3&y=0.1"
