"""`cht` with no command serves the app."""

import argparse
import errno
import os
import runpy
import socket
import sys

from chtcore.cli import course
from chtcore.support.checks import InputError, check_whole
from chtcore.support.paths import APP_FOLDER

DEFAULT_PORT = 8501


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=DEFAULT_PORT, help="default: %(default)s")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    course.add_argument(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    _check_free(arguments.host, check_whole("--port", arguments.port, 1, 65535))
    if "course" in arguments:
        course.use_course(arguments)
    host = arguments.host
    is_everywhere = host in ("0.0.0.0", "::")  # these name no machine, so no browser can open them
    if is_everywhere:
        address = f"http://{socket.gethostname()}:{arguments.port}"
        print(f"Other machines can open {address}, or this one's address.")
    # Streamlit reads the other settings from .streamlit/config.toml beside the script.
    sys.argv = [
        "streamlit",
        "run",
        str(APP_FOLDER / "app.py"),
        f"--server.address={arguments.host}",
        f"--server.port={arguments.port}",
        f"--server.headless={str(arguments.no_browser).lower()}",
        # The address that is printed and opened. Without one, Streamlit may look up the public address.
        f"--browser.serverAddress={'localhost' if is_everywhere else f'[{host}]' if ':' in host else host}",
    ]
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _check_free(host: str, port: int) -> None:
    if not host.strip():  # an unset shell variable must not open the app to the whole network
        raise InputError("--host is empty. Give an address of this machine, such as 127.0.0.1.")
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            if os.name != "nt":  # or a port that was just closed would seem busy; Windows would share it
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            other = port + 1 if port < 65535 else DEFAULT_PORT
            raise InputError(
                f"Port {port} is in use. Stop the program that holds it, or run: cht --port {other}"
            ) from None
        raise InputError(
            f"Cannot listen on {host}, port {port} ({error}). "
            "Give --host an address of this machine, and --port a number from 1024 up."
        ) from None
