"""The problems with several objectives: ours with equalities, and pymoo's with inequalities."""

from collections.abc import Callable
from typing import Any

import numpy as np

from chtcore import Problem
from chtcore.problems.teaching import TEACHING
from chtcore.support.arrays import Floats

INEQUALITIES = (*(f"mw{i}" for i in range(1, 15)), "osy", "tnk", "welded_beam")


def _problem(
    objectives: Callable[..., list[Floats]], bounds: Any, h: Any, g: Any = (), **more: Any
) -> Problem:
    """Each function takes the variables as rows, and returns a list."""

    def on_points(function: Callable[..., list[Floats]]) -> Callable[[Floats], Floats]:
        return lambda points: np.column_stack(function(points.T))

    count = len(objectives(np.array(bounds, float).mean(axis=1, keepdims=True)))
    return Problem(
        on_points(objectives), bounds, g and on_points(g), on_points(h), True, objectives=count, **more
    )


def _squares(x: Floats) -> Floats:
    return (x * x).sum(axis=0)


def sphere(f_units: tuple[float, float] = (1, 1), h_unit: float = 1, x_units: Any = 1.0) -> Problem:
    """The squared distances to two points outside a sphere in 5 variables, on that sphere."""
    ends, units = 2 * np.eye(5)[:2, :, None], np.broadcast_to(x_units, 5)[:, None]
    return _problem(
        lambda x: [unit * _squares(x / units - end) for unit, end in zip(f_units, ends, strict=True)],
        [(-2 * unit, 2 * unit) for unit in units[:, 0]],
        lambda x: [h_unit * (_squares(x / units) - 1)],
    )


def portfolio() -> Problem:
    """Risk and loss of return, for 8 weights that sum to 1."""
    rng = np.random.default_rng(1)
    returns = np.linspace(0.02, 0.16, 8)
    risks = np.linspace(0.05, 0.35, 8)
    loads = rng.normal(0, 0.06, (3, 8))
    return _problem(
        lambda x: [_squares(risks[:, None] * x) + _squares(loads @ x), -returns @ x],
        [(0, 1)] * 8,
        lambda x: [x.sum(axis=0) - 1],
    )


def das_dennis() -> Problem:
    """The example of Das and Dennis (1998), with two equalities and an inequality."""
    return _problem(
        lambda x: [_squares(x), 3 * x[0] + 2 * x[1] - x[2] / 3 + 0.01 * (x[3] - x[4]) ** 3],
        [(-4, 4)] * 5,
        lambda x: [
            x[0] + 2 * x[1] - x[2] - 0.5 * x[3] + x[4] - 2,
            4 * x[0] - 2 * x[1] + 0.8 * x[2] + 0.6 * x[3] + 0.5 * x[4] ** 2,
        ],
        lambda x: [_squares(x) - 10],
    )


def cabin() -> Problem:
    """The cabin whose heat loss is exact: its cost, and the thickness of its walls."""
    exact = TEACHING["cabin_exact"]
    return _problem(
        lambda x: [exact.objective(*x), x[0]], [exact.bounds] * 2, lambda x: [exact.equalities[0](*x)]
    )


def cans() -> Problem:
    """The metal and the height of a pack of 2 to 12 cans that holds 4,000 ml, with a charge for each can."""
    return _problem(
        lambda x: [x[2] * (2 * np.pi * x[0] * (x[0] + x[1]) + 20), x[1]],
        [(1, 8), (3, 30), (2, 12)],
        lambda x: [x[2] * np.pi * x[0] ** 2 * x[1] - 4000],
        integer=[False, False, True],
    )


def three_corners() -> Problem:
    """The squared distances to three points, on an ellipsoid in 6 variables."""
    ends, axes = 2 * np.eye(6)[:3, :, None], np.linspace(0.7, 1.3, 6)[:, None]
    return _problem(
        lambda x: [_squares(x - end) for end in ends], [(-2, 2)] * 6, lambda x: [_squares(x / axes) - 1]
    )


def dispatch() -> Problem:
    """The cost and the emissions of 10 generators that must meet a demand and their own losses."""
    least, most = np.array([[0.002, 15, 0.001, 0.1], [0.02, 30, 0.01, 1.5]])[..., None]
    a, b, c, d = np.random.default_rng(2).uniform(least, most, (4, 10))
    return _problem(
        lambda x: [a @ x**2 + b @ x, c @ x**2 + d @ x],
        [(20, 400)] * 10,
        lambda x: [x.sum(axis=0) - 2000 - 1e-4 * _squares(x)],
    )


def twenty() -> Problem:
    """Two squared distances in 20 variables, under three curved equalities."""
    ends = np.random.default_rng(3).uniform(-1, 1, (2, 20, 1))
    return _problem(
        lambda x: [_squares(x - end) for end in ends],
        [(-2, 2)] * 20,
        lambda x: [
            _squares(x[:10]) - 2,
            x[10] * x[11] + x[12:].sum(axis=0) - 1,
            np.sin(x[0]) + x[5] - x[15] ** 2,
        ],
    )


EQUALITIES: dict[str, Callable[[], Problem]] = {
    "sphere": sphere,
    "portfolio": portfolio,
    "das_dennis": das_dennis,
    "cabin": cabin,
    "sphere_in_other_units": lambda: sphere((1e6, 1e-3), 1e4, [1e3, 1, 1e-3, 10, 0.1]),
    "cans": cans,
    "three_corners": three_corners,
    "dispatch": dispatch,
    "twenty": twenty,
}


def named(name: str) -> Problem:
    if name in EQUALITIES:
        return EQUALITIES[name]()
    from pymoo.problems import get_problem

    theirs, last = get_problem(name), dict[str, Any]()

    def objectives(points: Floats) -> Floats:
        last["f"], last["g"] = theirs.evaluate(points, return_values_of=["F", "G"])
        return last["f"]

    bounds = np.column_stack([theirs.xl, theirs.xu])
    return Problem(objectives, bounds, lambda _: last["g"], vectorized=True, objectives=theirs.n_obj)
