import ast
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# A part may import only from those before it. Those in one tuple may not import each other.
LAYERS = [
    ("method",),
    ("handlers", "problems"),
    ("search", "solutions"),
    ("study",),
    ("figures",),
    ("ui", "cli"),
    ("pages",),
]
LEVEL = {part: level for level, parts in enumerate(LAYERS, start=1) for part in parts}
SOURCES = [ROOT / "app.py", *(ROOT / "pages").glob("*.py"), *(ROOT / "chtcore").rglob("*.py")]


def part_of(path):
    first, *rest = path.relative_to(ROOT).parts
    return rest[0] if first == "chtcore" else "pages"


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_point_one_way():
    for path in SOURCES:
        part = part_of(path)
        if part not in ("__init__.py", "__main__.py"):
            used = {name[1] for name in imports(path) if name[0] == "chtcore"} & LEVEL.keys() - {part}
            assert all(LEVEL[other] < LEVEL.get(part, 0) for other in used), path


def test_only_the_app_imports_streamlit():
    users = {part_of(path) for path in SOURCES if any(name[0] == "streamlit" for name in imports(path))}
    assert users <= {"ui", "pages"}


def test_no_source_evaluates_text():
    for path in SOURCES:
        names = {
            node.id
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.Name)
        }
        assert not names & {"eval", "exec", "compile", "sympify"}, path


def test_pages_that_run_nothing_do_not_import_numba():
    scripts = [
        "app.py",
        *(f"pages/{name}.py" for name in ("plane", "lesson", "compare", "problem", "results", "notes")),
    ]
    code = (
        "import sys\nfrom streamlit.testing.v1 import AppTest\n"
        f"for script in {[str(ROOT / script) for script in scripts]}:\n"
        "    assert not AppTest.from_file(script, default_timeout=60).run().exception\n"
        "    assert 'numba' not in sys.modules, script\n"
    )
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert ran.returncode == 0 and "page failed" not in ran.stderr, ran.stderr
