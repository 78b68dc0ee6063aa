"""Show the playground's answer: the tallies, a sentence on the failures, and the curves."""

from dataclasses import replace

import numpy as np

from chtcore.figures.numbers import number
from chtcore.handlers import Pi, RankCriterion
from chtcore.handlers.names import handler_named
from chtcore.handlers.typed import undefined_warnings
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.language import spoken
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.pages.playground import figures
from chtcore.ui.pages.playground.answer import SeedRuns
from chtcore.ui.parts.choosing.techniques import NAMED, has_schedule, labels_of
from chtcore.ui.parts.plane.duels import LivePlane
from chtcore.ui.parts.runs.outcome import SEEDS
from chtcore.ui.parts.runs.tracks import tally_of
from chtcore.ui.parts.words.phrases import Words


def name_of(words: Words, method: str) -> str:
    handler = handler_named(method)
    if type(handler) is Pi:
        return words("pi_at", xi=number(handler.schedule.xi_max, 2))
    return spoken.get().message(labels_of([method])[method])


def tallies(words: Words, own: SeedRuns, pinned: SeedRuns | None) -> Node:
    def tally(runs: SeedRuns) -> Node:
        name, wins = name_of(words, runs.method), len(runs.won)
        if not runs.is_done:
            text = words("so_far", name=name, wins=wins, runs=len(runs.runs))
        elif runs.pace < np.inf:
            text = words("tally_with_pace", name=name, wins=wins, runs=len(SEEDS), pace=number(runs.pace))
        else:
            text = words("tally", name=name, wins=wins, runs=len(SEEDS))
        return tally_of(wins, len(SEEDS), text)

    said = (
        nodes.prose(text) if (text := sentence(words, own)) else nodes.prose(words("touch_a_duel"), "small")
    )
    return nodes.Panel(
        [tally(own), tally(pinned) if pinned else None, said],
        "answer",
        is_live=True,
    )


def sentence(words: Words, own: SeedRuns) -> str:
    """Say how the commonest failure ends, and what to try."""
    if not len(own.best.places):
        return words("none_feasible" if own.least_cost == np.inf else "barely_feasible")
    if not own.is_done or len(own.won) == len(own.runs):
        return ""
    kind, count = own.commonest_failure
    handler, is_lax = handler_named(own.method), kind in ("outside", "scattered")
    advice = "try_stricter" if is_lax else "try_wading" if kind == "local" else "try_lenient"
    if type(handler) is Pi and kind != "local":
        is_at_end = handler.schedule.xi_max >= 1 and not is_lax
        advice = "try_other" if is_at_end else "try_lower" if is_lax else "try_higher"
    elif type(handler) is RankCriterion and kind != "local":
        advice = "try_beta" if is_lax else "try_alpha"
    elif own.method == "ranks" and kind == "local":
        advice = "try_other"
    return f"{words(f'ended_{kind}', count=count, runs=len(own.runs))} {words(advice)}"


def about_optimum(words: Words, own: SeedRuns) -> str:
    best, sign = own.best, -1 if own.drawing.problem.maximize else 1
    said = []
    if len(best.places):
        is_beaten = own.least_cost < best.cost - best.tolerance
        phrase = "optimum" if best.is_certain and not is_beaten else "best_found"
        said.append(
            words(
                phrase,
                f=number(sign * best.cost + 0.0 if abs(best.cost) > 1e-9 else 0, 5),
                tolerance=number(best.tolerance, 1),
            )
        )
        if is_beaten:
            said.append(words("beaten", f=number(sign * own.least_cost, 5)))
        elif len(best.places) > 1:
            said.append(words("tied"))
        elif not best.is_touched:
            said.append(words("untouched"))
    if np.isinf(own.drawing.landscape.values.violation).any():
        said.append(words("undefined"))
    return " ".join(said)


def details(
    page: Page, words: Words, own: SeedRuns, pinned: SeedRuns | None, first: LivePlane
) -> list[Node | None]:
    handler, schedule = first.handler, None
    if has_schedule(handler):
        is_priced = isinstance(handler, Pi) or len(first.cuts[1]) > len(first.cuts[0])  # else L ignores ξ
        scale = (
            handler.xi / float(handler.slope)
            if is_priced and (handler.samples or handler.f_range) and handler.xi
            else None
        )
        schedule = figures.schedule_view(words, handler, own.method, scale)
    options = {"": words("no_pin"), "this": words("pin_this")} | NAMED
    if pinned:
        options.setdefault(pinned.method, name_of(words, pinned.method))
    pin = page.control(Choice("pin", words("pin"), pinned.method if pinned else "", options))
    return [
        ChartView(figures.convergence_chart(words, own, pinned), "convergence", bare=True),
        schedule,
        replace(pin, default=None),
        nodes.prose(about_optimum(words, own), "small"),
        *(nodes.plain(each, "notice") for each in (*own.drawing.problem.notes, *undefined_warnings(handler))),
    ]
