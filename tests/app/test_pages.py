import base64
import json
import re
import zlib
from urllib.parse import urlencode

import pytest

from chtcore import get_problem, minimize
from chtcore.problems.typed import from_fields
from chtcore.search.presets import PRESETS
from chtcore.support.paths import APP_FOLDER
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.notes.fine_print import APP_ADDRESS, as_markdown, notes
from chtcore.ui.pages.problem.form import WAYS
from chtcore.ui.pages.results import no_tuning
from chtcore.ui.pages.schedule.sweep import EXAMPLES
from chtcore.ui.parts.choosing.own_link import own_settings
from chtcore.ui.parts.choosing.paper_figures import PLANE_FIGURES
from chtcore.ui.parts.runs import optimum
from chtcore.ui.parts.site import TITLES

VIEWS = [
    "./", *TITLES, "compare?shade=all", "compare?problem=G08&a1=0&b1=0", "compare?problem=three_bar_truss",
    "compare?view=population&problem=C01&dim=30", "compare?view=file&maximize=1", "results?view=spread",
    "results?view=spread&problem=G03&statistic=intervals", "results?view=sorting", "results?view=slopes",
    "results?view=tuning", "landscape?shape=solid", "landscape?problem=G13", "schedule?sweep=cliff",
    *(f"results?view=ours&part={part}" for part in no_tuning.PARTS),
    *(f"results?view=tables&table={name}" for name in ("3", "4", "8", "S1", "S16")),
    *(link("plane", **settings) for _, settings in PLANE_FIGURES.values()),
    *(f"run?methods={name}&problem=G11&budget=400" for name in PRESETS),
    "run?optimiser=cma&methods=critical,rules&problem=G05", "results?view=ours&part=suites&suite=hs",
    "results?view=ours&part=suites&suite=cec2017-30",
    "run?optimiser=swarm&problem=spring", "run?optimiser=annealing&methods=stochastic,penalty&problem=C01",
]  # fmt: skip


@pytest.mark.parametrize("address", VIEWS)
@pytest.mark.slow
def test_a_view_draws_without_a_notice_and_describes_its_figures(visit, address):
    view = visit(address, finish=False)
    assert view.notices == []
    assert all(node["figure"]["description"] for node in view.nodes("chart"))
    json.dumps(view.reply, allow_nan=False)  # the browser's JSON has no NaN


@pytest.mark.parametrize(
    "address",
    [
        "plane?cuts=1",
        "run",
        "landscape",
        "schedule",
        "lesson?step=rate",
        "compare",
        "compare?view=file",
        "problem",
        "results?view=tables",
        "lesson?chapter=practice",
    ],
)
def test_junk_in_any_setting_gets_a_message_and_never_a_fault(visit, address):
    names = [node["name"] for node in visit(address, finish=False).nodes() if "default" in node]
    names = [name for name in names if f"{name}=" not in address]
    for junk in ("nan", "-1e999", "<script>", "9" * 5000):
        view = visit(
            f"{address}{'&' if '?' in address else '?'}{urlencode(dict.fromkeys(names, junk))}", finish=False
        )
        assert view.notices and not any("fault of ours" in notice for notice in view.notices), junk


@pytest.mark.slow
def test_every_link_in_the_docs_and_the_notes_opens(visit):
    documents = [path.read_text(encoding="utf-8") for path in (APP_FOLDER / "docs").glob("*.md")]
    addresses = {found for text in documents for found in re.findall(rf"\({APP_ADDRESS}([^)]*)\)", text)}
    assert {note.demonstration for note in notes() if note.demonstration} <= addresses
    assert {link("plane", **settings) for _, settings in PLANE_FIGURES.values()} <= addresses
    for address in addresses:
        assert visit(address, finish=False).notices == [], address


def test_the_notes_in_the_docs_are_those_of_the_app():
    assert (APP_FOLDER / "docs" / "notes.md").read_text(encoding="utf-8") == as_markdown(), "run `make docs`"


@pytest.mark.parametrize(
    "settings", ["problem=G06&methods=pi,CHT2", "problem=welded_beam&methods=epsilon&optimiser=swarm"]
)
def test_the_copied_python_and_the_csv_repeat_the_run(visit, settings):
    view = visit(f"run?{settings}&budget=2000&seed=5", action="csv")
    ran = {}
    exec(view.nodes("code")[0]["text"], ran)
    assert ran["result"].message in view.text()
    assert view.reply["download"]["text"].splitlines()[-1].split(",")[2] == repr(ran["result"].f)


@pytest.mark.slow
def test_the_app_gives_the_same_run_as_the_library(visit):
    result = minimize(get_problem("G05"), "auto", max_evals=3000, seed=4)
    assert result.message in visit("run?problem=G05&methods=auto&budget=3000&seed=4", action="csv").text()


@pytest.mark.parametrize(
    ("settings", "conclusion"),
    [
        ("", "Best here: ξ̄ = 0.01 finds"),
        ("problem=G11&budget=6000", "At the strict end, ξ̄ = 1e−5"),
        ("problem=G24&budget=6000", "hardly matters"),
        (urlencode(EXAMPLES["The cliff"]), "The cliff is where theory puts it"),
        (urlencode(EXAMPLES["No cliff"]), "There is no cliff here"),
        (urlencode(EXAMPLES["An early cliff"]), "The cliff comes earlier than predicted"),
        (urlencode(EXAMPLES["No slope works"]), "No slope works here"),
        ("sweep=cliff&problem=G08", "no tolerance is critical"),
    ],
)
@pytest.mark.slow
def test_a_sweep_ends_in_a_conclusion(visit, settings, conclusion):
    assert conclusion in visit(f"schedule?{settings}").text()


@pytest.mark.slow
def test_a_row_run_again_matches_the_recorded_one(visit):
    live = visit("results?view=tables&table=4&row=G06").nodes(style="readout")[0]
    _, recorded, fresh = (
        [cell["text"] for cell in row["children"]]
        for row in live["children"][0]["children"][0]["children"][1]["children"]
    )
    assert fresh[:2] == ["G06", "just now"]
    now, then = ([int(text.replace(",", "")) for text in row[2:]] for row in (fresh, recorded))
    assert now == pytest.approx(then, rel=0.15)  # processors differ


@pytest.mark.slow
def test_a_row_run_again_without_the_official_data_is_marked(visit):
    text = visit("results?view=tables&table=S1&row=C01-A2").text()
    assert "just now, generated instance" in text and "cht data install" in text


AWKWARD = {
    "open": {"objective": "x + y^2", "variables": "x >= 0\ny free start 3", "constraints": "x*y >= 600"},
    "unbounded": {"objective": "-x - y", "variables": "x in [0, 1e20]\ny binary"},
    "stock": {
        "objective": "w*h",
        "variables": "w in {38, 47}\nh >= 75 step 25",
        "constraints": "w*h^2 >= 1e6",
    },
    "one variable": {"objective": "x^2", "variables": "x in [-1, 1]"},
    "undefined everywhere": {"objective": "sqrt(-1 - x^2) + y", "variables": "x in [0, 1]\ny in [0, 1]"},
    "half undefined": {
        "objective": "log(x) + y",
        "variables": "x in [-1, 1]\ny in [0, 1]",
        "constraints": "x*y >= 0.2",
    },
    "fixed and flat": {"objective": "3", "variables": "x in [2, 2]\ny in [0, 0]", "constraints": "x == 1"},
    "whole, maximised": {
        "objective": "x - y",
        "sense": "maximize",
        "variables": "x in [0, 3] integer\ny in [0, 3] integer",
    },
    "huge": {
        "objective": "exp(x) * y",
        "variables": "x in [0, 705]\ny in [-99, 99]",
        "constraints": "exp(x) <= 1e-300",
    },
}


@pytest.fixture
def one_search(monkeypatch):
    """Several pages make the same seeded search for a problem's optimum. The first makes it for all."""
    results, finishing = {}, optimum.finishing

    def remembered(run):
        key = run.problem.lower.tobytes(), run.problem.upper.tobytes(), run.max_evals
        if key not in results:
            results[key] = yield from finishing(run)
        return results[key]

    monkeypatch.setattr(optimum, "finishing", remembered)


@pytest.mark.usefixtures("one_search")
@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.slow
def test_an_awkward_problem_works_on_every_page(visit, name):
    fields = {"constraints": "", "sense": "minimize"} | AWKWARD[name]
    own = own_settings(from_fields(**fields))
    addresses = [
        link("problem", solve=1, budget=600, **fields),
        link("run", budget=600, methods="pi,auto", **own),
        link("run", budget=600, frame=3, duel=0, **own),
        link("schedule", budget=200, seeds=2, sweep="cliff", **own),
        link("landscape", budget=400, shape="solid", motion="falls", **own),
        link("compare", view="population", **own),
        *([link("compare", **own)] if "\n" in fields["variables"] else []),
    ]
    for address in addresses:
        view = visit(address, action="csv" if address.startswith("run") else "")
        allowed = "undefined|powers of ten" if address.startswith("landscape") else "undefined|unbounded"
        assert all(re.search(allowed, notice) for notice in view.notices), address
        json.dumps(view.reply, allow_nan=False)


def test_an_impossible_problem_names_the_constraints_at_fault(visit):
    text = visit(link("problem", solve=1, constraints="b >= 20\nb <= 18", budget=5000)).text()
    assert "Not feasible" in text and "✗ violated" in text


def test_exported_python_solves_the_typed_problem(visit):
    ran = {}
    exec(
        visit(link("problem", title='"""\nraise SystemExit', budget=3000), action="py").reply["download"][
            "text"
        ],
        ran,
    )
    assert ran["result"].f == pytest.approx(21815.4, rel=1e-4)


@pytest.mark.slow
def test_a_damaged_or_inflating_link_gets_a_message(visit):
    whole = own_settings(from_fields(objective="x", variables="x in [0, 1]", constraints="x >= 0.5"))["src"]
    bomb = base64.urlsafe_b64encode(zlib.compress(b" " * 10**7)).decode()
    assert visit(f"run?problem=own&src={whole}").notices == []
    for packed in (whole[:-6], "é", bomb):
        assert "damaged" in visit(f"run?problem=own&src={packed}").notices[0]
    assert "needs two variables" in visit(f"compare?problem=own&src={whole}").notices[0]


def test_the_form_takes_every_line_that_it_suggests():
    for line in WAYS.values():
        is_constraint = ":" in line or "q" in line
        variables = "b in [0, 1]\nh in [0, 1]\nq in [0, 200]" if is_constraint else line
        assert from_fields(objective="1", variables=variables, constraints=line * is_constraint).variables


def test_the_form_says_how_it_read_a_number_that_looks_like_a_product(visit):
    fields = {"objective": "2e1 + e1", "variables": "e1 in [0, 1]", "constraints": ""}
    assert visit(link("problem", **fields)).notices == ["2e1 was read as 20. To use e1, write 2*e1."]


def test_the_answer_shows_its_proof_its_prices_and_its_warnings(visit):
    fields = {"objective": "a + 5*b", "variables": "a >= 0\nb >= 0", "constraints": "wood: a + b <= 5"}
    text = visit(link("problem", solve=1, **fields)).text()
    assert "Proven" in text and "Loosening wood by 1 gains about 5." in text
    assert (
        "no population to show"
        in visit(link("run", methods="auto", **own_settings(from_fields(**fields)))).text()
    )
    assert (
        "may be unbounded"
        in visit(link("problem", solve=1, budget=1500, **fields | {"constraints": ""})).text()
    )
