import json
import re
import shutil
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore import get_problem
from chtcore.search.lockstep import evolve
from chtcore.support.checks import InputError
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.tour import duels, limits, plane, searching
from chtcore.ui.pages.tour.exercises import CRESCENT, WALLED
from chtcore.ui.pages.tour.opening import RUNS
from chtcore.ui.parts.runs.exercises import CABIN
from chtcore.ui.parts.runs.judge import Judge
from chtcore.ui.parts.runs.outcome import failure_or_typical
from chtcore.ui.parts.words import phrases as words

EVERY_READER = ["".join(picks) for picks in product("AB", repeat=5)]
# The buttons that a reader who is always right presses. After each list comes the link to the next stop.
RIGHT_WAY = [
    ["Keep A", "Keep A", "Keep A", "Keep B", "Keep B"],
    ["Let them all duel"],
    ["Make it too low", "Make it too high", "Zoom in on one"],
    ["Try every price"],
    ["Make it rise for me"],
    ["Judge by ranks", "Show me", "Next →", "cents", "Freeze the cuts", "Tilt it for me"],
    ["Make them hold on", "Just a rising price"],
    ["Measure in metres", "Fix it automatically"],
    ["Lower it", "Next question →", "€50", "Next question →", "They get stuck", "Sum it up →"],
]


def passages(view):
    """Every piece of text on a screen, in the figures and at the end of its run too."""
    (page,) = view.nodes(style="page")
    found = []

    def collect(value, key=""):
        if isinstance(value, dict) and value.get("style") != "spoken":
            unseen = (
                ("frames", "labels")
                if "changes" in value or "typed" in value
                else ("frames", "labels", "label")
            )
            for name in value.keys() - unseen:
                collect(value[name], name)
        elif isinstance(value, list):
            for part in value:
                collect(part, key)
        elif isinstance(value, str) and key in ("text", "html", "label", "ticktext", "clock"):
            found.append(re.sub(r"<[^>]*>", "", value))

    collect(json.loads(json.dumps(page)))
    return found


def word_count(texts):
    return sum(bool(re.search(r"\w", word)) for text in texts for word in text.split(" "))


@pytest.fixture
def screens(visit):
    """The stop and the view of each screen on the right way."""
    found, address = [], "tour"
    for stop, presses in enumerate(RIGHT_WAY, 1):
        found.append((stop, view := visit(address)))
        for label in presses:
            buttons = [*view.nodes("button"), {"label": "cents", "changes": {"money": "cents"}}]
            (button,) = [each for each in buttons if each["label"] == label]
            settings = {
                name: text for name, text in (view.reply["params"] | button["changes"]).items() if text
            }
            found.append((stop, view := visit(link("tour", **settings))))
        address = view.nodes(style="onward")[0]["href"]
    assert address == "challenge" and not any(view.notices for _, view in found)
    return found


def test_the_right_way_is_short_and_pays_off_early(screens):
    """Text that stays on the screen is read once."""
    counts, before = [], []
    for _, view in screens:
        now = passages(view)
        counts.append(word_count((Counter(now) - Counter(before)).elements()))
        before = now
    to_choice, to_own_run, in_all = counts[0], sum(counts[: len(RIGHT_WAY[0]) + 3]), sum(counts)
    print(f"Words to the first choice: {to_choice}; to the own run's end: {to_own_run}; in all: {in_all}")
    assert 30 < to_choice <= 100 and to_own_run <= 350 and 800 < in_all <= 1600


def test_no_greek_comes_before_stop_five_and_no_rank_before_stop_six(screens):
    for stop, view in screens:
        text = " ".join(passages(view))
        assert stop >= 5 or not re.search("[α-ωΑ-Ωϑ]", text)
        assert stop >= 6 or not re.search(r"\brank", text)


def test_every_link_of_the_tour_opens(screens, visit):
    addresses = {each for _, view in screens for each in view.links if each.startswith("lesson?")}
    assert len(addresses) >= 9 and [each for each in addresses if visit(each, finish=False).notices] == []


def test_every_duel_is_between_two_real_cabins_that_tie_at_its_price():
    cabin = get_problem("cabin_exact")
    for picks in {each[:count] for each in EVERY_READER for count in range(5)}:
        duel = duels.next_duel(picks)
        points = [own.thickness(own.bill > other.bill) for own, other in ((duel.a, duel.b), (duel.b, duel.a))]
        values = cabin.evaluate(points)
        assert np.all((cabin.lower <= points) & (points <= cabin.upper))
        assert np.column_stack([values.f, values.h]) == pytest.approx(np.array([duel.a, duel.b]))
        assert -duel.y / duel.z == pytest.approx(duels.price_of(picks), rel=0.05)


@given(st.floats(np.log(duels.LOWEST), np.log(duels.HIGHEST)))
def test_five_duels_find_a_consistent_judges_price(logarithm):
    picks = ""
    for _ in range(5):
        picks += duels.next_duel(picks).kept_at(np.exp(logarithm))
    assert abs(np.log(duels.price_of(picks)) - logarithm) < np.log(1.22)
    assert "".join(each.kept_at(duels.price_of(picks)) for each in duels.duels_of(picks)) == picks


@pytest.mark.parametrize("picks", EVERY_READER)
def test_every_reader_is_told_the_truth_about_their_run(visit, picks):
    (player,) = visit(f"tour?stop=2&part=2&picks={picks}").nodes("player")
    said, shown = json.dumps(player["poster"]["boxes"]), player["poster"]["charts"]["map"]["marks"][0]
    points = 5 + 15 * np.column_stack([shown["x"], shown["y"]])
    miss, distance = np.abs(CABIN.evaluate(points).h[:, 0]), np.hypot(*(points - 15).T)
    truths = {
        "found the star": np.sum(distance < 0.3) >= 4,
        "not one is legal": miss.min() > 1 and points.std(axis=0).max() < 0.1,
        "stuck along it": np.median(miss) < 1 and np.quantile(distance, 0.75) > 0.15,
        "time ran out": np.quantile(distance, 0.75) < 0.5,
    }
    assert [is_true for claim, is_true in truths.items() if claim in said] == [True]
    assert ("not one is legal" in said) == (duels.price_of(picks) < 0.5)


@pytest.mark.parametrize("picks", EVERY_READER)
def test_every_readers_line_parts_their_duels(visit, picks):
    (chart,) = (view := visit(f"tour?stop=6&part=4&picks={picks}")).nodes("chart")
    (y, z), (*_, taken, refused, wrong) = chart["handles"][0]["at"], chart["marks"]
    assert -y / z == pytest.approx(duels.price_of(picks)) and wrong["x"] == [None] and not view.notices
    sides = [
        side * (up - across * z / y)
        for trace, side in ((refused, 1), (taken, -1))
        for across, up in zip(trace["x"], trace["y"], strict=True)
        if across is not None
    ]
    assert len(sides) == 5 and min(sides) > 0


@pytest.mark.parametrize("settings", ["watts=13.5", "kept=B&line=-13.5"])
def test_a_turned_line_names_its_price_and_counts_the_duels_that_it_would_judge_otherwise(visit, settings):
    view = visit(f"tour?stop=6&{settings}")
    assert "€2 a watt" in passages(view) and "on 1 of five" in view.text() and not view.notices


def test_each_suspect_takes_deals_and_ends_as_the_words_say(visit):
    view = visit("tour?stop=6&part=2&loser=flat")
    frames = view.nodes("player")[0]["frames"]

    def taken(name, moments):
        drawn = [each["charts"][f"{name} plane"]["marks"][-2:] for each in frames[moments]]
        took, refused = np.sum([[len(trace["customdata"]) for trace in each] for each in drawn], axis=0)
        return took / (refused + took)

    assert taken("upright", slice(None)) == 0 and taken("flat", slice(8)) > 0.5
    assert taken("swinging", slice(8)) > 0.5 and taken("swinging", slice(-1, None)) < 0.1
    assert re.findall("false bottom|stuck|found it", view.text("hue")) == [
        "false bottom",
        "stuck",
        "found it",
    ]
    assert "It was Flat" in view.text()


def test_the_streak_of_a_searchs_duels_has_the_cliffs_slope(visit):
    y, miss = plane.search_trade_offs()
    low, middle, high = np.quantile(-y / miss, [0.25, 0.5, 0.75])
    assert len(miss) > 100 and middle == pytest.approx(0.5, rel=0.1) and high < 2 * low
    found = ["One search was enough" in visit(f"tour?stop=6&part=3&watts={at}").text() for at in (30, 54, 75)]
    assert found == [False, True, False]


def test_the_first_rival_is_a_design_moved_along_the_gap_between_two_others(visit):
    marks = visit("tour?stop=2").nodes("player")[0]["poster"]["charts"]["map"]["marks"]
    gap, copy = (np.array([each["x"], each["y"]]) for each in marks if each["mode"] == "lines+markers")
    assert np.diff(copy) == pytest.approx(0.7 * np.diff(gap), abs=0.003) and np.hypot(*np.diff(copy)) > 0.1


@pytest.mark.parametrize("price", [0.05, 0.5, searching.FAIR, 5, 39, searching.DEAR])
def test_the_rivals_drawn_as_winners_are_those_inside_the_trench(visit, price):
    view = visit(f"tour?stop=3&part=2&price={price}")
    _, trench, _, losers, winners, *_ = view.nodes("chart")[1]["figure"]["traces"]
    edge = np.array([trench["x"][:-2], trench["y"][:-2]]).T
    under, over = edge[: len(edge) // 2], edge[len(edge) // 2 :][::-1]
    for trace, sign in ((losers, -1), (winners, 1)):
        x, y = np.array([trace["x"], trace["y"]])
        low, high = (np.interp(x, *each.T, left=0, right=0) for each in (under, over))
        assert np.all(sign * np.minimum(y - low, high - y) > -0.2)
    assert f"{len(winners['x'])} of 40" in view.text() and len(winners["x"]) + len(losers["x"]) == 40
    assert len(winners["x"]) >= 8 if price <= searching.FAIR else len(winners["x"]) <= 4


@pytest.mark.parametrize(
    ("settings", "text", "ending"),
    [
        ("stop=5", "stays too low", "false bottom"),
        ("stop=5&last=12", "too late", "left behind"),
        ("stop=5&first=30&last=30", "by luck", "found it"),
        ("stop=5&first=100000&last=100000", "Too high", "stuck"),
        ("stop=7", "0 of 20", "all on one spot"),
        ("stop=8&unit=mm", "does not pay", "found it"),
        ("stop=8&unit=cm", "so cheating pays", "false bottom"),
        *((f"stop=8&unit={unit}&judge=critical", "20 of 20", "found it") for unit in ("mm", "cm", "m")),
        ("stop=9&answer=raise", "Not quite", "stuck"),
        ("stop=9&answer=lower", "Right", "found it"),
        ("stop=9&answer=lower", "A lower price finds the star", "found it"),
        ("stop=9&part=2&answer=low", "Not quite", "false bottom"),
        ("stop=9&part=2&answer=middle", "Right", "found it"),
        ("stop=9&part=2&answer=high", "Not quite", "stuck"),
        ("stop=9&part=3&answer=same", "Not quite", "stuck"),
        ("stop=9&part=3&answer=outside", "Not quite", "stuck"),
    ],
)
def test_the_words_and_the_run_agree(visit, settings, text, ending):
    view = visit(f"tour?{settings}")
    assert text in view.text() and not view.notices
    (state,) = (
        each for role, each in view.nodes("player")[0]["poster"]["charts"].items() if role != "schedule"
    )
    assert state["marks"][-1]["text"] == [ending]


def test_legal_first_wins_on_the_crescent_and_loses_on_the_islands(visit):
    view = visit("tour?stop=7&bet=crescent&legal=off")
    crescent_on, crescent_off, islands_on, islands_off = map(int, re.findall(r"(\d+) of 20", view.text()))
    assert "Surprise" in visit("tour?stop=7&bet=crescent").text()
    assert crescent_on - crescent_off >= 15 and islands_off - islands_on >= 5


def test_without_the_rule_designs_touch_the_crescent_and_then_leave_it_for_one_spot():
    seed = failure_or_typical(limits.runs_on("crescent", False)).seed
    members = evolve(CRESCENT, Judge(*limits.PRICES, False), [seed], 100).members[:, 0]
    is_legal = members[..., 3] == 0
    assert (
        is_legal.any(axis=0).sum() > 1
        and not is_legal[-1].any()
        and np.ptp(members[-1, :, :2], axis=0).max() < 0.01
    )


@pytest.mark.parametrize("unit", WALLED)
def test_critical_charges_a_little_more_than_each_cliff(unit):
    ratios = RUNS.found.prices[unit][::-1] / WALLED[unit].multipliers
    assert (ratios > 1).all() and (ratios < 3).all()


@pytest.mark.parametrize(
    "settings",
    ["stop=10", "stop=2&picks=ABX", "picks=AAAAAA", "stop=3&price=0", "stop=4&guess=x", "stop=5&last=nan",
     "stop=6&watts=-5", "stop=7&bet=<b>", "stop=8&unit=km", "stop=9&part=9", "stop=9&answer=middle"],
)  # fmt: skip
def test_a_bad_link_gets_a_notice_and_its_stop(visit, settings):
    view = visit(f"tour?{settings}")
    assert len(view.notices) == 1 and "fault of ours" not in view.notices[0] and view.nodes(style="stage")


@pytest.fixture
def own_words(tmp_path, monkeypatch):
    shutil.copytree(words.FOLDER, tmp_path / "tour")
    monkeypatch.setattr(words, "FOLDER", tmp_path / "tour")
    return tmp_path / "tour"


@pytest.mark.slow
def test_every_word_comes_from_the_files(own_words, visit, screens):
    for path in own_words.glob("*.toml"):
        lines = re.sub(
            r'"""(.*?)"""|(?<!lesson_step = )(?<== )"(.*?)"', '"字"', path.read_text("utf-8"), flags=re.S
        )
        path.write_text(lines, "utf-8")
    addresses = [link("tour", **view.reply["params"]) for _, view in screens]
    for address in [
        *addresses,
        "tour?stop=6&part=2&loser=flat",
        "challenge?level=5",
        "challenge?level=4&run=1",
    ]:
        assert set(re.findall("[A-Za-z]+", " ".join(passages(visit(address))))) == set(), address


def test_words_that_were_edited_for_an_earlier_release_open_and_are_used(own_words, visit, screens):
    for path in (Path(__file__).parent / "stored" / "tour_1").iterdir():
        (own_words / path.name).write_text(
            path.read_text("utf-8").replace('title = "', 'title = "¡'), "utf-8"
        )
    levels = [f"challenge?level={level}&price=1000&legal=0&seed=2&run=1" for level in (1, 3, 4, 5)]
    others = ["tour?stop=6", "tour?stop=5&first=99", "tour?stop=3&part=2&price=1", "tour?stop=9&part=4"]
    for address in [*(link("tour", **view.reply["params"]) for _, view in screens), *levels, *others]:
        view = visit(address)
        assert "¡" in view.text() and not view.notices


@pytest.mark.parametrize(
    ("old", "new", "notice"),
    [
        ('title = "You are the judge"', "", r"\[stop1\] needs a line title"),
        ('"You are the judge"', "“You are the judge”", "line \\d+.*straight quotes"),
        ("Keep {{name}}", "Keep {{cabin}}", "has no value {{cabin}}. It has: name"),
        ("[stop1]", "[stop one]", "tour.toml"),
        ("[stop1]", "[first]", r"no section \[stop1\]"),
        ('keep = "Keep {{name}}"', "keep = 3", "needs a line keep"),
    ],
)
def test_a_teachers_slip_gets_a_notice_that_names_it(own_words, visit, old, new, notice):
    path = own_words / "tour.toml"
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    assert re.search(notice, visit("tour").notices[0])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_words_saved_on_windows_read_the_same_and_stay_text(own_words, visit, encoding):
    path = own_words / "tour.toml"
    text = path.read_text("utf-8").replace("You want", "<b>Você</b> want")
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    assert (
        "&lt;b&gt;Você&lt;/b&gt; want the cheapest cabin. By law" in visit("tour").nodes("prose")[0]["html"]
    )


@given(st.binary(max_size=60) | st.text('[]="\\\n{}stop1title ', max_size=40).map(str.encode))
def test_any_file_gives_words_or_is_refused(tmp_path_factory, content):
    path = tmp_path_factory.mktemp("words") / "any.toml"
    path.write_bytes(content)
    try:
        assert isinstance(words.Words.read(str(path), "stop1")("title"), str)
    except InputError as error:
        assert "any.toml" in str(error)


def test_home_says_how_typical_its_race_is(visit):
    view = visit("")
    (player,) = view.nodes("player")
    endings = {judge: state["marks"][-1]["text"] for judge, state in player["poster"]["charts"].items()}
    assert endings == {"rules": ["stuck"], "critical": ["found it"]} and player["autoplay"]
    starts = [state["marks"][0]["x"] for state in player["frames"][0]["charts"].values()]
    assert starts[0] == starts[1] and int(re.search(r"(\d+) times in 20", view.text())[1]) > 10
    assert visit("?seed=2").nodes("player")[0]["frames"][0] != player["frames"][0]
