"""These settings give the paper's Figs. 3 to 10 on the Plane page, and Fig. 14 on the Schedule page."""

_UNEVEN = {"alpha": 2, "beta": 3, "xi": 0.9, "cuts": 1, "qy1": 0.3, "qy2": 0.7, "qz2": 0.63, "qz3": 0.9}

PLANE_FIGURES: dict[str, tuple[str, dict[str, object]]] = {
    "3": ("Cuts, ranks and φ", {"alpha": 2, "beta": 2, "eta": 0.66, "xi": 1, "colour": "phi"}),
    "4a": ("φ with α > β", {"alpha": 2, "beta": 1, "eta": 0.66, "xi": 1, "colour": "phi"}),
    "4b": ("φ with α = β", {"alpha": 1, "beta": 1, "xi": 1, "colour": "phi"}),
    "4c": ("φ with α < β", {"alpha": 0, "beta": 1, "xi": 1, "colour": "phi"}),
    "5": ("The four kinds of pair", {"alpha": 0, "beta": 1, "xi": 1, "colour": "kinds"}),
    "6a": ("L with α > β", {"alpha": 2, "beta": 1, "eta": 0.66, "xi": 1, "colour": "verdict"}),
    "6b": ("L with α = β", {"alpha": 1, "beta": 1, "xi": 1, "colour": "verdict"}),
    "6c": ("L with α < β", {"alpha": 0, "beta": 1, "xi": 1, "colour": "verdict"}),
    "7": ("The numbered cases of Eqs. 31–33", {"xi": 0.66, "colour": "conditions"}),
    "8a": ("L at ξ = 1", {"xi": 1, "colour": "phi"}),
    "8b": ("L at 0 < ξ < 1", {"xi": 0.45, "colour": "phi"}),
    "8c": ("L as ξ → 0", {"xi": 0.03, "colour": "phi"}),
    "9": ("Guessed scales and L̂", {"fhat": 2.5, "colour": "disagree", "z": 0.4}),
    "10a": ("β = α + 1 with α = 1", {"xi": 0.9, "colour": "both"}),
    "10b": ("More cuts that cross on L", _UNEVEN | {"qz1": 0.27, "colour": "disagree"}),
    "10c": ("Cuts that miss L", _UNEVEN | {"qz1": 0.5, "colour": "disagree", "y": -0.36, "z": 0.44}),
}

FIG14: dict[str, object] = {
    "problem": "C08",
    "budget": 200_000,
    "seeds": 25,
    "de": "2017",
    "scales": "given",
    "frange": 100,
    "vmax": 1_100_000,
}
