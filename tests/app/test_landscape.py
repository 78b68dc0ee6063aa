"""The pages that show the critical slope agree with the library, and with runs."""

import re

import numpy as np
import pytest

from chtcore import critical_slope, get_problem
from chtcore.figures.lattice import Landscape
from chtcore.study.evidence.slopes import recorded_slopes
from chtcore.ui.parts.map.surface import Surface
from chtcore.ui.parts.runs.optimum import located


def last_words(view):
    (player,) = view.nodes("player")
    return re.sub("<[^>]*>", "", player["poster"]["boxes"]["moment"]["html"])


@pytest.mark.parametrize("name", ["cabin", "cabin_exact", "ring", "boundary", "G11"])
def test_a_false_bottom_opens_at_the_critical_slope(name):
    problem = get_problem(name)
    slope = critical_slope(problem, problem.best_x).slope
    below, above = (Surface(Landscape.whole(problem), share * slope, problem.best_x) for share in (0.95, 1.1))
    assert below.false_bottom is None and problem.evaluate(above.false_bottom).violation[0] > 0


@pytest.mark.parametrize("name", ["cabin", "ring", "G05", "G07", "G13", "G15"])
def test_the_critical_line_just_supports_the_cloud(name):
    problem = get_problem(name)
    *_, optimum = located(problem)
    found, cloud = optimum.critical, optimum.cloud
    gain = cloud.best_cost - cloud.cost

    def points_below(share):
        return np.count_nonzero(cloud.violation < share * found.slope * gain - 1e-3 * cloud.top)

    assert points_below(0.95) == 0 < points_below(1.5)


@pytest.mark.parametrize(
    ("settings", "headline", "outcome"),
    [
        ("", "Too lax: a false bottom", "is outside: 40 of 40"),
        ("xi=0.4", "The optimum is the bottom", "is at the optimum"),
        ("problem=ring", "Too lax: a false bottom", "is outside: 40 of 40"),
        ("problem=G06", "Too lax: a false bottom", "a feasible one never loses"),
        ("problem=G08", "A false bottom further out", "is at the optimum"),
        ("problem=welded_beam&xi=1e-4&budget=30000", "", "is at the optimum"),
    ],
)
def test_the_page_says_what_theory_predicts_and_what_the_run_did(visit, settings, headline, outcome):
    view = visit(f"landscape?{settings}")
    assert headline in view.text("verdict") and outcome in last_words(view)


def test_as_the_tolerance_falls_the_population_slides_out_and_comes_back(visit):
    frames = visit("landscape?motion=falls").frames
    words = [frame["boxes"]["moment"]["html"] for frame in frames]
    surfaces = [figure["description"] for frame in frames if (figure := frame["charts"]["surface"]["figure"])]
    assert "outside" in words[15] and "at the optimum" in words[-1]
    assert "false bottom" in surfaces[0] and "false bottom" not in surfaces[-1]


def test_three_pages_give_one_critical_tolerance(visit):
    assert recorded_slopes().set_index("problem")["critical_xi"]["G15"] == pytest.approx(0.0162, rel=0.01)
    assert "ξ*=0.0162" in visit("landscape?problem=G15", until=lambda view: "ξ*=" in view.text()).text()
    schedule = visit("schedule?problem=G15", until=lambda view: "critical ξ*" in str(view.nodes("chart")))
    assert "critical ξ* = 0.016'" in str(schedule.nodes("chart"))
    row = next(
        row for row in visit("results?view=slopes").table("Critical slopes") if row[0]["text"] == "G15"
    )
    assert [cell["text"] for cell in row[1:4]] == ["0.817", "0.0162", "0.01"]
