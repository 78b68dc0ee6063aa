"""Choose what the static site records."""

from itertools import product

from chtcore.problems.cec2017 import CEC2017
from chtcore.support.paths import course_folder
from chtcore.ui.hosts.browser.recorder import Contents
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.course.folder import Course
from chtcore.ui.pages.lesson.evidence import BUDGETS
from chtcore.ui.pages.playground.presets import PRESETS
from chtcore.ui.pages.schedule.sweep import EXAMPLES
from chtcore.ui.pages.tour.duels import SAVINGS
from chtcore.ui.pages.tour.visit import STOPS
from chtcore.ui.parts.homework.levels import LEVELS

_PICKS = ["".join(each) for count in range(1, len(SAVINGS) + 1) for each in product("AB", repeat=count)]
_DRAWINGS = [link("playground", **settings) for settings in PRESETS.values()]

CONTENTS = Contents(
    "chtcore.ui.parts.site",
    # A reader on a slow phone gets as far as the second stop before Python has started.
    early=[
        *(link("tour", picks=picks) for picks in _PICKS),
        *(link("tour", stop=2, picks=picks) for picks in _PICKS if len(picks) == len(SAVINGS)),
        *(link("tour", stop=stop + 1) for stop in range(STOPS)),
        *(link("challenge", level=level + 1) for level in range(len(LEVELS))),
        *_DRAWINGS,
    ],
    first=[
        link(""),
        *(link("tour", stop=stop + 1) for stop in range(STOPS)),
        *_DRAWINGS,
    ],
    never_live=["results", "notes"],  # they need pandas, which the browser lacks
    slow=[
        *(link("lesson", step="hundred-runs", problem=name, answer="pi") for name in BUDGETS),
        *(
            link("schedule", **each)
            for each in EXAMPLES.values()
            if each and each.get("problem") not in CEC2017
        ),
    ],
)


def contents_with(course: Course) -> Contents:
    """Recording each of its steps also checks its views."""
    steps = [link("course", step=each.step.name) for each in course.steps]
    files = {f"data/course/{name}": path for name, path in course.files.items()}
    own = course_folder()
    files |= {
        f"data/course/{each.relative_to(own).as_posix()}": each for each in own.glob("languages/*/*.toml")
    }
    return CONTENTS._replace(early=[*CONTENTS.early, *steps], added=files)
