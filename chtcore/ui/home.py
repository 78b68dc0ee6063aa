"""The home page."""

from chtcore.method import Grid
from chtcore.ui import nodes
from chtcore.ui.markup import link
from chtcore.ui.page import Page
from chtcore.ui.plane_view import XI, live_plane, point_settings, read_pair, reading, true_scales

WAYS_IN = {
    "lesson": ("Take the lesson", "Short chapters with one live figure each. Start here if this is new."),
    "run": ("Watch it solve a problem", "Differential evolution on G06, duel by duel."),
    "plane": ("Explore the plane", "Move every cut, and open each of the paper's figures."),
    "compare": ("Compare five techniques", "Drag two solutions over a real problem, or rank your own."),
    "schedule": ("Choose the tolerance", "Sweep ξ over many seeds, and see what it costs."),
    "problem": ("Solve your own problem", "Type it in. The solver needs no tuning."),
    "results": ("Check the paper's claims", "Its tables beside ours, with a verdict on each claim."),
    "notes": ("Read the fine print", "Every symbol, and where the paper is wrong or silent."),
}


def way_in(name: str) -> nodes.Node:
    title, text = WAYS_IN[name]
    return nodes.anchor(link(name), "card", nodes.plain(f"{title} →", "hue"), nodes.plain(text, "small"))


def draw(page: Page) -> None:
    page.introduce(
        "Cheaper, or closer to legal?",
        "An optimiser must keep choosing between two solutions, one with a better objective and one that "
        "breaks its constraints less. CHT Explorer shows how the constraint handling technique of Huang, "
        "Zhang, Pedrycz and Yang decides: each pair is a point on this plane, so **drag the dot**.",
    )
    grid = Grid(xi=page[XI])
    point = point_settings(grid)
    pair = read_pair(page, true_scales(grid), point)
    first, second, *others = map(way_in, WAYS_IN)
    side = nodes.box(
        "stack", reading(pair, with_pi=False), page.controls(*point), page.control(XI), first, second
    )
    page.add(nodes.box("beside", live_plane(pair, "verdict"), side), nodes.box("ways", *others))
