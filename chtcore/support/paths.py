"""Where the app's files are: inside the package if it came from a wheel, and else in the checkout."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
DATA_FOLDER = APP_FOLDER / "data"
COURSE_VARIABLE = "CHT_COURSE"  # of the environment


def course_folder() -> Path:
    return Path(os.environ.get(COURSE_VARIABLE) or DATA_FOLDER / "course")
