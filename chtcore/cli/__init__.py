"""The `cht` command. Each subcommand is a module with `add_parser`, and imports its work when run."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from chtcore import __version__
from chtcore.cli import app, data, kernels, languages, mark, rank, site, solve, study
from chtcore.support.checks import InputError, without_flags

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `cht` command.

    Parameters
    ----------
    argv : sequence of str, optional
        The arguments. The default is the command line's.

    Returns
    -------
    int
        The exit status: 0 for success, 2 for bad input, and 130 after Ctrl-C.

    Examples
    --------
    >>> main(["data", "status"])  # doctest: +ELLIPSIS
    C01 to C28 run on ...
    0
    """
    for stream in (sys.stdout, sys.stderr):
        # Redirected on Windows, output would get a code page that has no Greek letters. A terminal keeps its
        # own encoding, where a letter that is missing must not be a crash.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    words = list(sys.argv[1:] if argv is None else argv)
    arguments = _parser().parse_args(words, argparse.Namespace(words=words))
    try:
        return arguments.run(arguments)
    except InputError as error:
        has_flags = "encoding" in arguments  # only those commands have the options that a message may name
        print(f"cht: {error if has_flags else without_flags(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="cht", description="CHT Explorer. With no command, opens the app.")
    parser.add_argument("--version", action="version", version=f"CHT Explorer {__version__}")
    app.add_arguments(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for subcommand in (solve, rank, study, mark, site, languages, data, kernels):
        subcommand.add_parser(commands)
    return parser
