"""`cht site FOLDER` writes the app as a static site."""

import argparse
from pathlib import Path
from typing import Any

from chtcore.cli import course
from chtcore.support.checks import InputError
from chtcore.support.shell import command_line


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "site", help="write the app as a static site, which runs in the reader's browser"
    )
    parser.add_argument(
        "folder", metavar="FOLDER", help="where to write it; your own files there are left alone"
    )
    parser.add_argument(
        "--runtime",
        metavar="FOLDER",
        help="take Pyodide, NumPy and Plotly.js from here, and fetch nothing",
    )
    course.add_argument(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from chtcore.cli.site_contents import contents_with
    from chtcore.ui.hosts.browser.build import build

    for name, text in (("FOLDER", arguments.folder), ("--runtime", arguments.runtime)):
        if text is not None and not text.strip():  # an unset shell variable must not mean the current folder
            raise InputError(f"{name} is empty. Name a folder.")
    folder = Path(arguments.folder).expanduser()
    runtime = arguments.runtime and Path(arguments.runtime).expanduser()
    size = build(
        contents_with(course.use_course(arguments)), folder, runtime, lambda text: print(text, flush=True)
    )
    print(f"Wrote the site to {folder} ({size / 1e6:.0f} MB). Copy it to any static host, or try it with:")
    print(f"  python -m http.server --bind 127.0.0.1 --directory {command_line([str(folder)])}")
    return 0
