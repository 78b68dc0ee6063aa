"""Find what can go wrong with a rule on pairs: a pair that both points win or neither does, and a cycle."""

from collections.abc import Iterator
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from chtcore.handlers.base import Handler, verdicts_of
from chtcore.method.cycles import round_step
from chtcore.support.arrays import Floats

POINTS = 120  # in each sample, all of which meet each other
DIVISIONS = (5, 10, 20, 100)  # of each axis, coarse first, so that the numbers are as round as they can be
ZOOMS = ((1, 0.1), (0.1, 1), (0.1, 0.1), (1, 10), (10, 1))  # of the spans of f and of violation
NUDGE = 1e-7  # of a span


class Fault(NamedTuple):
    """`points` has a row (f, ϑ) for each point, and `text` says in a sentence what is wrong with them."""

    points: Floats
    text: str


def find_contradiction(handler: Handler) -> Fault | None:
    """Find a pair whose verdict depends on which point is called x₁. None is no proof that there is none."""
    for points, verdicts in _tournaments(handler):
        clashes = verdicts + verdicts.T
        np.fill_diagonal(clashes, 0)
        if np.nan_to_num(clashes).any():
            i, j = np.unravel_index(np.nanargmax(np.abs(clashes)), clashes.shape)
            return contradiction(points[[i, j]], clashes[i, j])
    return None


def contradiction(points: Floats, both_verdicts: float) -> Fault:
    """Word a pair's fault, given the sum of its verdicts in both orders."""
    faults = {
        -2: "both win: whichever is called x₁ beats the other",
        2: "neither wins: whichever is called x₁ loses to the other",
    }
    fault = faults.get(int(both_verdicts), "there is a tie in one order, and a winner in the other")
    return Fault(points, f"Between {_written(points[0])} and {_written(points[1])}, {fault}.")


def find_cycle(handler: Handler) -> Fault | None:
    """Find three points of which each beats the next, and the last the first. None is no proof either."""
    for points, verdicts in _tournaments(handler):
        beats = ((verdicts < 0) & (verdicts.T > 0)).astype(float)
        if len(found := np.argwhere((beats @ beats) * beats.T)):
            first, third = found[0]
            cycle = points[[first, np.argmax(beats[first] * beats[:, third]), third]]
            a, b, c = map(_written, cycle)
            return Fault(cycle, f"{a} beats {b}, which beats {c}, which beats the first.")
    return None


def _tournaments(handler: Handler) -> Iterator[tuple[Floats, Floats]]:
    """Yield samples of round points, with each one's verdict against each, or NaN if rounding decides."""
    if handler.is_random:
        return
    handler, rng = deepcopy(handler), np.random.default_rng(0)
    samples = [(divisions, (1, 1)) for divisions in DIVISIONS] + [(20, zoom) for zoom in ZOOMS]
    for divisions, zoom in samples:
        spans = np.multiply(handler._spans(), zoom)
        steps = np.array([round_step(span / divisions) for span in spans])
        corners = np.unique(rng.integers(0, spans / steps + 1, (POINTS, 2)), axis=0)
        points = np.array([[float(f"{value:.12g}") for value in row] for row in corners * steps])
        # Equal values move alike, and a violation of 0 stays 0.
        nudges = NUDGE * spans * np.sin(corners * corners * (1, 2))
        exact, *nudged = (_all_pairs(handler, points + sign * nudges) for sign in (0, 1, -1))
        yield points, np.where((exact == nudged).all(axis=0), exact, np.nan)


def _all_pairs(handler: Handler, points: Floats) -> Floats:
    pairs = np.indices((len(points), len(points)))
    return verdicts_of(handler, points[pairs, 0], points[pairs, 1])


def _written(point: Floats) -> str:
    return f"(f = {point[0]:.12g}, ϑ = {point[1]:.12g})"
