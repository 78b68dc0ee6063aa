"""Each control of the tour and the challenge is swept, and each verdict is held against what is drawn."""

import math
import random
import re
from itertools import groupby, product

import numpy as np
import pytest

from chtcore.ui.kit.markup import link
from chtcore.ui.pages.challenge.advice import diagnosis
from chtcore.ui.pages.tour import limits, lineup, searching
from chtcore.ui.pages.tour.exercises import RING
from chtcore.ui.parts.homework.levels import LEVELS, Instance
from chtcore.ui.parts.homework.scoring import Score, par_against, rivals_rounds, runs_of
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import play, wins
from chtcore.ui.parts.words.phrases import Words

DOT, STAR = 0.012, 0.045  # the radius of a design's mark and of the star's, as shares of a phone's map


def prices(low, high, count):
    return [float(f"{each:.2g}") for each in np.geomspace(low, high, count)]


def points(trace):
    found = np.array([trace["x"], trace["y"]], dtype=float).T
    return found[~np.isnan(found).any(axis=1)]


def pictures(view, role="map"):
    """Return the map and any magnifier, each as its designs' distances to the star and to the green line."""
    marks = view.nodes("player")[0]["poster"]["charts"][role]["marks"]

    def distances(designs, star, traces):
        (line,) = [points(each) for each in traces if each.get("meta") == "feasible"]
        to_line = np.linalg.norm(designs[:, None] - line, axis=2).min(axis=1, initial=1)
        return np.hypot(*(designs - points(star)).T), to_line

    found = [distances(points(marks[0]), marks[1], view.chart(role)["figure"]["traces"])]
    for i, each in enumerate(marks):
        if each.get("meta") == "magnified":
            found.append(distances(points(each), marks[i - 1], marks))
    return marks[-1]["text"][0], found


def check_ending(view, role="map"):
    """Return the ending's name on the map, once the designs have been seen to bear it out."""
    name, found = pictures(view, role)
    (to_star, to_line), magnified = found[0], found[1:]
    far_from_star = max((each > 2 * DOT).sum() for each, _ in found)
    is_true = {
        "found it": np.quantile(to_star, 0.9) < STAR,
        "false bottom": any(len(each) > 20 and np.median(each) > DOT for _, each in found),
        "stuck": np.median(to_line) < 2 * DOT and (to_star > 0.85 * STAR).sum() >= 4,
        "wrong island": np.median(to_star) > 0.1 or (to_line < DOT).any(),
        "left behind": far_from_star >= 4,
        "out of time": far_from_star >= 4,
        "all on one spot": np.ptp(to_star) < DOT and to_star.min() > 0,
    }
    assert is_true[name], (name, view.reply["params"])
    if name != "found it" and to_star.min() < 0.85 * STAR:
        assert magnified, view.reply["params"]
    return name


def changes(verdicts):
    return [verdict for verdict, _ in groupby(verdicts)]


def test_the_tours_judge_keeps_the_lower_total_until_the_stop_that_adds_the_rule():
    assert Judge(2).order(np.array([10.0, 5.0]), np.array([0.0, 1.0])).tolist() == [1, 0]
    assert not any(each.legal_first for each in lineup.JUDGES.values())


@pytest.mark.slow
def test_stop_three_gives_each_verdict_once_from_the_lowest_price_to_the_highest(visit):
    labels = {"too low": "false bottom", "works": "found it", "Getting": "out of time", "too high": "stuck"}
    verdicts = []
    for price in sorted({*prices(0.05, 500, 40), 0.49, 0.499, 0.5, 0.51, *range(20, 42, 3), 35, 38}):
        view = visit(f"tour?stop=3&price={price}")
        (verdict,) = [each for each in labels if each in view.text("idea")]
        assert check_ending(view) == labels[verdict] and (verdict == "too low") == (price < 0.5)
        verdicts.append(verdict)
    assert changes(verdicts) == list(labels)


@pytest.mark.parametrize("price", prices(0.05, 500, 9))
def test_a_price_is_said_to_work_only_if_most_runs_win(price):
    count = wins(play(CABIN, Judge(price)))
    assert count > 10 if searching.cabin_run(price).is_won else count < 17


def test_the_close_up_recalls_the_lost_race_only_when_the_trench_is_narrow(visit):
    verdicts = []
    for price in prices(0.05, 500, 15):
        view = visit(f"tour?stop=3&part=2&price={price}")
        is_narrow = "Too narrow" in view.text()
        assert is_narrow == (len(view.nodes("chart")[1]["figure"]["traces"][4]["x"]) < 2)
        assert is_narrow == ("race was lost" in view.text())
        verdicts.append(is_narrow)
    assert changes(verdicts) == [False, True]


def test_a_guess_is_judged_by_its_place_on_the_drawn_hill(visit):
    verdicts = []
    for guess in sorted([*prices(0.05, 500, 14), 0.49, 0.5, 0.55]):
        poster = visit(f"tour?stop=4&part=2&guess={guess}").nodes("player")[0]["poster"]
        said = poster["boxes"]["ending"]["children"][0]["html"]
        across, rounds = points(poster["charts"]["sweep"]["marks"][2]).T
        own, won = np.interp(math.log10(guess), across, rounds), int(re.search(r"(\d+) of 20", said)[1])
        (verdict,) = re.findall("too low|good guess|is faster", said)
        if verdict == "too low":
            assert won == 0 and own > 80
        elif verdict == "good guess":
            assert won == 20 and own < 1.2 * rounds.min()
        else:
            assert own > 1.1 * rounds.min()
        verdicts.append(verdict)
    assert changes(verdicts) == ["too low", "is faster", "good guess", "is faster"]


def stop_five(visit, first, last):
    view = visit(f"tour?stop=5&first={first}&last={last}")
    said, name, cliff = view.text("result"), check_ending(view), round(RING.multipliers[0], 2)
    truths = {
        "stays too low": name == "false bottom" and max(first, last) < cliff,
        "falls too low": name == "false bottom" and last < cliff <= first,
        "too late": name == "left behind" and first < cliff <= last,
        "Too high": name == "stuck" and max(first, last) > 20 * cliff,
        "time ran out": name == "out of time",
        "by luck": name == "found it" and first >= cliff,
        "It worked": name == "found it" and first < cliff <= last,
    }
    (verdict,) = [each for each in truths if each in said]
    assert truths[verdict], (first, last, said)
    return verdict


@pytest.mark.slow
def test_stop_five_is_true_wherever_its_two_knobs_are(visit):
    verdicts = {stop_five(visit, *each) for each in product(prices(0.1, 1e5, 8), repeat=2)}
    assert len(verdicts) >= 6 and stop_five(visit, 1000, 0.1) == "falls too low"


def test_stop_five_turns_once_as_the_last_price_rises(visit):
    verdicts = [stop_five(visit, 1, last) for last in sorted({*prices(1, 1e5, 12), 9.9, *range(10, 85, 5)})]
    assert changes(verdicts) == ["stays too low", "too late", "It worked"]


def test_the_line_that_reads_the_cliff_is_named_by_its_own_price(visit):
    found = 0
    for watts in range(2, 80, 4):
        view = visit(f"tour?stop=6&part=3&watts={watts}")
        if said := view.text("result"):
            (drawn,) = [each["text"][0] for each in view.nodes("chart")[0]["marks"] if "text" in each]
            assert f"reads {drawn}" in said and 0.39 < float(re.search(r"[\d.]+", drawn)[0]) < 0.63
            found += 1
    assert found > 3


@pytest.mark.parametrize("settings", ["stop=6&part=4", "stop=6&watts=13.5"])
def test_a_borrowed_judge_is_never_called_the_readers_own(visit, settings):
    def said(address):
        return re.search(r"your own five|your judge|your price|with you|Yours was", visit(address).text())

    assert not said(f"tour?{settings}") and said(f"tour?{settings}&picks=AAABB")


@pytest.mark.slow
def test_the_other_stops_and_homes_races_end_as_their_labels_say(visit):
    for unit, judge in product(limits.UNITS, ("price", "critical")):
        view = visit(f"tour?stop=8&unit={unit}&judge={judge}")
        assert (check_ending(view) == "false bottom") == ("so cheating pays" in view.text())
    for switch, role in product(("on", "off"), limits.MAPS):
        check_ending(visit(f"tour?stop=7&bet=islands&legal={switch}"), role)
    assert pictures(visit(""), "rules")[1][0][0].min() > 0.85 * STAR
    for seed in range(1, 21):
        view = visit(f"?seed={seed}")
        assert check_ending(view, "rules") != check_ending(view, "critical") == "found it"


def challenge(visit, level, seed, settings):
    texts = {name: int(value) if name == "legal" else f"{value:g}" for name, value in settings.items()}
    return visit(link("challenge", level=level, seed=seed, run=1, **texts))


@pytest.mark.parametrize("level", range(1, 6))
@pytest.mark.slow
def test_each_diagnosis_is_true_across_the_sliders(visit, level):
    names = LEVELS[level - 1].settings
    ranges = [(0, 1) if name == "legal" else prices(1e-4, 1e5, 12 // len(names)) for name in names]
    labels = {
        "A false bottom": "false bottom", "A trench": "stuck", "Too strict": "stuck",
        "Left behind": "left behind", "The wrong island": "wrong island", "Out of time": "out of time",
        "Behind par": "found it", "Cleared": "found it",
    }  # fmt: skip
    for values in product(*ranges):
        view = challenge(visit, level, 1, dict(zip(names, values, strict=True)))
        said = view.text("idea")
        assert labels[said.split(".")[0]] == check_ending(view)
        assert "too low" not in said or "Raise" in said
        assert not re.search("is too high|further above", said) or "Lower" in said


def test_the_advice_points_the_right_way_where_it_did_not(visit):
    assert "Raise the price at the start" in challenge(visit, 3, 1, {"price": 1, "last": 10_000}).text()
    assert "too high. Lower the price" in challenge(visit, 5, 1, {"price": 1000, "legal": False}).text()


def test_the_island_under_the_star_is_magnified_before_any_run(visit):
    marks = visit("challenge?level=5").nodes("chart")[0]["marks"]
    (shore,) = [points(each) for each in marks if each.get("meta") == "feasible"]
    assert np.ptp(shore, axis=0).min() > 3 * STAR


@pytest.mark.parametrize("level", range(1, len(LEVELS) + 1))
@pytest.mark.slow
def test_following_the_advice_earns_three_stars(level):
    """The student reads only the words, and takes a shorter step each time that they have gone too far."""
    words, names = Words.read("challenge.toml", f"level{level}"), LEVELS[level - 1].settings
    pars = {}
    for start in range(20):
        draw, seed = random.Random(start), 1 + start % 2
        if seed not in pars:
            pars[seed] = LEVELS[level - 1].par or par_against(list(rivals_rounds(level, Instance(seed))))
        settings = {name: name == "legal" or float(f"{10 ** draw.uniform(-4, 5):.0e}") for name in names}
        last_way, shortening = {}, dict.fromkeys(names, 1.0)
        for _ in range(25):
            score = Score(runs_of(level, Instance(seed), tuple(settings.items())), pars[seed])
            if score.stars == 3:
                break
            said = diagnosis(words, level, Instance(seed), settings, score)
            if "without “legal comes first”" in said:
                settings["legal"] = False
                continue
            way, what = re.search(r"(Raise|Lower) (.*)", said).groups()
            name = "last" if "end" in what else "limit" if "limit" in what else "price"
            if "a little" in what and last_way.get(name, way) != way:
                shortening[name] /= 2
            step = 30 if "a lot" in what else 1.4 ** shortening[name] if "a little" in what else 3
            settings[name] = float(f"{settings[name] * (step if way == 'Raise' else 1 / step):.2g}")
            last_way[name] = way
        else:
            pytest.fail(f"Start {start} ended on {settings}: {said}")


def test_a_hand_in_adds_nothing_to_the_stars_of_whoever_opens_it(visit):
    address = "challenge?level=1&seed=7&price=25&run=1"
    opened, own = visit(address), visit(address, action="run")
    assert [each.nodes("best")[0]["score"] for each in (opened, own)] == [0, 3]
    assert "came from a link" in opened.text() and "came from a link" not in own.text()
    assert "Your stars for seed 7" in own.text()


@pytest.mark.parametrize("price", ["30,000", "thirty", "-2", "1e9"])
def test_nothing_is_scored_until_the_price_is_clear(visit, price):
    view = visit(link("challenge", price=price, run=1), action="run")
    assert view.notices and not view.nodes(style="score") and not view.nodes("player")
    assert not any(each["score"] for each in view.nodes("best"))


def test_the_lesson_leads_back_to_the_stop_however_far_it_is_read(visit):
    view = visit(visit("tour?stop=1&picks=BBBAA&guess=3").nodes(style="more")[0]["href"])
    view = visit(view.nodes("anchor", "primary")[0]["href"], finish=False)
    assert view.nodes(style="to-tour")[0]["href"] == "tour?stop=1&picks=BBBAA&guess=3"
    assert not view.notices and not visit("lesson").nodes(style="to-tour")
