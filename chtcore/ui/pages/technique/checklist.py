"""List a technique's properties, each with its counterexample in words."""

from functools import lru_cache

from chtcore.figures.numbers import number
from chtcore.handlers import Handler
from chtcore.handlers.faults import find_contradiction, find_cycle
from chtcore.handlers.typed import names_in
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.pages.technique.moment import Verdicts, has_score
from chtcore.ui.pages.technique.planes import pair_text
from chtcore.ui.pages.technique.properties import DIGITS, Counterexample, counterexamples, trials

OUTCOMES = {-1: "[x₁]{first} wins", 0: "they tie", 1: "[x₂]{second} wins"}


@lru_cache(32)  # a race draws the page again many times a second
def checklist(moment: Verdicts) -> Node:
    return properties(moment.yours)


def properties(handler: Handler) -> Node:
    if has_score(handler):
        found = counterexamples(handler.score, handler.tier)
        told = {name: each and _told(each, names_in(handler)) for name, each in found.items()}
        caution = (
            "Each counterexample holds on paper, with the digits shown. Not refuted is no proof: it means"
        )
        caution += f" that {len(trials(False).t):,} random duels or more gave none."
    else:
        faults = {
            "Swapping the two points swaps the verdict": find_contradiction,
            "It has no cycle": find_cycle,
        }
        told = {name: (fault := find(handler)) and fault.text for name, find in faults.items()}
        caution = "These are for the moment of the run that is on show. Not refuted is no proof."
    rows = [
        nodes.box(
            "property",
            nodes.plain("✗ No" if text else "Not refuted", "hue hue-error" if text else "hue hue-muted"),
            nodes.plain(name, "name"),
            nodes.prose(text, "small") if text else None,
        )
        for name, text in told.items()
    ]
    return nodes.box("properties", nodes.heading("Its properties"), *rows, nodes.plain(caution, "small"))


def _told(found: Counterexample, names: set[str]) -> str:
    known = {"t": found.t} | found.statistics
    state = ", ".join(f"`{name}` = {number(value, DIGITS)}" for name, value in known.items() if name in names)
    opening = f"At {state}, take" if state else "Take"
    duel = f"{opening} {pair_text(found.duel)}: {OUTCOMES[found.verdict]}."
    if found.change:
        duel += f" {found.change}, and {OUTCOMES[found.afterwards]}."
    return f"{duel} A point with no score loses." if found.has_undefined else duel
