import hashlib
import io
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest

from chtcore import get_problem
from chtcore.cli import main
from chtcore.problems.cec2017.instances import DIMENSIONS, NUMBERS, file_names, install_folder


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture(scope="module")
def archive():
    """Laid out like the official one, with every shift 3 and every matrix the identity."""
    files = {}
    for dim in DIMENSIONS:
        for shift, *matrices in (file_names(number, dim) for number in NUMBERS):
            files |= {shift: "3 " * 100} | dict.fromkeys(matrices, " ".join(map(str, np.eye(dim).ravel())))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as opened:
        for name, text in files.items():
            opened.writestr(f"suite/inputData/{name}", text)
        opened.writestr("../outside.txt", "not wanted")
    return content.getvalue(), hashlib.sha256(content.getvalue()).hexdigest()


@pytest.fixture(scope="module")
def address(archive):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(404 if self.path == "/missing" else 200)
            self.send_header("Content-Length", str(len(archive[0])))
            self.end_headers()
            self.wfile.write(archive[0][: 1000 if self.path == "/cut" else None])

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def is_installed():
    problem = get_problem("C21", dim=30)
    return problem.note == "" and problem.evaluate(np.full(30, 3.0)).f[0] == 0


def test_a_download_is_checked_and_installed(address, archive, tmp_path, capsys):
    assert main(["data"]) == 0 and "generated instances" in capsys.readouterr().out
    assert main(["data", "install", f"{address}/whole", "--sha256", archive[1]]) == 0
    assert "official data" in capsys.readouterr().out
    assert is_installed()
    assert not list(tmp_path.rglob("outside.txt"))


@pytest.mark.parametrize(
    ("path", "message"),
    [("/cut", "cut off after 1,000"), ("/whole", "SHA-256 is"), ("/missing", "Not Found")],
)
def test_a_bad_download_installs_nothing(address, path, message, capsys):
    assert main(["data", "install", address + path]) == 2
    assert message in capsys.readouterr().err
    assert not install_folder().exists()


def test_a_local_zip_or_folder_works_and_a_damaged_one_changes_nothing(archive, tmp_path, capsys):
    (tmp_path / "suite.zip").write_bytes(archive[0])
    assert main(["data", "install", str(tmp_path / "suite.zip"), "--sha256", archive[1]]) == 0
    zipfile.ZipFile(tmp_path / "suite.zip").extractall(tmp_path / "unpacked")
    assert main(["data", "install", str(tmp_path / "unpacked")]) == 0
    damaged = tmp_path / "unpacked/suite/inputData/M_2_D30.txt"
    damaged.write_text("1 2 3")
    assert main(["data", "install", str(tmp_path / "unpacked")]) == 2
    assert "M_2_D30.txt holds fewer than 900" in capsys.readouterr().err
    damaged.unlink()
    assert main(["data", "install", str(tmp_path / "unpacked")]) == 2
    assert "lacks 1 of the 72 files" in capsys.readouterr().err
    assert is_installed()
