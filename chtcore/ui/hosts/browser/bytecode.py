"""Compile the modules that the pages import, which would take a phone most of Python's start.

Only the browser's own version of Python can do that, so Pyodide is run in Node.js. Without Node.js, each
reader's browser does it on their first visit.
"""

import json
import re
import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from chtcore.ui.hosts.browser.archives import LIBRARY, PACKAGES, files_in, uncompressed_archive
from chtcore.ui.hosts.browser.folder import Files

HERE = Path(__file__).parent
SECONDS = 300
# No first page reads these, in English.
LATE_DATA = re.compile(r"/opening-(?!home|tour)|/data/(lesson|course)/[^/]*$|/phrases.toml|unimath|\.dat$")
UNCHECKED = (1).to_bytes(4, "little") + bytes(8)  # PEP 552: use this bytecode whatever the source holds


def compiled(
    pyodide: Files,
    sources: Files,
    module: str,
    pages: Sequence[str],
    first: Sequence[tuple[str, Mapping[str, str]]],
) -> tuple[dict[str, bytes], set[str]]:
    """Return the bytecode of what these pages import, by its path, and the `first` views' imported files.

    Both are empty if Node.js fails.
    """
    if not (node := shutil.which("node")):
        return {}, set()
    scripts = {
        file.name: file.read_bytes()
        for file in (HERE / "compile.js", HERE / "browser/files.js", HERE / "browser/archives.js")
    }
    task = json.dumps(
        {"type": "module", "library": LIBRARY, "module": module, "pages": pages, "first": first}
    ).encode()
    with tempfile.TemporaryDirectory() as folder:
        for name, content in {
            **pyodide,
            **scripts,
            "package.json": task,
            "sources": uncompressed_archive(sources),
        }.items():
            (Path(folder) / name).write_bytes(content)
        try:
            subprocess.run([node, "compile.js"], cwd=folder, capture_output=True, timeout=SECONDS, check=True)
            found = files_in((Path(folder) / "bytecode").read_bytes())
            imported = set(json.loads((Path(folder) / "first").read_bytes()))
        except (subprocess.SubprocessError, OSError):
            return {}, set()
    return {path: code[:4] + UNCHECKED + code[16:] for path, code in sorted(found.items())}, imported


def with_bytecode(files: Files, bytecode: Files) -> dict[str, bytes]:
    """Add the files' bytecode, and empty their sources, which would only lengthen the download.

    This package keeps its own, since exporting a problem as Python copies from them.
    """
    found = dict(files)
    for path, code in bytecode.items():
        if (source := _source_of(path)) in files:
            found |= {source: files[source] if "/chtcore/" in source else b"", path: code}
    return found


def early_and_late(files: Files, imported: set[str]) -> tuple[dict[str, bytes], dict[str, bytes]]:
    """Keep for later the modules that are not `imported`, and the sources of those that have bytecode."""
    early, late = dict(files), {}
    for path in files if imported else ():
        if LATE_DATA.search(path):
            late[path] = early.pop(path)
        if not path.endswith((".py", ".pyc", ".so")) or "/_app/" in path:
            continue
        if _source_of(path) not in imported:
            late[path] = early.pop(path)
        elif path.endswith(".pyc") and (source := files[_source_of(path)]):
            early[_source_of(path)], late[_source_of(path)] = b"", source
    return early, late


def module_name(path: str) -> str:
    inside = path.removeprefix(PACKAGES).removeprefix(LIBRARY)
    return inside.partition(".")[0].removesuffix("/__init__").replace("/", ".")


def _source_of(path: str) -> str:
    return path.replace("/__pycache__", "").rsplit(".", 2)[0] + ".py" if path.endswith(".pyc") else path
