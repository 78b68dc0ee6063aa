"""No import leads back to where it started, and no package of the search outgrows a glance."""

import ast
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

from chtcore.support.moved import NEW_NAMES

ROOT = Path(__file__).resolve().parents[1]
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "chtcore").rglob("*.py")
}
MOST_MODULES = 15


def named_in(source, package):
    """Yield each name that `source` may import: at the top, in a function, for types or by import_module."""
    nodes = list(ast.walk(ast.parse(source)))
    texts = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            home = resolve_name("." * node.level + (node.module or ""), package)
            yield from (name if (name := f"{home}.{each.name}") in FILES else home for each in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith("import_module"):
            # A computed name may end in any text of the file.
            start = node.args[0].values[0] if isinstance(node.args[0], ast.JoinedStr) else None
            prefix = start.value if isinstance(start, ast.Constant) else f"{package}." if start else ""
            yield from (prefix + text for text in texts)


def imports_of(module):
    path = FILES[module]
    package = module if path.stem == "__init__" else module.rpartition(".")[0]
    names = {NEW_NAMES.get(name, name) for name in named_in(path.read_text("utf-8"), package)}
    return (names & FILES.keys()) - {module}


# The table of former names imports a module only in place of that module's former name.
IMPORTS = {module: imports_of(module) for module in FILES if module != "chtcore.support.moved"}


def circle(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


@pytest.mark.parametrize(
    "source",
    [
        "def late():\n    import chtcore.search.history",
        "if TYPE_CHECKING:\n    from chtcore.search.history import History",
        "from . import history",
        "import_module('chtcore.search.history')",
        "for name in ['history']:\n    importlib.import_module(f'chtcore.search.{name}')",
    ],
)
def test_a_hidden_import_is_seen(source):
    assert "chtcore.search.history" in named_in(source, "chtcore.search")


def test_no_module_imports_itself_by_way_of_others():
    assert circle({"a": {"b"}, "b": {"a"}}) == ["a", "b", "a"]
    assert circle(IMPORTS) == []


def test_no_folder_imports_itself_by_way_of_its_neighbours():
    """Within a package, each sub-package counts as one module. The app's layers have their own tests."""
    graph = defaultdict(set)
    for module, others in IMPORTS.items():
        for other in others if not module.startswith("chtcore.ui") else ():
            ours, theirs = [*module.split("."), "__init__"], [*other.split("."), "__init__"]
            depth = next(i for i, (a, b) in enumerate(zip(ours, theirs, strict=False), 1) if a != b)
            graph[".".join(ours[:depth])].add(".".join(theirs[:depth]))
    assert circle(graph) == []


def test_no_package_of_the_search_has_too_many_modules():
    folders = {path.parent for module, path in FILES.items() if module.startswith("chtcore.search")}
    assert [folder for folder in folders if len(list(folder.glob("*.py"))) > MOST_MODULES] == []


def test_a_former_name_gives_the_very_module_of_the_new_one():
    assert not NEW_NAMES.keys() & FILES.keys()
    assert [old for old, new in NEW_NAMES.items() if import_module(old) is not import_module(new)] == []
