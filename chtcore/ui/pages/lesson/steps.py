"""Find each step's scene by its name, and the step that a link means."""

from collections.abc import Sequence
from importlib import import_module

from chtcore.support.checks import InputError, check_name
from chtcore.ui.kit import nodes
from chtcore.ui.kit.nodes import Node
from chtcore.ui.kit.page import Page
from chtcore.ui.pages.lesson.cabin_scene import CabinStep
from chtcore.ui.pages.lesson.cabin_steps import CABIN_STEPS
from chtcore.ui.pages.lesson.scene import Scene, is_untouched
from chtcore.ui.parts.words.steps import Chapter, Step

# A step's module and function. They are imported on demand, since only some need Numba.
OTHER_STEPS = {
    "rank-run": "grid_steps.by_ranks",
    "line-run": "grid_steps.by_the_line",
    "population": "run_steps.population",
    "trial": "run_steps.trial",
    "rare": "run_steps.rare",
    "creep": "run_steps.creep",
    "critical-tolerance": "run_steps.critical_tolerance",
    "falling": "run_steps.falling",
    "first-tolerance": "run_steps.first_tolerance",
    "solutions": "notation_steps.solutions",
    "classic-pairs": "classic_pairs.scene",
    "four-kinds": "notation_steps.four_kinds",
    "cut-position": "notation_steps.cut_position",
    "criterion": "notation_steps.criterion",
    "turning": "notation_steps.turning",
    "cut-count": "notation_steps.cut_count",
    "more-cuts": "notation_steps.more_cuts",
    "cycle": "notation_steps.cycle",
    "error-rate": "notation_steps.error_rate",
    "practice": "practice.scene",
    "hundred-runs": "evidence.scene",
    "units": "adaptive.scene",
    "hyperplane": "objectives.scene",
}
# A link that has a chapter and a figure's settings, but no step, means this step.
STEP_WITH_SETTINGS = {
    "dilemma": "solutions", "classics": "classic-pairs", "point": "four-kinds", "ranks": "cut-position",
    "ties": "criterion", "score": "cycle", "tightening": "turning", "guesses": "error-rate",
}  # fmt: skip
# A link to a recap names its chapter's last step. These were last in earlier releases.
FORMER_LAST_STEPS = {"tolerance": "rank-run", "rate": "line-run"}
# These steps ask about their figure as it opens, so its caption would give the answer away.
CAPTION_ANSWERS = {
    "rules", "forgiving", "cost-rank", "sum", "line", "near-miss", "legal-first", "first-tolerance",
    "criterion",
}  # fmt: skip


def scene_of(step: Step, page: Page) -> Scene:
    """Build a step's scene. One that a teacher has added gets the map, with two designs to drag."""
    if step.name not in OTHER_STEPS:
        return CABIN_STEPS.get(step.name, CabinStep()).scene(page)
    module, function = OTHER_STEPS[step.name].split(".")
    return getattr(import_module(f"chtcore.ui.pages.lesson.{module}"), function)(page)


def caption_of(step: Step, scene: Scene, page: Page) -> Node:
    if step.name in CAPTION_ANSWERS and step.prompt and is_untouched(page):
        return nodes.prose("Answer the question, or move the figure, to see the result here.", "small")
    return nodes.prose(step.fill(step.caption, scene.values))


def read_step(page: Page, chapters: Sequence[Chapter]) -> Step:
    """Return the step that the link means, and write it into the link if that has only a chapter."""
    steps = {step.name: step for chapter in chapters for step in chapter.steps}
    firsts = {chapter.name: chapter.steps[0].name for chapter in chapters}
    try:
        if page.params.get("recap") == "1" and FORMER_LAST_STEPS.get(page.params.get("step", "")) in steps:
            page.change({"step": FORMER_LAST_STEPS[page.params["step"]]})
        if "step" in page.params:
            return steps[check_name("step", page.params["step"], steps, "the lesson's Contents")]
        chapter = check_name("chapter", page.params.get("chapter", chapters[0].name), firsts)
    except InputError as error:
        page.notice(f"{error} Showing the first for now.")
        return chapters[0].steps[0]
    has_settings = page.params.keys() - {"chapter"}
    name = STEP_WITH_SETTINGS.get(chapter, "") if has_settings else ""
    name = name if name in steps else firsts[chapter]
    page.change({"chapter": None, "step": name})
    return steps[name]
