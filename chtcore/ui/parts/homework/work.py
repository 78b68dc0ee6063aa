"""Give each student problems of their own, and write their answers into a link.

Hand-ins are stored by teachers, so neither the problems nor this format may ever change.
"""

import hashlib
import re
import unicodedata
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from chtcore.support.checks import InputError
from chtcore.ui.parts.homework.levels import LEVELS, PRICES, Instance

FORMAT, PAIRS, LONGEST_NAME = "1", 6, 60
# For each level and each way of turning its map, a seed on which three stars are in easy reach.
_USUAL = (101, 141, 181, 221, 261, 301, 341, 381)
SEEDS = (
    _USUAL,
    _USUAL,
    (101, 141, 181, 222, 261, 305, 343, 382),
    _USUAL,
    _USUAL,
    (101, 142, 183, 221, 266, 302, 343, 383),
)
# Each level's costs are multiplied by ten to a power in this range, which keeps its answers on the sliders.
POWERS = ((-4, 3), (-0.5, 6.5), (-4.4, 0.8), (-3, 1.3), (-5.3, 2.6), (-1.5, 1))
LIMIT_POWERS = -1.0, 1.0

Settings = Mapping[str, float]
PairAnswer = tuple[int, int, int]  # χ, λ and the verdict


def plain_name(text: str) -> str:
    """Capitals and spacing make no difference to a name."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


@dataclass(frozen=True)
class Work:
    """A student's answers, by level and by pair. `count` is how many tries they have made in all."""

    group: str
    student: str
    count: int = 0
    levels: Mapping[int, Settings] = field(default_factory=dict)
    pairs: Mapping[int, PairAnswer] = field(default_factory=dict)

    @property
    def owner(self) -> str:
        return f"{plain_name(self.group)}\n{plain_name(self.student)}"

    def _draws(self, purpose: object) -> list[float]:
        digest = hashlib.sha256(f"{self.owner}\n{purpose}".encode()).digest()
        return [int.from_bytes(digest[i : i + 4]) / 2**32 for i in range(0, 12, 4)]

    def instance(self, level: int) -> Instance:
        """Other units change the right prices and nothing else, so all students have a like task."""
        first, second, third = self._draws(level)
        turn, (low, high), (least, most) = int(first * len(SEEDS[level - 1])), POWERS[level - 1], LIMIT_POWERS
        cost, unit = (
            float(f"{10**power:.2g}")
            for power in (low + second * (high - low), least + third * (most - least))
        )
        return Instance(
            SEEDS[level - 1][turn], turn, cost, cost * unit if "limit" in LEVELS[level - 1].settings else 1
        )

    @property
    def seed_of_pairs(self) -> int:
        return int(self._draws("pairs")[0] * 10**9)

    def with_level(self, level: int, settings: Settings) -> "Work":
        return replace(self, count=self.count + 1, levels={**self.levels, level: dict(settings)})

    def with_pair(self, index: int, answer: PairAnswer) -> "Work":
        return replace(self, count=self.count + 1, pairs={**self.pairs, index: answer})

    @property
    def text(self) -> str:
        """It has only letters, digits and dots, which no course system changes. A checksum ends it."""
        levels = [
            "y".join(f"{self.levels[number][name]:.10g}" for name in level.settings if number in self.levels)
            for number, level in enumerate(LEVELS, start=1)
        ]
        pairs = "".join(
            "".join(str(each + 3) for each in self.pairs[i]) if i in self.pairs else "z" for i in range(PAIRS)
        )
        body = "x".join([FORMAT, str(self.count), *levels, pairs])
        return f"{body}x{self._checksum(body)}"

    def _checksum(self, body: str) -> str:
        return f"{zlib.crc32((self.owner + body).encode()):08x}"


def read_work(group: str, student: str, text: str) -> Work:
    empty, (body, _, checksum) = Work(group, student), text.rpartition("x")
    if not text:
        return empty
    if checksum != empty._checksum(body):
        raise InputError("This link is cut short or has been changed, so its answers cannot be read.")
    version, *parts = body.split("x")
    if version != FORMAT:
        raise InputError("This link comes from a newer version of the app. Update the app.")
    try:
        count, *levels, pairs = parts
        settings = {
            number: dict(zip(level.settings, map(float, values.split("y")), strict=True))
            for number, (level, values) in enumerate(zip(LEVELS, levels, strict=True), start=1)
            if values
        }
        if not all(
            each in (0, 1) if name == "legal" else PRICES[0] <= each <= PRICES[1]
            for level in settings.values()
            for name, each in level.items()
        ):
            raise ValueError
        codes = re.findall(r"z|[1-5][0-6][2-4]", pairs)
        if len(codes) != PAIRS:
            raise ValueError
        answers = {
            i: (int(code[0]) - 3, int(code[1]) - 3, int(code[2]) - 3)
            for i, code in enumerate(codes)
            if code != "z"
        }
        return Work(group, student, int(count), settings, answers)
    except ValueError:
        raise InputError("This link holds answers that the challenge does not offer.") from None
