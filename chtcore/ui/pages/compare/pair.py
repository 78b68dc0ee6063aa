"""Judge two solutions on a map by every technique."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from chtcore.figures.chart import Chart
from chtcore.figures.landscape import landscape_chart, with_other_key
from chtcore.figures.plane import Layers, plane_chart
from chtcore.handlers import TECHNIQUES, Handler
from chtcore.handlers.by_constraint import ByConstraint
from chtcore.handlers.names import handler_named
from chtcore.handlers.technique import Technique
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number
from chtcore.ui.pages.compare.chooser import choose_techniques
from chtcore.ui.parts.choosing.problems import choose_problem
from chtcore.ui.parts.choosing.techniques import LABELS, setting_of
from chtcore.ui.parts.map.pair import NAMES, WINNERS_KEY, MapPair
from chtcore.ui.parts.plane.pair import XI, fixed_plane, for_maximising
from chtcore.ui.parts.words import verdicts
from chtcore.ui.parts.words.screen import Screen
from chtcore.ui.parts.words.terms import TECHNIQUE, tolerance_and_price

START = np.array([49, 43, 16, 42]) / 60  # x₁ and x₂ as shares of the box
# The techniques disagree on this pair.
CABIN_OPENING = {"problem": "cabin", "a1": "12", "b1": "13", "a2": "19", "b2": "11"}
LEAD = (
    f"Each {TECHNIQUE} judges the same duel. **Drag** [x₁]{{first}} and [x₂]{{second}}, and find pairs on"
    " which they disagree."
)
_PARAMETERS = [each.parameter for each in TECHNIQUES.values() if each.parameter]
SCALED = [setting_of(each).name for each in _PARAMETERS if each.on_map]  # these suit one problem only
POPULATION_NOTE = "Where a technique looks at the population, the whole map stands for it."
TYPED_NOTE = (
    "A grid or a typed technique is taken halfway through its run, with the whole map as its population."
)
SHADINGS = LABELS | {"all": "All shown, side by side", "none": "None"}
SHADE = Choice("shade", "Shade where x₁ would win by", "pi", SHADINGS)


def view(page: Page, switch: Node) -> list[Node | None]:
    page.open_on(CABIN_OPENING)
    chosen = choose_problem(page, "boundary", clears=(*NAMES, *SCALED), flat=True, opening="cabin")
    problem = chosen.problem
    lower, upper = np.tile(problem.box.window(), 2)
    rounded = [float(f"{value:.3g}") for value in lower + START * (upper - lower)]
    a1, b1, a2, b2 = np.clip(rounded, lower, upper).tolist()
    start = MapPair(problem, (a1, b1, a2, b2))
    pair = start.read(page)
    landscape, shade = landscape_chart(pair.landscape), page[SHADE]
    techniques, chooser = choose_techniques(page, shade if SHADE.name in page.params else "")
    handlers, settings = _handlers(page, pair, {"pi": TECHNIQUES["pi"], **techniques})
    titles, said, reasons = {}, {}, {}
    for name, handler in handlers.items():
        if name not in techniques:
            continue
        duel = pair.duel_for(handler)
        titles[name] = nodes.plain(techniques[name].label, "hue")
        said[name] = nodes.box("row spread", titles[name], nodes.prose(verdicts.verdict(handler, duel)))
        reasons[name] = nodes.prose(verdicts.reason(handler, duel, problem.maximize), "small")
    notes = ["This problem maximises f, so the techniques minimise −f."] if problem.maximize else []
    if any(isinstance(each, ByConstraint) for each in handlers.values()):
        notes.append(POPULATION_NOTE)
    if techniques.keys() - TECHNIQUES.keys():
        notes.append(TYPED_NOTE)
    figure: Node
    if shade == "all":
        bare = _bare(landscape)
        maps = {name: pair.chart(bare, "", [pair.winners(handlers[name])]) for name in titles}
        panels = [nodes.box("stack technique", maps[name], said[name], reasons[name]) for name in titles]
        figure = nodes.box("side-by-side", *panels)
        beside = []
        why = None
    else:
        marks = [pair.winners(handlers[shade])] if shade in handlers else []
        figure = pair.chart(with_other_key(landscape, WINNERS_KEY) if marks else landscape, "main", marks)
        rows = [nodes.box("technique", titles[name], reasons[name]) for name in titles]
        beside = list(said.values())
        why = nodes.fold("Why each decides so", *rows, pair.table())
    price = nodes.prose(tolerance_and_price(page[XI], handlers["pi"].slope), "price")
    more = [
        why,
        page.fold("Techniques and their settings", chooser, page.controls(*settings), price),
        page.fold("Shading, and the pair on π's plane", page.control(SHADE), _plane(pair, page[XI])),
        nodes.fold("Type the two solutions", page.controls(*start.settings())),
        nodes.fold("Rank many solutions, or your own", switch),
    ]
    note = nodes.plain(" ".join(notes), "small") if notes else None
    screen = Screen(LEAD, [figure], chosen.controls, [*beside, note], style=f"shade-{shade}", more=more)
    return [screen.node("Compare techniques", "compare")]


def _handlers(
    page: Page, pair: MapPair, techniques: Mapping[str, Technique]
) -> tuple[dict[str, Handler], list[Number]]:
    """Build each technique for this map. Settings start from its scales, as a first guess would."""
    settings = {
        name: setting_of(each.parameter, pair.scales) for name, each in techniques.items() if each.parameter
    }
    values = pair.landscape.values
    handlers = {}
    population = (values.cost, values.violation)
    for name, technique in techniques.items():
        value = page[settings[name]] if name in settings else None
        if name in TECHNIQUES:
            handler = technique.for_solutions(value, pair.scales, *population)
        else:
            handler = handler_named(name)
            if handler.samples:
                handler.calibrate(*population)
            handler.update(*population, 0.5)
        handler.observe(values)
        handlers[name] = handler
    return handlers, list({each.name: each for each in settings.values()}.values())  # two may share one


def _bare(figure: Chart) -> Chart:
    """Strip a map of its key and axis labels, so that all fit across."""
    quiet = {
        name: figure.layout[name] | {"title": {}, "showticklabels": False} for name in ("xaxis", "yaxis")
    }
    frame = figure.layout | quiet | {"margin": dict.fromkeys("lrtb", 2)}
    return replace(figure, traces=[trace | {"showlegend": False} for trace in figure.traces], layout=frame)


def _plane(pair: MapPair, xi: float) -> Node:
    if not pair.is_defined:
        return nodes.prose("One solution is undefined here, so the pair has no place on the plane.", "small")
    point = pair.on_plane(xi)
    figure = replace(plane_chart(point.scales, layers=Layers(phi=False)), title="The pair on π's plane")
    return fixed_plane(for_maximising(figure) if pair.problem.maximize else figure, point, "")
