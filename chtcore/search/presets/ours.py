"""Our presets, which need no settings. The ablations are `auto` without each of its ingredients."""

from chtcore.handlers import AdaptivePi, CriticalPenalty, CriticalPi, FeasibilityRules, RankSum
from chtcore.search.auto import Auto
from chtcore.search.optimisers.de import DifferentialEvolution
from chtcore.search.presets.paper import simplified_de
from chtcore.search.presets.preset import Preset

PRESETS = {
    "auto": Preset("the default solver", lambda _: Auto()),
    "adaptive": Preset("π with no settings", lambda _: DifferentialEvolution(AdaptivePi())),
    "critical": Preset("π just below the critical slope", lambda _: DifferentialEvolution(CriticalPi())),
    "critical-penalty": Preset(
        "critical that drops “feasible first” in time", lambda _: DifferentialEvolution(CriticalPenalty())
    ),
    "ranks": Preset("the sum of ranks, with no settings", lambda _: DifferentialEvolution(RankSum())),
}

VARIANTS = {
    "A1-critical": Preset("A1's DE with critical", lambda _: simplified_de(CriticalPi())),
    "A1-critical-penalty": Preset(
        "A1's DE with critical-penalty", lambda _: simplified_de(CriticalPenalty())
    ),
    "critical-one-weight": Preset(
        "critical with one weight for all constraints", lambda _: DifferentialEvolution(CriticalPi(True))
    ),
}

ABLATIONS = {
    "auto-rules": Preset("auto on the feasibility rules", lambda _: Auto(FeasibilityRules())),
    "auto-no-local": Preset("auto without local steps", lambda _: Auto(local_steps=False)),
    "auto-no-learning": Preset("auto with F and CR fixed", lambda _: Auto(learning=False)),
    "auto-no-restart": Preset("auto with one population", lambda _: Auto(restarts=False)),
    "auto-no-fallback": Preset("auto with no strict rounds", lambda _: Auto(fallback=False)),
    "auto-no-relaxation": Preset("auto with no relaxed rounds", lambda _: Auto(relaxation=False)),
    "auto-no-scans": Preset("auto with no line scans", lambda _: Auto(line_scans=False)),
    # Local steps ignore the handler, and so hide most of what it and the fallback do.
    "auto-no-fallback-no-local": Preset(
        "auto with neither strict rounds nor local steps", lambda _: Auto(fallback=False, local_steps=False)
    ),
    "auto-rules-no-local": Preset(
        "auto on the feasibility rules, without local steps",
        lambda _: Auto(FeasibilityRules(), local_steps=False),
    ),
}
