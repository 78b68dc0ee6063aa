"""Landscape's, Schedule's and the lesson's controls are swept, and their words held against their figures."""

import re

import numpy as np
import pytest

from chtcore.ui.pages.lesson.steps import CAPTION_ANSWERS
from chtcore.ui.pages.schedule.critical import SHARES
from chtcore.ui.parts.words.steps import read_lesson


@pytest.mark.parametrize("problem", ["cabin_exact", "ring", "islands", "G06", "G08", "G11", "G24", "G15"])
@pytest.mark.slow
def test_landscapes_words_follow_its_map_at_every_tolerance(visit, problem):
    (slider,) = [
        each for each in visit(f"landscape?problem={problem}").nodes("slider") if each["name"] == "xi"
    ]
    for xi in np.geomspace(slider["low"] * 1.01, slider["high"] * 0.99, 7):
        view = visit(f"landscape?problem={problem}&xi={xi:.3g}&budget=4000")
        figure, poster = view.chart("surface")["figure"], view.nodes("player")[0]["poster"]
        is_marked = any(each.get("text") == ["false bottom"] for each in figure["traces"])
        assert is_marked == ("false bottom" in view.text("verdict"))

        said, members = poster["boxes"]["moment"]["html"], poster["charts"]["surface"]["marks"][-1]
        star = view.chart("surface")["marks"][-1]
        spans = [np.ptp(figure["layout"][f"{axis}axis"]["range"]) for axis in "xy"]
        away = np.max(
            [abs(np.subtract(members[a], star[a])) / s for a, s in zip("xy", spans, strict=True)], 0
        )
        assert "at the optimum" not in said or np.median(away) < 0.025
        assert not re.search(r"within \de−1[3-9]", said)
        drawn = [
            each for mark in poster["charts"]["cloud"]["marks"] for each in mark["y"] if each is not None
        ]
        assert "<strong>outside" not in said or np.median(drawn) > 0


def figure_of(view):
    """Return each column's shares of feasible and optimal runs, and where its two curves end."""
    traces = view.nodes("chart", "sweep")[0]["figure"]["traces"]
    bars = {each["name"]: each["y"] for each in traces if each["type"] == "bar"}
    numbers = [each["text"] for each in traces if each.get("mode") == "text"]
    assert numbers == [
        [f"{100 * share:.2g}%".replace("1e+02", "100") for share in each] for each in bars.values()
    ]
    errors, violations = (
        [each["y"][-1] for each in traces if each.get("yaxis") == axis and "fill" not in each]
        for axis in ("y2", "y3")
    )
    return bars, errors, violations


SWEEPS = [
    *(f"problem=G06&seeds={seeds}&budget=6000" for seeds in (1, 4, 8)),
    *(f"problem=G11&budget={budget}&seeds=10" for budget in (100, 1500, 6000)),
    *(f"problem=ring&budget=2000&seeds=9&sweep=p&ximax={xi}" for xi in (1e-6, 0.01, 1)),
    *(f"problem=G15&budget=8000&seeds=9&sweep=kind&p={p}" for p in (0.1, 5, 20)),
    *(f"problem=G13&budget=3000&seeds=9&{each}" for each in ("ximin=1", "schedule=eq38", "de=2017")),
    *(f"problem=G05&budget=3000&seeds=9&scales={each}" for each in ("population", "samples", "given")),
    "",
]


@pytest.mark.parametrize("settings", SWEEPS)
@pytest.mark.slow
def test_schedule_names_only_a_best_that_leads_in_its_figure(visit, settings):
    view = visit(f"schedule?{settings}")
    said, (bars, errors, violations) = view.text("conclusion"), figure_of(view)
    head, *rows = ([cell["text"] for cell in row] for row in view.table("The sweep's results"))
    assert [float(row[head.index("Optimal")][:-1]) / 100 for row in rows] == pytest.approx(
        bars["optimal"], abs=0.01
    )
    seeds = int(view.reply["params"].get("seeds", 15))
    if named := re.match(r"Best here: (?:\S+ = )?(.*?) (?:finds|ends|never)", said):
        best = [row[0] for row in rows].index(named[1])
        assert seeds >= 7 and bars["optimal"][best] == max(bars["optimal"])
        ends = list(zip(violations, errors, strict=True))
        assert bars["optimal"][best] > 0 or ends[best] == min(ends)
    elif "Too few" in said:
        assert seeds < 8
    elif "hardly matters" in said:
        assert min(bars["optimal"]) == 1
    elif "changes nothing" in said or "no difference" in said:
        assert np.ptp(errors) < 1e-3 and np.ptp(violations) < 1e-3 and np.ptp(bars["optimal"]) == 0
    else:
        assert re.match("No single best|No clear winner", said)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ("problem=G06&seeds=4&budget=6000", "Too few seeds"),
        ("problem=welded_beam&seeds=1&budget=20000", "makes no difference"),
        ("problem=G11&seeds=9&budget=1000&sweep=p&schedule=constant", "p changes nothing"),
        ("problem=G15&seeds=9&sweep=kind", "Best here: authors' code"),
    ],
)
def test_schedule_calls_no_winner_that_its_runs_do_not_support(visit, settings, said):
    assert said in visit(f"schedule?{settings}").text()


@pytest.mark.parametrize(
    ("settings", "controls"),
    [
        ("sweep=xi", "schedule ximin p"),
        ("sweep=p", "schedule ximax ximin"),
        ("sweep=kind", "ximax ximin p"),
        ("sweep=xi&schedule=constant", "schedule"),
    ],
)
def test_schedule_offers_no_control_that_its_sweep_ignores(visit, settings, controls):
    names = [each["name"] for each in visit(f"schedule?{settings}", finish=False).nodes() if "typed" in each]
    assert [name for name in names if name in ("schedule", "ximax", "ximin", "p")] == controls.split()


@pytest.mark.parametrize(
    "settings", ["problem=G15&budget=2000", "problem=G15&budget=7000", "problem=G06", "problem=G11"]
)
def test_a_cliff_is_where_the_bars_drop(visit, settings):
    view = visit(f"schedule?sweep=cliff&seeds=5&budget=6000&{settings}")
    rates, said = np.array(figure_of(view)[0]["optimal"]), view.text("conclusion")
    edge = int((rates >= 0.5).argmax())
    truths = {
        "No slope works": rates.max() < 0.5,
        "There is no cliff": rates[0] >= 0.5,
        "no sharp cliff": rates[edge] - rates[edge - 1] < 0.3,
        "later than": SHARES[edge] > 1,
        "earlier than": SHARES[edge] < 0.9,
        "where theory puts it": SHARES[edge] == 0.9 and rates[edge] - rates[edge - 1] >= 0.3,
    }
    assert [is_true for claim, is_true in truths.items() if claim in said] == [True]


@pytest.mark.slow
def test_no_caption_answers_its_steps_question_before_it_is_asked(visit):
    """A caption that the right answer leaves as it was gives that answer, or is about something else."""
    about_something_else = {"penalty", "trial", "cut-position", "guessed-line", "units"}
    unmoved = set()
    for step in (step for chapter in read_lesson() for step in chapter.steps if step.prompt and step.caption):
        opened, moved, answered = (
            visit(f"lesson?step={step.name}&present=1{each}", finish=False).nodes(style="step-caption")
            for each in ("", "&recap=0", "&answer=shown")
        )
        assert (opened != moved) == (step.name in CAPTION_ANSWERS)
        if moved == answered:
            unmoved.add(step.name)
    assert unmoved - about_something_else == CAPTION_ANSWERS


@pytest.mark.parametrize("step", ["sum", "line", "legal-first", "near-miss"])
def test_a_projected_plane_does_not_colour_the_winner_until_the_class_has_answered(visit, step):
    asked, answered = (visit(f"lesson?step={step}&present=1{each}") for each in ("", "&answer=shown"))
    assert "B wins" not in str(asked.nodes("chart")) and "B wins" in str(answered.nodes("chart"))
