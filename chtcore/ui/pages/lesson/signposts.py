"""Show where the reader is in the lesson, what else it holds, and the ways on."""

from collections.abc import Mapping, Sequence
from urllib.parse import parse_qsl

from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.site import Menu
from chtcore.ui.pages.lesson.route import Place, Route, opening
from chtcore.ui.parts.words.steps import Chapter


def contents(route: Route) -> Node:
    parts: list[tuple[str, list[Node]]] = []
    here, where = route.here.chapter, ""
    for chapter in route.chapters:
        if chapter.part or not parts:
            parts.append((chapter.part, []))
        number = "or" if chapter.instead_of else str(route.long_way.index(chapter) + 1)
        entry = [nodes.plain(number, "number", "span"), *_summary(chapter.title, chapter.teaches, [chapter])]
        parts[-1][1].append(nodes.Anchor(entry, route.address(opening(chapter)), "entry", chapter is here))
        if chapter is here:
            place = here.short_title if here.instead_of else f"Chapter {number} of {len(route.long_way)}"
            where = " · ".join(filter(None, [parts[-1][0], place]))
    columns = [nodes.box("part", nodes.plain(name, "part-name"), *entries) for name, entries in parts]
    menu = Menu([nodes.box("parts", *columns)], "Contents")
    position = nodes.plain(where, "small")
    back, onward = (route.address(each) if (each := route.neighbour(offset)) else "" for offset in (-1, 1))
    return nodes.box(
        "contents", menu, position, _to_tour(route), nodes.Present(back, onward), tag="nav", label="Chapters"
    )


def _to_tour(route: Route) -> Node | None:
    if route.tour is None:
        return None
    return nodes.anchor(link("tour", **dict(parse_qsl(route.tour))), "← Back to the tour", "button to-tour")


def step_numbers(route: Route) -> Node | None:
    chapter = route.here.chapter
    screens = [Place(chapter, step) for step in chapter.steps]
    links = [
        nodes.anchor(route.address(each), str(i + 1), "button quiet", each == route.here)
        for i, each in enumerate(screens)
    ]
    return nodes.box("row tight", *links, tag="nav", label="Steps") if links[1:] else None


def ahead(route: Route) -> Node | None:
    """Offer both ways at a fork, or else say after a recap what comes next."""
    if short_way := route.fork:
        skipped = route.skipped_by(short_way)
        titles = ", then ".join(f"“{each.title}”" for each in skipped)
        ways = {
            route.address(opening(skipped[0])): _summary("The long way →", f"{titles}.", skipped),
            route.address(opening(short_way)): _summary("The short way →", short_way.teaches, [short_way]),
        }
        links = [nodes.Anchor(summary, address, "entry way") for address, summary in ways.items()]
        return nodes.box("ahead", nodes.plain("Two ways on", "part-name"), *links)
    if route.here.is_recap and (following := route.neighbour(+1)):
        chapter = following.chapter
        entry = nodes.box("entry", *_summary(chapter.title, chapter.teaches, [chapter]))
        return nodes.box("ahead", nodes.plain("Up next", "part-name"), entry)
    return None


def back(route: Route, settings: Mapping[str, str]) -> Node | None:
    previous = route.neighbour(-1)
    return _link_to(route, previous, settings, "← Back", "button") if previous else None


def onward(route: Route, settings: Mapping[str, str]) -> Node | None:
    if route.fork:
        return None
    if (following := route.neighbour(+1)) is None:
        return nodes.anchor(link("problem"), "Try a problem of your own →", "button primary")
    text = "Recap" if following.is_recap else "Next"
    if following.chapter is not route.here.chapter:
        text = f"Next: {following.chapter.short_title}"
    return _link_to(route, following, settings, f"{text} →", "button primary")


def _link_to(route: Route, screen: Place, settings: Mapping[str, str], text: str, style: str) -> Node:
    """Between a step and its recap, the figure keeps its `settings`."""
    kept = settings if screen.step is route.here.step else {}
    return nodes.anchor(route.address(screen, kept), text, style)


def _summary(title: str, teaches: str, chapters: Sequence[Chapter]) -> list[Node]:
    count = sum(len(each.steps) for each in chapters)
    return [
        nodes.plain(title, "title", "span"),
        nodes.plain("1 step" if count == 1 else f"{count} steps", "length", "span"),
        nodes.plain(teaches, "teaches", "span"),
    ]
