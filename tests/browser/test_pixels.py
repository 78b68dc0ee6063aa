"""After the reader has acted, the colour at sample pixels must agree with what the library says there."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from benchmarks.harness import settle, unfold
from chtcore import Grid, get_problem
from chtcore.problems.typed import TypedProblem, from_fields
from chtcore.ui.kit.markup import link

AXES = "(figure) => figure.chart.axes.map((axis) => [axis.start, axis.length, ...axis.range])"
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
FITTED = """() => [...document.querySelectorAll(".chart")].every(({ chart }) =>
  !chart.size?.width || chart.size === chart.drawn?.size)"""
LOG = {"objective": "b * h^3 / 12", "constraints": "b^2 + h^2 <= 30^2\nh <= 1.6 * b\nb >= 10"}
STEP, MARGIN = 3, 7  # pixels between samples, and around an edge where either colour is right


class Picture:
    """A figure's sample pixels, and the points that they stand for."""

    def __init__(self, page, selector=".chart"):
        page.evaluate(TWO_FRAMES)  # a resize is reported on the next frame
        settle(page)
        page.wait_for_function(FITTED)
        figure = page.locator(selector).first
        hiding = "" if "inset" in selector else ".inset { visibility: hidden; }"  # it has axes of its own
        image = Image.open(io.BytesIO(figure.locator(".area").screenshot(style=hiding))).convert("RGB")
        self.red, self.green, self.blue = np.asarray(image, int)[::STEP, ::STEP].reshape(-1, 3).T
        self.pixels = (
            STEP * np.indices((-(-image.height // STEP), -(-image.width // STEP)))[::-1].reshape(2, -1).T
        )
        self.axes = figure.evaluate(AXES)
        starts, lengths = np.array(self.axes)[:, :2].T
        self.outside = np.maximum(starts - self.pixels, self.pixels - starts - lengths).max(axis=1)

    def points(self, shift=(0, 0)):
        (left, width, x0, x1), (top, height, y0, y1) = self.axes
        across, down = (self.pixels + shift).T
        return np.column_stack(
            [x0 + (across - left) / width * (x1 - x0), y1 - (down - top) / height * (y1 - y0)]
        )

    def clearly(self, holds):
        """The pixels well inside the axes where `holds` is true all around, or any one of its columns is."""
        shifts = MARGIN * (np.indices((5, 5)).reshape(2, -1).T / 2 - 1)
        around = np.all([holds(self.points(shift)) for shift in shifts], axis=0)
        return (self.outside < -MARGIN) & around.reshape(len(around), -1).any(axis=1)

    @property
    def is_green(self):
        return (self.green - self.red > 18) & (self.green > self.blue)


def type_in(field, text):
    field.fill(text)
    field.page.wait_for_timeout(500)  # typing is reported after a pause


def reasons_against(values):
    """One for each constraint, since a sliver between two that are broken can be feasible."""
    return np.column_stack([values.g > 0, np.abs(values.h) > 1e-4, np.isinf(values.violation)])


def check_map(page, problem, selector=".chart", has_green=True):
    picture = Picture(page, selector)
    feasible = picture.clearly(lambda points: problem.evaluate(points).violation == 0)
    infeasible = picture.clearly(lambda points: reasons_against(problem.evaluate(points)))
    assert not picture.is_green[infeasible].any() and infeasible.sum() > 100
    assert not picture.is_green[picture.outside > MARGIN].any()
    (_, width, *across), (_, height, *up) = picture.axes
    assert width == height and (problem.lower <= (across[0], up[0])).all()
    assert ((across[1], up[1]) <= problem.upper + 1e-9).all()
    if has_green:
        assert picture.is_green[feasible].mean() > 0.7  # contours and dots lie over the rest
    return picture


def check_plane(page, grid, selector=".chart"):
    picture = Picture(page, selector)
    for verdict, warmth in ((-1, -1), (1, 1)):  # x₁ is blue, and x₂ orange
        sure = picture.clearly(lambda points: grid.verdict(*points.T) == verdict)  # noqa: B023
        tint = warmth * (picture.red - picture.blue)[sure]
        assert (tint > 12).mean() > 0.9 and sure.sum() > 100


def resize_and_switch_theme(page, check):
    for width, height, scheme in ((1000, 900, "light"), (390, 844, "dark"), (1366, 768, "dark")):
        page.set_viewport_size({"width": width, "height": height})
        page.emulate_media(color_scheme=scheme)
        page.locator(f".cht[data-theme={scheme}]").wait_for()
        check()


def go_to_frame(page, frame):
    expect(page.locator(".summary-of-runs")).to_be_visible()
    page.get_by_label("Moment of the run").fill(str(frame))
    expect(page.locator(".player")).to_have_attribute("data-frame", str(frame))


def test_your_problems_map_is_true_after_new_bounds_sizes_and_themes(go_to):
    page = go_to(link("problem", **LOG))
    for variables in (
        "b in [1, 20]\nh in [1, 20]",
        "b in [5, 12]\nh in [1, 300]",
        "b in [1, 40]\nh in [-5, 25]",
    ):
        type_in(page.get_by_label("Variables, one a line", exact=True), variables)
        problem = TypedProblem(from_fields(variables=variables, **LOG))
        check_map(page, problem, has_green="300" not in variables)
    resize_and_switch_theme(page, lambda: check_map(page, problem))


def test_the_runs_map_is_true_as_it_zooms_and_the_problem_changes(go_to):
    page, spans = go_to("run?problem=G06"), set()
    for frame in (0, 10, 25, 60, 5):
        go_to_frame(page, frame)
        spans.add(tuple(check_map(page, get_problem("G06"), has_green=False).axes[0][2:]))
    assert len(spans) > 2
    unfold(page, "Seed, budget and view")
    page.get_by_role("checkbox", name="Zoom in as").uncheck()
    settle(page)
    check_map(page, get_problem("G06"), ".inset", has_green=False)
    page.get_by_role("checkbox", name="Zoom in as").check()
    page.get_by_label("Problem", exact=True).select_option("G24")
    settle(page)
    for frame in (0, 40):
        go_to_frame(page, frame)
        check_map(page, get_problem("G24"))
    resize_and_switch_theme(page, lambda: check_map(page, get_problem("G24")))


@pytest.mark.parametrize(
    ("constraints", "has_green"),
    [
        ("x >= 9", False),
        ("1e-60 * (x - y) <= 0", True),
        ("sqrt(x) <= y", True),
        ("1 / (x - 0.01) >= y", True),
        ("x == y\nx + y == 9", False),
        ("floor(x) == 0.5", False),
        ("1 / (x - 0.01) == 0", False),
        ("\n".join(f"x * cos({k}) + y * sin({k}) <= 1" for k in range(12)), True),
    ],
)
def test_an_awkward_constraint_paints_nothing_infeasible_green(go_to, constraints, has_green):
    fields = {"objective": "x + y", "variables": "x in [-2, 2]\ny in [-2, 2]", "constraints": constraints}
    check_map(go_to(link("problem", **fields)), TypedProblem(from_fields(**fields)), has_green=has_green)


def test_the_planes_colours_are_the_verdicts_after_sliding_zooming_and_resizing(go_to):
    page = go_to("plane")
    unfold(page, "More or fewer cuts")
    unfold(page, "Colours, symbols and zoom")
    page.get_by_label("Tolerance ξ, typed").fill("0.3")
    type_in(page.get_by_label("Cuts on y, α, typed"), "2")
    grid = Grid(alpha=2, xi=0.3)
    whole = Picture(page).axes[1][2:]
    check_plane(page, grid)
    page.get_by_label("Zoom on the centre", exact=True).check()
    assert Picture(page).axes[1][2:] != whole
    resize_and_switch_theme(page, lambda: check_plane(page, grid))


def test_the_cabins_map_and_plane_are_true_after_sliding_and_resizing(go_to):
    page = go_to("lesson?step=exchange")
    type_in(page.get_by_label("Tolerance ξ, typed"), "0.3")

    def check():
        check_map(page, get_problem("cabin"), ".chart:not(.main)")
        check_plane(page, Grid(xi=0.3, f_range=300, v_max=1200), ".chart.main")

    resize_and_switch_theme(page, check)


def test_the_surface_is_deepest_where_the_library_says_as_the_tolerance_moves(go_to):
    page, problem = go_to("landscape?frame=0"), get_problem("cabin_exact")
    for xi in (0.9, 0.2):
        type_in(page.get_by_label("Tolerance ξ, typed"), str(xi))
        picture = Picture(page)
        inside = picture.outside < -MARGIN
        values = problem.evaluate(picture.points()[inside])
        order = np.argsort(values.cost + values.violation / (xi * 1200 / 300))
        depth = [np.median(part) for part in np.array_split((255 - picture.green)[inside][order], 5)]
        assert depth == sorted(depth, reverse=True) and depth[0] > 3 * depth[-1]
