"""Check that a class's homework is fair, and time `cht mark`."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import numpy as np

from chtcore.figures.numbers import two_digits
from chtcore.support.arrays import Floats
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.challenge.advice import winning_settings
from chtcore.ui.parts.homework.levels import LEVELS, PRICES
from chtcore.ui.parts.homework.scoring import DEFAULTS, MOST_STARS, score_of
from chtcore.ui.parts.homework.work import Settings, Work

GROUP, STUDENTS = "optimisation", 200
REPLAYED = 6  # shared answers on each level


def best_answer(work: Work, level: int) -> Settings:
    instance = work.instance(level)
    return winning_settings(level, instance, score_of(level, instance, DEFAULTS).par)


def finished(student: str, group: str = GROUP) -> Work:
    work = Work(group, student)
    for level in range(1, len(LEVELS) + 1):
        work = work.with_level(level, best_answer(work, level))
    return work


def address_of(work: Work) -> str:
    return "https://example.org/cht/" + link(
        "challenge/", **{"class": work.group}, student=work.student, work=work.text
    )


def cleared_by(answer: Settings, level: int, works: Sequence[Work]) -> int:
    return sum(score_of(level, each.instance(level), answer).stars == MOST_STARS for each in works)


def likely_shared(level: int, works: Sequence[Work]) -> list[Settings]:
    """Return the answers that should serve most students, from a lattice of prices.

    Students whose maps are turned alike differ only in their units, so one sweep finds all their answers.
    """
    names = [each for each in LEVELS[level - 1].settings if each != "legal"]
    step = 0.05 if len(names) == 1 else 0.2  # powers of ten
    low, high = np.log10(PRICES).tolist()
    offsets = np.array(list(product(np.arange(-1.4, 2.5, step), repeat=len(names))))
    lattice = np.array(list(product(np.arange(low, high, step / 2), repeat=len(names))))
    counts, winning = np.zeros(len(lattice)), {}

    def answer(powers: Floats) -> Settings:
        return {**works[0].levels[level], **dict(zip(names, (10**powers).tolist(), strict=True))}

    for work in works:
        instance = work.instance(level)
        units = np.log10([instance.limit if name == "limit" else instance.cost for name in names])
        if instance.turn not in winning:
            tried = np.log10([work.levels[level][name] for name in names]) + offsets
            winning[instance.turn] = (
                tried[[cleared_by(answer(each), level, [work]) > 0 for each in tried]] - units
            )
        distances = np.abs(lattice[:, None] - units - winning[instance.turn]).max(axis=2)
        counts += (distances < 0.51 * step).any(axis=1)
    return [answer(each) for each in lattice[np.argsort(-counts)[:REPLAYED]]]


def fairness(works: Sequence[Work]) -> None:
    for level in range(1, len(LEVELS) + 1):
        own = [each.levels[level] for each in works]
        assert all(PRICES[0] <= value <= PRICES[1] for each in own for value in each.values() if value)
        reached = sum(cleared_by(each.levels[level], level, [each]) for each in works)
        most = max(cleared_by(each, level, works) for each in likely_shared(level, works))
        print(f"Level {level}: {reached} of {len(works)} earn three stars", end=", ")
        print(f"and {most} with one shared answer", flush=True)


def marking(like: Work, count: int) -> float:
    """All have the same answers, which mostly fail. That is slowest, since a failure is diagnosed."""
    works = (Work(GROUP, f"student {i}", 6, like.levels) for i in range(count))
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "links.csv")).write_text(
            "".join(f"{each.student},{address_of(each)}\n" for each in works)
        )
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "chtcore", "mark", file, "--class", GROUP], check=True, capture_output=True
        )
        return two_digits(time.perf_counter() - start)


if __name__ == "__main__":
    if "marking" not in sys.argv:
        fairness([finished(f"student {i}") for i in range(STUDENTS)])
    for size in (100, 1000) if "fairness" not in sys.argv else ():
        print(
            f"cht mark takes {marking(finished('student 0'), size):.0f} s for {size:,} students", flush=True
        )
