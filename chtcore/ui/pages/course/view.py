"""Draw one step of a course."""

from chtcore.support.checks import InputError, check_name
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.nodes import Node, Prose
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.settings import Choice
from chtcore.ui.kit.site import Menu
from chtcore.ui.pages.course.embedded import Embedded
from chtcore.ui.pages.course.folder import Course, CourseStep, View, read_course
from chtcore.ui.parts.site import own_style_sheet
from chtcore.ui.parts.words.questions import ANSWER, SHOWN, ask

STEP, OPENED = "step", "open"  # once a view is open, the link holds its settings


def draw(page: Page) -> None:
    course = read_course()
    names = [each.step.name for each in course.steps]
    try:
        at = names.index(check_name("step", page.params.get(STEP, names[0]), names, "the Contents"))
    except InputError as error:
        page.notice(f"{error} Showing the first for now.")
        at = 0
    own = course.steps[at]
    back, onward = (link("course", step=names[i]) if 0 <= i < len(names) else "" for i in (at - 1, at + 1))
    entries = [
        nodes.anchor(link("course", step=each.step.name), each.step.title, current=each is own)
        for each in course.steps
    ]
    place = nodes.plain(f"{own.chapter.title} · {at + 1} of {len(names)}", "small")
    turn = [
        nodes.anchor(to, text, style) if to else None
        for to, text, style in ((back, "← Back", "button"), (onward, "Next →", "button primary"))
    ]
    bar = nodes.box(
        "course-bar", Menu(entries, "Contents"), place, nodes.Present(back, onward), tag="nav", label="Steps"
    )
    words: list[Node | None] = [
        nodes.heading(own.step.title, 1),
        Prose(own.html["text"]),
        _question(page, own),
    ]
    exhibit: list[Node | None] = []
    parts = (
        nodes.Panel(words, "course-words"),
        nodes.Panel(exhibit, "course-exhibit"),
        nodes.box("course-turn row", *turn),
    )
    page.add(bar, nodes.box("course-step" if own.view else "course-step wordy", *parts, name=own.step.name))
    if own.view:
        view, css = _embedded(page, course, own, own.view)
        words += view.question()
        figures = view.figures()
        exhibit += (
            nodes.Style(css),
            nodes.Panel(figures or view.whole(), "course-figures" if figures else "course-whole"),
        )
        if figures:
            exhibit += nodes.Panel(view.controls(), "course-controls toolbar"), *view.player()
            words.append(nodes.Panel(view.results(), "course-results", is_live=True))
    (exhibit if own.view else words).append(Prose(own.html["caption"], "course-caption"))


def _embedded(page: Page, course: Course, own: CourseStep, view: View) -> tuple[Embedded, str]:
    """A notice about the view as the teacher set it is the teacher's mistake."""
    is_arriving = OPENED not in page.params
    fixed = {name: text for name, text in view.settings.items() if name == STEP}
    if is_arriving:
        own_settings = {
            name: text for name, text in view.settings.items() if name not in {*fixed, *page.params}
        }
        page.change(own_settings | {OPENED: "1"})
    params = {name: text for name, text in page.params.items() if name not in (STEP, OPENED)} | fixed
    if own.step.prompt and params.pop(ANSWER, "") and view.page == "lesson":
        params[ANSWER] = SHOWN
    reply = page.embed(view.page, params)
    page.change({name: text for name, text in reply["changes"].items() if name != STEP})
    embedded = Embedded(reply["tree"]["children"][1], reply["params"], view.controls)
    if is_arriving:
        with course.located(own.step, "view"):
            for notice in embedded.notices:
                raise InputError(notice)
        with course.located(own.step, "controls"):
            embedded.check_names()
    for notice in embedded.notices:
        page.notice(notice)
    sheet = own_style_sheet(view.page)
    return embedded, sheet.read_text("utf-8") if sheet.exists() else ""


def _question(page: Page, own: CourseStep) -> Node | None:
    if not (options := own.step.options):
        return None
    question = Choice(ANSWER, own.html["prompt"], "", {name: each.label for name, each in options.items()})
    right = next(name for name, each in options.items() if each.is_marked)
    return ask(page, question, right, lambda name: own.html[f"#{name}"], is_html=True)
