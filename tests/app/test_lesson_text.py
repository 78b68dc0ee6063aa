"""A teacher can edit the lesson's Markdown, and is told what is wrong with it."""

import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore.support.checks import InputError
from chtcore.ui.kit.formulas import to_mathml
from chtcore.ui.kit.markup import to_html
from chtcore.ui.parts.words import phrases, steps

(EXAMPLE,) = re.findall(r"```text\n(.*?)```", (steps.FOLDER / "README.md").read_text("utf-8"), re.DOTALL)


@pytest.fixture
def lesson_of(tmp_path, monkeypatch, visit):
    monkeypatch.setattr(steps, "FOLDER", tmp_path)

    def opened(content, link="lesson"):
        (tmp_path / "01-mine.md").write_bytes(content if isinstance(content, bytes) else content.encode())
        phrases._parsed.cache_clear()  # two writes may share a time stamp
        return visit(link)

    return opened


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_the_manuals_chapter_works_however_it_is_saved(lesson_of, encoding, line_end):
    view = lesson_of(EXAMPLE.replace("\n", line_end).encode(encoding), "lesson?answer=b")
    assert "Design A costs €172" in view.text() and view.notices == []
    assert view.text("feedback") == "✗ Not quite. What to say to this mistake."


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (" {#my-step}", "", r"01-mine.md: Line \d+, .* needs a name"),
        ("{{cost_a}}", "{{cots_a}}", "no value {{cots_a}}. It has: .*cost_a"),
        ("✓ ", "", "no right answer"),
        ("#### B", "#### ✓ B", "more than one"),
        ("{#b}", "{#a}", "out of place or repeated"),
        ("### Figure", "### Figrue", "out of place or repeated"),
        ("### Question", "### Figure\n\n### Question", "out of place or repeated"),
        ("### Figure", "## Again {#my-step}", "twice"),
        ("# The chapter", "Some words.\n\n# The chapter", "before the chapter's title"),
        ("Teaches:", "Taeches:", "unknown or repeated label under it, .Taeches"),
        ("Teaches:", "Menu:", "unknown or repeated label"),
        ("Menu: Short title", "Instead of: rnaks", "01-mine.md: Instead of names .rnaks"),
        ("### Question", "## Recap\n\nToo soon.\n\n### Question", "Move ## Recap to the end"),
        (EXAMPLE, "", "There is no step"),
    ],
)
def test_a_mistake_is_named(lesson_of, old, new, message):
    (notice,) = lesson_of(EXAMPLE.replace(old, new)).notices
    assert re.search(message, notice)


def test_a_chapter_needs_no_recap_and_no_line_for_the_contents(lesson_of):
    view = lesson_of(
        "# Mine {#mine}\n\nShort\n\n## One {#one}\n\n## Recap {#two}\n\nA step.", "lesson?step=two"
    )
    assert view.notices == [] and view.links[-1] == "problem" and "Chapter 1 of 1" in view.text()
    assert steps.read_lesson()[0].short_title == "Short"


def test_the_lines_under_a_title_may_wrap_and_take_any_case():
    head = "# A {#a}\nMENU : B\n teaches: one\ntwo\nInstead\u00a0of: {#c}; d-e\n## S {#s}\n## recap\nDone."
    chapter = steps.parse_chapter(head, "a.md")
    assert (chapter.short_title, chapter.teaches, chapter.instead_of) == ("B", "one two", ("c", "d-e"))
    assert chapter.recap == "Done."


def test_a_heading_may_have_any_space_but_a_code_page_is_not_guessed(lesson_of):
    assert lesson_of(EXAMPLE.replace("# ", "#\u00a0").replace(" {#", "\u00a0{#")).notices == []
    (notice,) = lesson_of(f"{EXAMPLE}Café".encode("cp1252", "ignore")).notices
    assert "01-mine.md" in notice and "UTF-8" in notice


def test_html_in_a_chapter_is_shown_as_text():
    html = to_html('<img src=x onerror="a()"> ![i](x.png) [a](javascript:a()) [<b>]{cost}\n\n$$ <b> $$')
    assert not re.search("<img|<b>|href=.javascript", html)


LINES = [*EXAMPLE.splitlines(), "####", "## {#x}", "### Phrases", "#### {#p}", "{{", "# "]


@given(st.lists(st.sampled_from(LINES) | st.text(max_size=8), max_size=20))
def test_any_text_is_a_chapter_or_is_refused(lines):
    try:
        assert steps.parse_chapter("\n".join(lines), "a.md").steps
    except InputError as error:
        assert re.match(r"Line \d+|There (is|are)", str(error))


@given(
    st.lists(
        st.sampled_from(
            [*"[]()|;=<>&_+−* ", "frac(", "]{cost}", "]{a:b}", "ϑ̄", "f̂", "f_A", "€1,200", "rank of"]
        )
    )
)
def test_any_formula_gives_well_formed_mathml(pieces):
    assert ElementTree.fromstring(to_mathml("".join(pieces))).get("class") == "formula"


def test_a_formula_has_its_fraction_its_subscript_and_its_terms():
    formula = ElementTree.fromstring(to_mathml("[e_A]{ink:line} = frac((1 + ξ) · ϑ̄ | Δf)"))
    assert ["".join(part.itertext()) for part in formula.find(".//mfrac")] == ["(1+ξ)·ϑ¯", "Δf"]
    assert [part.text for part in formula.find(".//mrow[@data-mark='line']/msub")] == ["e", "A"]
