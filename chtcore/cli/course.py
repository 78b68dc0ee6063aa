"""`--course FOLDER`, which both the app and `cht site` take."""

import argparse
import os
from pathlib import Path
from typing import TYPE_CHECKING

from chtcore.support.checks import InputError
from chtcore.support.paths import COURSE_VARIABLE

if TYPE_CHECKING:
    from chtcore.ui.pages.course.folder import Course


def add_argument(parser: argparse.ArgumentParser) -> None:
    meaning = "show your own steps, from this folder of Markdown, on the page Course"
    parser.add_argument("--course", metavar="FOLDER", default=argparse.SUPPRESS, help=meaning)


def use_course(arguments: argparse.Namespace) -> "Course":
    """Name the folder in the environment, where pages and other processes find it. Refuse a faulty course."""
    from chtcore.ui.pages.course.folder import read_course

    if "course" in arguments:
        if not arguments.course.strip():
            raise InputError("--course is empty. Name a folder.")
        os.environ[COURSE_VARIABLE] = str(Path(arguments.course).expanduser().resolve())
    return read_course()
