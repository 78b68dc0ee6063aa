"""Methods that need no settings."""

from chtcore.handlers import Pi
from chtcore.search.de import DifferentialEvolution
from chtcore.search.presets.preset import Preset

PRESETS = {
    "auto": Preset("the default solver", lambda _: DifferentialEvolution(Pi())),
    "adaptive": Preset("π with no settings", lambda _: DifferentialEvolution(Pi())),
}
