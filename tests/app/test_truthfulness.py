"""What pages say must hold where they say it."""

import re
import time
import tomllib

import pytest

from chtcore import Problem, minimize
from chtcore.problems.typed import from_fields
from chtcore.support.paths import APP_FOLDER
from chtcore.ui.kit.markup import link
from chtcore.ui.parts.choosing.own_link import own_settings


@pytest.mark.parametrize(
    "content",
    [
        b"f;g1\n1.250;0",
        "name,f,g1\nБалка,1,0".encode("cp1251"),
        "name,f,g1\nCafé,1,0".encode("cp1252"),
        b"f (max),g1\n1,0",
        b"a,b\n1,0",
        b"f,violation,g1\n1,0,2",
    ],
)
def test_messages_in_the_app_name_no_flags(visit, content):
    view = visit("compare?view=file", file=content)
    assert not re.search(r"--[a-z]", view.text()) and "This is a sample" not in view.text()


def test_too_many_rows_are_refused_with_the_apps_own_limit(visit):
    (notice,) = visit("compare?view=file", file=b"f,g1" + b"\n1,0" * 6000).notices
    assert "1,000" in notice and "5,000" not in notice


def test_an_upload_leaves_the_servers_memory_when_the_manual_says(visit, monkeypatch):
    from chtcore.ui.kit import uploads

    manual = (APP_FOLDER / "docs" / "hosting.md").read_text("utf-8")
    assert f"Until {uploads.HELD_SECONDS:.0f} seconds after its last use" in manual
    monkeypatch.setattr(uploads, "HELD_SECONDS", 1.0)
    monkeypatch.setattr(uploads, "_files", {})
    assert visit("compare?view=file", file=b"f,g1\n1,0", finish=False).reply[
        "again"
    ]  # to displace the request
    deadline = time.monotonic() + 30
    while uploads._files:
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_properties_that_safari_knows_only_by_prefix_have_it():
    styles = "".join(path.read_text("utf-8") for path in (APP_FOLDER / "chtcore" / "ui").rglob("*.css"))
    for name in ("user-select", "appearance"):
        assert styles.count(f" -webkit-{name}:") == styles.count(f" {name}:") > 0


def test_packages_whose_private_parts_are_used_are_held_to_one_minor_version():
    project = tomllib.loads((APP_FOLDER / "pyproject.toml").read_text("utf-8"))["project"]
    for package in ("streamlit", "plotly"):
        (line,) = [each for each in project["dependencies"] if each.startswith(package)]
        major, minor = re.search(r">=(\d+)\.(\d+)", line).groups()
        assert line.endswith(f",<{major}.{int(minor) + 1}")


def test_schedule_does_not_call_a_discrete_optimum_unconstrained(visit):
    held = from_fields(
        objective="-x - y", variables="x in [0, 9] integer\ny in [0, 9] integer", constraints="x + y <= 4.5"
    )
    text = visit(link("schedule", **own_settings(held), seeds=1, budget=200)).text()
    assert "discrete variables only jump" in text and "No constraint holds" not in text


def test_a_run_with_no_feasible_point_does_not_offer_to_confirm_its_best():
    message = minimize(Problem(lambda x: x[0], [(0, 1)], lambda x: 3 - x[0]), "pi", 6000).message
    assert "may still exist" in message and "confirm" not in message
