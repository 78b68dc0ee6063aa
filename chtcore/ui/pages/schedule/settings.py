"""The Schedule page's own settings, and those to which it gives other defaults than Run does."""

from dataclasses import replace

from chtcore.ui.kit.settings import Choice, Whole
from chtcore.ui.pages.schedule.sweep import SWEEPS
from chtcore.ui.parts.choosing import run_settings

PROBLEM = "G15"
SWEEP = Choice("sweep", "Vary", "xi", SWEEPS, buttons=True)
SEEDS = Whole("seeds", "Seeds", 15, 1, 50, help="Runs for each value, up to 50.")
BUDGET = replace(run_settings.BUDGET, default=20_000, clears=())
XI_MAX = replace(run_settings.XI_MAX, default=1)
SCALES = replace(run_settings.SCALES, default="authors")
DE = Choice(
    "de", "Differential evolution", "2006", {"2006": "rand/1, 40 members", "2017": "randrl/1, 40 down to 4"}
)
