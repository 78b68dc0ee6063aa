"""Put the static site's files together.

A page is a small HTML file. All else is under assets/, in folders that are named by their content. So a
browser never mixes the parts of two builds, and fetches again only those that have changed.
"""

import html
import json
from collections import ChainMap
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from string import Template
from typing import Any
from urllib.parse import quote

from chtcore.ui.hosts.browser import archives, folder, private, runtime
from chtcore.ui.hosts.browser.bytecode import compiled, early_and_late, module_name, with_bytecode
from chtcore.ui.hosts.browser.folder import Files
from chtcore.ui.hosts.browser.licences import licences
from chtcore.ui.hosts.browser.recorder import Contents, View, page_and_settings, record
from chtcore.ui.hosts.browser.tab import FINISHED, LATE_MODULES
from chtcore.ui.kit import nodes
from chtcore.ui.kit.language import Language
from chtcore.ui.kit.site import BROWSER_FOLDER, Site

HERE = Path(__file__).parent
OFFLINE_WORKER, LICENCES = "offline.js", "licences.txt"
PACK_BYTES = 500_000  # of views in one file, before it is compressed


def build(contents: Contents, target: Path, runtime_folder: Path | None, tell: Callable[[str], None]) -> int:
    """Write the site, and return its size in bytes."""
    site = contents.site
    pages = {page: f"{page}/index.html".lstrip("/") for page in ("", *site.titles)}
    folder.check(target, [*pages.values(), OFFLINE_WORKER, LICENCES])  # before the slow part
    pyodide = archives.untarred(runtime.obtain(runtime.PYODIDE, runtime_folder, tell))
    wheel = archives.unzipped(runtime.obtain(runtime.NUMPY, runtime_folder, tell))
    plotly = _plotly(runtime_folder, tell)
    tell("Recording the pages. This takes up to a minute.")
    sources = {
        "library": archives.standard_library(pyodide["python_stdlib.zip"]),
        "numpy": archives.numpy(wheel),
        "app": archives.app(contents.added, site.languages()),
    }
    live = [page for page in pages if page not in contents.never_live]
    with ThreadPoolExecutor(1) as meanwhile:
        first = list(map(page_and_settings, contents.first))
        compiling = meanwhile.submit(
            compiled, pyodide, ChainMap(*sources.values()), contents.module, live, first
        )
        views, jobs = record(contents)
    code, imported = compiling.result()
    if not code:
        tell("Without Node.js to compile its Python, the site works, but a first visit takes longer.")
    packed = _archives(
        sources, code, imported, {f"{FINISHED.as_posix()}/{name}": job for name, job in jobs.items()}
    )
    assets = {
        "pyodide": _pyodide(pyodide) | {"library.gz": packed["library"]},
        "numpy": {"numpy.gz": packed["numpy"]},
        "app": {"app.gz": packed["app"]},
        "late": {"late.gz": packed["late"]},
        "browser": _scripts(BROWSER_FOLDER, "kit") | _scripts(HERE / "browser", "host"),
        "type": private.type_files(),
        "plotly": plotly,
        "views": {name: file for page in pages for name, file in _views(contents, page, views).items()},
    }
    folders = {name: f"assets/{name}-{_version(parts)}/" for name, parts in assets.items()}
    files = {folders[name] + path: file for name, parts in assets.items() for path, file in parts.items()}
    setup = {
        "module": contents.module,
        "library": archives.LIBRARY,
        "folders": folders,
        "languages": list(site.languages()),
        "translated": list(site.translated),
        "first": sorted({page for page, _ in first}),
        "titles": {page: site.title(page) for page in pages},
        "download": sum(
            len(file)
            for name in ("pyodide", "numpy", "app")
            for path, file in assets[name].items()
            if path.endswith(".gz")
        ),
    }
    files[LICENCES] = licences(wheel)
    files |= {path: _page(site, page, setup, assets["browser"]) for page, path in pages.items()}
    kept = {"version": _version(files), "files": [path.removesuffix("index.html") for path in files]}
    files[OFFLINE_WORKER] = (
        f"const SITE = {json.dumps(kept)};\n".encode() + (HERE / OFFLINE_WORKER).read_bytes()
    )
    folder.write(target, files)
    return sum(map(len, files.values()))


def _archives(sources: Mapping[str, Files], code: Files, imported: set[str], jobs: Files) -> dict[str, bytes]:
    """Python goes live with what the first pages import. All else follows, as the archive `late`."""
    parts = {name: early_and_late(with_bytecode(files, code), imported) for name, files in sources.items()}
    early = {name: files for name, (files, _) in parts.items()}
    late = dict(ChainMap(*(files for _, files in parts.values())))
    names = "\n".join(
        module_name(path) for path in late if not path.endswith(".pyc") and path not in imported
    )
    early["app"][LATE_MODULES.as_posix()] = names.encode()
    return {name: archives.archive(files) for name, files in (early | {"late": late | dict(jobs)}).items()}


def _pyodide(package: Files) -> dict[str, bytes]:
    """Some hosts send an .mjs file with a type that a browser refuses to run, so none is left."""
    names = {
        "module.js": "pyodide.asm.mjs",
        "python.wasm": "pyodide.asm.wasm",
        "lock.json": "pyodide-lock.json",
    }
    packed = {f"{name}.gz": archives.compressed(package[own]) for name, own in names.items()}
    return packed | {"loader.js": package["pyodide.mjs"]}


def _plotly(runtime_folder: Path | None, tell: Callable[[str], None]) -> dict[str, bytes]:
    """Pages load the Cartesian bundle, a third of the size. Only some exports need the whole."""
    part, whole = runtime.CARTESIAN_PLOTLY, private.whole_plotly()
    if runtime_folder is None or (runtime_folder / part.file).exists():
        cartesian = archives.untarred(runtime.obtain(part, runtime_folder, tell))["plotly-cartesian.min.js"]
    else:
        command = " ".join(part.command)
        tell(f"Without {part.file}, the site works, but its figures load later. Get it with `{command}`.")
        cartesian = whole
    return {"plotly.min.js": whole, "cartesian.min.js": cartesian}


def _scripts(source: Path, name: str) -> dict[str, bytes]:
    return {
        f"{name}/{file.name}": file.read_bytes()
        for file in sorted(source.iterdir())
        if file.suffix in (".js", ".css")
    }


def _views(contents: Contents, page: str, views: Mapping[str, list[View]]) -> dict[str, bytes]:
    """Every page has an outline in each language, since the bar is translated. Only some have their views."""
    files, stem = {}, page or "home"
    for code in contents.site.languages():
        own = views.get(f"{page}.{code}", views[page])
        outline, *packs = _packs(contents, page, own, contents.site.read_language(code))
        files[f"{stem}.{code}.jsonl.gz"] = outline
        shared = f".{code}" if page in contents.site.translated else ""
        files |= {f"{stem}-{i}{shared}.jsonl.gz": pack for i, pack in enumerate(packs)}
    return {name: archives.compressed(text.encode()) for name, text in files.items()}


def _packs(contents: Contents, page: str, views: list[View], language: Language) -> list[str]:
    """Return a page's outline, and then its views. Like views shrink most when they share a file."""
    site, packs = contents.site, [list[str]()]
    index, (_, opening) = [], views[0]
    for settings, reply in views:
        text = json.dumps(
            {name: part for name, part in reply.items() if name not in ("look", "words")},
            separators=(",", ":"),
        )
        if packs[-1] and sum(map(len, packs[-1])) + len(text) > PACK_BYTES:
            packs.append([])
        # A page may write its opening settings into the link, which then means the same view.
        index += [
            [each, len(packs) - 1, len(packs[-1])]
            for each in (settings, reply["params"])[: 1 + bool(reply["changes"])]
        ]
        packs[-1].append(text)
    body = nodes.box("page", nodes.heading(site.titles.get(page, site.name), 1))
    outline = {
        "page": page,
        "look": opening["look"],
        "has_draft": opening["has_draft"],
        "is_live": page not in contents.never_live,
        "tree": language.tree(nodes.box("frame", site.navigation(page, language), body).data()),
        "index": index,
        "languages": opening["languages"],
        "lang": language.code,
        "page_lang": opening["page_lang"],
        "title": site.title(page, language),
        "words": site.browser_words(language),
    }
    return [json.dumps(outline), *map("\n".join, packs)]


def _page(site: Site, page: str, setup: Mapping[str, Any], scripts: Files) -> bytes:
    root, folders = "../" if page else "./", setup["folders"]
    # Without these, each import would wait for the one before it.
    early = [
        f'<link rel="modulepreload" href="{root}{folders["browser"]}{path}">'
        for path in scripts
        if path.endswith(".js")
    ]
    chooser = scripts["kit/language.js"].decode().partition("export ")[2].partition("\n}\n")[0] + "\n}"
    light, dark = (f"rgb({','.join(map(str, each))})" for each in site.palette["paper"])
    values = {name: root + path for name, path in folders.items()} | {
        "title": html.escape(site.title(page)),
        "description": html.escape(site.description),
        "icon": quote(site.icon.read_text("utf-8")),
        "early": "\n".join(early),
        "choose_language": chooser,
        "page": json.dumps(page),
        "light": light,
        "dark": dark,
        "setup": json.dumps({**setup, "root": root}).replace("<", "\\u003c"),
    }
    return Template((HERE / "page.html").read_text("utf-8")).substitute(values).encode()


def _version(files: Files) -> str:
    listing = "".join(path + folder.digest(content) for path, content in files.items())
    return folder.digest(listing.encode())[:10]
