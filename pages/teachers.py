"""Set the challenge as homework, and mark what comes back."""

from chtcore.solutions.export import to_csv
from chtcore.support.checks import InputError
from chtcore.ui.kit import nodes
from chtcore.ui.kit.markup import link
from chtcore.ui.kit.page import file_stem
from chtcore.ui.kit.settings import Text
from chtcore.ui.pages.teachers.exports import MAX_SIZE, read_export
from chtcore.ui.pages.teachers.gradebook import columns, find_rows, summary
from chtcore.ui.parts.homework.scoring import marked
from chtcore.ui.parts.homework.work import LONGEST_NAME
from chtcore.ui.parts.site import open_page

MOST_STUDENTS = 200
CLASS = Text("class", "A word for your class", "my-class", longest=LONGEST_NAME)
PASTED = Text("links", "Or paste the links, one to a line", "", rows=3, longest=100_000)
SETTING = "Each student types their name, gets six levels and six pairs of their own, and hands in one link."
MARKING = "Give it what your course system exports: a CSV, a workbook, a web page, or a zip of such files."
LIMITS = (
    "A link holds a student's answers and never their score, so marking replays them. It cannot tell who gave"
    " the answers, or stop a student from trying again in another browser."
)

with open_page("teachers", has_draft=True) as page:
    page.introduce("For teachers", f"Set the [challenge]({link('challenge')}) as homework, and mark it here.")
    group = page[CLASS].strip()
    setting = nodes.CopyLink("Copy the link to set", {"class": group}, "challenge")
    page.add(
        nodes.box(
            "section",
            nodes.heading("Set it"),
            nodes.prose(SETTING),
            nodes.box("toolbar", page.control(CLASS), setting),
        )
    )
    upload = nodes.Upload(
        "Choose a file", ".csv,.tsv,.txt,.html,.htm,.xlsx,.zip", MAX_SIZE // 4, name="hand-ins"
    )
    page.add(
        nodes.box(
            "section",
            nodes.heading("Mark it"),
            nodes.prose(MARKING),
            nodes.box("row", upload),
            page.control(PASTED),
        )
    )

    if file := page.upload(upload.name, upload.limit):
        page.keep("hand-ins", list(read_export(*file)))
        page.change({PASTED.name: None})
    exports = (
        list(read_export("the pasted text", page[PASTED])) if page[PASTED].strip() else page.kept("hand-ins")
    )
    if exports is not None:
        if not group:
            raise InputError("Type your class's word above, so that other classes' links can be told apart.")
        rows = find_rows(exports, group)
        if not rows:
            raise InputError("No link to the challenge was found. Export the students' submissions.")
        if len(rows) > MOST_STUDENTS:
            raise InputError(f"This page marks up to {MOST_STUDENTS} students. Split them, or use cht mark.")
        works = [row.work for row in rows]
        job, progress = page.live_job(
            repr(works), lambda: ([marked(work) if work else None] for work in works), len(rows), "students"
        )
        page.add(progress, *(nodes.message(f"{each.name}: {each.note}") for each in exports if each.note))
        if job.done:
            marks = [each for (each,) in job.items]
            book, flagged = columns(rows, marks), sum(bool(row.flags) for row in rows)
            shown = {heading: list(map(str, cells)) for heading, cells in book.items() if heading != "source"}
            saving = page.download(
                "Save the gradebook", f"{file_stem(group)}-marks.csv", lambda: to_csv(book)
            )
            counts = nodes.plain(
                f"Rows: {len(rows)}. Marked: {sum(map(bool, marks))}. Flagged: {flagged}.", "goals"
            )
            page.add(
                nodes.readout(nodes.box("row spread", counts, saving), *map(nodes.plain, summary(marks)))
            )
            page.add(
                nodes.table(
                    "Gradebook", [each.capitalize() for each in shown], zip(*shown.values(), strict=True)
                )
            )
    page.add(nodes.prose(LIMITS, "small"))
