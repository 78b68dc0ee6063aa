"""Show the lesson, one step at a time."""

from chtcore.ui.kit import nodes
from chtcore.ui.kit.settings import Toggle
from chtcore.ui.pages.lesson import signposts
from chtcore.ui.pages.lesson.route import Place, Route
from chtcore.ui.pages.lesson.scene import question
from chtcore.ui.pages.lesson.steps import caption_of, read_step, scene_of
from chtcore.ui.parts.site import open_page
from chtcore.ui.parts.words.steps import read_lesson

RECAP, SHORT = Toggle("recap", "Recap", False), Toggle("short", "The short way", False)

with open_page("lesson") as page:
    chapters = read_lesson()
    step = read_step(page, chapters)
    chapter = next(each for each in chapters if step in each.steps)
    is_recap = page[RECAP] and bool(chapter.recap) and step is chapter.steps[-1]
    here = Place(chapter, step, is_recap)
    route = Route(chapters, here, page[SHORT], page.params.get("tour"))
    page.style = "recapping" if is_recap else ""
    page.add(signposts.contents(route))

    scene = scene_of(step, page)
    caption = caption_of(step, scene, page)
    task = None if is_recap else scene.task or question(page, step, scene)
    words = nodes.box(
        "words stack",
        nodes.box("row spread", nodes.heading(chapter.title, 1), signposts.step_numbers(route)),
        nodes.heading("Recap" if is_recap else step.title),
        nodes.prose(step.fill(chapter.recap if is_recap else step.text, scene.values)),
    )
    exhibit = nodes.box(
        "exhibit stack",
        nodes.box(f"step-figures count-{len(scene.figures)}", *scene.figures),
        nodes.box("toolbar step-controls", *scene.controls),
        nodes.Panel([caption], "step-caption", is_live=True) if step.caption else None,
    )
    back = signposts.back(route, page.params)
    onward = signposts.onward(route, page.params)
    turn = nodes.box("turn row", back, onward)
    parts = words, exhibit, nodes.box("task", task, signposts.ahead(route)), turn
    page.add(nodes.box("step", *parts, name=step.name))  # a new name makes the browser build the step afresh
