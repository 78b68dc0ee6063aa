"""The drawings that the playground starts from. Their names and dares are in playground.toml."""

from chtcore.ui.pages.playground.drawing import BLANK
from chtcore.ui.pages.playground.technique import PI

PRESETS = {
    name: BLANK | fields
    for name, fields in {
        "cabin": {
            "objective": "12*x + 8*y",
            "variables": "x in [5, 20]\ny in [5, 20]",
            "constraints": "5400/x + 3600/y == 600",
            "methods": PI,
        },
        "ring": {
            "objective": "3*x + 4*y",
            "constraints": "x^2 + y^2 == 2^2",
            "methods": f"alpha=1; beta=1; cuts=duels,{PI}",
        },
        "crescent": {
            "objective": "(x - 1)^2 + (y + 2.6)^2",
            "constraints": "(x - 0.2)^2 + (y - 0.3)^2 <= 2^2\n(x + 0.3)^2 + y^2 >= 2.2^2",
            "methods": f"{PI},rules",
        },
        "islands": {
            "objective": "(x - 2.6)^2 + (y - 2.1)^2",
            "constraints": "min((x + 1.2)^2 + (y + 1.1)^2 - 2.9, (x - 1.7)^2 + (y - 1.4)^2 - 0.03) <= 0",
            "methods": "rules",
        },
        "blank": {"methods": f"{PI},rules"},
    }.items()
}
