"""Build the steps that restate the method in the paper's notation, on a problem that has no story."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from chtcore.figures.chart import dot
from chtcore.figures.landscape import landscape_chart
from chtcore.figures.numbers import number, operand, percent, signed
from chtcore.figures.palette import colour
from chtcore.figures.plane import Layers, plane_chart
from chtcore.figures.schedules import schedules_chart
from chtcore.method import Grid, GuessedScales, Schedule, pi
from chtcore.method.cycles import find_cycle
from chtcore.problems import get_problem
from chtcore.support.arrays import Floats
from chtcore.ui.kit.charts import ChartView
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice, Number
from chtcore.ui.pages.lesson.cycle_figure import NAMES as LETTERS
from chtcore.ui.pages.lesson.cycle_figure import cycle_chart
from chtcore.ui.pages.lesson.scene import WINNER, Scene, is_revealed, jump_in_z, strictness
from chtcore.ui.parts.map.pair import NAMES, MapPair
from chtcore.ui.parts.plane import pair as plane
from chtcore.ui.parts.plane.pair import (
    ALPHA,
    BETA,
    VERDICTS,
    fixed_plane,
    live_plane,
    point_settings,
    read_pair,
    true_scales,
)
from chtcore.ui.parts.words.glossary import meaning
from chtcore.ui.parts.words.questions import ANSWER

GRID = Grid(xi=0.8)
POINT = ("y", "z")
NEARER = 1.5, 1.15, -0.9, 1.3  # x₁ is the cheaper
OUTSIDE, INSIDE = (0.0, -1.55, 1.8, 1.6), (0.0, -1.45, 1.8, 1.6)
RANKED, TIED, IN_THE_WEDGE = (-0.62, 0.26), (-0.15, 0.3), (-0.85, 0.34)
CYCLE_XI = 0.5
CROOKED = Grid(alpha=1, beta=1, xi=CYCLE_XI)
SCHEDULE, HALFWAY = Schedule(), 0.5
WRONG_GUESS = GuessedScales(GRID, 3 * GRID.f_range, GRID.v_max)


def solutions(page: Page) -> Scene:
    asked = MapPair(get_problem("boundary"), NEARER)
    pair = asked.read(page)
    figure = landscape_chart(pair.landscape, "The problem", optimum=is_revealed(page))
    values = dict(zip(("f1", "v1", "f2", "v2"), map(number, asked.duel), strict=True))
    return Scene([pair.chart(figure, "large square")], [pair.table()], values, WINNER[asked.nearer], NAMES)


def four_kinds(page: Page) -> Scene:
    problem, revealed = get_problem("boundary"), is_revealed(page)
    pair = MapPair(problem, INSIDE if revealed else OUTSIDE).read(page)
    before, after = (MapPair(problem, place).on_plane(1).z for place in (OUTSIDE, INSIDE))
    point, v_max = pair.on_plane(1), pair.scales.v_max
    bare = Layers(y_cuts=False, z_cuts=False, phi=False, line=False, bands=revealed)
    figure = plane_chart(point.scales, "kinds" if revealed else "blank", layers=bare)
    on_map = pair.chart(landscape_chart(pair.landscape), "large square")
    figures = [on_map, fixed_plane(figure, point, "large square")]
    numbers = {"before": before, "after": after, "v_max": v_max, "y": point.y, "z": point.z}
    values = {name: number(value) for name, value in numbers.items()}
    return Scene(figures, [pair.table()], values, jump_in_z(after - before, v_max), NAMES)


def _plane_values(pair: plane.Pair) -> dict[str, str]:
    grid = pair.scales.grid
    chi, lam = grid.y_rank(pair.y), grid.z_rank(pair.z)
    return {
        "y": number(pair.y),
        "y_term": operand(pair.y),
        "z": number(pair.z),
        "chi": signed(chi),
        "lambda": operand(lam),
        "phi": signed(chi + lam),
        "slope": number(grid.slope),
        "xi": number(grid.xi, 2),
        "height": signed(pair.z + grid.slope * pair.y),
        "verdict": VERDICTS[pair.verdict],
        "judge": "φ" if chi + lam else "L",
        "eta": number(grid.eta),
        "y_cuts": " and ".join(map(number, grid.y_cuts)) or "nowhere",
        "z_cuts": " and ".join(map(number, grid.z_cuts)),
    }


def _asked(grid: Grid, point: tuple[float, float]) -> dict[str, str]:
    return _plane_values(plane.Pair(true_scales(grid), *point))


def cut_position(page: Page) -> Scene:
    revealed, names = is_revealed(page), {"y": "1. Cut y", "z": "2. Cut z", "phi": "3. Add the ranks"}
    layer = Choice("layer", "Layers", "phi" if revealed else "y", names, buttons=True)
    grid, point = Grid(eta=page[plane.ETA], xi=GRID.xi), point_settings(GRID, *RANKED)
    pair, shown = read_pair(page, true_scales(grid), point), page[layer]
    layers = Layers(z_cuts=shown != "y", phi=shown == "phi", line=False, bands=False)
    figure = live_plane(pair, "phi" if shown == "phi" else "blank", layers=layers)
    controls = page.each(layer, plane.ETA, *point)
    resets = ("layer", "eta", *POINT)
    correct = str(GRID.phi(*RANKED))
    return Scene([figure], controls, _plane_values(pair), correct, resets, _asked(GRID, RANKED))


def criterion(page: Page) -> Scene:
    revealed, point = is_revealed(page), point_settings(GRID, *TIED)
    pair = read_pair(page, true_scales(GRID), point)
    figure = live_plane(pair, "verdict" if revealed else "phi", layers=Layers(line=revealed))
    values = _plane_values(pair) | ({} if revealed else {"verdict": "…"})
    return Scene([figure], page.each(*point), values, WINNER[GRID.verdict(*TIED)], POINT, _asked(GRID, TIED))


def turning(page: Page) -> Scene:
    default = HALFWAY if is_revealed(page) else 0
    progress = Number("t", "Budget spent t/T", default, 0, 0.9, 0.01, help=meaning("t/T"))
    grid, later = Grid(xi=SCHEDULE.at(page[progress])), Grid(xi=SCHEDULE.at(HALFWAY))
    pair = read_pair(page, true_scales(grid), point_settings(grid, *RANKED))
    now = dot((page[progress], grid.xi), colour("pi"), size=14)
    figures = [
        live_plane(pair, "verdict", layers=Layers(phi=False)),
        ChartView(schedules_chart(SCHEDULE, others=False), "large", marks=[now]),
    ]
    correct = WINNER[later.verdict(*RANKED)]
    asked = _asked(later, RANKED)
    return Scene(figures, page.each(progress), _plane_values(pair), correct, ("t", *POINT), asked)


def _with_cuts(page: Page, default: int, most: int) -> Scene:
    """Show a grid with α cuts on y and one more on z."""
    slider = replace(ALPHA, default=default, high=most)
    grid = Grid(page[slider], page[slider] + 1, xi=GRID.xi)
    pair = read_pair(page, true_scales(grid), point_settings(grid, *RANKED))
    verdicts = {Grid(alpha, alpha + 1, xi=GRID.xi).verdict(*RANKED) for alpha in range(most + 1)}
    correct = "no" if len(verdicts) == 1 else "yes"
    figure = live_plane(pair, "phi")
    return Scene([figure], page.each(slider), _plane_values(pair), correct, ("alpha", *POINT))


def cut_count(page: Page) -> Scene:
    return _with_cuts(page, 0 if is_revealed(page) else 1, 1)


def more_cuts(page: Page) -> Scene:
    return _with_cuts(page, 4 if is_revealed(page) else 2, 4)


def wins(grid: Grid, points: Floats) -> list[tuple[int, int]]:
    return [(a, b) for a, b in permutations(range(3), 2) if grid.verdict(*(points[a] - points[b])) < 0]


def _win_in_words(grid: Grid, points: Floats, winner: int, loser: int) -> str:
    phi = grid.phi(*(points[winner] - points[loser]))
    why = f"with φ = {signed(phi)}" if phi else "by L, since φ = 0"
    return f"{LETTERS[winner]} beats {LETTERS[loser]} {why}"


def cycle(page: Page) -> Scene:
    sliders = replace(ALPHA, high=3), replace(BETA, default=CROOKED.beta if is_revealed(page) else 2, high=4)
    grid, asked = Grid(page[sliders[0]], page[sliders[1]], xi=CYCLE_XI), find_cycle(CROOKED)
    assert asked is not None
    found = find_cycle(grid)
    points = asked if found is None else found
    scores = pi(points[:, 0], points[:, 1], CYCLE_XI)
    order = " > ".join(f"{LETTERS[i]} ({number(scores[i])})" for i in np.argsort(-scores))
    duels = "; ".join(_win_in_words(grid, points, *each) for each in wins(grid, points))
    figures = [
        fixed_plane(plane_chart(true_scales(grid), "disagree"), None),
        ChartView(cycle_chart(points, wins(grid, points), found is not None), "large"),
    ]
    correct = "yes" if (0, 2) in wins(CROOKED, asked) else "no"
    return Scene(figures, page.each(*sliders), {"order": order, "duels": duels}, correct, ("alpha", "beta"))


def error_rate(page: Page) -> Scene:
    guess = {None: 1, "lax": 0.5}.get(page.params.get(ANSWER), WRONG_GUESS.f_range)
    sliders = (replace(plane.F_GUESS, default=guess), plane.V_GUESS)
    names = ("fhat", "vhat")
    scales = GuessedScales(GRID, *(page[slider] for slider in sliders))
    pair = read_pair(page, scales, point_settings(GRID, *IN_THE_WEDGE))
    values = {
        "rate": percent(scales.error_rate),
        "slope": number(GRID.slope),
        "guessed_slope": number(scales.slope),
    }
    is_touched = is_revealed(page) or any(name in page.params for name in names)
    figure = live_plane(pair, "disagree" if is_touched else "verdict", layers=Layers(phi=False))
    answered = {"rate": percent(WRONG_GUESS.error_rate, 2)}
    return Scene([figure], page.each(*sliders), values, strictness(WRONG_GUESS), names, answered=answered)
