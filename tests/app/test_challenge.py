from itertools import product

import pytest

from chtcore.ui.kit.markup import link
from chtcore.ui.parts.homework.levels import LEVELS, Instance, drawn
from chtcore.ui.parts.homework.scoring import Score, par_against, rivals_rounds, runs_of

SEEDS = 1, 2, 3, 45, 2026


def answers(level, seed):
    """What a student who has understood would try. Every value is one that the sliders can take."""
    if level == 6:
        line, limit = drawn(seed).multipliers
        return [
            {"price": float(f"{a * line:.2g}"), "limit": float(f"{b * limit:.2g}")}
            for a, b in product((2, 3), repeat=2)
        ]
    return {
        1: [{"price": 25}],
        2: [{"price": 0.004}],
        3: [{"price": first, "last": last} for first, last in product((10, 18), (30_000, 20_000))],
        4: [{"price": 0.1, "limit": 300}],
        5: [{"price": 66, "legal": False}],
    }[level]


def stars(level, seed, settings, par):
    return Score(runs_of(level, Instance(seed), tuple(settings.items())), par).stars


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("level", range(1, len(LEVELS) + 1))
@pytest.mark.slow
def test_par_can_be_reached_but_not_by_the_defaults_or_the_last_levels_answer(level, seed):
    par = LEVELS[level - 1].par or par_against(list(rivals_rounds(level, Instance(seed))))
    assert any(stars(level, seed, each, par) == 3 for each in answers(level, seed))
    earlier = answers(level - 1, seed) if level > 1 else []
    assert all(stars(level, seed, each, par) < 2 for each in [{}, *earlier])


def test_no_constant_price_clears_the_level_with_ten_cliffs():
    prices = 30, 200, 500, 800, 1100, 2000, 10_000
    assert max(stars(3, 1, {"price": each, "last": each}, 100) for each in prices) < 2


def test_no_price_clears_the_islands_while_legal_comes_first():
    assert max(stars(5, 1, {"price": 10.0**power}, 100) for power in range(-2, 6)) == 0


@pytest.mark.parametrize(
    ("settings", "diagnosis", "ending"),
    [
        ("level=1", "so the price is too low", "false bottom"),
        ("level=2", "so the price is too high", "stuck"),
        ("level=1&price=130", "further above its cliff", "found it"),
        ("level=3&price=1&last=100", "even the price at the end", "false bottom"),
        ("level=3&price=3000&last=3000", "too high too soon", "stuck"),
        ("level=4&price=0.1", "the limit's price is too low", "false bottom"),
        ("level=4&price=0.01&limit=300", "the curve's price is too low", "false bottom"),
        ("level=5&price=66", "The wrong island", "wrong island"),
        ("level=5&legal=0", "too low", "false bottom"),
        ("level=6&seed=2", "too low", "false bottom"),
    ],
)
def test_a_failure_is_named_and_shown(visit, settings, diagnosis, ending):
    view = visit(f"challenge?{settings}&run=1")
    assert diagnosis in view.text("idea") and not view.notices and not view.nodes(style="onward")
    assert view.nodes("player")[0]["poster"]["charts"]["map"]["marks"][-1]["text"] == [ending]


@pytest.mark.parametrize("level", range(1, len(LEVELS) + 1))
def test_a_result_in_a_link_with_a_seed_runs_again(visit, level):
    settings = {name: f"{value:g}" for name, value in answers(level, 1)[0].items()}
    view = visit(link("challenge", level=level, run=1, seed=1, **settings))
    assert "3 of 3 stars" in view.text() and "Cleared" in view.text()
    assert "of 3 stars" not in visit(link("challenge", level=level, seed=1)).text()


@pytest.mark.parametrize("level", range(1, 6))
def test_prices_from_end_to_end_of_the_slider_are_all_answered(visit, level):
    for price in (1e-4, 0.03, 7, 1e5):
        view = visit(link("challenge", level=level, run=1, price=price, limit=price, legal=0))
        assert view.text("idea") and not view.notices


@pytest.mark.parametrize("settings", ["level=7", "seed=0", "price=-1&run=1", "level=5&legal=maybe", "run=2"])
def test_a_bad_link_gets_a_notice_and_a_level(visit, settings):
    view = visit(f"challenge?{settings}")
    assert len(view.notices) == 1 and "fault of ours" not in view.notices[0] and view.nodes("chart")
