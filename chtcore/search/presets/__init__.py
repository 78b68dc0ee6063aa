"""The presets: each an optimiser and a handler, ready to be run by name."""

from chtcore.handlers.names import from_method, method_name
from chtcore.handlers.registry import TECHNIQUES
from chtcore.handlers.technique import Technique
from chtcore.problems import Problem
from chtcore.search.optimiser import Optimiser
from chtcore.search.optimisers.de import DifferentialEvolution
from chtcore.search.presets import ours, paper, rivals
from chtcore.search.presets.preset import Preset
from chtcore.support.checks import check_name


def _plain_de(technique: Technique) -> Preset:
    summary = f"the paper's DE with {technique.label}"
    return Preset(summary, lambda _: DifferentialEvolution(technique.for_run()))


TECHNIQUE_PRESETS = {name: _plain_de(technique) for name, technique in TECHNIQUES.items()}
PRESETS = ours.PRESETS | TECHNIQUE_PRESETS | rivals.PRESETS | paper.PRESETS
# A variant serves one study, so it can be run by name but stays out of menus.
_WITH_VARIANTS = PRESETS | paper.VARIANTS | rivals.VARIANTS | ours.VARIANTS | ours.ABLATIONS


def check_method(name: object) -> str:
    """Return the preset that `name` means, in any letter case, or the usual spelling of its settings."""
    if handler := from_method(name):
        return method_name(handler)
    return check_name("method", name, _WITH_VARIANTS, ", ".join(PRESETS))


def build_preset(name: str, problem: Problem) -> Optimiser:
    if handler := from_method(name):
        return DifferentialEvolution(handler)
    return _WITH_VARIANTS[check_method(name)].build(problem)
