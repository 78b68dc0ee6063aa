"""Lay out the Landscape page's figures, its player and its side panel."""

import math
from dataclasses import replace
from functools import partial

from chtcore.handlers import Pi
from chtcore.ui.kit import nodes
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number
from chtcore.ui.pages.landscape import view, wording
from chtcore.ui.pages.landscape.opening import RUN
from chtcore.ui.pages.landscape.settings import (
    MOTION,
    SEED,
    SHAPE,
    budget_setting,
    critical_tolerance,
    tolerance_setting,
    tolerances_to_try,
)
from chtcore.ui.parts.choosing.problems import Chosen
from chtcore.ui.parts.choosing.techniques import scheduled_technique
from chtcore.ui.parts.runs.optimum import Optimum
from chtcore.ui.parts.runs.surface_run import FRAME, SurfaceRun, recorded
from chtcore.ui.parts.words.screen import Screen
from chtcore.ui.parts.words.terms import tolerance_and_price

LAST_SHARE = 0.25  # a falling tolerance ends at this share of the critical one, or of its start


def layout(page: Page, screen: Screen, chosen: Chosen, optimum: Optimum, axes: tuple[int, int]) -> Screen:
    found, is_falling = optimum.critical, page[MOTION] == "falls"
    assert found is not None
    fixed = _fixed_layers(page, optimum, axes)
    f_range, v_max = fixed.scales
    critical = critical_tolerance(found, fixed.scales)
    tolerance = tolerance_setting(critical, is_falling)
    _take_technique(page, tolerance, fixed.scales)
    xi = page[tolerance]
    slope = xi * v_max / f_range

    last_slope = LAST_SHARE * min(slope, found.slope) if is_falling else slope
    budget = page[budget_setting(chosen.problem)]
    fresh = SurfaceRun(chosen.problem, chosen.code, slope, last_slope, budget, page[SEED])
    moments = RUN.of(repr(fresh))
    run = replace(fresh, moments=moments) if moments else recorded(page, fresh)[0]
    player = run.player(page, f"{fixed.side}{axes}", partial(view.frame, fixed, run), autoplay=is_falling)

    surface = fixed.surface(slope) if chosen.problem.dim > 1 else None
    has_false_bottom = surface is not None and surface.false_bottom is not None
    is_discrete = bool(chosen.problem.box.discrete.any())
    headline, sentence = wording.prediction(found, slope, has_false_bottom, is_discrete)
    buttons = [
        nodes.Button(
            text, {"xi": to, FRAME.name: None}, style="quiet", pressed=to == xi, glides=not is_falling
        )
        for text, to in tolerances_to_try(critical).items()
    ]
    dials = [
        page.control(tolerance),
        nodes.box("row tight", *buttons) if math.isfinite(found.slope) else None,
        nodes.prose(tolerance_and_price(xi, slope), "price"),
    ]
    said = [
        nodes.plain("At the start", "small") if is_falling else None,
        nodes.prose(headline, "verdict"),
        nodes.prose(sentence, "reason"),
    ]
    main, *cloud = view.figures(fixed, slope, surface)
    notes = nodes.prose(f"{wording.notes(found, critical, fixed.source_of_scales)} {chosen.note}", "small")
    more = [
        *(screen.more or ()),
        nodes.fold("The points near the optimum", *cloud) if cloud else None,
        nodes.fold("In symbols", nodes.prose(wording.formulas(found, xi, fixed.scales)), notes),
    ]
    moment = nodes.Panel([], "moment", is_live=True, role="moment")
    return replace(screen, figure=[main, player, moment], controls=dials, said=said, more=more)


def _take_technique(page: Page, tolerance: Number, scales: tuple[float, float]) -> None:
    """Set the tolerance to that with which the link's technique starts."""
    if (own := scheduled_technique(page)) is None:
        return
    xi = own.schedule.xi_max
    if own.f_range and own.v_max:  # the same price, on this page's scales
        xi *= own.v_max / own.f_range * scales[0] / scales[1]
    if not isinstance(own, Pi):
        page.notice("A grid has no such surface. So this is π's, at the grid's tolerance.")
    nearest = min(max(xi, tolerance.low), tolerance.high)
    page.change({tolerance.name: page.params.get(tolerance.name, f"{nearest:.3g}")})
    if nearest != xi:
        page.notice(f"The link's technique has ξ = {xi:.3g}, which is past the slider's end.")


def _fixed_layers(page: Page, optimum: Optimum, axes: tuple[int, int]) -> view.FixedLayers:
    flat = view.MOVING_SIDE if page[MOTION] == "falls" else view.FLAT_SIDE
    side = view.SOLID_SIDE if page[SHAPE] == "solid" else flat
    kept: view.FixedLayers | None = page.kept("fixed layers")
    if kept is None or (kept.optimum, kept.axes, kept.side) != (optimum, axes, side):
        page.keep("fixed layers", kept := view.FixedLayers(optimum, axes, side))
    return kept
