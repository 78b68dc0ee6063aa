"""The lesson keeps its promises to a learner, at every step."""

import re

import pytest

from chtcore.ui.parts.words.steps import read_lesson

STEPS = {step.name: step for chapter in read_lesson() for step in chapter.steps}
ANSWERS = {
    "cost": "walls", "violation": "0", "duel": "neither", "rules": "b", "penalty": "illegal",
    "forgiving": "a", "across": "left", "up": "both", "cost-range": "300", "largest-violation": "1200",
    "jump": "down", "cost-rank": "-1", "chi": "dearer", "lambda": "2", "sum": "b", "tolerance": "2",
    "line": "a", "rate": "160", "exchange": "b",
    "total": "300", "near-miss": "a", "legal-first": "b", "pi": "same",
    "population": "no", "trial": "parent", "false-bottom": "illegal", "critical-slope": "2",
    "rare": "outside", "creep": "slow",
    "critical-tolerance": "no", "falling": "back", "first-tolerance": "most",
    "solutions": "x1", "classic-pairs": "x1", "four-kinds": "down", "cut-position": "-1", "criterion": "x2",
    "turning": "x2", "cut-count": "no", "more-cuts": "no", "cycle": "no", "guessed-range": "strict",
    "guessed-violation": "3", "guessed-line": "between", "error-rate": "strict", "hundred-runs": "pi",
    "units": "same", "hyperplane": "no",
}  # fmt: skip
# The step that introduces each symbol. A subscript makes no new one.
SYMBOLS = {
    "f": "cost", "ϑ": "violation", "r": "penalty", "ε": "forgiving", "y": "across", "z": "up",
    "Δf": "cost-range", "ϑ̄": "largest-violation", "θ": "jump", "χ": "chi", "λ": "lambda", "φ": "sum",
    "ξ": "tolerance", "L": "line", "e": "rate", "π": "pi", "e*": "critical-slope", "ξ*": "critical-tolerance",
    "ξ̄": "first-tolerance", "x": "solutions", "η": "cut-position", "t/T": "turning", "α": "cut-count",
    "q": "more-cuts", "β": "cycle", "f̂": "guessed-range", "ϑ̂": "guessed-violation", "L̂": "guessed-line",
    "μ": "error-rate",
}  # fmt: skip
# Any Greek letter, or any Latin one that stands alone and is no word, name or unit.
SYMBOL = re.compile(r"t/T|Δf|(?:[Α-ϑ]|(?<![A-Za-z'\d])(?![aABCW])[A-Za-z](?![A-Za-z\d]))[\u0302\u0304*]?")


def shown_words(view):
    """All that a reader sees: the words, the controls' labels, and the figures' titles, keys and labels."""
    found = [view.text()] + [label for node in view.nodes() for _, label in node.get("options", ())]
    for node in view.nodes("chart"):
        figure, axes = node["figure"], node["figure"]["layout"].get("scene", node["figure"]["layout"])
        found += [figure["title"], *(t["name"] for t in figure["traces"] if t.get("showlegend"))]
        found += [text for trace in (*figure["traces"], *node["marks"]) for text in trace.get("text", ())]
        for axis in (axes[name] for name in axes if name.endswith("axis")):
            found += [axis.get("title", {}).get("text", ""), *axis.get("ticktext", ())]
    return re.sub(r"<[^>]*>", "", " ".join(found))


def drawn(view):
    charts = [(node["figure"], node["marks"], node["handles"]) for node in view.nodes("chart")]
    return charts, view.reply["params"].get("frame")


def test_every_question_has_its_answer_listed_here():
    assert list(ANSWERS) == [name for name, step in STEPS.items() if step.options]


@pytest.mark.parametrize("name", ANSWERS)
@pytest.mark.slow
def test_each_mistake_gets_words_of_its_own_and_moves_the_figure(visit, name):
    asked, said = visit(f"lesson?step={name}"), set()
    for answer in STEPS[name].options:
        view = visit(f"lesson?step={name}&answer={answer}")
        said.add(feedback := view.text("feedback"))
        assert view.notices == [] and not re.search(r"[{}]|\*\*", view.text())
        assert feedback.startswith("✓ Right" if answer == ANSWERS[name] else "✗ Not quite")
        assert answer == ANSWERS[name] or drawn(view) != drawn(asked), answer
    assert len(said) == len(STEPS[name].options)


@pytest.mark.parametrize(
    ("settings", "answer"),
    [
        ("classic-pairs&technique=penalty", "x₁"),
        ("classic-pairs&technique=epsilon", "x₁"),
        ("classic-pairs&technique=stochastic", "Either may win"),
        ("hundred-runs&problem=G24", "Neither"),
        ("hundred-runs&problem=G16", "Feasibility rules"),
        ("units&problem=G05", "Not at all"),
        ("units&problem=G11", "Not at all"),
    ],
)
@pytest.mark.slow
def test_a_steps_other_cases_have_the_answers_that_they_are_written_for(visit, settings, answer):
    assert visit(f"lesson?answer=shown&step={settings}").text("feedback").startswith(f"The answer: {answer}.")


@pytest.mark.slow
def test_a_step_brings_at_most_one_new_symbol_and_explains_it(visit):
    met = {}
    for name, step in STEPS.items():
        view = visit(f"lesson?step={name}&answer=shown", finish=name != "hundred-runs")
        for symbol in set(SYMBOL.findall(shown_words(view))) - met.keys():
            met[symbol] = name
            assert re.search(rf"\*\*{re.escape(symbol)}₁?\*\*", step.text.replace("\\", "")), (name, symbol)
    assert met == SYMBOLS and len(set(met.values())) == len(met)


def test_the_home_page_has_no_symbol(visit):
    assert SYMBOL.findall(shown_words(visit("./"))) == []


@pytest.mark.parametrize("name", [name for name in STEPS if name != "hundred-runs"])
def test_each_term_of_a_formula_has_a_mark_to_light_up(visit, name):
    view = visit(f"lesson?step={name}&answer=shown")
    terms = {
        mark
        for node in view.nodes("prose")
        for mark in re.findall(r'class="term [^>]*?mark="(.*?)"', node["html"])
    }
    marks = {handle["hue"] for node in view.nodes("chart") for handle in node["handles"]}
    for node in view.nodes("chart"):
        marks |= {
            m for trace in (*node["figure"]["traces"], *node["marks"]) for m in trace.get("meta", "").split()
        }
    assert terms <= marks


@pytest.mark.parametrize("name", ANSWERS)
def test_a_link_to_an_answer_shows_what_the_click_shows(visit, name):
    (button,) = [
        node for node in visit(f"lesson?step={name}").nodes("button") if node["label"] == "Just show me"
    ]
    assert {name: value for name, value in button["changes"].items() if value is not None} == {
        "answer": "shown"
    }


@pytest.mark.parametrize(
    ("link", "heading", "handles", "words"),
    [
        ("lesson?chapter=dilemma&a1=2&b1=-1", "Cheaper", [(2, -1), (-0.9, 1.3)], "Objective f"),
        (
            "lesson?chapter=classics&technique=epsilon&a1=0.3&b1=0.2",
            "The classic",
            [(0.3, 0.2), (1.19, 0.89)],
            "ε level",
        ),
        ("lesson?chapter=point&answer=shown", "A pair", [(0, -1.45), (1.8, 1.6)], "It jumps down"),
        ("lesson?chapter=ranks&eta=0.25&y=0.3&layer=phi", "Cuts", [(0.3, 0.26)], "y is cut at 0.25"),
        ("lesson?chapter=ties&answer=x2", "Breaking", [(-0.15, 0.3)], "✓ Right"),
        ("lesson?chapter=score&alpha=1&beta=1", "One score", [], "C beats A"),
        ("lesson?chapter=tightening&t=0.5", "Tightening", [(-0.62, 0.26)], "ξ = 0.031"),
        ("lesson?chapter=guesses&fhat=3", "The price", [(-0.85, 0.34)], "μ = 6.67%"),
        ("lesson?chapter=objectives&y1=0.5&answer=no", "Several", [], "✓ Right"),
        ("lesson?chapter=practice&seed=7&pair=5", "Practice", [], "What is y?"),
    ],
)
def test_a_link_with_a_chapter_opens_that_chapters_figure(visit, link, heading, handles, words):
    view, bare = visit(link), visit(link.partition("&")[0])
    assert [tuple(handle["at"]) for node in view.nodes("chart") for handle in node["handles"]] == handles
    assert words in view.text() and view.notices == []
    assert next(node["text"] for node in bare.nodes("plain") if node["tag"] == "h1").startswith(heading)


def test_after_the_short_way_a_screen_that_leans_on_ranks_links_to_them(visit):
    assert set(SYMBOL.findall(shown_words(visit("lesson?step=exchange")))) >= {"L", "e", "ξ"}
    later = list(STEPS)[list(STEPS).index("exchange") :]
    recaps = [f"{each.steps[-1].name}&recap=1" for each in read_lesson() if each.steps[-1].name in later]
    silent = []
    for settings in (*later, *recaps):
        view = visit(f"lesson?answer=shown&step={settings}", finish=False)
        for signpost in (*view.nodes(style="contents"), *view.nodes(style="ahead")):
            signpost["children"] = []  # they speak of other chapters
        leans = re.search(r"[χλφ]|\b(?<!stochastic )(rank|cut)s?\b", shown_words(view), re.IGNORECASE)
        if leans and "lesson?chapter=ranks" not in view.links:
            silent.append(settings)
    assert silent == []
