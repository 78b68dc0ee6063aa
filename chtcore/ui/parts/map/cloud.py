"""Draw points near an optimum by their objective and violation. This works in any number of variables.

The points that tie with the optimum on f + ϑ/e lie on a line of slope −e through it. At the critical slope,
that line just supports the cloud.
"""

import math
from dataclasses import dataclass

import numpy as np

from chtcore.figures.chart import Chart, Trace, axis, dots, layout, lines, plain, polygons, tagged, words
from chtcore.figures.landscape import optimum_mark
from chtcore.figures.numbers import number
from chtcore.figures.palette import colour
from chtcore.method import CriticalSlope
from chtcore.method.linearisation import linearise
from chtcore.problems import Problem
from chtcore.support.arrays import Bools, Floats

SAMPLES, SHOWN = 3000, 500
LONGEST_STEP = 0.35  # as a share of the box
LEAST_GAIN = 0.5  # the window ends where a unit of violation gains only this share of what it first did
TITLES = "objective f", "violation ϑ"


@dataclass(frozen=True, eq=False)
class Cloud:
    """The points' costs and violations, the optimum's cost, and the window that they are shown in."""

    cost: Floats
    violation: Floats
    best_cost: float
    cost_span: tuple[float, float]
    top: float
    critical: float
    sign: float  # −1 if the problem maximises

    @classmethod
    def around(cls, problem: Problem, x: Floats, found: CriticalSlope) -> "Cloud":
        """Sample around the step that gains most by breaking a constraint. Even sampling would miss it."""
        rng, width = np.random.default_rng(1), problem.box.ranges(x)
        best, step = float(problem.evaluate(x).cost[0]), _most_gainful_step(problem, x, found)
        size = float(np.abs(step / np.where(width > 0, width, 1)).max()) or 0.2
        noise = size * width * rng.standard_normal((SAMPLES, problem.dim)) * _noise_sizes(problem.dim, rng)
        points = x + rng.uniform(-0.4, 1.3, (SAMPLES, 1)) * step + noise
        values = problem.evaluate(np.clip(points, problem.lower, problem.upper))
        defined = np.isfinite(values.violation)
        cost, violation = np.append(values.cost[defined], best), np.append(values.violation[defined], 0.0)
        if step.any():
            top = 1.3 * float(problem.evaluate(np.clip(x + step, problem.lower, problem.upper)).violation[0])
            span = best - 0.9 * top / found.slope, best + 0.4 * top / found.slope
        else:
            top = float(np.quantile(violation, 0.95)) or 1.0
            reach = float(np.quantile(np.abs(cost - best), 0.9)) or 1.0
            span = best - reach, best + reach
        kept = np.flatnonzero((span[0] <= cost) & (cost <= span[1]) & (violation <= top))[:SHOWN]
        sign = -1.0 if problem.maximize else 1.0
        return cls(cost[kept], violation[kept], best, span, top, found.slope, sign)

    def places(self, cost: Floats, violation: Floats) -> tuple[list[float], list[float]]:
        sizes = self.cost_span[1] - self.cost_span[0], self.top
        across, up = (min(4 - math.floor(math.log10(size)), 15) for size in sizes)
        return plain(self.sign * cost, across) or [None], plain(violation, up) or [None]


def _noise_sizes(dim: int, rng: np.random.Generator) -> Floats:
    """Return a size for each sample's noise. With many variables, only a small one stays near the valley."""
    return 10 ** rng.uniform(-0.9 if dim <= 2 else -2.5, 0.3, (SAMPLES, 1))


def _most_gainful_step(problem: Problem, x: Floats, found: CriticalSlope) -> Floats:
    """Return a step that breaks the constraint with the largest multiplier, and keeps the others."""
    if math.isinf(found.slope):
        return np.zeros(problem.dim)
    local, active = linearise(problem, x), np.flatnonzero(found.multipliers)
    free = ~(local.is_held | local.is_rough) & (np.minimum(local.to_lower, local.to_upper) > 1e-5)
    largest = int(np.abs(found.multipliers).argmax())
    wanted = np.where(active == largest, np.sign(found.multipliers[active]), 0.0)
    gradients = np.where(free, local.jacobian[active], 0.0) / local.norms[active, None]
    direction = np.linalg.lstsq(gradients, wanted)[0] * local.sizes
    width = np.where(problem.upper > problem.lower, problem.box.ranges(x), 1.0)
    if not direction.any():
        return direction
    steps = LONGEST_STEP * 0.8 ** np.arange(50)[:, None] * direction / np.abs(direction / width).max()
    values = problem.evaluate(np.clip(x + steps, problem.lower, problem.upper))
    gain = problem.evaluate(x).cost[0] - values.cost
    with np.errstate(invalid="ignore"):
        pays = (values.violation > 0) & (gain * found.slope >= LEAST_GAIN * values.violation)
    return steps[pays.argmax()] if pays.any() else np.zeros(problem.dim)


def cloud_chart(cloud: Cloud, slope: float, titles: tuple[str, str] = TITLES, critical: bool = True) -> Chart:
    """Draw the cloud with the line of this slope, and with `critical` also the line of the critical slope."""
    best, top, left = cloud.best_cost, cloud.top, cloud.cost_span[0]

    def line(slope: float) -> list[tuple[float, float]]:
        height = min(top, slope * (best - left))
        return [(cloud.sign * best, 0.0), (cloud.sign * (best - height / slope), height)]

    below = (cloud.violation > 0) & (cloud.violation < slope * (best - cloud.cost))

    def group(chosen: Bools, ink: str, symbol: str, name: str) -> Trace:
        return dots(*cloud.places(cloud.cost[chosen], cloud.violation[chosen]), ink, symbol, 5.5, name)

    corner = [(cloud.sign * left, line(slope)[1][1]), (cloud.sign * left, 0.0)]
    traces = [
        polygons([line(slope) + corner], colour("differs", 0.06)),
        group((cloud.violation > 0) & ~below, colour("muted", 0.4), "circle", "higher total"),
        group(cloud.violation == 0, colour("feasible", 0.6), "circle", "feasible"),
        tagged(group(below, colour("differs", 0.85), "diamond", "lower total"), "differs"),
        tagged(lines([line(slope)], colour("pi"), 3, name="slope e"), "pi"),
    ]
    if critical and math.isfinite(cloud.critical):
        limit = lines([line(cloud.critical)], colour("ink"), 1.5, "dash", "critical slope e*")
        traces.append(tagged(limit, "critical"))
    traces.append(optimum_mark((cloud.sign * best, 0)))
    description = (
        f"Points near the optimum, by objective and violation, and a line of slope {number(slope)} through"
        f" the optimum. {below.sum()} of {len(below)} points lie below it."
    )
    span = sorted(cloud.sign * end for end in cloud.cost_span)
    across = axis(titles[0], span, nticks=5, showgrid=False, tickformat=",~g")
    upright = axis(titles[1], (0, top), nticks=5, tickformat=",~g")
    return Chart("Points near the optimum", description, traces, layout(across, upright, l=60, r=22, b=46))


def members_in(cloud: Cloud, cost: Floats, violation: Floats) -> list[Trace]:
    """Draw a population in the cloud's window, and say how many of its members lie beyond."""
    is_inside = (cloud.cost_span[0] <= cost) & (cost <= cloud.cost_span[1]) & (violation <= cloud.top)
    places = cloud.places(np.where(is_inside, cost, np.nan), np.where(is_inside, violation, np.nan))
    beyond, corner = int((~is_inside).sum()), max(cloud.sign * end for end in cloud.cost_span)
    notes = [(corner, cloud.top, f"{beyond} of {len(cost)} members lie beyond this view")] if beyond else []
    note = words(notes, colour("ink"), 12.5, "bottom left", gap=6, outlined=True)
    return [dots(*places, colour("member"), size=8), note]
