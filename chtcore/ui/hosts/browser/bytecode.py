"""Compile the modules that the pages import, which would take a phone most of Python's start.

Only the browser's own version of Python can do that, so Pyodide is run in Node.js. Without Node.js, each
reader's browser does it on their first visit.
"""

import json
import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from chtcore.ui.hosts.browser.archives import LIBRARY, files_in, uncompressed_archive
from chtcore.ui.hosts.browser.folder import Files

HERE = Path(__file__).parent
SECONDS = 300
UNCHECKED = (1).to_bytes(4, "little") + bytes(8)  # PEP 552: use this bytecode whatever the source holds


def compiled(pyodide: Files, sources: Files, module: str, pages: Sequence[str]) -> dict[str, bytes]:
    """Return the bytecode of what opening these pages imports, by its path. It is empty if Node.js fails."""
    if not (node := shutil.which("node")):
        return {}
    scripts = {
        file.name: file.read_bytes()
        for file in (HERE / "compile.js", HERE / "browser/files.js", HERE / "browser/archives.js")
    }
    task = json.dumps({"type": "module", "library": LIBRARY, "module": module, "pages": pages}).encode()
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
        except (subprocess.SubprocessError, OSError):
            return {}
    return {path: code[:4] + UNCHECKED + code[16:] for path, code in sorted(found.items())}


def with_bytecode(files: Files, bytecode: Files) -> dict[str, bytes]:
    """Add the files' bytecode, and empty their sources, which would only lengthen the download.

    This package keeps its own, since exporting a problem as Python copies from them.
    """
    found = dict(files)
    for path, code in bytecode.items():
        if (source := path.replace("/__pycache__", "").rsplit(".", 2)[0] + ".py") in files:
            found |= {source: files[source] if "/chtcore/" in source else b"", path: code}
    return found
