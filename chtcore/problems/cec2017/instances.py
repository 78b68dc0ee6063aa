"""The instances of CEC 2017: each problem's shift and matrices.

They are the official ones if installed, and else generated.
"""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from chtcore.support.arrays import Floats
from chtcore.support.checks import InputError

DIMENSIONS = (10, 30, 50, 100)
NUMBERS = range(1, 29)
FIRST_ROTATED = 21
DATA_VARIABLE = "CHT_CEC2017_DATA"
OFFICIAL, GENERATED = "official", "generated"


@dataclass(frozen=True, eq=False)
class Instance:
    kind: str  # OFFICIAL or GENERATED
    shift: Floats
    matrices: Floats  # shape (count, D, D)

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.shift.tobytes() + self.matrices.tobytes()).hexdigest()[:12]


def install_folder() -> Path:
    """Return where `cht data install` puts the files."""
    home = os.environ.get("XDG_DATA_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".local/share"
    return Path(home) / "chtcore" / "cec2017"


def data_folder() -> Path | None:
    """Return the folder of official files in use, if there is one."""
    if named := os.environ.get(DATA_VARIABLE):
        return Path(named).expanduser()
    return install_folder() if install_folder().is_dir() else None


def file_names(number: int, dim: int) -> list[str]:
    """Return the shift's file, then each matrix's."""
    prefixes = ["M1", "M2"] if number == 5 else ["M"] if number == 2 or number >= FIRST_ROTATED else []
    return [f"shift_data_{number}.txt", *(f"{prefix}_{number}_D{dim}.txt" for prefix in prefixes)]


def read_instance(folder: Path, number: int, dim: int) -> Instance:
    shift, *matrices = file_names(number, dim)
    rows = np.array([_read_numbers(folder / name, dim * dim) for name in matrices])
    return Instance(OFFICIAL, _read_numbers(folder / shift, dim), rows.reshape(len(matrices), dim, dim))


def check_folder(folder: Path) -> None:
    for number in NUMBERS:
        for dim in DIMENSIONS:
            read_instance(folder, number, dim)


def generate_instance(number: int, dim: int, bound: float) -> Instance:
    """Imitate the official data: a shift well inside the box, and matrices of condition number 3 (M2: 5)."""
    rng = np.random.default_rng([2017, number, dim])
    shift = rng.uniform(-bound / 2, bound / 2, dim)
    matrices = np.empty((len(file_names(number, dim)) - 1, dim, dim))
    for matrix, condition in zip(matrices, (3.0, 5.0), strict=False):
        left, _, right = np.linalg.svd(rng.standard_normal((dim, dim)))
        # Rounded, so that machines whose linear algebra differs in the last digit agree.
        matrix[:] = (left * np.geomspace(1, condition, dim) @ right).round(8)
    return Instance(GENERATED, shift, matrices)


def _read_numbers(path: Path, count: int) -> Floats:
    try:
        numbers = np.array(path.read_text(encoding="utf-8-sig").split()[:count], dtype=float)
    except OSError as error:
        fault = f"cannot be read ({error.strerror})"
    except ValueError:
        fault = "holds something other than numbers"
    else:
        if len(numbers) == count and np.isfinite(numbers).all():
            return numbers
        fault = f"holds fewer than {count:,} finite numbers"
    raise InputError(
        f"The CEC 2017 file {path} {fault}. Run `cht data install`, and either unset {DATA_VARIABLE} "
        "or point it at the official folder inputData."
    )
