"""Draw a live plane with its draggable pair, and put the verdict on that pair into words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from chtcore.figures.chart import Chart, dots
from chtcore.figures.numbers import number, operand, percent, signed
from chtcore.figures.palette import colour
from chtcore.figures.plane import ALL_LAYERS, Layers, guides, plane_chart
from chtcore.method import Grid, GuessedScales
from chtcore.method.regions import disagreement, regions
from chtcore.support.distinct import digits_to_tell_apart
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartView, Handle
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number, Whole
from chtcore.ui.parts.words.glossary import meaning
from chtcore.ui.parts.words.terms import PRICE, price_of

ALPHA = Whole("alpha", "Cuts on y, α", 1, 0, 6, slider=True, help=meaning("α"))
BETA = Whole("beta", "Cuts on z, β", 2, 0, 6, slider=True, help=meaning("β"))
ETA = Number("eta", "Position η", 0.5, 0.05, 0.95, 0.01, help=meaning("η"))
XI = Number("xi", "Tolerance ξ", 0.8, 1e-6, 1, 0.01, help=meaning("ξ"))
F_GUESS = Number("fhat", "Guess f̂/Δf", 1, 0.01, 100, log=True, help=meaning("f̂"))
V_GUESS = Number("vhat", "Guess ϑ̂/ϑ̄", 1, 0.01, 100, log=True, help=meaning("ϑ̂"))

VERDICTS = {-1: "[x₁ is better]{first}", 0: "[A tie]{tie}", 1: "[x₂ is better]{second}"}


@dataclass(frozen=True)
class Pair:
    """A pair on the plane knows everything that the criterion and π say of it."""

    scales: GuessedScales
    y: float
    z: float

    @classmethod
    def near(cls, scales: GuessedScales, y: float, z: float) -> "Pair":
        """A typed 0.2 means the cut at 0.6/3, and a point typed on L is on it, whatever the rounding."""
        grid = scales.grid
        y = _snapped(y, [math.copysign(cut, y) for cut in grid.y_cuts])
        return cls(scales, y, _snapped(z, [*(math.copysign(cut, z) for cut in grid.z_cuts), -grid.slope * y]))

    @property
    def verdict(self) -> int:
        return self.scales.grid.verdict(self.y, self.z)

    @property
    def pi_difference(self) -> float:
        difference = self.scales.pi_difference(self.y, self.z)
        return 0.0 if abs(difference) < 1e-12 * abs(self.y) else difference

    @property
    def pi_agrees(self) -> bool:
        return (self.pi_difference < 0) - (self.pi_difference > 0) == self.verdict

    @property
    def reason(self) -> str:
        """This sentence says why the verdict is what it is."""
        grid, y, z = self.scales.grid, self.y, self.z
        y_rank, z_rank = abs(grid.y_rank(y)), abs(grid.z_rank(z))
        cheaper, closer = ("[x₁]{first}" if value < 0 else "[x₂]{second}" for value in (y, z))
        legal = "the only feasible one" if abs(z) > grid.v_max else "closer to feasible"
        if z == 0:
            tail = f"{cheaper} wins by being cheaper" if y else "with the same objective neither can win"
            return f"Both are feasible, or equally infeasible, so {tail}."
        if y == 0:
            return f"They cost the same, so {closer} wins by being {legal}."
        if cheaper == closer:
            return f"{cheaper} is both cheaper and {legal}, so there is nothing to weigh."
        trade = f"{cheaper} is cheaper (rank\u00a0{y_rank}) and {closer} is {legal} (rank\u00a0{z_rank})"
        if y_rank != z_rank:
            return f"{trade}, and the larger rank wins."
        side = {-1: "below", 0: "exactly on", 1: "above"}[self.verdict]
        return f"{trade}, so the ranks cancel and the line L decides: the pair lies {side} it."


def point_settings(grid: Grid, y: float = -0.62, z: float = 0.26) -> tuple[Number, Number]:
    width, height = grid.f_range, 2 * grid.v_max
    return (
        Number("y", "Objective difference y", y * grid.f_range, -width, width, help=meaning("y")),
        Number("z", "Violation difference z", z * grid.v_max, -height, height, help=meaning("z")),
    )


def read_pair(page: Page, scales: GuessedScales, settings: tuple[Number, Number]) -> Pair:
    return Pair.near(scales, page[settings[0]], page[settings[1]])


def true_scales(grid: Grid) -> GuessedScales:
    return GuessedScales(grid, grid.f_range, grid.v_max)


def live_plane(pair: Pair, colouring: str, zoom: bool = False, layers: Layers = ALL_LAYERS) -> Node:
    label = f"The pair, at y = {number(pair.y)} and z = {number(pair.z)}"
    handle = Handle(("y", "z"), (pair.y, pair.z), label)
    figure = plane_chart(pair.scales, colouring, zoom, layers)
    return ChartView(figure, "large", handles=[handle], marks=[guides(pair.y, pair.z)], painted=True)


def fixed_plane(figure: Chart, pair: Pair | None, size: str = "large") -> Node:
    """Draw a plane with a pair that is set elsewhere."""
    marks = [guides(pair.y, pair.z), dots([pair.y], [pair.z], colour("ink"), size=16)] if pair else []
    return ChartView(figure, size, marks=marks, painted=True)


def for_maximising(figure: Chart) -> Chart:
    """Rename a plane's y, which is the difference in −f when a larger f is better."""
    across = figure.layout["xaxis"]
    title = across["title"] | {"text": "objective difference  y = f₂ − f₁ (maximised)"}
    return replace(figure, layout=figure.layout | {"xaxis": across | {"title": title}})


def cut_values(grid: Grid) -> str:
    """Give in numbers the cuts that the plane's axes name by symbols."""

    def listed(cuts: Sequence[float]) -> str:
        digits = digits_to_tell_apart(cuts, 4)
        return ", ".join(f"±{number(cut, digits)}" for cut in cuts) or "none"

    return f"Cuts on y: **{listed(grid.y_cuts)}**. Cuts on z: **{listed(grid.z_cuts)}**."


def reading(pair: Pair) -> list[Node]:
    return [nodes.prose(VERDICTS[pair.verdict], "verdict"), nodes.prose(pair.reason, "reason")]


def facts(pair: Pair) -> Node:
    grid = pair.scales.grid
    y_rank, z_rank, difference = grid.y_rank(pair.y), grid.z_rank(pair.z), pair.pi_difference
    ranks = f"φ = χ + λ = {number(y_rank)} + {operand(z_rank)} = **{signed(y_rank + z_rank)}**"
    scores = f"scores: π₁ − π₂ = **{signed(difference)}**" + (
        "" if pair.pi_agrees else " [disagrees]{differs}"
    )
    return nodes.box("facts", nodes.prose(ranks), nodes.prose(scores))


def price_sentence(grid: Grid) -> str:
    """By Eq. 26, ξ turns L only where z has more cuts than y."""
    if grid.beta > grid.alpha:
        return (
            f"At ξ = {number(grid.xi, 2)} the {PRICE} is **{price_of(grid.slope)}**, which is"
            f" {number(grid.xi / grid.slope)} ÷ ξ. A higher price is a flatter line L, so that a saving"
            " excuses less violation."
        )
    return f"The line L stands for a {PRICE} of **{price_of(grid.slope)}**. With α ≥ β, ξ does not turn it."


def agreement(scales: GuessedScales) -> str:
    """Say whether π and the criterion agree at these settings, and why."""
    grid, causes = scales.grid, []
    if grid.beta != grid.alpha + 1:
        causes.append("one score can follow the grid only when β = α + 1")
    else:
        if not all(math.isclose(z, grid.slope * y) for y, z in zip(grid.y_cuts, grid.z_cuts, strict=False)):
            causes.append("the cuts do not cross on L (Eq. 49)")
        if not math.isclose(scales.slope, grid.slope):
            causes.append("the guessed scales turn π's line away from L")
    if scales.f_range + scales.v_max / scales.slope < grid.f_range:
        causes.append("f̂ is so small that an infeasible solution can beat a feasible one")
    if not causes:
        return "**π and the criterion agree everywhere:** β = α + 1, the cuts cross on L, and π's line is L."
    if (share := disagreement(regions(scales))) == 0:
        return "**π and the criterion agree everywhere,** though only by a coincidence of these settings."
    return f"[π and the criterion disagree on {percent(share)} of the plane:]{{differs}} {'; '.join(causes)}."


def wedge(scales: GuessedScales) -> str:
    """Describe the two lines and the error rate, with the current numbers."""
    grid = scales.grid
    substituted = f"{number(grid.xi)} · {number(scales.v_max)}/{number(scales.f_range)}"
    return (
        f"**L** has slope e = {number(grid.slope)}, and [L̂]{{differs}} has ê = ξϑ̂/f̂ = {substituted} ="
        f" {number(scales.slope)}. The wedge between them is μ = **{percent(scales.error_rate)}** of the"
        " plane."
    )


def _snapped(value: float, places: Sequence[float]) -> float:
    return next((place for place in places if math.isclose(value, place, rel_tol=1e-9)), value)
