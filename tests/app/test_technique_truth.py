"""What Your technique says of a score must hold on paper, and of a race only what its runs support."""

import decimal
import math
import random
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from chtcore.handlers import AdaptivePenalty, TypedHandler
from chtcore.problems.typed.expressions.operations import FUNCTIONS
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.technique.checklist import properties
from chtcore.ui.pages.technique.exact import exact_verdict
from chtcore.ui.pages.technique.form import STARTS
from chtcore.ui.pages.technique.moment import moment_of
from chtcore.ui.pages.technique.race import PROBLEMS
from chtcore.ui.pages.technique.standings import YOURS, Race, summaries
from tests.app.conftest import View

NUMBER = r"−?[\d,]*\.?\d+(?:e−?\d+)?"
POINT = rf"\(f = ({NUMBER}), (?:v = ({NUMBER})|feasible)\)"
VERDICTS = {"x₁ wins": -1, "they tie": 0, "x₂ wins": 1}
RISING = ["v", "v^2", "sqrt(v)", "exp(v)", "(1 + v)^2", "log(1 + v)", "v / (1 + v)", "t * v + v"]


def constructed(rng):
    """A score and a tier, and for each of the five properties + if it holds, and - if not."""
    price, offset = rng.choice(["0.3", "7", "100", "1000", "1e6"]), rng.choice(["1", "1e9", "1e15"])
    charge = f"{price} * ({rng.choice(RISING)})"
    return rng.choice(
        [
            (f"f + {charge}", "", "-+--+"),
            (f"f + {charge} + {offset}", "", "-+--+"),
            (f"f + {price} * (v > 0)", "", "-+-++"),
            (f"f + {offset} * (v > 0)", "v > 0", "+++++"),
            (f"f + {charge}", "v > 0", "++--+"),
            (f"f + {offset}", charge, "+++++"),
            (f"f + {price} * v * f_spread", "v > 0", "+++-+"),
            (f"f + {price} * v * abs(f_mean)", "v > 0", "+++--"),
            (f"f - {price} * v * (t > 0.6) * (t < 0.7)", "v > 0", "+---+"),
        ]
    )


def on_paper(formula, names):
    """Python's own parser and 300 decimal digits, so that nothing is shared with the code under test."""
    code = re.sub(r"(?<![\w.])\d[\d.]*(?:e-?\d+)?", r"D('\g<0>')", formula or "0").replace("^", "**")
    functions = {"sqrt": Decimal.sqrt, "exp": Decimal.exp, "log": Decimal.ln, "log10": Decimal.log10}
    return eval(code, {"D": Decimal, "floor": math.floor} | functions | names)


def verdict(score, tier, points, state):
    with decimal.localcontext(prec=300):
        first, second = ([on_paper(each, state | point) for each in (tier, score)] for point in points)
    return (first > second) - (first < second)


def read(text):
    return Decimal(text.replace("−", "-").replace(",", "") or 0)


def checked_properties(score, tier):
    """Check each counterexample from the page's own words. Return - where there is one, and else +."""
    found, rows = "", View({"tree": properties(TypedHandler(score, tier)).data()}, []).nodes(style="property")
    for row in rows:
        label, name, *told = View({"tree": row}, []).text().strip().split("\n")
        assert label == ("✗ No" if told else "Not refuted")
        found += "-" if told else "+"
        if not (text := " ".join(told)):
            continue
        state = {
            key: read(value) for key, value in re.findall(rf"(\w+) = ({NUMBER})", text.split("ake x₁")[0])
        }
        points = [{"f": read(f), "v": read(v)} for f, v in re.findall(POINT, text)]
        before, *after = (VERDICTS[each] for each in re.findall("|".join(VERDICTS), text))
        assert verdict(score, tier, points, state) == before, text
        by_f, by_v = (points[0][key].compare(points[1][key]) for key in "fv")
        if name == "Feasible first":
            assert min(each["v"] for each in points) == 0 and by_v not in (0, before), text
        elif name.startswith("Never"):
            assert by_f == by_v == -before != 0, text
        else:
            factor = re.search(rf"Multiply every (\w) by ({NUMBER})", text)
            shift = re.search(rf"Add ({NUMBER}) to every f", text)
            for values in (*points, state):
                for key in values:
                    if factor and key.split("_")[0] == factor[1]:
                        values[key] *= read(factor[2])
                    elif shift and key in ("f", "f_mean"):
                        values[key] += read(shift[1])
            assert [verdict(score, tier, points, state)] == after != [before], text
    return found


@pytest.mark.parametrize("seed", range(30))
def test_a_constructed_score_has_the_properties_that_it_was_built_with(seed):
    score, tier, expected = constructed(random.Random(seed))
    assert checked_properties(score, tier) == expected, (score, tier)


@pytest.mark.parametrize(
    ("score", "expected"),
    [
        ("f + 1000 * (v > 0)", "-+-++"),
        ("f + exp(v)", "-+--+"),
        ("f + 100 * (1 + v)^2", "-+--+"),
        ("f + 10^(floor(log10(abs(f) + 1e-300)) + 1) * (v > 0)", "---+-"),
        ("f + 1e20 - 1e20 + 0 * v", "-++++"),
        (STARTS["Like APM"][0], "-+++-"),
    ],
)
def test_rounding_and_round_factors_decide_no_property(score, expected):
    assert checked_properties(score, "") == expected


@pytest.mark.parametrize("name", [*FUNCTIONS, "power", "odd root", "even root"])
def test_every_function_is_judged_on_paper_as_in_a_run(name):
    powers = {"power": "2^f", "odd root": "f^(1/3)", "even root": "f^(2/3)"}
    typed = TypedHandler(powers.get(name) or (f"{name}(f, 0.2)" if name in ("min", "max") else f"{name}(f)"))
    for first, second in np.random.default_rng(1).integers(-19, 19, (20, 2)).tolist():
        duel = [Fraction(4 * first + 1, 40), Fraction(0), Fraction(4 * second + 1, 40), Fraction(0)]
        assert exact_verdict(typed, duel, {}) == typed.compare(*map(float, duel))


def test_what_bounds_cannot_settle_gets_no_verdict():
    duel = [Fraction(1), Fraction(0), Fraction(2), Fraction(0)]
    for score in ("sin(f)^2 + cos(f)^2", "(f + 0.1)^100000", "exp(1000 * f)"):
        assert exact_verdict(TypedHandler(score), duel, {}) is None


def test_like_apm_is_apm_even_where_every_member_is_feasible():
    f, violation = np.array([3.0, -1.0, 0.7, 9.0]), np.array([0.0, 0.5, 0.5, 2.0])
    for members in (violation, 0 * violation):
        handlers = TypedHandler(*STARTS["Like APM"]), AdaptivePenalty()
        for each in handlers:
            each.update(f, members, 0.5)
        assert handlers[0].keys(f, violation)[1] == pytest.approx(handlers[1].keys(f, violation)[1])


def test_the_planes_show_no_pair_that_only_rounding_decides():
    moment = moment_of(TypedHandler("f + 1e17 * (v > 0)"), "boundary", 0.2)
    duel, _ = moment.disagreement
    assert moment.twins is None and (duel is None or moment.yours.compare(*duel) != 0)


@pytest.mark.parametrize("rivals", [1, 2, 3, 4])
def test_no_count_of_runs_calls_never_against_always_no_clear_difference(rivals):
    said = {}
    for runs in range(5, 101):
        sides = {YOURS: np.full(runs, np.inf)} | {f"rival {i}": np.ones(runs) for i in range(rivals)}
        parts = summaries(Race(dict.fromkeys(PROBLEMS, sides), 10), runs)
        said[runs] = View({"tree": nodes.box("", *parts).data()}, []).text()
    enough = {1: 8, 2: 9, 3: 9, 4: 10}[rivals]  # the least n with 4 · rivals · 2 / 2ⁿ below 0.05
    for runs, text in said.items():
        assert "no clear difference" not in text
        assert (f"Raise Runs to {enough} " if runs < enough else "yours is behind on the disc") in text


def test_a_lopsided_result_that_fails_the_test_is_told_with_its_seeds():
    level = {YOURS: np.full(12, np.inf), "π": np.full(12, np.inf)}
    lengths = dict.fromkeys(PROBLEMS, level) | {"ring": level | {"π": np.r_[np.ones(6), np.full(6, np.inf)]}}
    text = View({"tree": nodes.box("", *summaries(Race(lengths, 10), 12)).data()}, []).text()
    assert "more runs to call the equality (0 seeds won, 6 lost)" in text and "no clear" not in text


def test_an_unfinished_race_says_so_in_words(visit):
    view = visit(link("technique", score="f + v", runs=100), finish=False)
    assert "These are partial results, from " in view.text("outcome") + view.text()


@pytest.mark.parametrize("text", ["", "null", "[object Object]", "\0", "1e999", "(" * 400, "f" * 20_000])
def test_any_settings_get_the_form_and_a_message(visit, text):
    names = ("score", "tier", "t", "on", "rivals", "runs", "budget", "unknown")
    view = visit(link("technique", **dict.fromkeys(names, text)), finish=False)
    assert view.notices and "fault of ours" not in view.text() and "again" not in view.reply
    assert {"score", "tier"} <= {node["name"] for node in view.nodes()}
