"""A technique is typed into this form, or started from a known one."""

import re
from dataclasses import replace
from functools import lru_cache

from chtcore.handlers import Handler, RankSum, TypedHandler
from chtcore.handlers.names import handler_named, method_name
from chtcore.handlers.typed import DUEL_SYMBOLS, MAX_LENGTH, SYMBOLS
from chtcore.problems.typed import ProblemError
from chtcore.support.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Text
from chtcore.ui.parts.words.mistakes import mistake

# A field takes more than a technique does, so that the technique can say what is wrong.
ROOM = 20 * MAX_LENGTH
SCORE = Text(
    "score",
    "Score: the lower one wins",
    "f + 100 * t^2 * v",
    2,
    ROOM,
    help="Use + - * / ^, brackets, abs, sqrt, exp, log, min and max. A comparison counts as 1 or 0."
    f" Up to {MAX_LENGTH} characters.",
)
TIER = Text(
    "tier",
    "Tier, if you want one: v > 0 puts feasible points first",
    "",
    1,
    ROOM,
    "such as v > 0",
    help="The lower tier wins whatever the scores are. With v > 0, a feasible point has tier 0 and any other"
    " 1.",
)
RULE = Text(
    "methods",
    "Or a rule on pairs, in place of both",
    "",
    1,
    ROOM,
    "such as z + 0.3 * y",
    help="A formula in y and z, which is below zero where x₁ wins. Or a grid: alpha=3; beta=5; cuts=duels.",
)
RULES = {
    "A curve": (
        "z * abs(z) + 0.1 * y",
        "Smaller savings excuse relatively more, as they do near an optimum.",
    ),
    "A grid": ("alpha=3; beta=5; cuts=duels", "The sum of ranks, with cuts that follow the duels."),
}
STARTS = {  # a score and a tier
    "Rising price": (SCORE.default, ""),
    "Static penalty": ("f + 1000 * v", ""),
    "Death penalty": ("(v == 0) * f", "v > 0"),
    "Feasibility rules": ("f", "v"),
    "Like ε level": ("f", "max(v, 0.5 * max(1 - 5 * t, 0)^5)"),
    "Like APM": (
        "(v == 0) * f + (v > 0) * (max(f, f_mean) + abs(f_mean) * v * v_mean / max(v_mean^2, 1e-99))",
        "",
    ),
    "Like π": ("f + v * f_spread / max(0.5 * (1 - t)^5 * v_spread, 1e-99)", "v > 0"),
}
ABOUT = {
    "Rising price": "The price of violation starts at nothing, and rises to 100.",
    "Static penalty": "Violation has one fixed price.",
    "Death penalty": "Any feasible point beats any other, and all the others tie.",
    "Feasibility rules": "The smaller violation wins, and f only breaks ties.",
    "Like ε level": "Small violations are forgiven at first, and none after a fifth of the run.",
    "Like APM": "The adaptive penalty method takes its price from the population's means.",
    "Like π": "Feasible comes first, and the others pay a rising price that suits the population's spreads.",
}
BASICS = "**f** is the objective, **v** the violation, and **t** runs from 0 to 1 as the budget is spent."


@lru_cache(64)
def checked(score: str, tier: str, rule: str = "") -> Handler:
    """Return the technique, parsed once. Readers share it, so whatever runs it must take a copy."""
    if not rule.strip():
        return TypedHandler(score, tier)
    if rule.strip() == "ranks":
        return RankSum()
    return handler_named(rule) if re.match(r"\s*\w\w+\s*=(?!=)", rule) else TypedHandler(duel=rule)


def read_form(page: Page) -> tuple[Handler | None, Node]:
    """Return the technique and the form. While the text has a mistake, that is the last sound technique."""
    controls, fault = {each.name: page.control(each) for each in (SCORE, TIER, RULE)}, None
    try:
        page.keep("technique", checked(page[SCORE], page[TIER], page[RULE]))
    except InputError as error:
        field = error.field if isinstance(error, ProblemError) else SCORE.name
        field = RULE.name if page[RULE].strip() else field
        controls[field], fault = replace(controls[field], invalid=True), mistake(error)
    others = [name for name in page.params if name not in controls]
    starts = [page.example(label, _settings(*texts), ignoring=others) for label, texts in STARTS.items()]
    starts += [page.example(label, {RULE.name: rule}, ignoring=others) for label, (rule, _) in RULES.items()]
    about = next((ABOUT[label] for label, texts in STARTS.items() if texts == (page[SCORE], page[TIER])), "")
    if page[RULE].strip():
        about = dict(RULES.values()).get(
            page[RULE], "The rule on pairs is in use, and not the score or the tier."
        )
    typed: Handler | None = page.kept("technique")
    stale = f"Until that is mended, this page shows {method_name(typed)}" if fault and typed else ""
    rows: list[list[nodes.Cell]] = [[(name, "typed"), meaning] for name, meaning in SYMBOLS.items()]
    rows += [[(name, "typed"), f"In a rule on pairs: {DUEL_SYMBOLS[name]}"] for name in "yz"]
    return typed, nodes.box(
        "stack form",
        nodes.box("row tight", *starts, nodes.RestoreDraft("↩ Back to your text")),
        nodes.plain(about, "small") if about else None,
        *controls.values(),
        fault,
        nodes.plain(stale, "small stale") if stale else None,
        nodes.prose(BASICS, "small"),
        nodes.fold("All that a formula can read", nodes.table("Names", ["Write", "For"], rows)),
    )


def _settings(score: str, tier: str) -> dict[str, str]:
    return {each.name: text for each, text in ((SCORE, score), (TIER, tier)) if text != each.default}
