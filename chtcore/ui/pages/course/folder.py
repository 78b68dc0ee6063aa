"""Read a course from its folder. docs/courses.md describes the format."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from chtcore.problems.typed import from_toml, to_fields
from chtcore.support.checks import InputError, check_name, shown
from chtcore.support.paths import DATA_FOLDER, course_folder
from chtcore.support.text import read_file, read_unicode
from chtcore.ui.pages.course.text import TextError, to_html
from chtcore.ui.parts.choosing.own_link import own_settings
from chtcore.ui.parts.site import TITLES
from chtcore.ui.parts.words.phrases import MAX_SIZE
from chtcore.ui.parts.words.steps import Chapter, Step, read_lesson

LARGEST_FILE = 1_000_000  # bytes
_FIELD = re.compile(
    r"^[^\S\n]*(View|Controls|Problem(?=.*\.toml))[^\S\n]*[:：][^\S\n]*(.*?)[^\S\n]*$",
    re.MULTILINE | re.IGNORECASE,
)


@dataclass(frozen=True)
class View:
    page: str
    settings: dict[str, str]
    controls: list[str]


@dataclass(frozen=True)
class CourseStep:
    """`html` has the step's "text", "caption" and "prompt", and by "#name" each option's feedback."""

    chapter: Chapter
    step: Step
    html: dict[str, str]
    view: View | None


@dataclass
class Course:
    """`files` are all that it uses, by their paths in its folder."""

    folder: Path
    steps: list[CourseStep] = field(default_factory=list)
    files: dict[str, Path] = field(default_factory=dict)

    def read(self, name: str) -> bytes:
        path = (self.folder / name.replace("\\", "/")).resolve()
        if not path.is_relative_to(self.folder.resolve()) or not path.is_file():
            raise TextError(f"The course's folder has no file {shown(name)}. Put it there.", name)
        if len(content := read_file(path, LARGEST_FILE)) > LARGEST_FILE:
            raise TextError(
                f"{shown(name)} is larger than {LARGEST_FILE // 1000:,} kB. Make it smaller.", name
            )
        self.files[path.relative_to(self.folder.resolve()).as_posix()] = path
        return content

    @contextmanager
    def located(self, step: Step, culprit: str = "") -> Iterator[None]:
        """Begin a mistake's message with its file and line."""
        try:
            yield
        except InputError as error:
            wanted = getattr(error, "culprit", culprit).lower()
            lines = read_unicode(self.folder / step.file, MAX_SIZE).lower().split("\n")
            number = next(
                (i for i in range(step.line, len(lines)) if wanted and wanted in lines[i]), step.line - 1
            )
            raise InputError(f"{step.file}, line {number + 1}: {error}") from None


def read_course() -> Course:
    """It is read again whenever a file in its folder has changed."""
    folder = course_folder()
    if not folder.is_dir():
        raise InputError(f"{shown(str(folder), 200)} is not a folder. Name the one that holds your course.")
    if (folder / "languages").is_dir() and not any(folder.glob("[0-9]*.md")):  # it only adds a language
        folder = DATA_FOLDER / "course"
    files = (each for pattern in ("*", "*/*") for each in sorted(folder.glob(pattern)) if each.is_file())
    return _read(folder, tuple((each.name, each.stat().st_mtime_ns) for each in files))


@lru_cache(4)
def _read(folder: Path, changed: object) -> Course:
    course = Course(folder)
    for chapter in read_lesson(folder):
        steps = list(chapter.steps)
        course.files[steps[0].file] = folder / steps[0].file
        if chapter.recap:
            steps.append(
                Step(f"{chapter.name}-recap", "Recap", steps[0].file, chapter.recap, line=steps[-1].line)
            )
        course.steps += [_step(course, chapter, step) for step in steps]
    return course


def _step(course: Course, chapter: Chapter, step: Step) -> CourseStep:
    texts = {"text": _FIELD.sub("", step.text), "caption": step.caption, "prompt": step.prompt}
    texts |= {f"#{name}": option.feedback for name, option in step.options.items()}
    with course.located(step, "### question"):
        if step.prompt and not any(option.is_marked for option in step.options.values()):
            raise InputError("This question has no right answer. Put ✓ in front of that option's words.")
        fields: dict[str, str] = {}
        for found in _FIELD.finditer(step.text):
            if fields.setdefault(found[1].lower(), found[2]) != found[2]:
                raise TextError(f"A step has one {found[1]} line. Start a new step for this one.", found[0])
        if fields and "view" not in fields:
            raise TextError("This line needs a View line in the same step.", next(iter(fields.values())))
        html = {name: to_html(text, course.read) for name, text in texts.items()}
    return CourseStep(chapter, step, html, _view(course, step, fields) if "view" in fields else None)


def _view(course: Course, step: Step, fields: dict[str, str]) -> View:
    with course.located(step, fields["view"]):
        address = urlsplit(re.sub(r"^\[.*\]\((.*)\)$", r"\1", fields["view"]).strip("<>`"))
        name = address.path.removesuffix("index.html").strip("./").rpartition("/")[2]
        page = name and check_name("page", name, [each for each in TITLES if each != "course"])
        settings = dict(parse_qsl(f"{address.query}&{address.fragment}", keep_blank_values=True))
    if file := fields.get("problem"):
        with course.located(step, file):
            problem = from_toml(course.read(file), file)
        settings |= to_fields(problem) if page in ("playground", "problem") else own_settings(problem)
    kept = {name: text for name, text in settings.items() if name not in ("embed", "present", "lang")}
    return View(page, kept, re.findall(r"\w+", fields.get("controls", "")))
