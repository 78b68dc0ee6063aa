"""A teacher's own course, and the one that is shipped."""

import shutil
from pathlib import Path

import pytest

from chtcore.cli import main
from chtcore.support.paths import COURSE_VARIABLE
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.course.folder import read_course
from chtcore.ui.parts.site import TITLES

STORED = Path(__file__).with_name("stored") / "course_1"


@pytest.fixture
def own(tmp_path, monkeypatch):
    """Serves a copy of the stored course, and returns a function that edits it."""
    monkeypatch.setenv(COURSE_VARIABLE, str(folder := shutil.copytree(STORED, tmp_path / "course")))
    file = folder / "01-mine.md"
    return lambda old, new: file.write_text(file.read_text("utf-8").replace(old, new, 1), "utf-8")


def offered(view):
    handles = [
        each["names"][0] or each["names"][1] for chart in view.nodes("chart") for each in chart["handles"]
    ]
    return [each["name"] for each in view.nodes() if "typed" in each] + handles


@pytest.mark.slow
def test_each_step_of_the_shipped_course_has_a_figure_and_something_to_do(visit):
    for each in read_course().steps:
        view = visit(link("course", step=each.step.name), finish=False)
        assert view.notices == [] and view.nodes("chart") and (offered(view) or view.nodes(style="question"))


def test_a_view_is_live_with_only_the_named_controls(visit, own):
    view = visit("course")
    assert offered(view) == ["xi"] and view.nodes("slider")[0]["value"] == "0.4"
    assert "2 cuts on y" in view.nodes("chart")[0]["figure"]["description"]
    assert visit("course?open=1&alpha=2&beta=3&xi=0.9").nodes("slider")[0]["value"] == "0.9"
    view = visit("course?step=drawing")
    assert offered(view) == ["row1", "move 1", "size 1"] and "Ranks: 20 of 20" in view.text()
    held = view.nodes("chart")[0]["handles"][0]
    drag = {"name": "move 1", "base": held["base"], "start": held["at"], "end": [0.75, 0.5]}
    assert (
        visit(link("course", **view.reply["params"]), drag=drag).reply["params"]["constraints"]
        == "(x - 1)^2 + y^2 <= 1"
    )
    view = visit("course?step=run")
    assert offered(view) == ["seed"] and view.frames and not view.notices


def test_words_stay_words_beside_latex_and_pictures(visit, own):
    html = "".join(each["html"] for each in visit("course?answer=yes").nodes("prose"))
    assert "$5 or $10" in html and "&lt;b&gt;This" in html and "<b>" not in html and "<i>" not in html
    assert (
        html.count("<math") == 4
        and "ξ" in html
        and 'src="data:image/svg+xml;base64,' in html
        and "✓ Right" in html
    )
    assert "<mfrac>" in "".join(each["html"] for each in visit("course?step=mine-recap").nodes("prose"))


@pytest.mark.parametrize(
    "address", [*sorted(TITLES.keys() - {"course"}), "./", "tour?stop=5", "lesson?step=sum"]
)
def test_any_page_can_be_a_view(visit, own, address):
    own("playground?methods=ranks\nProblem: disc.toml\nControls: constraints", address)
    view = visit("course?step=drawing", finish=False)
    assert view.notices == [] and offered(view) == [] and len(view.nodes(style="navigation")) == 1
    assert view.nodes("chart") or view.nodes(style="course-whole")[0]["children"]


MISTAKES = [
    ("plane?xi", "plain?xi", "line 5: Unknown page 'plain'"),
    ("xi=0.4", "xi=7", "line 5: Tolerance ξ"),
    ("Controls: xi", "Controls: xi, speed", "line 6: This view has no control 'speed'"),
    ("\\xi", "\\xii", "line 8: LaTeX has no command \\xii"),
    ("square.svg", "../secret.svg", "line 10: The course's folder has no file"),
    ("{j=1}", "{j=1", "line 12: The LaTeX"),
    ("✓ ", "", "line 14: This question has no right answer"),
    (" {#run}", "", "Line 32"),
]


@pytest.mark.parametrize(("old", "new", "message"), MISTAKES)
def test_a_mistake_is_reported_with_its_file_and_line(visit, own, old, new, message):
    own(old, new)
    (notice,) = visit("course", finish=False).notices
    assert notice.startswith("01-mine.md") and message in notice


def test_a_mistake_stops_the_app_and_the_sites_build(own, tmp_path, capsys):
    own("disc.toml", "gone.toml")
    for command in (["site", str(tmp_path / "out")], ["--port", "8599"]):
        assert main([*command, "--course", str(tmp_path / "course")]) == 2
        assert "01-mine.md, line 29" in capsys.readouterr().err and not (tmp_path / "out").exists()
