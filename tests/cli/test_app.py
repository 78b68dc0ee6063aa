import errno
import runpy
import socket
import subprocess
import sys
from pathlib import Path
from unittest.mock import MagicMock

import pytest

from chtcore.cli import main


@pytest.fixture(autouse=True)
def launches(monkeypatch):
    """The command lines that Streamlit would have been started with."""
    seen = []
    monkeypatch.setattr(sys, "argv", ["cht"])
    monkeypatch.setattr(runpy, "run_module", lambda *_, **__: seen.append(sys.argv))
    return seen


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server


@pytest.mark.parametrize(("options", "headless"), [([], "false"), (["--no-browser"], "true")])
def test_the_app_starts_on_loopback_from_any_folder(
    launches, listener, tmp_path, monkeypatch, options, headless
):
    monkeypatch.chdir(tmp_path)
    port = listener.getsockname()[1]
    listener.close()
    assert main(["--port", str(port), *options]) == 0
    ((_, _, script, *flags),) = launches
    assert Path(script).is_file()
    assert {"--server.address=127.0.0.1", f"--server.port={port}", f"--server.headless={headless}"} <= set(
        flags
    )


def test_a_port_in_use_gets_a_clear_message(launches, listener, capsys):
    port = listener.getsockname()[1]
    assert (main(["--port", str(port)]), launches) == (2, [])
    assert f"Port {port} is in use" in capsys.readouterr().err


def test_an_address_that_cannot_be_used_gets_a_clear_message(launches, monkeypatch, capsys):
    def refuse(*_):
        raise OSError(errno.EADDRNOTAVAIL, "Cannot assign requested address")

    monkeypatch.setattr(socket.socket, "bind", refuse)
    assert (main([]), launches) == (2, [])
    assert "Give --host an address of this machine" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--port", "0"], "from 1 to 65,535"),
        (["--port", "70000"], "from 1 to 65,535"),
        (["--host", ""], "is empty"),
    ],
)
def test_bad_options_get_a_clear_message(launches, monkeypatch, capsys, options, message):
    monkeypatch.setattr(socket.socket, "bind", lambda *_: pytest.fail("The option was not checked first."))
    assert (main(options), launches) == (2, [])
    assert message in capsys.readouterr().err


def test_an_unknown_command_lists_the_known_ones(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["slove"])
    assert "solve" in capsys.readouterr().err


@pytest.mark.parametrize(("host", "shown"), [("::1", "[::1]"), ("0.0.0.0", "localhost"), ("::", "localhost")])
def test_the_address_that_is_printed_can_be_opened(launches, monkeypatch, host, shown):
    monkeypatch.setattr(socket, "socket", MagicMock())  # nothing is bound
    assert main(["--host", host]) == 0
    assert {f"--server.address={host}", f"--browser.serverAddress={shown}"} <= set(launches[0])


@pytest.mark.slow
def test_compile_leaves_a_later_run_nothing_to_compile(capsys):
    assert main(["compile", "G24"]) == 0 and "1 of the built-in problems" in capsys.readouterr().out
    code = (
        "from chtcore import get_problem, jit, minimize\n"
        "for method in ('auto', 'CHT1', 'rules'): minimize(get_problem('G24'), method, 20_000)\n"
        "assert jit.last_compiled() < 0"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_message_names_no_option_that_its_command_lacks(tmp_path, capsys):
    (path := tmp_path / "mine.toml").write_bytes("# Балка".encode("cp1251"))
    assert main(["solve", str(path)]) == 2 and "--encoding" in capsys.readouterr().err
    assert main(["study", "run", "--problems", str(path), "--methods", "pi", "--out", str(tmp_path)]) == 2
    assert capsys.readouterr().err.endswith("Save the file as UTF-8.\n")
