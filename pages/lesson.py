"""Show the lesson, one step at a time."""

from chtcore.ui.kit import nodes
from chtcore.ui.kit.controls import Control, Select
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.settings import Toggle
from chtcore.ui.lesson.scene import question
from chtcore.ui.lesson.steps import read_step, scene_of
from chtcore.ui.lesson.text import Step, read_lesson
from chtcore.ui.views.site import open_page

PRESENT = Toggle(
    "present", "Present", False, help="Hides the prose and enlarges the figure, for a projector."
)

with open_page("lesson") as page:
    chapters = read_lesson()
    step, mode = read_step(page, chapters), {"present": 1} if page[PRESENT] else {}
    chapter = next(each for each in chapters if step in each.steps)
    steps = [each for every in chapters for each in every.steps]
    page.style = "presenting" if mode else ""

    def turn_to(target: Step, text: str, style: str, is_current: bool = False) -> nodes.Node:
        return nodes.anchor(link("lesson", step=target.name, **mode), text, style, is_current)

    links = [turn_to(each.steps[0], each.short_title, "", each is chapter) for each in chapters]
    menu = Select([(each.steps[0].name, f"{i + 1}. {each.title}") for i, each in enumerate(chapters)])
    first, others = chapter.steps[0].name, [name for name in page.params if name != PRESENT.name]
    picker = Control(menu, "Chapter", "", None, first, first, False, others, name="step")
    page.add(nodes.box("chapters", nodes.box("", *links, tag="nav", label="Chapters"), picker))

    scene, at = scene_of(step, page), steps.index(step)
    dots = [turn_to(each, str(i + 1), "button quiet", each is step) for i, each in enumerate(chapter.steps)]
    following = next((each for each in chapters if each.steps[0] in steps[at + 1 : at + 2]), None)
    onward = (
        turn_to(
            steps[at + 1], f"Next: {following.short_title} →" if following else "Next →", "button primary"
        )
        if steps[at + 1 :]
        else nodes.anchor(link("problem"), "Try a problem of your own →", "button primary")
    )
    caption = nodes.prose(step.fill(step.caption, scene.values))
    page.add(
        nodes.box(
            "step",
            nodes.box(
                "words stack",
                nodes.box(
                    "row spread",
                    nodes.heading(chapter.title, 1),
                    nodes.box("row tight", *dots, tag="nav", label="Steps") if dots[1:] else None,
                ),
                nodes.heading(step.title),
                nodes.prose(step.fill(step.text, scene.values)),
            ),
            nodes.box(
                "exhibit stack",
                nodes.box(f"step-figures count-{len(scene.figures)}", *scene.figures),
                nodes.box("toolbar step-controls", *scene.controls),
                nodes.Box([caption], "step-caption", is_live=True) if step.caption else None,
            ),
            nodes.box("task", scene.task or question(page, step, scene)),
            nodes.box(
                "turn row",
                turn_to(steps[at - 1], "← Back", "button") if at else None,
                page.control(PRESENT),
                onward,
            ),
            name=step.name,  # a new name makes the browser build the step afresh
        )
    )
