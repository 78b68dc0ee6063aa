"""Describe CHT Explorer to the kit. A page's script begins with `with open_page(name) as page`."""

import sys
from pathlib import Path

from chtcore.figures.palette import PALETTE
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.site import Site

_VIEWS = Path(__file__).parent

TITLES = {
    "lesson": "Lesson",
    "plane": "Plane",
    "compare": "Compare",
    "run": "Run",
    "landscape": "Landscape",
    "schedule": "Schedule",
    "problem": "Your problem",
    "results": "Results",
    "notes": "Notes",
}


def _style_sheets(page: str) -> list[Path]:
    own = _VIEWS.parent / (page or "home") / "style.css"
    return [_VIEWS / "style.css", *[own] * own.exists()]


def _why_busy() -> str:
    jit = sys.modules.get("chtcore.jit")  # a page that runs nothing must not import Numba to find out
    is_compiling = bool(jit and hasattr(jit, "is_compiling") and jit.is_compiling())
    return "Compiling the optimiser. This takes a few seconds, and is done only once." * is_compiling


SITE = Site(
    "CHT Explorer",
    _VIEWS / "icon.svg",
    TITLES,
    PALETTE,
    _style_sheets,
    _why_busy,
    subpages={"lesson": "chapter", "results": "view", "compare": "view"},
)


def open_page(name: str, has_draft: bool = False) -> Page:
    return Page(SITE, name, has_draft)
