"""Stop 1: the reader judges five duels, and their choices become a price."""

from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Changes, Node
from chtcore.ui.pages.tour.duels import (
    CHEAPER,
    HIGHEST,
    LOWEST,
    PICKS,
    SAVINGS,
    CabinDuel,
    Design,
    duels_of,
    next_duel,
    share_range,
)
from chtcore.ui.pages.tour.visit import Visit
from chtcore.ui.parts.map.cabin import HUES, cabin_outlines
from chtcore.ui.parts.words.screen import Screen

DECADES = 4  # from LOWEST to HIGHEST


def you_are_the_judge(visit: Visit) -> Screen:
    words, picks = visit.words, visit.page[PICKS]
    past = duels_of(picks)
    if not visit.has_chosen:
        duel = next_duel(picks)
        cards = (_card(visit, duel, name, {PICKS.name: picks + name}) for name in HUES)
        pair = nodes.box("cards-of-duel", *cards, name=repr(duel))
        counter = nodes.plain(words("duel", number=len(picks) + 1, duels=len(SAVINGS)), "counter")
        undo = nodes.Button(words("undo"), {PICKS.name: picks[:-1] or None}, style="bare")
        reading = [nodes.prose(_reading(visit, past[-1], len(picks) - 1)), undo] if picks else []
        span = nodes.Span(*share_range(picks), "hue-pi")
        style = "ruler" if picks else "ruler unused"
        ruler = nodes.box(style, nodes.plain(words("ruler")), span, _scale(visit))
        return Screen(words("lead"), [counter, pair, nodes.Panel(reading, "reading", is_live=True), ruler])
    low, high = share_range(picks)
    edge = "lowest" if low == 0 else "highest" if high == 1 else "price"
    rows: list[Node] = []
    for i, duel in enumerate(past):
        bound = words("below" if picks[i] == CHEAPER[i] else "above", price=words.euros(duel.price))
        rows += [nodes.plain(bound), nodes.Span(*share_range(picks[: i + 1]), "hue-pi")]
    return Screen(
        words("lead_after"),
        [nodes.box("ruler choices", *rows, _scale(visit), name="choices")],
        said=[visit.result(edge, price=words.euros(visit.price)), visit.idea()],
        actions=[visit.button("again", {PICKS.name: None}, "bare"), visit.onward()],
    )


def _card(visit: Visit, duel: CabinDuel, name: str, changes: Changes) -> Node:
    words = visit.words
    design, other = (duel.a, duel.b) if name == "A" else (duel.b, duel.a)
    walls, roof = design.thickness(design.bill > other.bill)
    cabin = nodes.Drawing(words("cabin", name=name), (100, 84), cabin_outlines(walls, roof, HUES[name]))
    keep = nodes.Button(words("keep", name=name), changes)
    return nodes.box(f"duellist hue-{HUES[name]}", cabin, *_facts(visit, design, other), keep)


def _facts(visit: Visit, design: Design, other: Design) -> list[Node]:
    words = visit.words
    bill = words("cheaper", by=words.euros(other.bill - design.bill)) if design.bill < other.bill else ""
    miss = words("closer", by=words.watts(other.miss - design.miss)) if design.miss < other.miss else ""
    facts = (
        ("bill", "cost", words.euros(design.bill), bill),
        ("misses_by", "violation", words.watts(design.miss), miss),
    )
    return [
        nodes.box(
            "fact",
            nodes.plain(words(name)),
            nodes.plain(amount, f"amount hue-{hue}"),
            nodes.plain(edge, "edge"),
        )
        for name, hue, amount, edge in facts
    ]


def _reading(visit: Visit, duel: CabinDuel, index: int) -> str:
    words, picks = visit.words, visit.page[PICKS]
    phrase = "refused" if picks[index] == CHEAPER[index] else "paid"
    return words(phrase, saving=words.euros(abs(duel.y)), gap=words.watts(abs(duel.z)))


def _scale(visit: Visit) -> Node:
    prices = (LOWEST * (HIGHEST / LOWEST) ** (i / DECADES) for i in range(DECADES + 1))
    marks = [nodes.box("", nodes.plain(visit.words.euros(round(price, 2)), tag="span")) for price in prices]
    return nodes.box("scale", *marks)
