"""The colours and line styles. Each colour has one meaning, and a light and a dark version.

Figures are built in the light colours. The browser swaps each for its dark partner.
"""

from collections.abc import Sequence
from dataclasses import dataclass

Rgb = tuple[int, int, int]

PALETTE: dict[str, tuple[Rgb, Rgb]] = {
    "paper": ((255, 255, 255), (20, 23, 30)),
    "ink": ((29, 35, 48), (233, 236, 242)),  # also the line L
    "muted": ((88, 97, 114), (163, 172, 189)),
    "first": ((0, 104, 178), (96, 178, 245)),  # x₁ is better
    "second": ((181, 79, 0), (255, 164, 77)),  # x₂ is better
    "first_fill": ((30, 144, 235), (50, 145, 255)),  # brighter, since they are used thinly
    "second_fill": ((255, 140, 20), (255, 135, 30)),
    "tie": ((118, 104, 0), (226, 211, 96)),
    "feasible": ((0, 120, 88), (66, 205, 160)),
    "feasible_fill": ((96, 240, 184), (30, 176, 128)),
    "forbidden": ((255, 208, 208), (104, 42, 54)),
    "terrain_low": ((178, 186, 200), (27, 32, 44)),
    "terrain_high": ((243, 245, 248), (70, 78, 98)),
    "differs": ((187, 38, 136), (247, 130, 205)),  # L̂, and wherever two judges disagree
    "error": ((190, 44, 60), (255, 130, 138)),
    "cost": ((0, 112, 128), (84, 205, 222)),  # in the lesson, the objective and its differences
    "violation": ((186, 36, 56), (255, 130, 138)),
    "member": ((12, 14, 22), (255, 226, 110)),  # a population on the purple surface
    "surface_low": ((104, 44, 214), (190, 168, 255)),
    "surface_middle": ((170, 132, 240), (120, 98, 196)),
    "surface_high": ((226, 216, 250), (58, 52, 92)),
    "pi": ((118, 52, 226), (178, 153, 255)),
    "rules": ((98, 108, 112), (190, 198, 200)),
    "epsilon": ((140, 102, 40), (214, 180, 122)),
    "penalty": ((190, 44, 60), (255, 130, 138)),
    "stochastic": ((0, 118, 138), (84, 205, 222)),
    "rising": ((142, 46, 6), (230, 138, 58)),
    "critical": ((92, 116, 0), (178, 210, 90)),
    "spare": ((40, 70, 200), (140, 165, 255)),  # for a technique that has no colour of its own
}


def colour(name: str, opacity: float = 1.0) -> str:
    red, green, blue = PALETTE[name][0]
    return f"rgba({red},{green},{blue},{opacity:.2f})"


@dataclass(frozen=True)
class Style:
    """A style says how a technique is drawn. The symbol and the dash repeat what the colour says."""

    hue: str
    symbol: str
    dash: str


STYLES = {
    "pi": Style("pi", "circle", "solid"),
    "rules": Style("rules", "square", "dash"),
    "epsilon": Style("epsilon", "diamond", "dot"),
    "penalty": Style("penalty", "triangle-up", "dashdot"),
    "stochastic": Style("stochastic", "triangle-down", "longdash"),
    "rising": Style("rising", "diamond-open", "longdash"),
}
CRITICAL_STYLE = Style("critical", "cross", "dash")
_OWN_STYLES = STYLES | {"critical": CRITICAL_STYLE}
_SPARE_STYLE = Style("spare", "square-open", "dot")


def distinct_styles(techniques: Sequence[str]) -> list[Style]:
    """Give each technique its own style. A repeated or a new one takes a style that is not in use."""
    taken = {_OWN_STYLES.get(name) for name in techniques}
    spare = [each for each in (CRITICAL_STYLE, _SPARE_STYLE, *reversed(STYLES.values())) if each not in taken]
    return [
        _OWN_STYLES[name] if name in _OWN_STYLES and name not in techniques[:i] else spare.pop(0)
        for i, name in enumerate(techniques)
    ]
