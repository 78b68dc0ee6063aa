"""Pack the Python that a browser runs: the standard library, NumPy, and this package with what it uses."""

import gzip
import io
import json
import re
import tarfile
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

from chtcore.support.paths import APP_FOLDER
from chtcore.ui.hosts.browser.folder import Files
from chtcore.ui.hosts.browser.runtime import PYTHON

LIBRARY = f"/lib/python{PYTHON}/"
PACKAGES = LIBRARY + "site-packages/"
# These are plain Python, and are copied from the install. Each has the name of its distribution.
PLAIN = {
    "babel": "babel",
    "markdown_it": "markdown-it-py",
    "mdurl": "mdurl",
    "cmaes": "cmaes",
    "latex2mathml": "latex2mathml",
    "charset_normalizer": "charset-normalizer",
    "openpyxl": "openpyxl",
    "et_xmlfile": "et_xmlfile",
}
APP_FILES = (
    "app.py",
    "pages/*.py",
    "data/lesson/*",
    "data/tour/*",
    "data/languages/**/*.toml",
    "data/problems/**/*.toml",
    "data/paper/*_settings.csv",
    "data/results/opening-*",
    "data/results/critical-slopes.csv",
)
UNUSED_IN_LIBRARY = re.compile(r"_pyrepl/|unittest/|pdb|pydoc|doctest")
UNUSED_IN_NUMPY = re.compile(
    r"/(tests|f2py|_examples|include|_pyinstaller)/|_tests\.cpython|\.dist-info/|\.(pyi|pxd|a)$"
)
# Compiling takes most of a start, so bytecode is kept. Imports leave little garbage, so that is
# looked for seldom.
SITE_CUSTOMIZE = b"import gc, sys\nsys.dont_write_bytecode = False\ngc.set_threshold(50_000)\n"


def compressed(content: bytes) -> bytes:
    """Not every host compresses what it sends, so the browser is sent gzip files, and unpacks them itself."""
    return gzip.compress(content, 6, mtime=0)


def archive(files: Files) -> bytes:
    return compressed(uncompressed_archive(files))


def uncompressed_archive(files: Files) -> bytes:
    """A line of JSON has each file's path and size, and their contents follow. See browser/archives.js."""
    sizes = json.dumps([[path, len(content)] for path, content in files.items()])
    return b"".join([sizes.encode(), b"\n", *files.values()])


def files_in(uncompressed: bytes) -> dict[str, bytes]:
    stream = io.BytesIO(uncompressed)
    return {path: stream.read(size) for path, size in json.loads(stream.readline())}


def untarred(content: bytes) -> dict[str, bytes]:
    with tarfile.open(fileobj=io.BytesIO(content)) as tar:
        return {Path(each.name).name: file.read() for each in tar if (file := tar.extractfile(each))}


def unzipped(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as packed:
        return {name: packed.read(name) for name in packed.namelist() if not name.endswith("/")}


def standard_library(zipped: bytes) -> dict[str, bytes]:
    files = {
        LIBRARY + name: file for name, file in unzipped(zipped).items() if not UNUSED_IN_LIBRARY.match(name)
    }
    return files | {PACKAGES + "sitecustomize.py": SITE_CUSTOMIZE}


def numpy(wheel: Files) -> dict[str, bytes]:
    return {PACKAGES + name: content for name, content in wheel.items() if not UNUSED_IN_NUMPY.search(name)}


def app(added: Mapping[str, Path], languages: Iterable[str]) -> dict[str, bytes]:
    """`added` are more of the app's files, by their paths in it."""
    found = {f"{name}/{path}": file for name in ("chtcore", *PLAIN) for path, file in _package(name)}
    found |= {f"chtcore/_app/{path}": file for path, file in added.items()}
    # Babel's data for all languages would be 30 MB.
    stems = {"root", *(code.partition("-")[0] for code in languages)}
    locales = [
        each
        for each in package_folder("babel").glob("locale-data/*.dat")
        if each.stem.partition("_")[0] in stems - {"en"}
    ]
    found |= {f"babel/locale-data/{each.name}": each for each in locales} | {
        "babel/global.dat": package_folder("babel") / "global.dat"
    }
    for pattern in APP_FILES:
        for file in sorted(APP_FOLDER.glob(pattern)):
            found[f"chtcore/_app/{file.relative_to(APP_FOLDER).as_posix()}"] = file
    files = {PACKAGES + path: file.read_bytes() for path, file in found.items() if file.is_file()}
    # This package asks for its own version as it is imported.
    about = f"Name: latex2mathml\nVersion: {version('latex2mathml')}\n"
    return files | {f"{PACKAGES}latex2mathml.dist-info/METADATA": about.encode()}


def package_folder(name: str) -> Path:
    spec = find_spec(name)
    assert spec and spec.origin
    return Path(spec.origin).parent


def _package(name: str) -> Iterator[tuple[str, Path]]:
    folder = package_folder(name)
    for file in sorted(folder.rglob("*")):
        path = file.relative_to(folder).as_posix()
        if file.suffix in (".py", ".css", ".svg", ".txt") and not path.startswith("_app/"):
            yield path, file
