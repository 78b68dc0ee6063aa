"""Describe each step that is about the cabin. A step's name is that of its heading in the Markdown."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from chtcore.ui.pages.lesson.cabin_scene import CabinStep, Moves
from chtcore.ui.pages.lesson.cabin_state import CRITICAL, CabinState
from chtcore.ui.pages.lesson.scene import jump_in_z, strictness
from chtcore.ui.parts.map.cabin import CABIN, MAP
from chtcore.ui.parts.map.cabin_designs import F_RANGE, V_MAX
from chtcore.ui.parts.plane.cabin import CabinLayers

WINNER = {-1: "a", 1: "b", 0: "tie"}
SWAPPED = {"a": CabinState.b, "b": CabinState.a}
CHEAPER_IS_FAR = {"a": (6, 6), "b": (15, 12)}
LESS_ILLEGAL_IS_FAR = {"a": (14, 13), "b": (20, 10)}
NEAR_MISS: dict[str, Any] = {"a": (13.6, 13.6), "b": (19.4, 10.8)}
FIFTY_CHEAPER = {"a": (10, 10), "b": (12.5, 12.5)}
EXTREMES = {"a": (20, 20), "b": (5, 5)}
RANKED_PAIRS: Moves = {
    "dearer": {"a": (20, 10), "b": (6, 6)},
    "cheaper": {"a": (6, 6), "b": (20, 10)},
    "slightly": {"a": (12.5, 12.5), "b": (10, 10)},
}
CORNERS: Moves = {
    "both": {"a": (12, 12), "b": (20, 5)},
    "trade": {"a": (6, 6), "b": (18, 6)},
    "worse": {"a": (20, 5), "b": (12, 12)},
}
GUESSES: Moves = {"3": {"vhat": 3}, "1": {"vhat": 1}, "third": {"vhat": 0.33}}

PLAIN = CabinLayers(bands="", known="yz")
BANDS = CabinLayers(known="yzθ")
RANKS = replace(BANDS, y_ranks=True, z_ranks=True, known="yzθχ")
SUMS = replace(RANKS, shading="phi")
VERDICTS = replace(BANDS, shading="verdict", line=True, known="yzθL")


def _dearer_part(state: CabinState) -> str:
    walls, roof = CABIN.evaluate(np.add(state.a, [[5, 0], [0, 5]])).f
    return "walls" if walls > roof else "roof" if roof > walls else "same"


def _safe_rule(_: CabinState) -> str:
    """Name the rule that keeps the nearer design in both pairs. In both, A is the cheaper."""
    nearer = {
        int(np.linalg.norm(np.subtract(list(pair.values()), np.array(CABIN.best_x)), axis=1).argmin())
        for pair in (CHEAPER_IS_FAR, LESS_ILLEGAL_IS_FAR)
    }
    return "neither" if len(nearer) > 1 else ("cheaper", "legal")[nearer.pop()]


def _where_it_ends(index: int) -> str:
    """Name the option that describes this design of the map's lattice."""
    if MAP.values.violation[index] > 0:
        return "illegal"
    return "best" if MAP.values.cost[index] == CABIN.best_f else "thickest"


def _lowest_total(xi: float) -> str:
    totals = MAP.values.cost + MAP.values.violation / CabinState(xi=xi).grid.slope
    return _where_it_ends(int(totals.argmin()))


def _winner(state: CabinState) -> str:
    return WINNER[state.verdict]


def _first_where(moves: Moves, holds: Callable[[CabinState], bool]) -> Callable[[CabinState], str]:
    """Make a `correct` that names the first answer after whose move this holds."""
    return lambda state: next(name for name, move in moves.items() if holds(replace(state, **move)))


def _surcharge_cancels(state: CabinState) -> bool:
    f1, v1, f2, v2 = state.designs.duel
    totals_apart = (f2 + v2 / state.grid.slope) - (f1 + v1 / state.grid.slope)
    return bool(np.isclose(state.guessed.pi_difference(*state.point), totals_apart))


CABIN_STEPS = {
    "cost": CabinStep(
        CabinState(a=(12, 12)),
        _dearer_part,
        {"walls": {"a": (17, 12)}, "roof": {"a": (12, 17)}, "same": {"a": (12, 17)}},
        designs=1,
        has_limit=False,
        has_optimum=False,
    ),
    "violation": CabinStep(
        CabinState(a=(12, 12)),
        lambda _: f"{CabinState(a=(18, 18)).designs.duel.violation1:g}",
        {"0": {"a": (18, 18)}, "-100": {"a": (20, 20)}, "100": {"a": (12, 14.4)}},
        designs=1,
    ),
    "duel": CabinStep(
        correct=_safe_rule,
        moves={"cheaper": CHEAPER_IS_FAR, "legal": LESS_ILLEGAL_IS_FAR, "neither": LESS_ILLEGAL_IS_FAR},
    ),
    "rules": CabinStep(
        CabinState(**NEAR_MISS),
        lambda state: WINNER[state.verdict_of("rules")],
        {"a": {"a": (14.9, 14.9)}},
        technique="rules",
    ),
    "penalty": CabinStep(
        CabinState((10, 10), (16.5, 16.5)),
        lambda state: _where_it_ends(state.best_index("penalty")),
        {"best": {"a": (6.75, 6.75), "b": (15, 15)}, "thickest": {"a": (6.75, 6.75), "b": (20, 20)}},
        sliders=["price"],
        technique="penalty",
    ),
    "forgiving": CabinStep(
        CabinState((13, 8), (16, 16)),
        lambda state: WINNER[state.verdict_of("epsilon")],
        {"b": {"level": 200}},
        sliders=["level"],
        technique="epsilon",
    ),
    "across": CabinStep(
        CabinState((17, 11), (18, 6)),
        lambda _: "left" if CabinState().designs.y < 0 else "right",
        {"left": {"a": CabinState.a}, "right": SWAPPED, "middle": {"a": (12, 15)}},
        replace(PLAIN, has_z=False),
    ),
    "up": CabinStep(
        correct=_first_where(CORNERS, lambda state: max(state.point) < 0),
        moves=CORNERS,
        layers=replace(PLAIN, shading="corners"),
    ),
    "cost-range": CabinStep(
        correct=lambda _: f"{F_RANGE:g}",
        moves={"300": EXTREMES, "400": EXTREMES, "100": {"a": (15, 15), "b": (10, 10)}},
        layers=replace(PLAIN, edge="y"),
    ),
    "largest-violation": CabinStep(
        correct=lambda _: f"{V_MAX:g}",
        moves={
            "1200": {"a": (5, 5), "b": (17, 17)},
            "1800": {"a": (5, 5), "b": (20, 20)},
            "600": {"a": (7.5, 7.5), "b": (17, 17)},
        },
        layers=replace(PLAIN, edge="z"),
    ),
    "jump": CabinStep(
        CabinState((14, 14), (9, 8)),
        lambda state: jump_in_z(replace(state, a=(15.5, 15.5)).designs.z() - state.designs.z(), V_MAX),
        {"down": {"a": (15.5, 15.5)}, "same": {"a": (15.5, 15.5)}, "up": {"a": (9, 8), "b": (15.5, 15.5)}},
        replace(BANDS, bands="true"),
    ),
    "cost-rank": CabinStep(
        correct=lambda state: str(state.grid.y_rank(state.designs.y)),
        moves={"-1": {}, "-2": {"cut": 60}, "1": SWAPPED},
        layers=replace(BANDS, y_ranks=True),
        sliders=["cut"],
    ),
    "chi": CabinStep(
        correct=_first_where(RANKED_PAIRS, lambda state: state.grid.y_rank(state.designs.y) == 2),
        moves=RANKED_PAIRS,
        layers=replace(RANKS, z_ranks=False),
    ),
    "lambda": CabinStep(
        correct=lambda state: str(state.grid.z_rank(600)),
        moves={
            "2": {"a": (6, 6), "b": (10, 10)},
            "1": {"a": (8, 8), "b": (10, 10)},
            "-2": {"a": (10, 10), "b": (6, 6)},
        },
        layers=RANKS,
    ),
    "sum": CabinStep(
        CabinState((5, 20), (15, 12)),
        lambda state: WINNER[int(np.sign(state.grid.phi(*state.point)))],
        {"b": {}, "a": {"a": (9, 8), "b": (20, 10.5)}, "tie": {"a": (9, 8), "b": (18, 6)}},
        SUMS,
        asks_winner=True,
    ),
    "tolerance": CabinStep(
        correct=lambda state: str(replace(state, xi=0.2).grid.z_rank(state.designs.z())),
        moves={"2": {"xi": 0.2}, "1": {"xi": 0.5}, "3": {"xi": 0.1}},
        layers=SUMS,
        sliders=["xi"],
    ),
    "line": CabinStep(
        correct=_winner,
        moves={"a": {}, "b": {"a": (6, 9), "b": (10, 10)}},
        layers=replace(SUMS, line=True, known="yzθχL"),
        asks_winner=True,
    ),
    "rate": CabinStep(
        correct=lambda state: f"{50 * state.grid.slope:.0f}",
        moves={"160": FIFTY_CHEAPER, "50": FIFTY_CHEAPER | {"xi": 0.25}, "16": FIFTY_CHEAPER | {"xi": 0.08}},
        layers=VERDICTS,
        sliders=["xi"],
    ),
    "exchange": CabinStep(
        correct=lambda state: WINNER[replace(state, xi=0.25).verdict],
        moves={"b": {"xi": 0.25}, "a": {"xi": 0.5}},
        layers=VERDICTS,
        sliders=["xi"],
    ),
    "total": CabinStep(
        CabinState(xi=0.75),
        lambda state: f"{200 + 300 / state.grid.slope:.0f}",
        {"300": {"a": (10, 10)}, "500": {"a": (10, 10), "xi": 0.25}, "200": {"a": (16, 16)}},
        VERDICTS,
        sliders=["xi"],
    ),
    "legal-first": CabinStep(
        CabinState(b=(19.5, 19.5)),
        _winner,
        {"b": {}, "a": {"b": (20, 5)}},
        VERDICTS,
        asks_winner=True,
    ),
    "near-miss": CabinStep(
        CabinState(**NEAR_MISS, xi=0.4),
        _winner,
        {"a": {}, "b": {"xi": 0.1}},
        VERDICTS,
        asks_winner=True,
        sliders=["xi"],
    ),
    "pi": CabinStep(
        CabinState(b=(19.5, 19.5)),
        lambda _: "same" if _surcharge_cancels(CabinState()) else "cheaper",
        {"same": {"b": CabinState.b}, "cheaper": {"b": CabinState.b}},
        VERDICTS,
    ),
    "false-bottom": CabinStep(
        CabinState(xi=0.25),
        lambda _: _lowest_total(0.9),
        {name: {"xi": 0.9} for name in ("illegal", "best", "thickest")},
        sliders=["xi"],
        figures=["diagonal"],
        designs=0,
    ),
    "critical-slope": CabinStep(
        CabinState(xi=0.9),
        lambda _: f"{CRITICAL.slope:.3g}",
        {"2": {"xi": 0.5}, "1": {"xi": 0.25}, "4": {"xi": 1}},
        sliders=["xi"],
        figures=["diagonal", "cloud"],
        designs=0,
    ),
    "guessed-range": CabinStep(
        correct=lambda state: strictness(replace(state, fhat=3).guessed),
        moves={"strict": {"fhat": 3}, "lax": {"fhat": 0.5}, "same": {"fhat": 3}},
        layers=VERDICTS,
        sliders=["fhat"],
    ),
    "guessed-violation": CabinStep(
        CabinState(fhat=3, vhat=0.6),
        _first_where(GUESSES, lambda state: strictness(state.guessed) == "same"),
        GUESSES,
        VERDICTS,
        sliders=["fhat", "vhat"],
    ),
    "guessed-line": CabinStep(
        CabinState(fhat=3),
        lambda state: "between" if state.guessed_verdict != state.verdict else "below",
        {"between": {}, "below": {"a": (12, 12), "b": (20, 5)}, "above": {"a": (6, 9), "b": (10, 10)}},
        replace(VERDICTS, known="yzθL̂"),
        sliders=["fhat", "vhat"],
    ),
}
