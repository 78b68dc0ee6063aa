"""A study's folder: study.json holds the settings, and runs.csv gains a line as each run ends."""

import json
import os
import platform
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd
from filelock import FileLock, Timeout

from chtcore import __version__
from chtcore.problems.typed import from_toml, to_toml
from chtcore.study.runs_file import FIELDS, TO_SUCCESS, WHOLE_BUDGET_FIELDS, RunsFile, line, read_runs
from chtcore.study.tasks import RunRecord
from chtcore.support.checks import InputError, shown

FORMAT = 1
SETTINGS_FILE, RUNS_FILE, LOCK_FILE = "study.json", "runs.csv", "study.lock"
_TYPES = RunRecord.__annotations__ | {"success": "boolean", TO_SUCCESS: "Int64"}


@dataclass(frozen=True, eq=False)
class Study:
    """`runs` has a row for each finished run. `versions` has an entry for each set-up that added some."""

    runs: pd.DataFrame
    settings: dict[str, Any]
    command: str
    versions: list[dict[str, str]]
    labels: dict[str, str] = field(default_factory=dict)

    @property
    def labelled_runs(self) -> pd.DataFrame:
        """The runs, with each method's label in place of its name."""
        return self.runs.assign(method=self.runs["method"].map(lambda name: self.labels.get(name, name)))

    @property
    def missing(self) -> int:
        """How many runs are still to do."""
        settings = self.settings
        return len(settings["problems"]) * len(settings["methods"]) * settings["runs"] - len(self.runs)


def load_study(folder: str | os.PathLike[str]) -> Study:
    """Read a study from its folder, whether it is finished or not.

    Parameters
    ----------
    folder : str or path
        A folder that `run_study` or `cht study run` wrote.

    Returns
    -------
    Study
        Its `runs` is a pandas DataFrame in the order of the plan, and `missing` counts the runs still to do.

    Examples
    --------
    >>> from chtcore.study import Plan, run_study
    >>> _ = run_study(Plan(["ring"], ["pi"], runs=2, max_evals=400), "mine", workers=1)
    >>> load_study("mine").missing
    0
    """
    about = _read_settings(Path(folder))
    settings = about["settings"]
    runs = runs_table(_read_in_order(Path(folder), settings).records)[list(_fields(settings))]
    return Study(runs, settings, about["command"], about["versions"], about.get("labels", {}))


def runs_table(records: list[RunRecord]) -> pd.DataFrame:
    return pd.DataFrame(records, columns=RunRecord._fields).astype(_TYPES)


def _fields(settings: dict[str, Any]) -> tuple[str, ...]:
    return FIELDS if settings.get("stop_at_success", True) else WHOLE_BUDGET_FIELDS


def _read_in_order(folder: Path, settings: dict[str, Any]) -> RunsFile:
    problems, methods = ({name: i for i, name in enumerate(settings[key])} for key in ("problems", "methods"))
    first = settings.get("first_seed", 1)
    found = read_runs(folder / RUNS_FILE, problems, methods, range(first, first + settings["runs"]))
    found.records.sort(key=lambda record: (problems[record.problem], methods[record.method], record.seed))
    return found


class Writer:
    """Add runs to a folder that `writing` has locked."""

    def __init__(self, folder: Path, settings: dict[str, Any]) -> None:
        self._folder, self._settings = folder, settings
        self._path = folder / RUNS_FILE
        self.done = {record.key for record in _read_in_order(folder, settings).records}
        self._stamp: tuple[int, int] | None = None  # the file's size and time, as we last left it
        self._blanks: list[str] = []

    def add(self, record: RunRecord) -> None:
        with _reporting_faults(self._path):
            # Our lines fit only our own layout, and a spreadsheet may have saved over that since we wrote.
            if self._stamp is None or self._stamp != self._stamp_now():
                self.sort()
            with self._path.open("ab") as file:
                file.write(line(record, _fields(self._settings), self._blanks))
            self._stamp = self._stamp_now()

    def sort(self) -> None:
        """Put the lines in the plan's order, so that the file does not depend on who finished first."""
        found = _read_in_order(self._folder, self._settings)
        _replace(self._path, found.content(_fields(self._settings)))
        self._blanks = [""] * len(found.extra_headings)

    def _stamp_now(self) -> tuple[int, int] | None:
        status = self._path.stat() if self._path.exists() else None
        return status and (status.st_size, status.st_mtime_ns)


@contextmanager
def writing(
    folder: Path, settings: dict[str, Any], command: str, labels: Sequence[str] = ()
) -> Iterator[Writer]:
    """Start a study in `folder`, or resume the one there if it has these settings."""
    with _reporting_faults(folder):
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(folder / LOCK_FILE, blocking=False).acquire()
        except Timeout:
            raise InputError(f"Another study is writing to {folder}. Wait for it, or stop it.") from None
    with lock:
        _write_settings(folder, settings, command, labels)
        yield Writer(folder, settings)


def _write_settings(folder: Path, settings: dict[str, Any], command: str, labels: Sequence[str]) -> None:
    about: dict[str, Any] = {"format": FORMAT, "command": command, "versions": [], "settings": settings}
    if (folder / SETTINGS_FILE).exists():
        about = _read_settings(folder)
        for name, wanted in settings.items():
            stored = about["settings"].get(name)
            if name == "problems":
                stored = {key: _as_written_now(identity) for key, identity in stored.items()}
            if stored != wanted:
                raise InputError(
                    f"{folder} holds a study with other settings: {_difference(name, stored, wanted)}. "
                    "Repeat its settings to resume it, or choose another folder."
                )
    elif (folder / RUNS_FILE).exists():
        raise InputError(f"{folder} has a {RUNS_FILE} but no {SETTINGS_FILE}. Choose another folder.")
    here = {"chtcore": __version__, "python": platform.python_version()}
    here |= {package: version(package) for package in ("numpy", "numba", "scipy")}
    before = json.dumps(about)
    if here not in about["versions"]:
        about["versions"].append(here)
    if labels:
        about["labels"] = dict(zip(settings["methods"], labels, strict=True))
    if json.dumps(about) != before:
        _replace(folder / SETTINGS_FILE, json.dumps(about, indent=1).encode() + b"\n")


def _as_written_now(identity: Any) -> Any:
    """A problem file is stored as its text, which an earlier release may have laid out differently."""
    if isinstance(identity, str) and identity.startswith("format = "):
        with suppress(InputError):
            return to_toml(from_toml(identity))
    return identity


def _difference(name: str, stored: Any, wanted: Any) -> str:
    if name == "handlers" and stored:
        return f"the code of {next(key for key in wanted if stored.get(key) != wanted[key])} has changed"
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
            and all(isinstance(label, str) for label in about.get("labels", {}).values())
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


def _replace(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that it is always either all old or all new."""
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
            "Make room, or close the file in any other program. Then the same command resumes."
        ) from None
