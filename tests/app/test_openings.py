"""A page opens finished, on a recording that is the live work and that stands for no other."""

import numpy as np
import pytest

from chtcore import get_problem
from chtcore.problems.typed import from_fields
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.front import opening as front
from chtcore.ui.pages.landscape import opening as landscape
from chtcore.ui.pages.run import opening as run
from chtcore.ui.pages.schedule import opening as schedule
from chtcore.ui.parts.choosing.own_link import own_settings
from chtcore.ui.parts.runs.known_optima import OPTIMA, known_optimum, recorded_problems
from chtcore.ui.parts.runs.optimum import Optimum

CABIN = "run?problem=cabin_exact&follow=0"


@pytest.fixture
def jobs(monkeypatch):
    """Lists the jobs that a page asks for, and starts none of them."""
    asked, job = [], Page.job

    def noted(page, key, steps):
        asked.append(key)
        page.is_opening = True
        return job(page, key, steps)

    monkeypatch.setattr(Page, "job", noted)
    return asked


@pytest.mark.parametrize(
    "recording", [run.RUN, landscape.RUN, schedule.RUNS, front.SEARCHES], ids=lambda each: each.name
)
@pytest.mark.slow
def test_a_recording_is_the_live_work(recording):
    is_current = (
        recording.stored_text() == recording.live_text()
    )  # pytest would take long to show how they differ
    assert is_current, f"Record it again: python -m chtcore.ui.pages.{recording.name}.opening"


@pytest.mark.parametrize("chosen", recorded_problems(), ids=lambda each: each.problem.name)
@pytest.mark.slow
def test_a_recorded_optimum_is_one_and_has_the_slope_that_is_measured_there(chosen):
    """If this fails, record them again: python -m chtcore.ui.parts.runs.known_optima"""
    problem = chosen.problem
    assert chosen.code in OPTIMA.found
    stored = known_optimum(problem, chosen.code)
    live, values = Optimum.at(problem, stored.x), problem.evaluate(stored.x)
    assert (stored.fault, stored.critical is None) == (live.fault, live.critical is None)
    if stored.critical:
        assert stored.critical.slope == pytest.approx(live.critical.slope, rel=1e-3)  # processors differ
    if problem.name not in ("G20", "G22"):  # a short search does not solve these two
        assert values.violation[0] < 1e-9
        assert problem.best_f is None or values.f[0] == pytest.approx(problem.best_f, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(
    ("address", "finding"),
    [
        ("run", "error 0.023"),
        ("run", "Final answers"),
        ("schedule", "finds the optimum in 100% of runs, with 4,701"),
        ("front", "found by"),
        ("technique", "yours is"),
        ("schedule", "critical ξ* = 0.016"),
        ("landscape", "<strong>outside</strong>: 40 of 40"),
        ("landscape?shape=solid", "<strong>outside</strong>: 40 of 40"),
    ],
)
def test_a_pages_first_reply_has_its_finding_and_waits_for_nothing(visit, jobs, address, finding):
    view = visit(address, finish=False)
    assert jobs == [] and "again" not in view.reply
    assert finding in str(view.reply["tree"]) + str(view.frames)


@pytest.mark.parametrize(
    "address",
    [
        *(f"{CABIN}&{each}" for each in ("seed=2", "budget=9000", "ximax=0.4", "p=4", "n=41", "cr=0.5")),
        *(f"{CABIN}&{each}" for each in ("focus=rules", "methods=pi", "scales=samples", "schedule=eq38")),
        "run?problem=ring",
        "run?follow=0",
        link(
            "run",
            follow=0,
            **own_settings(
                from_fields(objective="x + y", variables="x in [0, 1]\ny in [0, 1]", title="ring")
            ),
        ),
        *(f"schedule?{each}" for each in ("seeds=14", "budget=9000", "de=2017", "p=4", "ximin=0.01")),
        *(f"schedule?{each}" for each in ("sweep=p", "sweep=cliff", "scales=samples", "schedule=eq38")),
        "schedule?problem=G11",
        *(
            f"landscape?{each}"
            for each in ("seed=2", "xi=0.91", "budget=4000", "motion=falls", "problem=cabin")
        ),
    ],
    ids=lambda address: address[:50],
)
def test_other_settings_are_run_live(visit, jobs, address):
    view = visit(address, finish=False)
    assert jobs and view.notices == []
    assert view.frames == [] and not any(player["poster"] for player in view.nodes("player"))
    assert "ends at" not in str(view.nodes("chart"))


def test_run_opens_where_l_is_tilted_and_the_techniques_differ(visit):
    view = visit("run", finish=False)
    charts = view.frames[int(view.reply["params"]["frame"])]["charts"]
    duels = {mark.get("meta"): mark for mark in charts["duels"]["marks"]}
    (now,) = charts["tolerance"]["marks"]
    assert duels["line pi"]["y"][0] > 0.05 and now["y"][0] > 0.2 and len(duels["differs"]["customdata"]) >= 1
    rules, pi = (
        np.linalg.norm(np.transpose([mark["x"], mark["y"]]) - get_problem("cabin_exact").best_x, axis=1)
        for mark in charts["map"]["marks"][:2]
    )
    assert np.median(pi) < 1 and np.median(rules) > 2


def test_a_duel_of_the_recorded_run_is_told_from_the_live_one(visit):
    assert "must defend its place" in visit("run", action="walk").text()
    assert "must defend its place" in visit(f"{CABIN}&duel=1&stage=parent").text()  # in the last frame
