"""A front must hold only real trade-offs, all of them, and must say when it is not finished."""

from pathlib import Path

import numpy as np
import pytest

from chtcore import Problem, pareto_front
from chtcore.cli import main
from chtcore.problems.typed import TypedProblem, from_toml
from chtcore.search.front.dominance import undominated, undominated_despite_rounding

FILES = Path(__file__).parents[1] / "reference" / "problems-with-fronts"


def read(name):
    return TypedProblem(from_toml((FILES / f"{name}.toml").read_bytes()))


def problem(f, bounds, g=(), h=(), objectives=2, **keywords):
    return Problem(f, bounds, g, h, vectorized=True, objectives=objectives, **keywords)


@pytest.mark.slow
def test_a_front_in_a_corner_of_its_box_lies_on_its_plane():
    front = pareto_front(read("front_in_a_corner"))
    assert len(front) > 400 and front.x.sum(axis=1) == pytest.approx(1, abs=0.01)
    assert front.x.max(axis=0).min() > 0.98 and not front.still_moving


def test_so_does_one_in_other_units_and_offsets_without_repair():
    corner = problem(
        lambda x: x * [1e6, 1, -1e-4] + [0, 1e6, 5],
        [(0, 1000)] * 3,
        lambda x: 6 - x @ [1, 2, 3],
        objectives=3,
        maximize=[False, False, True],
    )
    assert pareto_front(corner, "rules", 20_000).x @ [1, 2, 3] == pytest.approx(6, rel=0.02)


def test_a_front_that_is_truly_steep_or_truly_tiny_is_kept_whole():
    steep = pareto_front(problem(lambda x: np.c_[x, np.exp(-x)], [(0, 100)]), max_evals=3000)
    assert steep.x.min() < 0.1 and steep.x.max() > 99
    tiny = pareto_front(problem(lambda x: (x - [0, 2]) ** 2 + 1e6, [(-1e5, 1e5)]), max_evals=6000)
    assert len(tiny) > 400 and np.ptp(tiny.x) == pytest.approx(2, abs=0.05)


def test_objectives_that_do_not_conflict_give_one_point_and_say_so(capsys):
    assert main(["solve", str(FILES / "front_of_one_point.toml"), "--quiet"]) == 0
    _, message, _, _, *rows = capsys.readouterr().out.splitlines()
    assert "the objectives do not conflict" in message and [row.split()[:2] for row in rows] == [["12", "6"]]


@pytest.mark.parametrize(
    ("f", "h", "best"),
    [
        (lambda x: x, (), [0, 0]),
        (lambda x: (x - [1, 2]) ** 2 * [1e6, 1e-6], (), [1, 2]),
        (lambda x: np.c_[(x * x).sum(axis=1), -x.sum(axis=1)], lambda x: x.sum(axis=1) - 2, [1, 1]),
    ],
)
def test_neither_the_searchs_error_nor_an_equalitys_tolerance_is_a_trade_off(f, h, best):
    front = pareto_front(problem(f, [(0, 5)] * 2, h=h), max_evals=12_000)
    assert front.x.tolist() == [pytest.approx(best, abs=0.01)] and "do not conflict" in front.message


def test_decimal_prices_leave_no_dominated_point():
    front = pareto_front(read("front_with_decimal_prices"), max_evals=1000)
    assert front.f[:, 1].tolist() == [0, 3, 6, 9, 11, 14, 17] and not front.still_moving


@pytest.mark.parametrize("seed", range(20))
def test_a_front_in_floats_is_the_one_in_whole_numbers(seed):
    rng = np.random.default_rng(seed)
    choices, prices = rng.integers(0, 2, (8, 300)), rng.integers(1, 9, (2 + seed % 2, 8))
    prices[0] *= -1
    exact = prices @ choices
    unit, offset = 10.0 ** rng.integers(-9, 9), rng.choice([0, 0.3, 1000, 1e9])
    rounded = (prices * (0.1 * unit)) @ choices + offset * unit
    rounded -= offset * unit if offset < 1e9 and seed % 3 else 0
    kept = undominated(rounded)
    kept = kept[undominated_despite_rounding(rounded[:, kept])]
    assert sorted(exact.T[kept].tolist()) == sorted(exact.T[undominated(exact)].tolist())


def test_tiny_values_and_small_steps_on_large_ones_are_not_taken_for_rounding():
    count = np.arange(1.0, 13)
    for second in (0.01**count, 1e12 - count, np.r_[1e9, -count[1:]]):
        assert len(undominated_despite_rounding(np.array([count, second]))) == 12


def knapsack(size):
    first, second, weights = np.random.default_rng(1).integers(10, 100, (3, size))
    return problem(
        lambda x: -x @ np.c_[first, second],
        [(0, 1)] * size,
        lambda x: x @ weights - weights.sum() / 2,
        integer=[True] * size,
    )


def portfolio(size):
    rng = np.random.default_rng(1)
    returns, loads = rng.uniform(0.02, 0.16, size), rng.normal(0, 0.1, (size, size))
    return problem(
        lambda x: np.c_[((x @ loads) ** 2).sum(axis=1), -x @ returns],
        [(0, 1)] * size,
        h=lambda x: x.sum(axis=1) - 1,
    )


@pytest.mark.parametrize(
    ("kind", "size", "budget", "is_moving"),
    [(knapsack, 300, 30_000, True), (portfolio, 60, 30_000, True), (knapsack, 10, 8000, False),
     (portfolio, 4, 15_000, False)],
)  # fmt: skip
@pytest.mark.slow
def test_only_a_front_that_is_still_moving_says_so(kind, size, budget, is_moving):
    front = pareto_front(kind(size), max_evals=budget)
    assert front.still_moving == ("still moving" in front.message) == is_moving
