"""The lesson: one chapter a file, each with a `scene(page)`. Their names are part of saved links."""

from importlib import import_module

from chtcore.ui.lesson.scene import Scene
from chtcore.ui.page import Page

CHAPTERS = {
    "dilemma": "Cheaper, or closer to legal?",
    "classics": "The classic answers",
    "point": "A pair becomes a point",
    "ranks": "Cuts and ranks",
    "ties": "Breaking ties",
    "score": "One score does it all",
    "tightening": "Tightening during a run",
    "guesses": "The price of a wrong guess",
    "evidence": "Does it help?",
    "adaptive": "With no settings at all",
    "objectives": "Several objectives",
    "practice": "Practice",
}


def scene_of(chapter: str, page: Page) -> Scene:
    # Imported on demand, since only the chapters that run an optimiser need Numba.
    return import_module(f"{__name__}.{chapter}").scene(page)
