"""Methods by name: an optimiser and a handler, ready to run."""

from chtcore.checks import check_name
from chtcore.problems import Problem
from chtcore.search.optimiser import Optimiser
from chtcore.search.presets import ours, paper

PRESETS = ours.PRESETS | paper.PRESETS


def build_preset(name: str, problem: Problem) -> Optimiser:
    """A new optimiser for the preset called `name`, in any letter case."""
    return PRESETS[check_name("method", name, PRESETS)].build(problem)
