"""Choose which techniques Compare shows."""

from collections.abc import Mapping
from dataclasses import replace

from chtcore.handlers import TECHNIQUES, typed
from chtcore.handlers.technique import Technique
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.parts.choosing.techniques import LABELS, RANKS, Techniques, carry_techniques, labels_of

SHOWN = Techniques(
    "techniques", "Techniques", ("pi", "rules", "penalty", "epsilon", "stochastic"), LABELS | RANKS, 6
)


def choose_techniques(page: Page, needed: str = "") -> tuple[Mapping[str, Technique], Node]:
    """Return the techniques to show, and their control. The `needed` one is always among them."""
    if "methods" in page.params:  # the name that the pages which run use
        page.change({"methods": None, SHOWN.name: page.params["methods"]})
    names = [*page[SHOWN], needed] if needed in TECHNIQUES else page[SHOWN]
    if SHOWN.name in page.params:
        carry_techniques(page, page[SHOWN])
    techniques = {
        name: TECHNIQUES.get(name) or replace(typed.TECHNIQUE, label=label, ranks_files=False)
        for name, label in labels_of(names).items()
    }
    return techniques, SHOWN.control(page)
