"""A study's folder: study.json holds the settings, and runs.csv gains a line as each run ends."""

import csv
import io
import json
import os
import platform
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
from filelock import FileLock, Timeout

from chtcore import __version__
from chtcore.checks import InputError, shown
from chtcore.study.tasks import Record

FORMAT = 1
SETTINGS_FILE, RUNS_FILE, LOCK_FILE = "study.json", "runs.csv", "study.lock"
_EXACT = {"f": float, "violation": float}  # pandas' own parser may lose the last digit
_TYPES = {name: kind for name, kind in Record.__annotations__.items() if name not in _EXACT} | {
    "success": "boolean"
}
_KEY = ["problem", "method", "seed"]


@dataclass(frozen=True, eq=False)
class Study:
    """`runs` has a row for each finished run. `versions` has an entry for each set-up that added some."""

    runs: pd.DataFrame
    settings: dict[str, Any]
    command: str
    versions: list[dict[str, str]]

    @property
    def missing(self) -> int:
        """How many runs are still to do."""
        settings = self.settings
        return len(settings["problems"]) * len(settings["methods"]) * settings["runs"] - len(self.runs)


def load_study(folder: str | os.PathLike[str]) -> Study:
    """The study in `folder`, finished or not, in the order of its plan."""
    about, path = _read_settings(Path(folder)), Path(folder) / RUNS_FILE
    try:
        runs = pd.read_csv(
            io.BytesIO(_whole_lines(path) or _as_lines([Record._fields])),
            usecols=Record._fields, dtype=_TYPES, converters=_EXACT,
            keep_default_na=False, na_values={"success": [""]},
        )  # fmt: skip
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"{path} is damaged ({shown(error, 100)}). Restore it, or delete it.") from None
    settings = about["settings"]
    places = {"problem": list(settings["problems"]), "method": settings["methods"]}
    if runs.duplicated(_KEY).any() or not all(runs[key].isin(names).all() for key, names in places.items()):
        raise InputError(f"{path} has repeated runs, or runs of another study. Restore it, or delete it.")
    runs = runs.sort_values(_KEY, key=lambda c: c.map(places[c.name].index) if c.name in places else c)
    return Study(runs.reset_index(drop=True), settings, about["command"], about["versions"])


class Writer:
    """Adds runs to a folder that `writing` has locked."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / RUNS_FILE
        self.done = set(load_study(folder).runs[_KEY].itertuples(index=False, name=None))
        # A kill or a full disk may have left half a line.
        _replace(self._path, _whole_lines(self._path) or _as_lines([Record._fields]))

    def add(self, record: Record) -> None:
        with _reporting_faults(self._path), self._path.open("ab") as file:
            file.write(_as_lines([record]))

    def sort(self) -> None:
        """Put the lines in the plan's order, so that the file does not depend on who finished first."""
        runs = load_study(self._path.parent).runs
        _replace(self._path, runs.to_csv(index=False, lineterminator="\n").encode())


@contextmanager
def writing(folder: Path, settings: dict[str, Any], command: str) -> Iterator[Writer]:
    """Start a study in `folder`, or resume the one there if it has these settings."""
    lock = FileLock(folder / LOCK_FILE, blocking=False)
    with _reporting_faults(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise InputError(f"Another study is writing to {folder}. Wait for it, or stop it.") from None
    try:
        _write_settings(folder, settings, command)
        yield Writer(folder)
    finally:
        lock.release()


def _write_settings(folder: Path, settings: dict[str, Any], command: str) -> None:
    about: dict[str, Any] = {"format": FORMAT, "command": command, "versions": [], "settings": settings}
    if (folder / SETTINGS_FILE).exists():
        about = _read_settings(folder)
        for name, wanted in settings.items():
            if (stored := about["settings"].get(name)) != wanted:
                raise InputError(
                    f"{folder} holds a study with other settings: {_difference(name, stored, wanted)}. "
                    "Repeat its settings to resume it, or choose another folder."
                )
    elif (folder / RUNS_FILE).exists():
        raise InputError(f"{folder} has a {RUNS_FILE} but no {SETTINGS_FILE}. Choose another folder.")
    here = {"chtcore": __version__, "python": platform.python_version()}
    here |= {package: version(package) for package in ("numpy", "numba", "scipy")}
    if here not in about["versions"]:
        about["versions"].append(here)
        _replace(folder / SETTINGS_FILE, json.dumps(about, indent=1).encode() + b"\n")


def _difference(name: str, stored: Any, wanted: Any) -> str:
    if name == "problems":
        if stored.keys() == wanted.keys():
            changed = next(key for key in wanted if stored[key] != wanted[key])
            return f"{changed} was {shown(stored[changed])}, and is now {shown(wanted[changed])}"
        stored, wanted = list(stored), list(wanted)
    return f"{name} was {shown(stored, 80)}, and is now {shown(wanted, 80)}"


def _read_settings(folder: Path) -> dict[str, Any]:
    path = folder / SETTINGS_FILE
    try:
        about: dict[str, Any] = json.loads(path.read_bytes())
        newer = about["format"] > FORMAT
        whole = newer or (
            {"command", "versions"} <= about.keys()
            and {"problems", "methods", "runs"} <= about["settings"].keys()
        )
    except OSError:
        raise InputError(
            f"{folder} holds no {SETTINGS_FILE}. Give a folder that `cht study` wrote."
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError):
        whole = newer = False
    if not whole:
        raise InputError(f"{path} is damaged, or is not a study's. Restore it, or choose another folder.")
    if newer:
        raise InputError(f"{path} is in format {about['format']}, which needs a newer chtcore. Upgrade it.")
    return about


def _whole_lines(path: Path) -> bytes:
    data = path.read_bytes() if path.exists() else b""
    return data[: data.rfind(b"\n") + 1]


def _as_lines(rows: Iterable[Iterable[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


def _replace(path: Path, content: bytes) -> None:
    """The file is always either all old or all new."""
    draft = path.with_suffix(".draft")
    with _reporting_faults(path):
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)


@contextmanager
def _reporting_faults(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"Cannot write to {path}: {error.strerror}. Finished runs are kept. "
            "Make room or mend that, then run the same command to resume."
        ) from None
