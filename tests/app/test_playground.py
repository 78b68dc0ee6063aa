"""The playground, as a reader changes it through its link, its buttons and its handles."""

from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore.handlers.names import handler_named
from chtcore.problems.typed import TypedProblem, from_toml
from chtcore.ui.kit.charts import Drag
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.playground import editing
from chtcore.ui.pages.playground.drawing import BLANK, as_link, read_drawing
from chtcore.ui.pages.playground.handles import handles_of
from chtcore.ui.pages.playground.presets import PRESETS
from chtcore.ui.pages.playground.technique import PI
from chtcore.ui.parts.words.phrases import Words

WORDS = Words.read("playground.toml", "playground")
SHEET = read_drawing(BLANK).sheet
hundredths = st.integers(-300, 300).map(lambda each: each / 100)
places = st.tuples(hundredths, hundredths).map(np.array)
signs = st.sampled_from(["<=", ">=", "=="])


def at(**settings):
    return link("playground", **settings)


def press(visit, view, label, index=0):
    button = [each for each in view.nodes("button") if label in (each["label"], each["spoken"])][index]
    return visit(
        at(
            **{
                name: text
                for name, text in (view.reply["params"] | button["changes"]).items()
                if text is not None
            }
        )
    )


def handle(view, name):
    return next(each for chart in view.nodes("chart") for each in chart["handles"] if name in each["names"])


def drag(visit, view, name, end):
    held = handle(view, name)
    return visit(
        at(**view.reply["params"]), drag={"name": name, "base": held["base"], "start": held["at"], "end": end}
    )


@given(
    st.lists(st.tuples(places, st.integers(1, 400), signs), max_size=3),
    st.lists(st.tuples(places, places, signs), max_size=3),
    places,
)
def test_a_drawing_goes_to_formulas_and_a_link_and_comes_back_unchanged(circles, lines, centre):
    lines = [each for each in lines if each[0].any()]
    rows = [SHEET.circle_text(middle, radius / 100, sign) for middle, radius, sign in circles]
    rows += [SHEET.line_text(*each) for each in lines]
    fields = BLANK | {"objective": SHEET.bowl_text(centre), "constraints": "\n".join(rows)}
    drawing = read_drawing(BLANK | dict(parse_qsl(urlsplit(at(**as_link(fields))).query)))
    assert drawing.fields == fields and SHEET.centre(fields["objective"]) == pytest.approx(centre)
    for (middle, radius, _), text in zip(circles, rows, strict=False):
        found = SHEET.circle(text)
        assert (*found[0], found[1]) == pytest.approx((*middle, radius / 100))
    for (normal, through, _), text in zip(lines, rows[len(circles) :], strict=True):
        a, b, c = SHEET.line(text)
        assert (a, b) == pytest.approx(normal) and abs(normal @ through - c) <= 0.005 * np.abs(normal).max()


@given(
    st.sampled_from(
        ["y - sin(2*x)", "x*y - 1", "2x + y^2", "(x - 1/2)^2 + exp(y/3)", "cos(x)/(y + 9)", "(x/2 - 1)*y",
         "max(x, y) - abs(x - 1)", "-x^2 + (y/2)^3", "1e-1*x + 3(x + 1)(y - 2)", "(x + 1)/2 - (-y)"]
    ),
    st.lists(st.tuples(places, st.sampled_from([1, 1, 0.5, 2])), min_size=1, max_size=3),
)  # fmt: skip
def test_any_formula_moves_with_its_drag(text, moves):
    def values(formula, points):
        return read_drawing(BLANK | {"objective": formula}).problem.evaluate(points).f

    points = np.random.default_rng(0).uniform(-2, 2, (9, 2))
    moved, there = text, points
    before = values(moved, points)
    for shift, factor in moves:
        shift = shift.round(1) * 2  # which the text's two decimals hold, whatever follows
        moved, there = SHEET.moved(moved, shift, factor), factor * there + shift
    assert values(moved, there) == pytest.approx(before, abs=1e-6), moved
    assert len(moved) <= len(text) + 18 * (text.count("x") + text.count("y"))


@pytest.mark.parametrize("kind", ["line", "circle", "formula"])
@pytest.mark.parametrize("variables", [BLANK["variables"], "w in [100, 900]\nh in [0.01, 0.05]"])
def test_a_shapes_line_follows_each_of_its_handles(kind, variables):
    plain = read_drawing(BLANK | {"objective": "0", "variables": variables})
    drawing = read_drawing(plain.fields | {"constraints": editing.new_shapes(plain.sheet, 0)[kind]})
    _, move, size = handles_of(drawing, np.empty((0, 2)), WORDS)
    for held in (move, size):
        end = np.add(held.at, (-0.06, 0.05))
        if "size of formula" in held.label:  # it grows about the other handle, and does not turn
            end = np.add(move.at, 0.8 * np.subtract(size.at, move.at))
        after = read_drawing(
            drawing.fields | editing.dragged(drawing, Drag(held.names[0], held.base, held.at, end))
        )
        outline = np.array(list(handles_of(after, np.empty((0, 2)), WORDS))[1].shape)
        if held is move and held.label.startswith("Circle"):
            assert outline.mean(axis=0) == pytest.approx(end, abs=0.02)
        else:
            assert np.hypot(*(outline - end).T).min() < 0.035
        if held is size and kind == "line":  # a small turn keeps the feasible side
            sides = [each.landscape.values.violation == 0 for each in (drawing, after)]
            assert np.mean(sides[0] == sides[1]) > 0.8


def test_buttons_and_drags_rewrite_the_formulas_in_the_link(visit):
    view = press(visit, press(visit, visit(at(**PRESETS["blank"])), "+ circle"), "Flip to the other side")
    view = drag(visit, drag(visit, view, "move 1", [0.5, 0.5]), "move 0", [0.75, 0.5])
    assert (view.reply["params"]["objective"], view.reply["params"]["constraints"]) == (
        "(x - 1.5)^2 + y^2",
        "x^2 + y^2 >= 1.62^2",
    )
    view = press(visit, press(visit, view, "Make it an equality"), "Make it a slope")
    view = drag(visit, view, "move 0", [0.5, 0.9])
    assert view.reply["params"]["objective"] == "-1.41*y" and "f = −2.2842" in view.text()
    assert (
        "constraints" not in press(visit, view, "Remove").reply["params"] and view.reply["params"]["v"] == "1"
    )


@pytest.mark.slow
def test_the_planes_handles_and_cells_rewrite_the_technique(visit):
    def technique(view):
        return handler_named(view.reply["params"]["methods"])

    view = drag(visit, visit("playground"), "line", [-0.9, 0.45])
    assert technique(view).schedule.xi_max == 0.5
    view = drag(visit, view, "end", [100, -2])
    assert (technique(view).schedule.kind, technique(view).schedule.xi_min) == ("decay", 0.01)
    view = drag(
        visit, press(visit, press(visit, view, "Grid"), "More cuts on the violation"), "y 0", [-0.2, -1]
    )
    assert (technique(view).beta, technique(view).y_cuts, technique(view).schedule.xi_max) == (3, (0.2,), 0.5)
    for area in view.chart("plane")["areas"]:
        overruled = visit(at(methods=area["changes"]["methods"]))
        assert (
            sum(each["pressed"] for each in overruled.chart("plane")["areas"]) == 2
        )  # it and its mirror image
        colours = [
            each.nodes("player")[0]["poster"]["charts"]["plane"]["marks"][:2] for each in (view, overruled)
        ]
        assert colours[0] != colours[1]
    assert technique(press(visit, view, "Cuts follow the duels")).cuts == "duels"


@pytest.mark.parametrize("name", ["line", "start", "end", "y 0", "z 0", "z 1"])
def test_a_techniques_handle_can_be_dragged_to_either_end(visit, name):
    view = visit(at(methods=PI if name == "line" else "alpha=1; beta=2; xi=0.3; samples=200"))
    for limit in handle(view, name)["limits"]:
        assert drag(visit, view, name, [limit, limit]).notices == []


def test_a_technique_that_learns_shows_its_first_run_at_once(visit):
    first, *_, last = visit(at(methods="apm")).replies
    assert "of 1 so far" in str(first["tree"]).replace("\xa0", " ") and "of 20</strong>" in str(last["tree"])


def test_a_pinned_technique_stays_while_its_twin_is_changed(visit):
    view = drag(visit, visit(at(pin="this")), "line", [-0.9, 0.9])
    assert view.reply["params"]["methods"] == f"{PI.replace('0.3', '1')},{PI}"
    assert "0 of 20" in view.text() and "20 of 20 succeed" in view.text()


@pytest.mark.parametrize(
    "method", [PI, "pi", "rules", "ranks", "alpha=2; beta=2; cuts=duels", "stochastic", "duel=z + y"]
)
def test_a_duel_is_shown_on_the_map_with_its_reason(visit, method):
    view = visit(at(methods=method, frame=5, duel=7))
    texts = [text for mark in view.nodes("chart")[0]["marks"] for text in mark.get("text", ())]
    assert (
        texts == ["trial", "parent"]
        and not view.notices
        and ("wins." in view.text() or "stays." in view.text())
    )


@pytest.mark.parametrize(
    "settings",
    [
        PRESETS["islands"] | {"methods": f"rules,{PI}"},
        PRESETS["crescent"] | {"methods": "apm,alpha=2; beta=2; cuts=duels; wins=-2:3"},
        {
            "objective": "3x + 4y",
            "sense": "maximize",
            "constraints": "x^2 + y^2 = 4",
            "methods": "duel=z + 0.1*y,stochastic",
        },
        {"constraints": "x >= 9", "methods": "pi,rules"},
    ],
)
@pytest.mark.slow
def test_the_exports_give_what_was_shown(visit, settings, capsys):
    view = visit(at(**settings))
    shown = [sum(mark["style"] == "won" for mark in each["children"]) for each in view.nodes(style="marks")]
    exec(visit(at(**settings), "save drawing.py", finish=False).reply["download"]["text"], {})
    assert [int(line.split()[-3]) for line in capsys.readouterr().out.splitlines()] == shown
    saved = TypedProblem(
        from_toml(visit(at(**settings), "save drawing.toml", finish=False).reply["download"]["text"])
    )
    drawing = read_drawing({name: settings.get(name, text) for name, text in BLANK.items()})
    points = np.random.default_rng(0).uniform(-3, 3, (20, 2))
    assert (saved.evaluate(points).table == drawing.problem.evaluate(points).table).all()


@pytest.mark.parametrize(
    ("settings", "field", "message"),
    [
        ({"row2": "x + <= 2"}, "row2", "missing before"),
        ({"row0": "z^2"}, "row0", "z"),
        ({"row1": "<b>x</b>"}, "row1", "position"),
        ({"row1": "x <= 1 + " + "0" * 3000}, "row2", "2,000 characters"),
        ({"new_variables": "x in [0, 1]\ny in [0, 5] integer"}, "new_variables", "two continuous variables"),
        ({"typed": "z + "}, "typed", "missing"),
    ],
)
def test_a_mistake_is_pointed_out_at_its_field_and_the_drawing_stays(visit, settings, field, message):
    view = visit(at(**PRESETS["crescent"] | settings))
    fields = {each["name"]: each for each in view.nodes("field")}
    assert [name for name, each in fields.items() if each["invalid"]] == [field] and message in view.text()
    assert all(fields[name]["typed"] == text for name, text in settings.items()) and "of 20" in view.text()
    assert "2.2^2" in fields["row2"]["typed"] or "row2" in settings


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"v": "2"}, "version '2'"),
        ({"methods": "nonsense"}, "nonsense"),
        ({"methods": "pi,rules,ranks"}, "at most 2"),
        ({"constraints": "\n".join(f"x <= {i}" for i in range(7))}, "6 constraints"),
        ({"sense": "sideways"}, "sideways"),
        ({"duel": "99"}, "Duel"),
    ],
)
def test_a_bad_link_gets_a_message_and_still_a_drawing(visit, settings, message):
    view = visit(at(**PRESETS["ring"] | settings))
    assert message in " ".join(view.notices) and len(view.nodes("chart")) >= 3
    assert view.reply["params"].items() >= settings.items()


def test_an_emptied_field_keeps_its_constraint_until_another_is_typed(visit):
    view = visit(at(**PRESETS["ring"], row1=""))
    assert "this still counts: x^2 + y^2 == 2^2" in view.text()
    assert "row1" not in press(visit, view, "Remove").reply["params"]


@pytest.mark.parametrize(
    ("dare", "change"),
    [
        ("cabin", {"methods": "schedule=constant; samples=200; xi=1"}),
        ("ring", {"methods": f"alpha=3; beta=5; cuts=duels,{PI}"}),
        ("crescent", {"objective": "(x + 1.2)^2 + (y + 0.4)^2"}),
        ("islands", {"methods": "ranks"}),
        ("blank", {"constraints": "x^2 + y^2 == 1"}),
    ],
)
def test_each_dare_is_open_at_first_and_can_be_met(visit, dare, change):
    assert (
        "Done" not in visit(at(**PRESETS[dare])).text()
        and "Done" in visit(at(**PRESETS[dare] | change)).text()
    )


@pytest.mark.parametrize("method", [PI, "alpha=2; beta=1; xi=0.2; samples=200", "ranks"])
@pytest.mark.slow
def test_other_pages_open_on_the_same_problem_and_technique(visit, method):
    links = {urlsplit(each).path: each for each in visit(at(**PRESETS["ring"] | {"methods": method})).links}
    views = {
        name: visit(links[name], until=lambda view: len(view.nodes("chart")) > 0)
        for name in ("run", "landscape", "schedule", "problem")
    }
    assert all(view.notices == [] for view in views.values())
    assert views["run"].reply["params"]["methods"] == method and all(
        "src" in views[name].reply["params"] for name in ("run", "landscape", "schedule")
    )
    assert views["landscape"].reply["params"].get("xi") == ("0.3" if method == PI else None)
    assert views["schedule"].reply["params"].get("ximax") == {PI: "0.3", "ranks": None}.get(method, "0.2")
    back = next(each for each in views["problem"].links if each.startswith("playground?"))
    assert "f = −10." in visit(back).text()


def test_schedule_sweeps_the_links_own_grid(visit):
    small = "schedule?problem=ring&seeds=2&budget=1000"
    tables = [
        visit(f"{small}&methods={each}").text(style="")
        for each in ("samples=50", "alpha=2; beta=0; samples=50")
    ]
    assert "runs of your π" in tables[0] and "runs of your grid (2, 0)" in tables[1]
    assert "has none" in visit(f"{small}&methods=ranks").notices[0]


def test_home_and_the_tours_end_lead_here(visit):
    for address in ("", "tour?stop=9&part=4"):
        assert visit(address).links.count("playground") == 2  # once in the bar
