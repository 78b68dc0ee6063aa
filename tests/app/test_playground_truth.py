"""The playground's star and sentences must hold for any drawing."""

from collections import Counter

import numpy as np
import pytest

from benchmarks.drawings import beside_auto, random_drawing
from chtcore.figures.lattice import Landscape
from chtcore.handlers.names import handler_named
from chtcore.search.lockstep import evolve
from chtcore.ui.pages.playground.answer import SeedRuns
from chtcore.ui.pages.playground.drawing import BLANK, read_drawing
from chtcore.ui.pages.playground.optimum import find_best
from chtcore.ui.pages.playground.results import about_optimum, sentence
from chtcore.ui.pages.playground.technique import PI
from chtcore.ui.parts.words.phrases import Words

WORDS = Words.read("playground.toml", "playground")
METHODS = [
    PI,
    "rules",
    "schedule=constant; xi=1; samples=200",
    "penalty",
    "ranks",
    "alpha=2; beta=1; samples=200",
]


def runs_of(drawing, method):
    runs = SeedRuns(drawing, find_best(drawing.landscape), method)
    while not runs.is_done:
        runs.advance()
    return runs


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_the_star_is_where_auto_ends(seed):
    assert beside_auto(seed, 1500) in ("agrees", "empty")


@pytest.mark.slow
def test_no_point_of_a_fine_lattice_beats_a_star_that_is_called_the_optimum():
    for seed in range(80):
        drawing = random_drawing(seed)
        best, values = find_best(drawing.landscape), Landscape.whole(drawing.problem, 201).values
        least = values.cost.min(initial=np.inf, where=values.violation == 0)
        assert least >= best.cost - best.tolerance or (len(best.places) and not best.is_certain), seed
        assert (drawing.in_shares.evaluate(best.places).violation < 1e-7).all(), seed


@pytest.mark.slow
def test_each_sentence_on_how_runs_ended_is_true_of_those_runs():
    seen = Counter()
    for seed in range(120):
        drawing, method = random_drawing(seed), METHODS[seed % len(METHODS)]
        runs = runs_of(drawing, method)
        said = sentence(WORDS, runs)
        members = evolve(drawing.problem, handler_named(method), range(1, 21), 100).members
        is_feasible = members[..., 3] == 0
        if not len(runs.best.places):
            assert "No feasible point" in said and not is_feasible.any() and not about_optimum(WORDS, runs)
            continue
        has_won = ((is_feasible & (members[..., 2] <= runs.target)).sum(axis=2) >= 4).any(axis=0)
        assert has_won.tolist() == [run.is_won for run in runs.runs] and bool(said) != has_won.all()
        if not said:
            continue
        kind, count = runs.commonest_failure
        assert said.startswith(f"In {count} of 20") and count == sum(run.kind == kind for run in runs.runs)
        for run, last in zip(runs.runs, members[-1], strict=True):
            places = (last[:, :2] - drawing.sheet.low) / drawing.sheet.size
            to_star = np.linalg.norm(places[:, None] - runs.best.places, axis=2).min(axis=1)
            feasible, width = (last[:, 3] == 0).mean(), np.ptp(places, axis=0).max()
            holds = {
                "won": True,
                "outside": feasible == 0 and width < 0.1,
                "scattered": feasible <= 0.5,
                "slow": np.mean(to_star < 0.04) >= 0.9,
                "stalled": np.mean(to_star < 0.04) <= 0.9,
                "local": feasible >= 0.5 and width < 0.01 and to_star.min() > 0.03,
            }
            assert holds[run.kind], (seed, run.seed, run.kind, feasible, width, to_star.min())
            seen[run.kind] += 1
    assert min(seen[kind] for kind in ("outside", "scattered", "slow", "stalled", "local")) >= 3, seen


@pytest.mark.parametrize(
    ("fields", "f", "remark"),
    [
        ({}, "0", "No constraint touches it."),
        ({"constraints": "x + y <= 0.5"}, "2", ""),
        ({"objective": "x^2 + y^2", "constraints": "x^2 >= 1"}, "1", "Several places tie"),
        ({"objective": "x + y", "constraints": "x + y >= 1"}, "1", "Several places tie"),
        ({"objective": "sqrt(x) + y", "constraints": "x + y >= 1\nx <= 0.9"}, "1", "undefined"),
        ({"objective": "x + y", "sense": "maximize", "constraints": "x^2 + y^2 <= 2"}, "2", ""),
        ({"constraints": "x == y\nx + y == 1"}, "1.25", ""),
        ({"objective": "x", "constraints": "(x - 0.06)^2 + (y - 0.06)^2 <= 0.02^2"}, "0.04", ""),
        ({"objective": "abs(x - 0.3) + abs(y - 0.1)"}, None, "best found"),
    ],
)
def test_ordinary_cases_each_get_a_true_sentence(fields, f, remark):
    said = about_optimum(WORDS, runs_of(read_drawing(BLANK | fields), PI))
    assert remark in said and (f is None or f"f = {f}." in said)
    assert [each for each in ("touches", "tie", "undefined") if each in said and each not in remark] == []


@pytest.mark.parametrize(
    "rows", ["x <= -1\nx >= -0.999", "x^2 + y^2 == 1\nx == 1.01", "sqrt(x - 5) <= 1", "x >= 4"]
)
def test_an_empty_region_has_no_optimum(visit, rows):
    view = visit("playground?constraints=" + rows.replace("+", "%2B").replace("\n", "%0A"))
    assert "No feasible point was found" in view.text() and "f = " not in view.text() and not view.notices
    marks = view.nodes("player")[0]["poster"]["charts"]["map"]["marks"]
    assert [each for each in marks if each.get("meta") == "star" and each["marker"]["size"]] == []
