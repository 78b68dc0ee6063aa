import ast
import re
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
KIT = ROOT / "chtcore" / "ui" / "kit"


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


def layer_in_app(name):
    """The kit is 0, the views 1, a page's folder 2. `name` is a module's name in parts."""
    return {"kit": 0, "views": 1}.get(name[2], 2)


def test_a_pages_folder_uses_the_views_and_the_views_use_the_kit():
    for path in (ROOT / "chtcore" / "ui").glob("*/*.py"):
        own = path.relative_to(ROOT).parts
        others = [name for name in imports(path) if name[:2] == ["chtcore", "ui"] and name[2] != own[2]]
        assert all(layer_in_app(name) < layer_in_app(own) for name in others), path


def test_a_page_uses_no_other_pages_folder():
    for path in (ROOT / "pages").glob("*.py"):
        used = {name[2] for name in imports(path) if name[:2] == ["chtcore", "ui"]}
        assert used <= {"kit", "views", path.stem}, path
    assert [path.name for path in (ROOT / "chtcore" / "ui").glob("*.py")] == ["__init__.py"]


def test_the_kit_knows_nothing_of_optimisation():
    for path in KIT.glob("*.py"):
        used = {".".join(name[1:3]) for name in imports(path) if name[0] == "chtcore"}
        assert all(name == "ui.kit" or name.startswith(("checks.", "processes.")) for name in used), path
    for path in (*KIT.glob("*.py"), *KIT.glob("browser/*")):
        assert not re.search(
            "feasib|violation|optimiser|optimum|toleran|duel", path.read_text("utf-8"), re.I
        ), path


def test_only_the_kit_imports_streamlit():
    users = {path for path in SOURCES if any(name[0] == "streamlit" for name in imports(path))}
    assert {path for path in users if path.parent != KIT} == {
        ROOT / "app.py"
    }  # which must call st.App itself


def test_private_parts_of_streamlit_and_plotly_are_used_in_one_file_on_each_side():
    for path in SOURCES:
        inside = [name for name in imports(path) if name[0] == "streamlit" and len(name) > 1]
        assert path.name == "private.py" or inside in (
            [],
            [["streamlit", "components", "v2", "component"]],
        ), path
    private = r"_fullLayout|\._offset|\._length|data-testid|\.st[A-Z-]|scatterlayer|stCommVersion|katex"
    users = [path.name for path in KIT.parent.rglob("*.*s") if re.search(private, path.read_text("utf-8"))]
    assert users == ["private.js"]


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
