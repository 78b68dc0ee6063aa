"""Install the official shifts and matrices, which are not ours to ship."""

import hashlib
import http.client
import io
import shutil
import tempfile
import urllib.request
import zipfile
from pathlib import Path, PurePosixPath

from chtcore.problems.cec2017.instances import DIMENSIONS, NUMBERS, check_folder, file_names, install_folder
from chtcore.support.checks import InputError
from chtcore.support.text import read_file

ARCHIVE_URL = (
    "https://raw.githubusercontent.com/P-N-Suganthan/CEC2017/a8426383a5afd171ca0474d02c9eb030518e0344/"
    "CEC2017-Constr-C%2B%2BSept%202024.zip"
)
ARCHIVE_SHA256 = "b76a7f4ba0bcf8aedd56dd8c1843cda6d47528e190bc0b3159e83930b252c468"
MAX_BYTES = 50_000_000
TIMEOUT_SECONDS = 30

_WANTED = sorted({name for number in NUMBERS for dim in DIMENSIONS for name in file_names(number, dim)})
_BY_HAND = "Try again, or download the archive yourself and run `cht data install FILE.zip`."


def install(source: str = ARCHIVE_URL, sha256: str = ARCHIVE_SHA256) -> Path:
    """Install from an address, a zip or a folder. A failure leaves what was installed before as it was."""
    if source.startswith(("http://", "https://")):
        files = _unpack(_download(source), sha256)
    elif Path(source).expanduser().is_dir():
        files = _gather(Path(source).expanduser())
    else:
        files = _unpack(read_file(source, MAX_BYTES), sha256)
    if missing := [name for name in _WANTED if name not in files]:
        raise InputError(
            f"{source} lacks {len(missing)} of the {len(_WANTED)} files, such as {missing[0]}. "
            "Give the official archive, or its folder inputData."
        )
    try:
        return _put_in_place(files)
    except OSError as error:
        raise InputError(
            f"Cannot write to {install_folder()}: {error.strerror}. Set XDG_DATA_HOME to a folder with room."
        ) from None


def _download(url: str) -> bytes:
    try:
        with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            data: bytes = response.read(MAX_BYTES + 1)
            promised = int(response.headers.get("Content-Length", 0))
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise InputError(f"The download failed: {getattr(error, 'reason', error)}. {_BY_HAND}") from None
    if len(data) < min(promised, MAX_BYTES):
        raise InputError(f"The download was cut off after {len(data):,} of {promised:,} bytes. {_BY_HAND}")
    return data


def _unpack(archive: bytes, sha256: str) -> dict[str, bytes]:
    if len(archive) > MAX_BYTES:
        raise InputError(f"The archive is over {MAX_BYTES // 10**6} MB, so it is not the official one.")
    found = hashlib.sha256(archive).hexdigest()
    if found != sha256.strip().lower():
        raise InputError(
            f"The archive's SHA-256 is {found}, not {sha256}. Nothing was installed. Get "
            "'CEC2017-Constr-C++Sept 2024.zip' again, or give --sha256 if you trust this one."
        )
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as opened:
            # Only the last part of a member's path is used, so nothing can land outside the folder.
            members = {PurePosixPath(member).name: member for member in opened.namelist()}
            return {name: opened.read(members[name]) for name in _WANTED if name in members}
    except zipfile.BadZipFile:
        raise InputError("The file is not a zip archive. Give the official one, or its folder.") from None


def _gather(folder: Path) -> dict[str, bytes]:
    places = [folder, *folder.glob("inputData"), *folder.glob("*/inputData")]
    paths = [place / name for place in places for name in _WANTED]
    return {path.name: read_file(path, MAX_BYTES) for path in paths if path.is_file()}


def _put_in_place(files: dict[str, bytes]) -> Path:
    target = install_folder()
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        staged = Path(scratch) / target.name
        staged.mkdir()
        for name, content in files.items():
            (staged / name).write_bytes(content)
        check_folder(staged)
        shutil.rmtree(target, ignore_errors=True)
        return staged.rename(target)
