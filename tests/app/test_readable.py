"""Close numbers and like names stay apart, and a download or a label says what it holds."""

import base64
import csv
import re
import zlib
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from chtcore.cli import main
from chtcore.figures.chart import axis
from chtcore.figures.scales import with_short_ticks
from chtcore.method import Grid, GuessedScales
from chtcore.study.evidence.sources import recorded
from chtcore.study.export import export
from chtcore.study.reports import REPORTS, report
from chtcore.support.distinct import short_names
from chtcore.ui.kit.exchange import Reader, answer
from chtcore.ui.parts.site import SITE

CLOSE = "name,f,g\n" + "".join(f"größe_design_0{i},-6961.8138700{i},{i % 2}\n" for i in range(1, 7))


def as_float(text):
    return float(text.replace("−", "-").replace(",", ""))


@pytest.mark.parametrize(
    "names",
    [
        [f"design_{i:02}" for i in range(24)],
        [f"{i}_of_the_long_trial" for i in range(24)],
        [f"experiment run {i} of March" for i in range(24)],
        ["a", "alpha-long-name-1", "alpha-long-name-2", "beta-long-name-1"],
    ],
)
@pytest.mark.parametrize("length", [6, 9])
def test_cut_names_stay_apart(names, length):
    cut = short_names(names, length)
    assert len(set(cut)) == len(names) and max(map(len, cut)) <= length
    assert all(short == name for short, name in zip(cut, names, strict=True) if len(name) <= length)


@given(st.floats(-10, 10), st.integers(-20, 20), st.floats(0, 12))
def test_an_axis_has_short_ticks_that_say_where_they_stand(start, power, zoom):
    low, width = start * 10.0**power, 10 ** (power + 1 - zoom)
    frame = with_short_ticks(axis("x", (low, low + width)), 6)
    origin = as_float(frame["title"]["text"].partition("from ")[2] or "0")
    said = [origin + as_float(text) for text in frame["ticktext"]]
    assert said == pytest.approx(frame["tickvals"], rel=0, abs=width / 100)
    assert len(said) >= 2 and max(map(len, frame["ticktext"])) <= 10


def test_compare_tells_close_solutions_apart(visit):
    view = visit("compare?view=file", action="csv", file=CLOSE.encode())
    assert len({row[1]["text"] for row in view.table("Places under each technique")[1:]}) == 6
    order, solutions, _ = (each["figure"] for each in view.nodes("chart"))
    assert {f"…0{i}" for i in range(1, 7)} == set(next(t["text"] for t in order["traces"] if "text" in t))
    assert "from −6961.81387" in solutions["layout"]["xaxis"]["title"]["text"]
    assert view.replies[0]["download"]["text"].startswith("\ufefflabel,f,violation,rank_pi,")


def test_rank_tells_close_solutions_apart_and_marks_only_excels_csv(tmp_path, capsys):
    (file := tmp_path / "close.csv").write_text(CLOSE, "utf-8")
    printed = []
    for flags in [], ["--csv"], ["--excel"]:
        assert main(["rank", str(file), *flags]) == 0
        printed.append(capsys.readouterr().out)
    assert "-6961.81387001 " in printed[0] and "-6961.81387002 " in printed[0]
    assert printed[1].startswith("label,") and printed[2] == "\ufeff" + printed[1]


def test_a_new_file_is_read_without_the_last_ones_settings():
    reader = Reader()

    def load(name, content, **params):
        file = {"for": "solutions", "name": name, "size": 9, "base64": base64.b64encode(content).decode()}
        request = {"id": name + str(params), "params": {"view": "file"} | params, "held": {"file": name}}
        return answer(SITE.script("compare"), request | {"event": {"file": file}}, reader)

    assert "maximize" in load("a.csv", b"f;g\n1,5;0\n", maximize="1")["params"]
    assert "maximize" in load("a.csv", b"f;g\n2,5;0\n", maximize="1", xi="1")["params"]
    last = {"decimal": "comma", "encoding": "cp1251", "maximize": "1", "role2": "atleast", "limit2": "3"}
    reply = load("b.csv", b"f,g\n1.250,0\n", **last)
    assert reply["params"] == {"view": "file"} and "'text': '1.25'" in str(reply["tree"])


def test_compare_says_where_f_is_negated(visit):
    source = (
        'format = 1\nmaximize = "x + y"\nconstraints = ["x <= 9.9"]\n[variables]\nx = [1, 10]\ny = [1, 10]'
    )
    packed = base64.urlsafe_b64encode(zlib.compress(source.encode())).decode()
    view = visit(f"compare?problem=own&src={packed}&a1=2&b1=3&a2=4&b2=4&techniques=rules")
    assert "f decides (with f negated): −5 against −8." in view.text()
    for each in view, visit("compare?view=file&maximize=1"):
        assert "y = f₂ − f₁" in each.nodes("chart")[-1]["figure"]["layout"]["xaxis"]["title"]["text"]


@pytest.mark.parametrize("name", REPORTS)
def test_a_studys_table_has_names_for_programs_and_headings_for_people(name):
    table = report(recorded("cec2006").runs.query("problem == 'G06' and seed <= 6"), name)
    assert export(table, "csv").splitlines()[0] == ",".join(table)
    (titles,) = csv.reader(export(table, "excel").splitlines()[:1])
    assert titles[0].startswith("\ufeff") and not {*titles} & {*table} and "_" not in "".join(titles)
    latex = export(table, "latex")
    assert latex.isascii() and " & ".join(titles)[1:] in latex
    if name == "summary":
        for line, (_, row) in zip(latex.splitlines()[4:], table.iterrows(), strict=False):
            best, _, worst, _ = map(float, re.findall(r"\$(-696[\d.]+)\$", line))
            assert best < worst and (best, worst) == pytest.approx((row["best"], row["worst"]), abs=1e-5)


@given(st.floats(0.01, 1), st.floats(1e-3, 1e3), st.floats(1e-3, 1e3), st.floats(0.01, 100))
def test_guesses_that_are_off_by_one_factor_leave_no_wedge(xi, f_range, v_max, factor):
    grid = Grid(xi=xi, f_range=f_range, v_max=v_max)
    assert GuessedScales(grid, factor * f_range, factor * v_max).error_rate == 0


def test_the_plane_gives_its_cuts_in_numbers(visit):
    assert "Cuts on y: ±1.5. Cuts on z: ±0.7, ±1.4." in visit("plane?frange=3&vmax=2&xi=0.7").text()


def test_runs_csv_has_every_moment_that_the_player_has(visit):
    view = visit("run?problem=G06&budget=4000", action="csv")
    rows = list(csv.DictReader(view.reply["download"]["text"].removeprefix("\ufeff").splitlines()))
    clocks = [frame["clock"].split()[0].replace(",", "") for frame in view.frames]
    for name in "pi", "rules":
        assert [row["evaluations"] for row in rows if row["technique"] == name] == clocks
    shown = re.search(r"error (\S+), ϑ", str(view.frames[50]["boxes"]))[1]
    assert float(rows[50]["median_error"]) == pytest.approx(as_float(shown), rel=0.05)
    assert not view.nodes("chart", "inset")  # the map follows the population, and would be hidden


@pytest.mark.slow
def test_a_late_duel_is_magnified_until_its_points_part(visit):
    chart = visit("run?problem=G06&methods=pi&frame=240&duel=5").nodes("chart")[0]
    across, up = (chart["figure"]["layout"][name] for name in ("xaxis", "yaxis"))
    places = [(mark["x"][0], mark["y"][0]) for mark in chart["marks"] if "text" in mark]
    shares = np.array(places) / [np.ptp(across["range"]), np.ptp(up["range"])]
    assert max(np.abs(a - b).max() for a, b in combinations(shares, 2)) > 0.5
    assert max(map(len, across["ticktext"] + up["ticktext"])) <= 8


def test_a_page_is_partial_only_while_its_job_is_unfinished(visit):
    view = visit("schedule?problem=G24&seeds=2&budget=400")
    assert "partial" in view.replies[0]["tree"]["style"] and "partial" not in view.reply["tree"]["style"]
