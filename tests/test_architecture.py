import ast
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
# A part may import only from those before it. Those in one tuple may not import each other.
LAYERS = [
    ("method",),
    ("problems",),
    ("handlers",),
    ("search", "solutions"),
    ("study",),
    ("figures",),
    ("ui",),
    ("cli",),
    ("pages",),
]
LEVEL = {part: level for level, parts in enumerate(LAYERS, start=1) for part in parts}
SOURCES = [ROOT / "app.py", *(ROOT / "pages").glob("*.py"), *(ROOT / "chtcore").rglob("*.py")]
KIT = ROOT / "chtcore" / "ui" / "kit"
HOST = KIT.parent / "hosts" / "streamlit"


def part_of(path):
    first, *rest = path.relative_to(ROOT).parts
    return rest[0] if first == "chtcore" else "pages"


@cache
def imports_and_names(path):
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    return [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom | ast.Name)]


def imports(path):
    for node in imports_and_names(path):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.slow
def test_imports_point_one_way():
    for path in SOURCES:
        part = part_of(path)
        if part not in ("__init__.py", "__main__.py"):
            used = {name[1] for name in imports(path) if name[0] == "chtcore"} & LEVEL.keys() - {part}
            assert all(LEVEL[other] < LEVEL.get(part, 0) for other in used), path


ROOMS = ["kit", "hosts", "parts", "pages"]


def test_each_room_of_the_app_uses_only_those_before_it():
    folder = ROOT / "chtcore" / "ui"
    assert {path.relative_to(folder).parts[0] for path in folder.rglob("*.py")} == {*ROOMS, "__init__.py"}
    for path in folder.glob("*/**/*.py"):
        used = {name[2] for name in imports(path) if name[:2] == ["chtcore", "ui"]}
        assert used <= set(ROOMS[: ROOMS.index(path.relative_to(folder).parts[0]) + 1]), path


def test_a_page_uses_no_other_pages_folder():
    scripts = {path: path.stem for path in (ROOT / "pages").glob("*.py")}
    folders = {path: path.parent.name for path in (KIT.parent / "pages").glob("*/*.py")}
    for path, page in (scripts | folders).items():
        assert {name[3] for name in imports(path) if name[:3] == ["chtcore", "ui", "pages"]} <= {page}, path


def test_the_kit_knows_nothing_of_optimisation_or_its_host():
    for path in KIT.glob("*.py"):
        used = {".".join(name[1:3]) for name in imports(path) if name[0] == "chtcore"}
        assert all(name in ("ui.kit", "support.checks") for name in used), path
    for path in (*KIT.glob("*.py"), *KIT.glob("browser/*")):
        assert not re.search(
            "feasib|violation|optimiser|optimum|toleran|duel|streamlit", path.read_text("utf-8"), re.I
        ), path


def test_only_its_host_imports_streamlit_or_starlette():
    users = {path for path in SOURCES if any(name[0] in ("streamlit", "starlette") for name in imports(path))}
    assert {path for path in users if path.parent != HOST} == {ROOT / "app.py"}  # it must call st.App itself


def test_private_parts_of_streamlit_and_plotly_are_used_in_one_file_on_each_side():
    for path in SOURCES:
        inside = [name for name in imports(path) if name[0] == "streamlit" and len(name) > 1]
        assert path.name == "private.py" or inside in (
            [],
            [["streamlit", "components", "v2", "component"]],
        ), path
    private = r"_fullLayout|\._offset|\._length|data-testid|\.st[A-Z-]|scatterlayer|stCommVersion|katex"
    users = [path.name for path in KIT.parent.rglob("*.*s") if re.search(private, path.read_text("utf-8"))]
    assert users == ["private.js"] * 2


def test_no_source_evaluates_text():
    for path in SOURCES:
        names = {node.id for node in imports_and_names(path) if isinstance(node, ast.Name)}
        assert not names & {"eval", "exec", "compile", "sympify"}, path


def run_pages(links, blocked, check="pass"):
    code = f"""
import json, sys
from urllib.parse import parse_qsl
sys.modules.update(dict.fromkeys({blocked}))
import pytest
from chtcore.ui.kit.exchange import Reader, answer
from chtcore.ui.parts.site import SITE
for link in {links}:
    page, _, query = link.partition("?")
    reader, reply = Reader(), {{"again": True, "params": dict(parse_qsl(query))}}
    while "again" in reply:
        reply = answer(SITE.script(page), {{"id": id(reply), "params": reply["params"]}}, reader)
    tree = json.dumps(reply["tree"])
    assert '"style": "notice"' not in tree, link
    assert '"chart"' in tree or '"drawing"' in tree or page == "notes", link
    {check}
"""
    ran = subprocess.run([sys.executable, "-W", "error", "-c", code], capture_output=True, text=True)
    assert ran.returncode == 0 and not ran.stderr, ran.stderr


@pytest.mark.slow
def test_pages_that_run_nothing_do_not_import_numba():
    links = ["", "plane", "lesson", "compare", "problem", "results", "notes", "technique", "front"]
    run_pages(links, ["streamlit", "starlette"], "assert 'numba' not in sys.modules, link")


@pytest.mark.slow
def test_pages_give_their_trees_with_numpy_alone():
    blocked = ["streamlit", "starlette", "scipy", "pandas", "numba", "plotly", "cloudpickle", "threadpoolctl"]
    links = ["", "plane?xi=0.3", "compare", "compare?view=population", "problem", "tour?stop=9&part=4"]
    links += [
        "front?problem=crate&budget=1000&repair=1",
        "technique?score=f&runs=5&budget=400&rivals=lagrangian",
    ]
    links += [f"tour?stop={stop}" for stop in range(2, 10)] + [f"challenge?level={n}&run=1" for n in (3, 6)]
    run_pages(links, blocked)
