"""Read steps from Markdown, one file for each chapter. data/lesson/README.md describes the format."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from chtcore.support.checks import InputError, shown
from chtcore.support.paths import DATA_FOLDER
from chtcore.ui.parts.words.phrases import filled, read_edited

FOLDER = DATA_FOLDER / "lesson"
_HEADING = re.compile(r"^(#{1,4})[^\S\n]+(.{0,300}?)(?:[^\S\n]*\{#([\w-]+)\})?[^\S\n]*$", re.MULTILINE)
_PARTS = {"figure", "question", "phrases"}
_FIELD = re.compile(r"^[^\S\n]*([a-z]+(?:[^\S\n][a-z]+)?)[^\S\n]*:", re.MULTILINE | re.IGNORECASE)
_FIELDS = ("Menu", "Part", "Teaches", "Instead of")


class Phrase(str):
    """As a placeholder's value, this names one of the step's phrases, which then takes its place."""


@dataclass
class Option:
    label: str
    feedback: str
    is_marked: bool  # as the right answer, with a tick


@dataclass
class Step:
    """`caption` stands under the figures. `prompt` is empty if the step asks nothing."""

    name: str
    title: str
    file: str
    text: str
    caption: str = ""
    prompt: str = ""
    options: dict[str, Option] = field(default_factory=dict)
    phrases: dict[str, str] = field(default_factory=dict)
    line: int = 0  # of its heading

    def fill(self, markdown: str, values: Mapping[str, str]) -> str:
        """Put the values in the place of each {{name}}. A phrase may hold values, but no other phrase."""
        where = f"{self.file}: the step {self.name}"

        def write(value: str) -> str:
            if not isinstance(value, Phrase):
                return value
            if value not in self.phrases:
                raise InputError(f"{where} needs a phrase {{#{value}}}. Put it back.")
            others = {name: text for name, text in values.items() if not isinstance(text, Phrase)}
            return filled(self.phrases[value], others, where)

        return filled(markdown, values, where, write)


@dataclass
class Chapter:
    """`short_title` is for the button that leads here, and `teaches` for the contents.

    A chapter with a `part` begins that part. A short way is taken `instead_of` the chapters of those names.
    """

    name: str
    title: str
    short_title: str
    steps: list[Step]
    part: str = ""
    teaches: str = ""
    instead_of: tuple[str, ...] = ()
    recap: str = ""


def read_lesson(folder: Path | None = None) -> list[Chapter]:
    """Read the chapters in the order of their files' names. A file is read again whenever it has changed."""
    folder = folder or FOLDER
    chapters = [read_edited(path, parse_chapter) for path in sorted(folder.glob("[0-9]*.md"))]
    if not chapters:
        raise InputError(
            f"{folder} holds no chapter. Add a file whose name starts with a number, such as 01-start.md."
        )
    for names in ([each.name for each in chapters], [step.name for each in chapters for step in each.steps]):
        if repeated := [name for name in names if names.count(name) > 1]:
            raise InputError(
                f"The lesson uses {{#{repeated[0]}}} twice. Give each chapter and step its own name."
            )
    _check_short_ways(chapters)
    return chapters


def _check_short_ways(chapters: list[Chapter]) -> None:
    free = [each.name for each in chapters if not each.instead_of]
    for chapter in chapters:
        for name in chapter.instead_of:
            if name not in free:
                raise InputError(
                    f"{chapter.steps[0].file}: Instead of names {shown(name)}, which is no chapter that it"
                    f" can go round. Choose among: {', '.join(free) or 'none'}."
                )
            free.remove(name)


def parse_chapter(source: str, file: str) -> Chapter:
    headings = list(_HEADING.finditer(source))
    chapter, step, part, parts = None, None, "", set[str]()
    if headings and source[: headings[0].start()].strip():
        raise InputError(
            "There are words before the chapter's title, where nobody would see them. Move them."
        )
    for heading, following in zip(headings, [*headings[1:], None], strict=False):
        level, title, name = len(heading[1]), heading[2], heading[3]
        body = source[heading.end() : following.start() if following else None].strip()
        line = source.count("\n", 0, heading.start()) + 1
        where = f"Line {line}, {shown(heading[0])},"
        if chapter and chapter.recap:
            raise InputError(f"{where} comes after the recap. Move ## Recap to the end of the file.")
        if level == 2 and chapter and step and not name and title.lower() == "recap":
            chapter.recap = body
            continue
        if level != 3 and not name:
            raise InputError(f"{where} needs a name for links. End it with one, such as {{#my-name}}.")
        if level == 1 and chapter is None:
            chapter = _chapter(name, title, body, where)
        elif level == 2 and chapter:
            chapter.steps.append(step := Step(name, title, file, body, line=line))
            part, parts = "", set[str]()
        elif level == 3 and step and (part := title.lower()) in _PARTS - parts:
            parts.add(part)
            if part == "figure":
                step.caption = body
            elif part == "question":
                step.prompt = body
        elif level == 4 and step and part == "question" and name not in step.options:
            step.options[name] = Option(title.removeprefix("✓").strip(), body, title.startswith("✓"))
            if sum(option.is_marked for option in step.options.values()) > 1:
                raise InputError(f"{where} gives its question more than one ✓. Keep one.")
        elif level == 4 and step and part == "phrases" and name not in step.phrases:
            step.phrases[name] = body
        else:
            raise InputError(
                f"{where} is out of place or repeated. A file has one # chapter, then ## steps, then"
                " ## Recap. A step may have ### Figure, ### Question and ### Phrases, and the last two have"
                " #### entries."
            )
    if chapter is None or not chapter.steps:
        raise InputError(
            "There is no step. Write a line # Title {#name}, and then a line ## Step {#step-name}."
        )
    return chapter


def _chapter(name: str, title: str, body: str, where: str) -> Chapter:
    """Read the lines under a chapter's title. Words with no label are its short title."""
    unlabelled, *pieces = (" ".join(piece.split()) for piece in _FIELD.split(body))
    fields: dict[str, str] = {}
    for label, text in zip(map(str.capitalize, pieces[::2]), pieces[1::2], strict=True):
        if label not in _FIELDS or label in fields:
            raise InputError(
                f"{where} has an unknown or repeated label under it, {shown(label)}. Start each line there"
                f" with one of {', '.join(_FIELDS)}, and a colon."
            )
        fields[label] = text
    short_title = fields.get("Menu") or unlabelled or title
    instead_of = tuple(re.findall(r"[\w-]+", fields.get("Instead of", "")))
    part, teaches = fields.get("Part", ""), fields.get("Teaches", "")
    return Chapter(name, title, short_title, [], part, teaches, instead_of)
