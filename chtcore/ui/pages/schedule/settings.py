"""The Schedule page's own settings, and those to which it gives other defaults than Run does."""

from dataclasses import replace

from chtcore.handlers import Pi, RankCriterion
from chtcore.handlers.names import method_name
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Whole
from chtcore.ui.pages.schedule.sweep import SWEEPS
from chtcore.ui.parts.choosing import run_settings
from chtcore.ui.parts.choosing.techniques import scheduled_technique

PROBLEM = "G15"
SWEEP = Choice("sweep", "Vary", "xi", SWEEPS, buttons=True)
SEEDS = Whole("seeds", "Seeds", 15, 1, 50, help="Runs for each value, up to 50.")
BUDGET = replace(run_settings.BUDGET, default=20_000, clears=())
XI_MAX = replace(run_settings.XI_MAX, default=1)
SCALES = replace(run_settings.SCALES, default="authors")
DE = Choice(
    "de", "Differential evolution", "2006", {"2006": "rand/1, 40 members", "2017": "randrl/1, 40 down to 4"}
)


def take_technique(page: Page) -> Pi | RankCriterion | None:
    """Return the link's technique. Its schedule moves into this page's controls, where it can be changed."""
    own, usual = scheduled_technique(page), Pi().schedule
    if own and (schedule := own.schedule) != usual:
        values = {
            "schedule": schedule.kind,
            "ximax": schedule.xi_max,
            "ximin": schedule.xi_min,
            "p": schedule.p,
        }
        changes = {name: str(value) for name, value in values.items()}
        page.change(changes | {"methods": method_name(replace(own, schedule=usual))})
    return own
