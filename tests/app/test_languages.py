"""Translations, their fallback to English, and what must not depend on them."""

import json
import re

import pytest

from chtcore.cli import main
from chtcore.support.paths import COURSE_VARIABLE
from chtcore.ui.kit.language import PLACEHOLDER
from chtcore.ui.kit.markup import to_html
from chtcore.ui.parts.choosing.techniques import NAMED
from chtcore.ui.parts.site import SITE
from chtcore.ui.parts.words import languages, phrases

TITLE, RUN = "Same search, different judge", "Run {{runs}} searches"


@pytest.fixture
def add_language(tmp_path, monkeypatch):
    monkeypatch.setenv(COURSE_VARIABLE, str(tmp_path))

    def added(code, translations):
        (folder := tmp_path / "languages" / code).mkdir(parents=True)
        lines = (f"{json.dumps(english)} = {json.dumps(text)}\n" for english, text in translations.items())
        (folder / "mine.toml").write_text("".join(lines), "utf-8")

    return added


def test_the_shipped_languages_are_whole(capsys):
    assert main(["languages"]) == 0
    assert len(re.findall(r"(\d+) of \1 phrases", capsys.readouterr().out)) == 2


def test_what_the_scripts_say_is_listed():
    scripts = "".join(each.read_text("utf-8") for each in (SITE.folder / "chtcore").rglob("*.js"))
    listed = languages.messages()["browser"]
    assert set(re.findall(r'say\("([^"]+)"', scripts)) <= set(listed) and all(
        each in scripts for each in listed
    )


@pytest.mark.parametrize(
    "markdown",
    ["**价格太低。**违法", "这是**“假谷底”**的意思", "拖动**[直线]{ink}**看看", "叫做*平面。*然后"],
)
def test_emphasis_works_where_there_are_no_spaces(markdown):
    assert re.search("<(strong|em)>", html := to_html(markdown)) and "*" not in html and "\u200b" not in html


def test_a_teacher_adds_a_language_and_overrides_a_phrase(visit, add_language, capsys):
    add_language("es", {TITLE: "Mi título"})
    add_language(
        "pl",
        {
            RUN: "{{runs}} {{runs|one:raz|few:razy|many:razów|other:raza}}",
            TITLE: "{{oops}}",
            "Gone": "Nie ma",
        },
    )
    assert "Mi título" in visit("?lang=es").text() and "Same search" not in visit("?lang=es").text()
    assert "10 razów" in visit("challenge?lang=pl").text() and TITLE in visit("?lang=pl").text()
    assert visit("course").nodes("chart") and main(["languages"]) == 1
    printed = capsys.readouterr().out
    assert (
        f'placeholders must be: none. "{TITLE}"' in printed
        and 'or is gone. "Gone"' in printed
        and '"Undo" = ""' in printed
    )


def test_a_phrase_whose_english_has_changed_falls_back(visit, tmp_path, monkeypatch):
    for file in phrases.FOLDER.glob("*.toml"):
        (tmp_path / file.name).write_text(file.read_text("utf-8").replace(TITLE, "A new title"), "utf-8")
    monkeypatch.setattr(phrases, "FOLDER", tmp_path)
    text = visit("?lang=zh").text()
    assert "A new title" in text and "cheapest" not in text


def test_numbers_follow_the_language_but_formulas_links_and_exports_do_not(visit):
    address = "playground?objective=1.5*x%2By&constraints=x^2%2By^2<=1.2^2"
    english, spanish = (
        visit(f"{address}&lang={code}", "save drawing.py", finish=False) for code in ("en", "es")
    )
    assert (
        "ξ = 0,3" in spanish.text()
        and "−2,1633" in spanish.text()
        and spanish.nodes("field")[0]["typed"] == "1.5*x+y"
    )
    assert spanish.links == english.links and spanish.reply["download"] == english.reply["download"]
    hand_ins = [
        visit(f"challenge?class=a&student=b&price=2.5&run=1&lang={code}", "run").nodes("copyLink")[0][
            "settings"
        ]
        for code in ("en", "es", "zh")
    ]
    assert hand_ins[0] == hand_ins[1] == hand_ins[2] and "2.5" in hand_ins[0]["work"]


def test_other_pages_stay_in_english_and_the_menu_says_so(visit):
    view, chinese = visit("plane?lang=zh", finish=False), languages.read_language("zh")
    assert "Who wins a duel?" in view.text() and (view.reply["lang"], view.reply["page_lang"]) == ("zh", "en")
    assert chinese.message("Plane (in English)") in view.text() and "Plane" not in chinese.message(
        "Plane (in English)"
    )
    assert "Unknown language 'xx'" in visit("?lang=xx").notices[0]


@pytest.mark.parametrize(
    "address",
    [
        *(
            f"playground?constraints=x^2%2By^2<=1&methods={name}&frame=2&duel=3"
            for name in (*NAMED, "alpha=1;beta=2")
        ),
        *(
            f"playground?constraints={row}"
            for row in ("x", "x<", "x<z", "sni(x)<1", "(x<1", "x<1)", "1/2x<1")
        ),
        "challenge?price=-1",
        "challenge?price=1,500",
        "challenge?class=1&student=2&work=3",
    ],
)
def test_reasons_and_notices_leave_no_english(visit, address):
    text = visit(f"{address}&lang=zh", finish=False).text()
    assert not re.search(r"[A-Za-z]{2,} [a-z]{2,}", text) and not PLACEHOLDER.search(text), text
