"""The guided lesson, one chapter at a time."""

from chtcore.ui import nodes
from chtcore.ui.lesson import CHAPTERS, scene_of
from chtcore.ui.lesson.scene import Question
from chtcore.ui.markup import link
from chtcore.ui.page import Page
from chtcore.ui.settings import Choice, Toggle

CHAPTER = Choice("chapter", "Chapter", "dilemma", CHAPTERS)
PRESENT = Toggle(
    "present", "Present", False, help="Hides the prose and enlarges the figure, for a projector."
)

with Page("lesson") as page:
    names, current = list(CHAPTERS), page[CHAPTER]
    index, mode = names.index(current), {"present": 1} if page[PRESENT] else {}
    page.style = "presenting" if mode else ""

    def turn_to(name: str, text: str, style: str) -> nodes.Node:
        address = link("lesson", chapter=name, **mode)
        return nodes.anchor(address, style, nodes.plain(text, tag="span"), current=name == current)

    numbers = [
        turn_to(name, "Practice" if name == "practice" else str(number), "button quiet")
        | {"title": CHAPTERS[name]}
        for number, name in enumerate(names, start=1)
    ]
    page.add(
        nodes.box(
            "row chapters",
            nodes.box("row tight", *numbers, tag="nav", label="Chapters"),
            page.control(PRESENT),
        )
    )

    scene = scene_of(current, page)
    back = turn_to(names[index - 1], "← Back", "button") if index else nodes.box("")
    onward = [turn_to(name, f"{CHAPTERS[name]} →", "button primary") for name in names[index + 1 : index + 2]]
    chapter = nodes.box(
        "chapter",
        nodes.box("words stack", nodes.heading(CHAPTERS[current], 1), nodes.prose(scene.text)),
        nodes.box(
            "exhibit stack", nodes.box("pair", *scene.figures), nodes.box("toolbar knobs", *scene.controls)
        ),
        nodes.box("task", scene.task.node(page) if isinstance(scene.task, Question) else scene.task),
        nodes.box("turn row", back, *onward),
    )
    page.add(chapter | {"name": current})  # a new name makes the browser build the chapter afresh
