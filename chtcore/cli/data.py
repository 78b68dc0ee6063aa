"""`cht data` installs the official shifts and matrices of CEC 2017."""

import argparse
from typing import Any


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("data", help="install the official CEC 2017 data, or see which is in use")
    parser.set_defaults(run=_status)
    actions = parser.add_subparsers(title="actions", metavar="ACTION")
    actions.add_parser("status", help="say which data is in use")
    install = actions.add_parser("install", help="download the data, or take it from a zip or a folder")
    install.add_argument(
        "source", nargs="?", help="a zip, a folder or an address (default: the official one)"
    )
    install.add_argument("--sha256", help="the archive's hash, if it is not the official archive")
    install.set_defaults(run=_install)


def _install(arguments: argparse.Namespace) -> int:
    from chtcore.problems.cec2017.install import ARCHIVE_SHA256, ARCHIVE_URL, install

    print(f"Reading {arguments.source or ARCHIVE_URL}", flush=True)
    print(f"Installed in {install(arguments.source or ARCHIVE_URL, arguments.sha256 or ARCHIVE_SHA256)}.")
    return _status(arguments)


def _status(_: argparse.Namespace) -> int:
    from chtcore.problems.cec2017.instances import check_folder, data_folder

    if (folder := data_folder()) is None:
        print("C01 to C28 run on generated instances. For the official ones, run `cht data install`.")
    else:
        check_folder(folder)
        print(f"C01 to C28 run on the official data in {folder}.")
    return 0
