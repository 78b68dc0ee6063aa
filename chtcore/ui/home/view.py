"""Draw the home page: a race, one pair of designs, and the ways in. It has no symbol."""

from chtcore.method import Grid
from chtcore.problems.teaching import HEAT_LIMIT
from chtcore.ui.home.race import race
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Number
from chtcore.ui.views import plane
from chtcore.ui.views.cabin.designs import PLACE_NAMES, WINNERS, Designs, cabin_grid
from chtcore.ui.views.cabin.map import cabin_map
from chtcore.ui.views.cabin.plane import CabinLayers

TITLE = "Cheaper, or closer to legal?"
START = Designs((7.5, 8), (18, 6))
TOLERANCE = Number("tolerance", "Tolerance: lower is stricter", 0.8, 0.01, 1, 0.01)
STRICT = 0.15
LAYERS = CabinLayers(shading="verdict", line=True)

WAYS_IN = {
    "challenge": ("Try the challenge", "Six levels: tune a judge, and earn three stars on each."),
    "lesson": ("Take the lesson", "It builds the whole method from this cabin, one step at a time."),
    "run": ("Watch it solve a problem", "See an optimiser at work, down to a single choice."),
    "landscape": ("See why the tolerance matters", "Loosen it too far, and a false bottom opens."),
    "plane": ("Explore the plane", "Move every cut, and open each of the paper's figures."),
    "compare": ("Compare techniques", "Drag two solutions over a problem, or rank your own."),
    "schedule": ("Choose the tolerance", "Try many values over many runs, and find the cliff."),
    "front": ("Weigh two objectives", "Find every design that no other beats in both."),
    "technique": ("Invent a technique", "Type a rule for choosing, and race it against the others."),
    "problem": ("Solve your own problem", "Type it in. The solver needs no tuning."),
    "results": ("Check the paper's claims", "Its tables beside ours, with a verdict on each claim."),
    "notes": ("Read the fine print", "Every symbol, and where the paper is wrong or silent."),
}


def draw(page: Page) -> None:
    if page.params.keys() & {"xi", "y", "z"}:
        _draw_plane(page)
    else:
        # A link to a pair of designs opens on that pair. Whoever drags one here keeps their place.
        if page.is_opening:
            page.keep("pair first", bool(page.params.keys() & {*PLACE_NAMES, TOLERANCE.name}))
        parts = [race(page), _cabins(page)]
        page.add(*(parts[::-1] if page.kept("pair first") else parts))
    cards = [_card(name, title) for name, title in page.site.titles.items() if name != "tour"]
    credit = (
        "The way of choosing on this page is the constraint handling technique (CHT) of Huang, Zhang,"
        " Pedrycz and Yang."
    )
    page.add(nodes.box("section", nodes.prose(credit, "small"), nodes.box("cards", *cards)))


def _card(name: str, title: str) -> Node:
    """Every page of the navigation has a card, under its own title unless it has a better one here."""
    title, text = WAYS_IN.get(name, (title, ""))
    return nodes.Anchor([nodes.plain(f"{title} →", "hue"), nodes.plain(text, "small")], link(name), "card")


def _cabins(page: Page) -> Node:
    lede = (
        "An optimiser compares two designs at a time, and often neither is legal yet. Which should it keep?"
        f" Here is one such choice up close, for a cabin that may lose at most {HEAT_LIMIT:g} watts of heat."
    )
    designs, grid = Designs.read(page, START), cabin_grid(page[TOLERANCE])
    verdict = grid.verdict(designs.y, designs.z())
    side = nodes.box(
        "stack home-verdict",
        nodes.readout(nodes.prose(WINNERS[verdict], "verdict"), nodes.prose(designs.reason(grid), "reason")),
        page.control(TOLERANCE),
        *_next_step(designs, verdict),
    )
    return nodes.box(
        "section pair-of-cabins",
        nodes.box("intro", nodes.heading(TITLE), nodes.prose(lede, "lede")),
        nodes.box(
            "home-example",
            nodes.box("designs", *designs.cards()),
            designs.map_view(cabin_map(), "home-map"),
            designs.plane_view(grid, LAYERS, "home-plane main"),
            side,
        ),
    )


def _next_step(designs: Designs, verdict: int) -> list[Node]:
    """Suggest what to try, given what the reader has in front of them."""
    lesson = nodes.anchor(link("lesson"), "Start the lesson →", "button")
    if designs != START:
        text = "Each pair of designs is one dot. Drag one design into the green, and the dot jumps."
        first = nodes.Button("Put them back", dict.fromkeys(PLACE_NAMES))
    elif verdict < 0:
        text = "The cheaper design wins, though it breaks the law by more. Now make the optimiser stricter."
        first = nodes.Button("Tighten the tolerance", {TOLERANCE.name: STRICT}, style="primary", glides=True)
    else:
        text = (
            "The designs are the same, but the line has turned past their dot. Now **drag A or B**"
            " on the map."
        )
        first = nodes.Button("Loosen it again", {TOLERANCE.name: TOLERANCE.default}, glides=True)
    return [nodes.prose(text, "hint"), nodes.box("row", first, lesson)]


def _draw_plane(page: Page) -> None:
    """Show a pair that a link gives by its place on the plane."""
    page.introduce(
        TITLE,
        "This link gives a pair of solutions as one dot. **Drag it**, or [start from two real designs](./).",
    )
    grid = Grid(xi=page[plane.XI])
    point = plane.point_settings(grid)
    pair = plane.read_pair(page, plane.true_scales(grid), point)
    side = nodes.box(
        "stack", plane.reading(pair, with_pi=False), page.controls(*point), page.control(plane.XI)
    )
    page.add(nodes.box("with-sidebar", plane.live_plane(pair, "verdict"), side))
