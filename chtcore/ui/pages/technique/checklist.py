"""List a technique's properties, each with its counterexample in words."""

from chtcore.figures.numbers import number
from chtcore.handlers import TypedHandler
from chtcore.handlers.typed import names_in
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.pages.technique.planes import pair_text
from chtcore.ui.pages.technique.properties import DIGITS, Counterexample, counterexamples, trials

OUTCOMES = {-1: "[x₁]{first} wins", 0: "they tie", 1: "[x₂]{second} wins"}


def checklist(typed: TypedHandler) -> Node:
    rows = [
        nodes.box(
            "property",
            nodes.plain("✗ No" if found else "Not refuted", "hue hue-error" if found else "hue hue-muted"),
            nodes.plain(name, "name"),
            nodes.prose(_told(found, names_in(typed)), "small") if found else None,
        )
        for name, found in counterexamples(typed.score, typed.tier).items()
    ]
    caution = (
        "Each counterexample holds on paper, with the digits shown. Not refuted is no proof: it means that"
        f" {len(trials(False).t):,} random duels or more gave none."
    )
    return nodes.box("properties", nodes.heading("Its properties"), *rows, nodes.plain(caution, "small"))


def _told(found: Counterexample, names: set[str]) -> str:
    known = {"t": found.t} | found.statistics
    state = ", ".join(f"`{name}` = {number(value, DIGITS)}" for name, value in known.items() if name in names)
    opening = f"At {state}, take" if state else "Take"
    duel = f"{opening} {pair_text(found.duel)}: {OUTCOMES[found.verdict]}."
    if found.change:
        duel += f" {found.change}, and {OUTCOMES[found.afterwards]}."
    return f"{duel} A point with no score loses." if found.has_undefined else duel
