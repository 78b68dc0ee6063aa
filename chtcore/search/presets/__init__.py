"""Methods by name: an optimiser and a handler, ready to run."""

from chtcore.checks import check_name
from chtcore.problems import Problem
from chtcore.search.optimiser import Optimiser
from chtcore.search.presets import ours, paper

PRESETS = ours.PRESETS | paper.PRESETS
_WITH_VARIANTS = (
    PRESETS | paper.VARIANTS | ours.ABLATIONS
)  # variants serve one study each, and stay out of menus


def check_method(name: object) -> str:
    """The preset that `name` means, in any letter case."""
    return check_name("method", name, _WITH_VARIANTS, ", ".join(PRESETS))


def build_preset(name: str, problem: Problem) -> Optimiser:
    return _WITH_VARIANTS[check_method(name)].build(problem)
