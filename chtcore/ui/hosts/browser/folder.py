"""Write a site into a folder, and touch nothing there that an earlier build did not write.

A list in the folder has the hashes of what builds have written. A file that has changed since is the user's.
"""

import hashlib
import json
import os
import re
import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from chtcore.support.checks import InputError

LIST, FORMAT = "cht-site.json", 1

Files = Mapping[str, bytes]  # by their paths in the site
Written = dict[str, list[str]]  # a path has two hashes while it is being replaced


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def check(folder: Path, paths: list[str]) -> Written:
    """Refuse a folder in which something of the user's has one of these paths. Return what is ours there."""
    try:
        there = next(each for each in (folder, *folder.absolute().parents) if os.path.lexists(each))
        if not there.exists():
            raise InputError(
                f"{there} is a link to {there.readlink()}, which is not there. Name another folder."
            )
        if not there.is_dir():
            raise InputError(f"{there} is a file. Name a folder for the site.")
        if not os.access(there, os.W_OK):
            raise InputError(f"You may not write to {there}. Name another folder.")
        written = _read_list(folder)
        in_the_way = next(filter(None, (_obstacle(folder, path, written) for path in paths)), None)
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {error.strerror}. Name another folder.") from None
    if in_the_way:
        raise InputError(
            f"{in_the_way} is in the site's way, and `cht site` did not write it, or it has been changed"
            " since. Move it, or name another folder. Nothing was written."
        )
    return written


def write(folder: Path, files: Files) -> None:
    """Put the files in place in their order, so a page must come after all that it needs.

    Everything is first written to the side. So a full disk or a Ctrl-C leaves the old site as it was.
    """
    before, now = check(folder, list(files)), {path: [digest(content)] for path, content in files.items()}
    both = {path: sorted({*before.get(path, []), *now.get(path, [])}) for path in before | now}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with _staging_folder(folder) as side:
            new = [(path, content) for path, content in files.items() if not _has(folder / path, now[path])]
            steps = [(LIST, _as_list(both)), *new, (LIST, _as_list(now))]
            *moves, last = [(side / str(i), folder / path) for i, (path, _) in enumerate(steps)]
            for i, (_, content) in enumerate(steps):
                (side / str(i)).write_bytes(content)
            for source, target in moves:
                target.parent.mkdir(parents=True, exist_ok=True)
                source.replace(target)
            for path in before.keys() - now.keys():
                _remove(folder, path, before)
            last[0].replace(last[1])
    except OSError as error:
        raise InputError(
            f"Cannot write to {folder}: {error.strerror}. Make room, or name another folder."
        ) from None


@contextmanager
def _staging_folder(folder: Path) -> Iterator[Path]:
    """Make a folder for numbered files, after removing any that a killed build has left."""
    for left in folder.glob(".cht-*"):
        is_staging = re.fullmatch(r"\.cht-[a-z0-9_]{8}", left.name) and left.is_dir()
        with suppress(OSError):  # it is a link, or another user's
            if is_staging and all(each.name.isdecimal() and each.is_file() for each in left.iterdir()):
                shutil.rmtree(left)
    # On Windows, files made in a folder of tempfile's would stay readable by their owner alone.
    (side := folder / f".cht-{secrets.token_hex(4)}").mkdir()
    try:
        yield side
    finally:
        shutil.rmtree(side, ignore_errors=True)


def _obstacle(folder: Path, path: str, written: Written) -> Path | None:
    for parent in reversed(PurePosixPath(path).parents[:-1]):
        if (above := folder / parent).is_symlink() or (above.exists() and not above.is_dir()):
            return above
    file = folder / path
    return file if file.is_symlink() or (file.exists() and not _has(file, written.get(path, []))) else None


def _has(file: Path, hashes: list[str]) -> bool:
    return bool(hashes) and file.is_file() and digest(file.read_bytes()) in hashes


def _remove(folder: Path, path: str, written: Written) -> None:
    if _obstacle(folder, path, written) is None:
        (folder / path).unlink(missing_ok=True)
        for parent in PurePosixPath(path).parents[:-1]:
            with suppress(OSError):  # it still holds something
                (folder / parent).rmdir()


def _as_list(written: Written) -> bytes:
    return json.dumps({"format": FORMAT, "written": written}, indent=0).encode()


def _read_list(folder: Path) -> Written:
    if not (file := folder / LIST).exists() and not file.is_symlink():
        return {}
    with suppress(ValueError, TypeError, KeyError, AttributeError, RecursionError):
        found = json.loads(file.read_bytes())
        is_sound = all(
            isinstance(hashes, list) and not {"", ".", ".."} & {*path.split("/")} and not {*path} & {*"\\:\0"}
            for path, hashes in found["written"].items()
        )
        if found["format"] == FORMAT and is_sound and not file.is_symlink():
            return found["written"]
    raise InputError(
        f"{file} is not a list that this version of `cht site` wrote, so it cannot tell which files there are"
        " yours. Name an empty folder."
    )
