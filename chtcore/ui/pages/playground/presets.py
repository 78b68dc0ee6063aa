"""The drawings that the playground starts from, and their dares, which playground.toml puts in words."""

from chtcore.handlers import Pi, RankCriterion
from chtcore.handlers.names import handler_named
from chtcore.ui.pages.playground.answer import SeedRuns
from chtcore.ui.pages.playground.drawing import BLANK, VERSION, as_link
from chtcore.ui.pages.playground.technique import PI
from chtcore.ui.parts.runs.outcome import SEEDS

HALF = len(SEEDS) // 2

PRESETS = {
    name: {"v": VERSION} | as_link(BLANK | fields) | {"dare": name}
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
            "methods": f"alpha=1; beta=2; {PI},{PI}",
        },
        "crescent": {
            "objective": "(x - 1)^2 + (y + 2.6)^2",
            "constraints": "(x - 0.2)^2 + (y - 0.3)^2 <= 2^2\n(x + 0.3)^2 + y^2 >= 2.2^2",
            "methods": PI,
        },
        "islands": {
            "objective": "(x - 2.6)^2 + (y - 2.1)^2",
            "constraints": "min((x + 1.2)^2 + (y + 1.1)^2 - 2.9, (x - 1.7)^2 + (y - 1.4)^2 - 0.03) <= 0",
            "methods": "rules",
        },
        "blank": {"methods": f"{PI},rules"},
    }.items()
}


def is_met(dare: str, own: SeedRuns, pinned: SeedRuns | None) -> bool:
    """A dare about the technique holds only on its own drawing."""
    both = [each for each in (own, pinned) if each]
    if not len(own.best.places) or not all(each.is_done for each in both):
        return False
    if dare == "cabin":
        return sum(run.kind in ("outside", "scattered") for run in own.runs) > HALF
    if dare == "crescent":
        return any(run.kind == "local" for run in own.runs)
    if dare == "blank":
        rules_fail = any(each.method == "rules" and len(each.won) < HALF for each in both)
        return rules_fail and any(
            type(handler_named(each.method)) is Pi and len(each.won) > HALF for each in both
        )
    if len(own.won) < len(SEEDS) or any(
        (BLANK | PRESETS[dare])[name] != text for name, text in own.drawing.fields.items()
    ):
        return False
    if dare == "islands":
        return True
    is_grid = isinstance(handler_named(own.method), RankCriterion)
    return is_grid and pinned is not None and pinned.method == PI and own.pace < pinned.pace
