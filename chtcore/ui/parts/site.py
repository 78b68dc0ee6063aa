"""Describe CHT Explorer to the kit. A page's script begins with `with open_page(name) as page`."""

from pathlib import Path

from chtcore.figures.palette import PALETTE
from chtcore.support.paths import APP_FOLDER
from chtcore.ui.kit.exchange import current
from chtcore.ui.kit.page import Page
from chtcore.ui.kit.site import Site
from chtcore.ui.parts import warm_up
from chtcore.ui.parts.words import languages

_PARTS = Path(__file__).parent

GROUPS = {
    "Tour": {"tour": "Tour"},
    "Playground": {"playground": "Playground"},
    "Learn": {
        "challenge": "Challenge",
        "lesson": "Lesson",
        "course": "Course",
        "teachers": "For teachers",
        "results": "Results",
        "notes": "Notes",
    },
    "Explore": {
        "plane": "Plane",
        "compare": "Compare",
        "landscape": "Landscape",
        "run": "Run",
        "schedule": "Schedule",
        "front": "Trade-offs",
        "problem": "Your problem",
        "technique": "Your technique",
    },
}
PURPOSES = {
    "challenge": "Set the price on six levels, for three stars",
    "lesson": "Build the paper's method, step by step",
    "course": "A 45-minute class, or your teacher's own",
    "teachers": "Set the challenge as homework, and mark it",
    "results": "Check the paper's claims against our runs",
    "notes": "Every symbol, and the paper's slips",
    "plane": "Shape the grid, and see it judge a search",
    "compare": "Find pairs on which techniques disagree",
    "landscape": "See a false bottom open as the price falls",
    "run": "Watch a search, down to a single duel",
    "schedule": "Try many prices, over many runs",
    "front": "Weigh two objectives against each other",
    "problem": "Type a problem, and solve it",
    "technique": "Type a rule for choosing, and race it",
}
CARRIED = {
    "playground": ("drawing",),
    "plane": ("problem",),
    "compare": ("problem", "techniques"),
    "landscape": ("problem",),
    "run": ("problem", "methods"),
    "schedule": ("problem",),
    "front": ("front",),
}


def own_style_sheet(page: str) -> Path:
    return _PARTS.parent / "pages" / (page or "home") / "style.css"


def _style_sheets(page: str) -> list[Path]:
    sheets = [
        _PARTS / "style.css",
        _PARTS / "words" / "screen.css",
        own_style_sheet(page),
    ]
    return [each for each in sheets if each.exists()]


SITE = Site(
    "CHT Explorer",
    "Be the judge: see how an optimiser weighs a better objective against a broken constraint.",
    _PARTS / "icon.svg",
    GROUPS,
    PALETTE,
    _style_sheets,
    warm_up.why_busy,
    PURPOSES,
    CARRIED,
    subpages={
        "tour": "stop",
        "challenge": "level",
        "lesson": "chapter",
        "results": "view",
        "compare": "view",
    },
    folder=APP_FOLDER,
    prepare_worker=warm_up.in_worker,
    prepare_server=warm_up.in_server,
    translated=("", "tour", "playground", "challenge"),
    languages=languages.names,
    read_language=languages.read_language,
    browser_words=languages.browser_words,
)
TITLES = SITE.titles


def open_page(name: str, has_draft: bool = False) -> Page:
    if (exchange := current.get()) is None:  # Streamlit runs a script itself, where other hosts call `answer`
        from chtcore.ui.hosts.streamlit.session import StreamlitExchange

        exchange = StreamlitExchange(SITE, name)
    return Page(SITE, name, exchange, has_draft)
