"""Every example in the manual runs, whatever its language, in blocks, tables and sentences alike."""

import re
import runpy
import shlex
import subprocess
import sys
import tomllib
from importlib.util import find_spec
from pathlib import Path

import openpyxl
import pytest

from chtcore import get_problem, minimize, pareto_front
from chtcore.cli import _parser, main
from chtcore.problems.typed import ProblemError, TypedProblem, from_fields, from_toml
from chtcore.problems.typed.expressions.operations import CONSTANTS, FUNCTIONS
from chtcore.solutions import read_solutions
from chtcore.support.paths import COURSE_VARIABLE
from chtcore.ui.hosts.browser import runtime
from chtcore.ui.pages.course.folder import read_course
from chtcore.ui.pages.problem.form import WAYS
from chtcore.ui.parts.words.languages import fault
from chtcore.ui.parts.words.phrases import Words
from chtcore.ui.parts.words.steps import parse_chapter

ROOT = Path(__file__).resolve().parents[1]
PATHS = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("data/**/README.md")]
PAGES = {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in sorted(PATHS)}
FENCE = re.compile(r"^[ >]*(```+|~~~+)([^\n]*)\n(.*?)^[ >]*\1", re.DOTALL | re.MULTILINE)
BLOCKS = [(page, kind, code) for page, text in PAGES.items() for _, kind, code in FENCE.findall(text)]
SPANS = [
    (page, span) for page, text in PAGES.items() for span in re.findall("`([^`\n]+)`", FENCE.sub("", text))
]
IN_A_BROWSER = {
    ("docs/architecture.md", "py"): "test_extending.py",
    ("docs/hosting.md", "nginx"): "test_hosting.py",
}
OTHER_PROGRAMS = ("py -m venv", r".venv\Scripts\pip install", r".venv\Scripts\pytest", "docker ", "dask ")


def blocks(*kinds, of=None):
    return [(page, code) for page, kind, code in BLOCKS if kind in kinds and of in (None, page)]


def test_every_block_is_of_a_kind_that_is_run():
    """A new kind needs a test here, and then its name in this one."""
    for page, kind, _ in BLOCKS:
        if (page, kind) in IN_A_BROWSER:
            assert Path(page).name in (ROOT / "tests" / "browser" / IN_A_BROWSER[page, kind]).read_text(
                "utf-8"
            )
        elif kind == "text":  # it is what the page's Python prints, or a chapter
            assert blocks("python", of=page) or page == "data/lesson/README.md"
        else:
            assert kind in ("python", "toml", "sh", "bat", "mermaid", "markdown"), (
                f"{page} has a block of kind {kind!r}"
            )
    assert sum(len(re.findall("(?m)^[ >]*(?:```|~~~)", text)) for text in PAGES.values()) == 2 * len(BLOCKS)


@pytest.mark.parametrize("page", sorted(dict(blocks("python"))))
@pytest.mark.slow
def test_python_runs_in_order_and_prints_what_is_shown(page, tmp_path, monkeypatch, capsys):
    """Only a study needs a Python of its own, since its workers import the script."""
    script = "\n".join(code for _, code in blocks("python", of=page))
    (tmp_path / "example.py").write_text(script, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    if "run_study" in script:
        ran = subprocess.run(
            [sys.executable, "-X", "utf8", "example.py"], capture_output=True, encoding="utf-8"
        )
        assert ran.returncode == 0, ran.stderr
        printed = ran.stdout
    else:
        runpy.run_path("example.py", run_name="__main__")
        printed = capsys.readouterr().out
    assert [shown for _, shown in blocks("text", of=page) if shown not in printed] == []


@pytest.mark.parametrize(("page", "source"), blocks("toml"), ids=lambda text: text[:24])
def test_a_problem_file_is_solved_and_the_tours_words_are_read(page, source, tmp_path):
    if page == "data/languages/README.md":
        assert [fault(*each) for each in tomllib.loads(source).items()] == ["", ""]
        return
    if page == "data/tour/README.md":
        (tmp_path / "mine.toml").write_text(source, "utf-8")
        words = Words.read(str(tmp_path / "mine.toml"), re.search(r"\[(\w+)\]", source)[1])
        values = dict.fromkeys(re.findall(r"\{\{(\w+)\}\}", source), 1)
        assert all(words(name, **values) for name in re.findall(r"(?m)^(\w+) =", source))
        return
    problem = TypedProblem(from_toml(source))
    assert problem.notes == []
    if problem.objectives > 1:
        assert len(pareto_front(problem, max_evals=2000)) > 1
    else:
        assert minimize(problem, max_evals=500).feasible


def test_the_lessons_chapter_is_read():
    ((_, source),) = blocks("text", of="data/lesson/README.md")
    assert len(parse_chapter(source, "example.md").steps) >= 1


def test_a_courses_chapter_is_read(tmp_path, monkeypatch):
    ((_, source),) = blocks("markdown")
    (tmp_path / "01-start.md").write_text(source, "utf-8")
    monkeypatch.setenv(COURSE_VARIABLE, str(tmp_path))
    assert [each.view.controls for each in read_course().steps] == [["xi"]]


def test_the_diagram_names_only_folders_that_exist():
    folders = [name for _, code in blocks("mermaid") for name in re.findall(r'\["([\w/]+)[:,]', code)]
    assert (
        folders
        and [each for each in folders if not any(ROOT.glob(f"chtcore/{each}")) and not (ROOT / each).exists()]
        == []
    )


def commands():
    lines = [line for _, code in blocks("sh", "bat") for line in code.splitlines() if line]
    lines += [span for _, span in SPANS if re.match("(cht|make|python -m) ", span)]
    return sorted({line.replace(r".venv\Scripts\cht", "cht") for line in lines})


def is_only_parsed(line):
    """These serve, download, need a cluster, are slow at any budget, or have a word to fill in."""
    return re.search(
        r"^cht( --|$| site| compile| data install| study (claims|slopes))|--scheduler|--fresh|[A-Z_]{4}",
        line,
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory, reference):
    """It holds the files that the commands name."""
    path = tmp_path_factory.mktemp("commands")
    (path / "can.toml").write_bytes((reference / "problems" / "can.toml").read_bytes())
    for name, rows in {
        "solutions": [["f", "violation"], [1, 0], [0.5, 2]],
        "beams": [["mass", "stress", "h1 (mm)"], [3, 200, 40], [2, 300, 30]],
    }.items():
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(path / f"{name}.xlsx")
    small = ["--runs", "2", "--max-evals", "80", "--workers", "1", "--out", str(path / "mine")]
    assert main(["study", "run", "--problems", "G06", "--methods", "pi", "rules", *small]) == 0
    return path


@pytest.mark.parametrize("line", [line for line in commands() if line.startswith("cht")])
def test_a_command_of_ours_runs_on_a_small_budget_or_is_parsed(line, folder, tmp_path, monkeypatch, capsys):
    words = shlex.split(line)[1:]
    if re.fullmatch(r"cht (solve|rank|study|data|mark)( --[a-z-]+)?", line):  # a sentence only names it
        with pytest.raises(SystemExit, match="0"):
            main([words[0], "--help"])
        assert words[-1] in capsys.readouterr().out
        return
    arguments = _parser().parse_args(words)
    if is_only_parsed(line):
        assert callable(arguments.run)
        return
    if words[0] == "solve":
        words += ["--max-evals", "200"]
    if words[:2] == ["study", "run"]:
        words += ["--runs", "1", "--max-evals", "80", "--workers", "1", "--out", str(tmp_path)]
        words += [] if arguments.problems else ["--problems", "G06"]
    monkeypatch.chdir(folder)
    assert main(words) == 0 and capsys.readouterr().out


@pytest.mark.parametrize("line", [line for line in commands() if not line.startswith("cht")])
def test_another_command_names_what_is_there(line):
    program, *words = line.split()
    if program == "make":
        assert re.search(f"(?m)^{words[0]}:", (ROOT / "Makefile").read_text("utf-8"))
    elif program == "python":
        assert find_spec(words[1].replace("PAGE", "tour").replace("NAME", "engine"))
    elif program in ("npm", "pip"):
        pins = re.findall(r"\S+(?:@|==)\S+", line)
        assert pins and all(f'"{pin}"' in Path(runtime.__file__).read_text("utf-8") for pin in pins)
    else:
        assert line.startswith(OTHER_PROGRAMS)


def test_typed_scores_run():
    scores = {found for text in PAGES.values() for found in re.findall(r'[`"](score=[^`"…]+)[`"]', text)}
    scores |= {f"score={span}" for _, span in SPANS if re.match(r"f [-+*/] ", span)}
    assert scores and all(minimize(get_problem("ring"), score, 200).warnings == () for score in scores)


def read(line, names=None):
    """Read a line in the field of the form that it belongs to. Without `names`, its words are variables."""
    line = line.replace("… →", "x →").replace("= …", "= x")
    if re.search(r" in [\[{]| (free|binary)$| start ", line):
        return from_fields(objective="1", variables=line)
    words = set(re.findall(r"[A-Za-z]\w*", line.rpartition(": ")[2])) - {*FUNCTIONS, *CONSTANTS, "within"}
    fields = {
        "objective": "1",
        "variables": f"{', '.join(names or {'x', *words})} free",
        "definitions": "g = x^2",
    }
    if re.match(r"(min|max) [a-z]", line):
        return from_fields(
            **fields
            | {"more_objectives": line, "variables": f"{', '.join(words - {line.split()[1]} | {'x'})} free"}
        )
    if re.search("[<>≤≥]|==", line) and line[:1] + line[-1:] != "(x":
        return from_fields(**fields | {"constraints": line})
    return from_fields(**fields | {"objective": line, "sense": "maximize" if "max" in line else "minimize"})


def cells(*header):
    """Yield the examples of each row, cell by cell, in the tables of problem-files.md with this header."""
    for table in re.findall(r"(?m)(?:^\|.*\n)+", PAGES["docs/problem-files.md"]):
        first, _, *rows = (line.split(" | ") for line in table.splitlines())
        if [cell.strip("| ") for cell in first[1:]] == list(header):
            yield from ([re.findall("`([^`]+)`", cell) for cell in row[1:]] for row in rows)


def test_a_variable_is_the_same_in_a_file_and_in_the_form():
    rows = list(cells("In a file", "In the app's form"))
    for entries, lines in rows:
        name = entries[0].split()[0]
        entries = [entry if entry.startswith(name) else f"{name} = {entry}" for entry in entries]
        found = [from_toml(f'minimize = "1"\n[variables]\n{entry}') for entry in entries]
        found += [from_fields(objective="1", variables=line) for line in lines]
        assert all(each == found[0] for each in found), entries
    assert len(rows) >= 8


def test_the_tables_of_what_is_read_and_what_is_asked_about():
    rows, only_words = list(cells("Read", "Asked about")), {"e", "g", "max", "minimize"}
    for readable, asked in rows:
        for line in set(readable) - only_words:
            assert read(line, "xyzabcdkrt").variables
        for line in set(asked) - only_words:
            with pytest.raises(ProblemError):
                read(line, "xyzabcdkrt")
    assert len(rows) >= 10


def test_every_other_formula_and_line_of_the_form_is_read():
    in_tables = {span for row in cells("Read", "Asked about") for cell in row for span in cell}
    is_typed = re.compile(
        r"(?!.*__)(?:.*[\w)] ?(?:[<>≤≥]=?|==|\^| in ) ?[\w(\[{]|(?:min|max) \w+ =|.*\w (?:free|binary)$)"
    )
    spans = [(page, span) for page, span in SPANS if is_typed.match(span) and span not in in_tables]
    for page, span in [*spans, *(("", line) for line in WAYS.values())]:
        if page == "docs/solutions.md":  # there it is a column's heading
            unit = "%" if "%" in span else ""
            assert len(read_solutions(f'f,"{span}"\n1,2{unit}\n2,1{unit}\n').violation) == 2
        elif span.startswith("duel="):
            assert minimize(get_problem("ring"), span, 200).warnings == ()
        elif not re.match(r"score=|f [-+*/] |cht ", span):
            assert read(span).variables, span
    assert {"docs/fronts.md", "docs/problem-files.md"} <= {page for page, _ in spans}
