"""The paper's ten lemmas and seven corollaries, each with a view of the plane in which to test it."""

import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

from chtcore.ui.kit.markup import link
from chtcore.ui.parts.plane.pair import Pair


class Lemma(NamedTuple):
    """π agrees with the criterion wherever the `scales` are of this kind and the pair `is_covered`.

    `scales` is "true", "ratio" (Eq. 39) or "strict" (Eq. 40). `view` has Plane's settings for a covered pair.
    """

    title: str
    text: str
    scales: str
    is_covered: Callable[[Pair], bool]
    view: Mapping[str, object]


def _phi(pair: Pair) -> int:
    return pair.scales.grid.phi(pair.y, pair.z)


def _side_of_guess(pair: Pair) -> int:
    height = pair.z + pair.scales.slope * pair.y
    return (height > 0) - (height < 0)


# Each case of Eq. 28: its words, its test, and a pair that lies in it.
_CASES: list[tuple[str, Callable[[Pair], bool], tuple[float, float]]] = [
    ("Where φ < 0, π prefers x₁", lambda pair: _phi(pair) < 0, (-0.7, 0.2)),
    ("Where φ > 0, π prefers x₂", lambda pair: _phi(pair) > 0, (0.7, -0.2)),
    ("Where φ = 0, π prefers x₁ below L", lambda pair: _phi(pair) == 0 and pair.verdict < 0, (-0.4, 0.2)),
    ("Where φ = 0, π gives a tie on L", lambda pair: _phi(pair) == 0 and pair.verdict == 0, (-0.25, 0.2)),
    ("Where φ = 0, π prefers x₂ above L", lambda pair: _phi(pair) == 0 and pair.verdict > 0, (-0.1, 0.2)),
]
_RATIO = "Guess both scales wrongly, but by the same factor."
_STRICT = "Guess so that f̂/ϑ̂ is too large."
_FAILS = " **As printed, this fails** if f̂ is small: an infeasible point can then beat a feasible one."


def _lemmas() -> dict[str, Lemma]:
    kinds = "Every pair has a place on the plane, and its height tells which of the two are feasible."
    overlap = " **The exception is z = 0**, which two feasible points share with two equally infeasible ones."
    found = {"L1": Lemma("Lemma 1", kinds + overlap, "", lambda _: True, {"colour": "kinds", "z": 0})}
    for i, (text, test, (y, z)) in enumerate(_CASES, start=2):
        found[f"L{i}"] = Lemma(f"Lemma {i}", f"Take the true scales. {text}.", "true", test, {"y": y, "z": z})
    strict = {"fhat": 2}
    found["L7"] = Lemma(
        "Lemma 7",
        f"{_STRICT} Where φ < 0 and z > 0, π still prefers x₁ below its own line L̂.",
        "strict",
        lambda pair: _phi(pair) < 0 and pair.z > 0 and _side_of_guess(pair) < 0,
        strict | {"y": -0.8, "z": 0.2},
    )
    found["L8"] = Lemma(
        "Lemma 8",
        f"{_STRICT} Where φ > 0 and z < 0, π still prefers x₂ above L̂.",
        "strict",
        lambda pair: _phi(pair) > 0 and pair.z < 0 and _side_of_guess(pair) > 0,
        strict | {"y": 0.8, "z": -0.2},
    )
    found["L9"] = Lemma(
        "Lemma 9",
        f"{_STRICT} Where φ = 0, π is still right outside the wedge between L and L̂.",
        "strict",
        lambda pair: _phi(pair) == 0 and _side_of_guess(pair) == pair.verdict,
        strict | {"y": -0.1, "z": 0.3},
    )
    misprint = (
        " That takes Eq. 32's cases 4 and 5 as mirror images of Eq. 31's, which **the paper misprints**."
    )
    found["L3"] = found["L3"]._replace(text=found["L3"].text + misprint)
    more = "With the true scales, π is right for any number of cuts, if β = α + 1 and they cross on L."
    found["L10"] = Lemma("Lemma 10", more, "true", lambda _: True, {"alpha": 3, "beta": 4, "cuts": 1})
    for i, (text, test, (y, z)) in enumerate(_CASES, start=1):
        view = {"fhat": 2, "vhat": 2, "y": y, "z": z}
        found[f"C{i}"] = Lemma(f"Corollary {i}", f"{_RATIO} {text}.", "ratio", test, view)
    for i, side in ((1, -1), (2, 1)):
        broken = {"fhat": 0.1, "vhat": 0.1, "y": -0.9 * side, "z": 1.05 * side}
        found[f"C{i}"] = found[f"C{i}"]._replace(text=found[f"C{i}"].text + _FAILS, view=broken)
        claim = "φ < 0 and z ≤ 0, π prefers x₁" if side < 0 else "φ > 0 and z ≥ 0, π prefers x₂"
        found[f"C{i + 5}"] = Lemma(
            f"Corollary {i + 5}",
            f"{_STRICT} Where {claim}.{_FAILS}",
            "strict",
            lambda pair, side=side: side * _phi(pair) > 0 and side * pair.z >= 0,  # type: ignore[misc]
            broken | {"vhat": 0.05},
        )
    return found


LEMMAS = _lemmas()


@cache
def link_to(name: str) -> str:
    return link("plane", **{"lemma": name, "colour": "disagree", **LEMMAS[name].view})


def outcome(name: str, pair: Pair) -> str:
    """Say whether this pair bears a lemma out, breaks it, or lies outside its conditions."""
    lemma, scales, grid = LEMMAS[name], pair.scales, pair.scales.grid
    if not lemma.scales:
        if abs(pair.z) > grid.v_max:
            return f"At this height, only {'x₂' if pair.z > 0 else 'x₁'} is feasible."
        return (
            "At this height, neither is feasible." if pair.z else "Both are feasible here, **or neither is**."
        )
    is_even = all(math.isclose(z, grid.slope * y) for y, z in zip(grid.y_cuts, grid.z_cuts, strict=False))
    if not is_even or grid.beta != grid.alpha + 1 or (grid.alpha != 1 and name != "L10"):
        needed = "β = α + 1" if name == "L10" else "α = 1 and β = 2"
        return f"It says nothing of this grid. It needs {needed}, with cuts that cross on L."
    has_ratio = math.isclose(scales.slope, grid.slope)
    meets = {
        "true": has_ratio and math.isclose(scales.f_range, grid.f_range),
        "ratio": has_ratio,
        "strict": scales.slope < grid.slope and not has_ratio,
    }
    if not meets[lemma.scales]:
        return "It says nothing of these guessed scales."
    if not lemma.is_covered(pair):
        return "It says nothing of this pair."
    if pair.pi_agrees:
        return "[It holds for this pair.]{feasible}"
    return "[This pair breaks it:]{differs} π gives another verdict."
