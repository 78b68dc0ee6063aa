"""Play a run on the penalised surface and in the cloud, at the reader's tolerance."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from chtcore.figures.chart import Chart, dot
from chtcore.figures.landscape import with_other_key
from chtcore.figures.lattice import Landscape, measured_scales
from chtcore.figures.palette import colour
from chtcore.problems import Problem
from chtcore.search.presets.paper import authors_pi_for_any
from chtcore.ui.kit import nodes
from chtcore.ui.kit.charts import ChartState, ChartView, Frame
from chtcore.ui.kit.nodes import Node
from chtcore.ui.pages.landscape.wording import moment_text
from chtcore.ui.parts.map.cloud import cloud_chart, members_in
from chtcore.ui.parts.map.population import member_dots
from chtcore.ui.parts.map.slices import Slice
from chtcore.ui.parts.map.surface import Surface, contour_chart, contour_marks, surface_chart
from chtcore.ui.parts.runs.optimum import Optimum
from chtcore.ui.parts.runs.surface_run import MEMBER, SurfaceRun, on_surface

FLAT_SIDE, MOVING_SIDE, SOLID_SIDE = 151, 101, 61  # points along each side of the lattice
FRAMES_PER_SURFACE = 2  # while the slope falls
TRAIL_FRAMES, TRAIL_NOTE = 16, " The faint dots are its first generations."
SCALE_SAMPLES = 10_000


def scales_of(problem: Problem) -> tuple[float, float, str]:
    """Return Δf, ϑ̄ and their source. The authors' come first, so that ξ* is as on the other pages."""
    handler = authors_pi_for_any(problem)
    if handler.f_range is not None and handler.v_max is not None:
        return handler.f_range, handler.v_max, "as the paper's authors give them"
    if problem.dim == 2:
        return *Landscape.whole(problem).scales, "measured over the whole map"
    values = problem.evaluate(problem.box.sample(SCALE_SAMPLES, np.random.default_rng(1)))
    return *measured_scales(values), f"measured on {SCALE_SAMPLES:,} random points"


@dataclass(eq=False)
class FixedLayers:
    """Keep what the tolerance does not change: the scales, the lattice and the feasible region."""

    optimum: Optimum
    axes: tuple[int, int]
    side: int

    def __post_init__(self) -> None:
        f_range, v_max, self.source_of_scales = scales_of(self.optimum.problem)
        self.scales = f_range, v_max

    @cached_property
    def landscape(self) -> Landscape:
        problem = self.optimum.problem
        plane = problem if problem.dim == 2 else Slice(problem, self.optimum.x, self.axes)
        return Landscape.whole(plane, self.side)

    @cached_property
    def marks(self) -> list[dict[str, object]]:
        return contour_marks(self.landscape, self.optimum.x[list(self.axes)])

    def surface(self, slope: float) -> Surface:
        return Surface(self.landscape, slope, self.optimum.x[list(self.axes)])

    def chart(self, surface: Surface) -> Chart:
        chart = surface_chart(surface) if self.side == SOLID_SIDE else contour_chart(surface)
        if self.optimum.problem.dim == 2:
            return chart
        return replace(chart, title=f"{chart.title}, sliced through the optimum")


def _cloud_chart(optimum: Optimum, slope: float) -> Chart:
    return with_other_key(cloud_chart(optimum.cloud, slope), dot(None, colour(MEMBER.hue), name="population"))


def figures(fixed: FixedLayers, slope: float, surface: Surface | None) -> list[Node]:
    cloud = ChartView(_cloud_chart(fixed.optimum, slope), painted=True, role="cloud")
    if surface is None:
        return [cloud]
    is_solid = fixed.side == SOLID_SIDE
    chart = fixed.chart(surface)
    marks = [] if is_solid else fixed.marks
    main = ChartView(chart, "main", marks=marks, painted=not is_solid, role="surface", name=str(is_solid))
    return [main, cloud]


def frame(fixed: FixedLayers, run: SurfaceRun, index: int) -> Frame:
    """Make a frame. While the slope falls, every other one brings a new surface and a new line."""
    moment = run.moments[index]
    optimum = fixed.optimum
    is_solid = fixed.side == SOLID_SIDE
    is_last = index == len(run.moments) - 1
    is_falling = run.first_slope != run.last_slope
    is_new = is_falling and (index % FRAMES_PER_SURFACE == 0 or is_last)
    members = members_in(optimum.cloud, moment.cost, moment.violation)
    cloud = _cloud_chart(optimum, moment.slope) if is_new else None
    charts = {"cloud": ChartState(members, cloud, glides=True)}
    text = moment_text(optimum, moment, fixed.scales, is_falling, is_last)
    if optimum.problem.dim >= 2:
        surface = fixed.surface(moment.slope)
        axes = list(fixed.axes)
        state = on_surface(surface, moment.x[:, axes], fixed.chart(surface) if is_new else None, is_solid)
        if is_last and not is_solid:  # by now the members are in one place, so show their way there
            earlier = [each.x[:, axes] for each in run.moments[:TRAIL_FRAMES:2]]
            trail = [member_dots(fixed.landscape, x, MEMBER, 3, is_faint=True) for x in earlier]
            state = replace(state, marks=[*trail, *state.marks], glides=False)
            text += TRAIL_NOTE
        charts["surface"] = state
    return Frame(run.clock(index), charts, {"moment": nodes.prose(text)})
