import numpy as np
import pytest
from scipy import stats

from chtcore import get_problem, minimize
from chtcore.handlers import TypedHandler
from chtcore.handlers.typed import keys_under
from chtcore.study.inference import mean_interval, share_interval, sign_test
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.technique.form import SCORE, STARTS
from chtcore.ui.pages.technique.moment import MIXED, SIDE, moment_of
from chtcore.ui.pages.technique.opening import OUTCOMES
from chtcore.ui.pages.technique.properties import counterexamples
from chtcore.ui.pages.technique.race import BUDGET, RIVALS, RUNS, planned_runs, running
from chtcore.ui.pages.technique.standings import YOURS, Race

SHORT = {"runs": 5, "budget": 400, "rivals": "rules"}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (STARTS["Rising price"], "-+--+"),
        (STARTS["Static penalty"], "-+--+"),
        (STARTS["Death penalty"], "+++++"),
        (STARTS["Feasibility rules"], "+++++"),
        (STARTS["Like ε level"], "-++-+"),
        (STARTS["Like APM"], "-+++-"),
        (STARTS["Like π"], "+++++"),
        (("f + 1e30 * v", None), "-+--+"),
        (("f * (1 + v)", "v > 0"), "+-+--"),
        (("f", "v > 1e-5"), "-++-+"),
    ],
)
def test_the_properties_are_those_that_the_algebra_gives_and_each_counterexample_is_one(texts, expected):
    found = counterexamples(*texts)
    assert "".join("-" if each else "+" for each in found.values()) == expected
    for each in filter(None, found.values()):
        pair = np.array(each.duel[::2]), np.array(each.duel[1::2])
        first, second = zip(
            *keys_under(TypedHandler(*texts), *pair, each.t, [*each.statistics.values()]), strict=True
        )
        assert each.verdict == int(first > second) - int(first < second)
        assert not each.change or each.afterwards != each.verdict


def test_the_plane_of_a_static_penalty_has_its_line_and_that_of_death_its_ties():
    moment = moment_of(TypedHandler("f + 10 * v"), "boundary", 0.5)
    middles = (np.arange(SIDE) + 0.5) / SIDE * 2 - 1
    y, z, v_max = (
        middles * moment.ranges.f_range,
        2 * middles[:, None] * moment.ranges.v_max,
        moment.ranges.v_max,
    )
    excess = np.where(abs(z) < v_max, z, z - np.sign(z) * v_max)
    assert np.mean(moment.planes[0] == np.sign(y + 10 * excess)) > 0.995 and moment.twins is None
    death = moment_of(TypedHandler(*STARTS["Death penalty"]), "boundary", 0.5).planes[0]
    assert np.unique(death, return_counts=True)[1] == pytest.approx(
        np.array([1, 2, 1]) * SIDE**2 / 4, rel=0.02
    )


def test_a_verdict_that_needs_more_than_y_and_z_is_shown_with_two_pairs(visit):
    moment = moment_of(TypedHandler("f + 10 * v^2"), "boundary", 0.2)
    first, second = moment.twins
    assert moment.ranges.place(first) == pytest.approx(moment.ranges.place(second))
    assert moment.yours.compare(*first) != moment.yours.compare(*second)
    assert (moment.planes[0] == MIXED).any() and not (moment.planes[1] == MIXED).any()
    duel, share = moment.disagreement
    assert moment.yours.compare(*duel) == -moment.pi.compare(*duel) != 0 and 0 < share < 1
    assert "Both of these pairs lie at B" in visit(link("technique", score="f + 10 * v^2", **SHORT)).text()


def test_the_recorded_race_is_the_live_one_and_that_of_minimize():
    wanted = planned_runs([TypedHandler(SCORE.default).method, *RIVALS], RUNS, BUDGET)
    assert list(OUTCOMES.found) == wanted
    sample = wanted[::37]  # which meets every method, problem and seed; all would take half a minute
    is_current = dict(filter(None, running(sample))) == {run: OUTCOMES.found[run] for run in sample}
    assert is_current, "Record it again: python -m chtcore.ui.pages.technique.opening"
    method, name, seed, budget = wanted[0]
    result = minimize(get_problem(name), method, budget, seed, target=get_problem(name).best_f + 1e-4)
    assert result.evaluations == OUTCOMES.found[wanted[0]].evaluations


def test_the_page_opens_on_a_finished_race_that_its_example_does_not_win(visit):
    view = visit("technique", finish=False)
    assert "again" not in view.reply
    assert "Against π, yours is ahead on the equality and the islands, and behind on the" in view.text()


def test_a_technique_never_beats_itself_and_no_verdict_comes_early(visit):
    address = link("technique", score="f", tier="v", **SHORT)
    assert "Against" not in visit(address, finish=False).text("prose")
    assert "5 runs are too few to call anyone ahead" in visit(address).text()
    text = visit(link("technique", score="f", tier="v", **SHORT | {"runs": 8})).text()
    assert "Against Feasibility rules, these runs show no clear difference on any" in text


@pytest.mark.parametrize(("wins", "lead"), [(15, 1), (13, 0), (8, 0), (0, -1)])
def test_a_lead_needs_more_than_luck_among_all_the_comparisons(wins, lead):
    ours, theirs = np.where(np.arange(15) < wins, 1.0, np.inf), np.full(15, 2.0)
    lengths = {str(i): {YOURS: theirs if i else ours, "π": theirs} for i in range(12)}
    assert Race(lengths, 10).leads() == {(str(i), "π"): lead * (i == 0) for i in range(12)}


@pytest.mark.parametrize("count", [0, 1, 6, 15])
def test_the_intervals_and_the_sign_test_are_scipys(count):
    test = stats.binomtest(count, 15)
    assert share_interval(count, 15) == pytest.approx(test.proportion_ci(0.95, "wilson"))
    assert sign_test(count, 15 - count) == pytest.approx(test.pvalue)
    values = np.random.default_rng(count).normal(100, 10, 40)
    assert mean_interval(values) == pytest.approx(
        stats.norm.interval(0.95, values.mean(), stats.sem(values)), abs=0.4
    )


def test_undefined_scores_are_counted_on_the_page(visit):
    assert (
        "was undefined for 14,400 of 14,400 points or pairs judged (100%)"
        in visit(link("technique", score="log(-1 - v)", **SHORT)).text()
    )


@pytest.mark.parametrize("field", ["score", "tier"])
def test_a_mistake_is_pointed_at_and_the_text_stays(visit, field):
    view = visit(link("technique", **{field: "f + <b>"}))
    (control,) = [node for node in view.nodes() if node["name"] == field]
    assert control["invalid"] and control["typed"] == "f + <b>"
    assert view.notices[0].startswith(f"The {field}, line 1, position 5") and "f + <b>\n    ^" in str(
        [node["text"] for node in view.nodes("plain")]
    ).replace("\\n", "\n")


@pytest.mark.parametrize(
    "name", ["death", "dynamic", "apm", "self-adaptive", "lagrangian", "critical-penalty"]
)
def test_run_explains_a_duel_as_it_was_decided(visit, name):
    view = visit(link("run", problem="G24", methods=name, budget=2000, frame=25, duel=3, stage="verdict"))
    assert view.notices == [] and "does not always follow" not in view.text()
    assert name == "critical-penalty" or "The trial wins" in view.text() or "The parent stays" in view.text()


def test_compare_shows_the_chosen_techniques_and_the_one_that_an_older_link_shades(visit):
    def shown(address):
        return [box["children"][0]["text"] for box in visit(address).nodes(style="technique")]

    assert shown("compare?problem=G06&techniques=lagrangian,apm") == ["Augmented Lagrangian", "APM penalty"]
    assert shown("compare?shade=rising")[-1] == "Rising penalty" and len(shown("compare")) == 5
    view = visit("compare?view=population&techniques=dynamic,lagrangian")
    assert [cell["text"] for cell in view.table("Places under each technique")[0][3:]] == [
        "π",
        "Dynamic penalty",
    ]
    assert "Augmented Lagrangian is left out here" in view.text()
