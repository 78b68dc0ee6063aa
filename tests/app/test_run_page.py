"""What Run shows of a duel, a slice and a tiny region is what the optimiser did."""

import re

import numpy as np
import pytest

from chtcore import Problem, get_problem, minimize
from chtcore.handlers import FeasibilityRules
from chtcore.search import Auto, DifferentialEvolution
from chtcore.search.run.loop import Run
from chtcore.ui.pages.run.playback import contest_of
from chtcore.ui.parts.map.slices import Slice, feasible_window, has_tiny_region
from chtcore.ui.parts.runs.generations import GenerationRecorder


def labelled(chart):
    return {
        mark["text"][0]: np.array([mark["x"][0], mark["y"][0]]) for mark in chart["marks"] if "text" in mark
    }


def test_the_page_opens_on_a_run_that_pi_solves(visit):
    view = visit("run")
    assert view.reply["params"]["problem"] == "cabin_exact"
    assert view.frames[-1]["clock"] == "10,000 of 10,000 evaluations"
    pi, rules = (str(each) for each in view.frames[-1]["boxes"]["summary"]["children"])
    assert "found the optimum" in pi and "feasible, but <strong>2.7<" in rules


def test_a_link_that_names_no_problem_means_g06(visit):
    assert "get_problem('G06')" in visit("run?seed=2", finish=False).nodes("code")[0]["text"]


def test_every_trial_is_made_of_its_parent_and_the_mutant_that_is_shown():
    problem = get_problem("G07")
    recorder = GenerationRecorder(
        Run(problem, DifferentialEvolution(FeasibilityRules()), 9000, 3), [*range(10)]
    )
    for until in (40, 80, 4000):
        list(recorder.advancing(until))
    generation = recorder.latest
    mutants = np.array([generation.mutant(member) for member in range(40)])
    is_mutants = np.isclose(generation.trials, mutants, rtol=1e-12)
    was_redrawn = (mutants < problem.lower) | (mutants > problem.upper)
    assert (
        is_mutants | (generation.trials == generation.parents) | was_redrawn
    ).all() and is_mutants.mean() > 0.4
    assert all(len({member, *donors}) == 4 for member, donors in enumerate(generation.donors))


@pytest.mark.parametrize("member", [1, 7, 40])
@pytest.mark.slow
def test_a_walk_draws_the_mutant_from_its_donors_and_gives_the_handlers_verdict(visit, member):
    view = visit(f"run?problem=ring&methods=rules&frame=3&duel={member}&stage=verdict")
    at = labelled(view.nodes("chart")[0])
    assert at["mutant"] == pytest.approx(at["base"] + 0.7 * (at["to"] - at["from"]))
    values = get_problem("ring").evaluate([at["trial"], at["parent"]])
    wins = FeasibilityRules().compare(values.f[0], values.violation[0], values.f[1], values.violation[1]) <= 0
    assert ("The trial wins" if wins else "The parent stays") in view.text()


@pytest.mark.parametrize("settings", ["optimiser=swarm", "optimiser=annealing", "methods=auto", "methods=A4"])
@pytest.mark.slow
def test_a_walk_leaves_out_the_donors_where_they_are_not_known(visit, settings):
    view = visit(f"run?problem=G24&budget=3000&{settings}", action="walk")
    assert "2. The trial" in view.text() and "donors" not in view.text() and view.notices == []


def test_a_slice_passes_through_the_best_point_on_the_chosen_axes(visit):
    figure = visit("run?problem=G04&methods=CHT2&budget=2000&across=3&up=5").chart("map")["figure"]
    best = minimize(get_problem("G04"), "CHT2", 2000).x
    (star,) = [trace for trace in figure["traces"] if trace.get("name") == "best point"]
    assert (star["x"][0], star["y"][0]) == pytest.approx(best[[2, 4]])
    assert (
        Slice(get_problem("G04"), best, (2, 4)).evaluate(best[[2, 4]]).f
        == get_problem("G04").evaluate(best).f
    )


def test_only_a_tiny_feasible_region_gets_an_inset_which_holds_it(visit):
    assert [has_tiny_region(get_problem(name)) for name in ("G06", "G24", "ring")] == [True, False, False]
    problem = get_problem("G06")
    window = feasible_window(problem, problem.best_x)
    assert (window.low <= problem.best_x).all() and (window.high - window.low < [10, 20]).all()
    assert visit("run?problem=G06&follow=0", finish=False).nodes("chart", "inset")


@pytest.mark.parametrize(("methods", "is_shown"), [("pi", True), ("rules,CHT1", True), ("rules", False)])
def test_the_tolerance_stands_with_the_convergence_if_a_method_has_one(visit, methods, is_shown):
    (panel,) = visit(f"run?problem=G24&budget=200&methods={methods}").nodes(style="progress-panel")
    assert [chart["role"] for chart in panel["children"] if chart] == ["curve", *["tolerance"] * is_shown]


def test_the_estimate_of_the_critical_slope_is_drawn_beside_the_true_one(visit):
    view = visit("run?problem=G15&methods=critical&budget=3000")
    (chart,) = [node["figure"] for node in view.nodes("chart") if node["figure"]["title"] == "Critical slope"]
    estimate, used, true = map(float, re.findall(r"ends at ([\d.]+\d)", chart["description"]))
    assert true == 0.817 and estimate == pytest.approx(true, rel=0.3) and used < true
    assert f"a slope of {used}, which is on the safe side" in view.text()
    assert next(each for each in view.nodes("fold") if "critical price" in each["label"])["opened"]


@pytest.mark.parametrize(
    ("methods", "hues"),
    [
        (["critical"], ["critical"]),
        (["critical", "pi"], ["critical", "pi"]),
        (["adaptive", "critical", "pi"], ["spare", "critical", "pi"]),
    ],
)
def test_a_technique_keeps_its_colour_beside_a_variant_that_comes_first(methods, hues):
    contest = contest_of(get_problem("G05"), {name: name for name in methods}, 400, 1, "critical")
    assert [style.hue for style in contest.styles.values()] == hues


@pytest.mark.parametrize(
    ("link", "is_weighted"),
    [("G05&methods=critical", True), ("G11&methods=critical", False), ("G05&methods=pi", False)],
)
def test_a_weighted_violation_is_called_so(visit, link, is_weighted):
    view = visit(f"run?problem={link}&budget=400&frame=3&duel=1&stage=parent")
    assert ("weighted violation" in view.text()) == is_weighted
    assert ("weighted ϑ" in str(view.frames[-1]["boxes"]["standings"])) == is_weighted
    assert ("gives each constraint a weight." in view.text()) == is_weighted


def test_auto_says_weighted_exactly_when_its_members_violations_are():
    problem = Problem(lambda x: x[0], [(0, 1)] * 2, [lambda x: 1 + x[1], lambda x: 1000 * (2 - x[1])])
    run, seen = Run(problem, Auto(local_steps=False), 30_000, 1), set()
    while not run.stopped and len(seen) < 2:
        run.advance(run.evaluations + 200)
        members = run.optimiser.members
        is_plain = members.violation == pytest.approx(problem.evaluate(members.x).violation)
        assert members.is_weighted != is_plain
        seen.add(is_plain)
    assert seen == {True, False}


def test_cma_es_under_critical_says_weighted(visit):
    view = visit("run?problem=G05&methods=critical&optimiser=cma&budget=400")
    assert "weighted ϑ" in str(view.frames[-1]["boxes"]["standings"])


def test_each_duel_of_auto_is_shown_with_the_handler_that_decided_it():
    run = Run(get_problem("islands"), Auto(local_steps=False), 30_000, 1)
    recorder, kinds = GenerationRecorder(run, [0, 1]), set()
    run.advance(40)
    for until in range(200, 30_000, 200):
        list(recorder.advancing(until))
        duels, handler = recorder.latest.duels, recorder.latest.handler
        verdicts = handler.compare(
            duels.trial_cost, duels.trial_violation, duels.parent_cost, duels.parent_violation
        )
        assert ((verdicts <= 0) == duels.trial_won).all()
        kinds.add(type(handler).__name__)
    history = run.result().history
    assert kinds == {"AdaptivePi", "EpsilonLevel"}
    assert np.isfinite(history.slope).all() and (history.epsilon > 0).any()


def test_cma_es_shows_its_samples_and_says_that_it_fights_no_duels(visit):
    view = visit("run?optimiser=cma&problem=ring&budget=400")
    assert "CMA-ES fights no duels" in view.text() and "Walk through" not in view.text()
    assert "CmaEs(handler=Pi(" in view.nodes("code")[0]["text"] and view.frames[-1]["charts"]["map"]["marks"]


@pytest.mark.parametrize("scales", ["population", "samples", "authors", "given&frange=3&vmax=7"])
def test_the_rising_penalty_runs_with_pis_schedule_and_scales(visit, scales):
    view = visit(f"run?methods=pi,rising&problem=G24&budget=1200&ximax=0.3&p=2&scales={scales}", finish=False)
    code = view.nodes("code")[0]["text"]
    pi, rising = (re.search(rf"handler={kind}(\(.*)", code)[1] for kind in ("Pi", "RisingPenalty"))
    assert pi == rising and "xi_max=0.3" in rising
