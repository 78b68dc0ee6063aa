"""Check that a class's homework is fair, and time `cht mark`."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from chtcore.figures.numbers import two_digits
from chtcore.ui.kit.markup import link
from chtcore.ui.pages.challenge.advice import winning_settings
from chtcore.ui.parts.homework.levels import LEVELS, PRICES
from chtcore.ui.parts.homework.scoring import DEFAULTS, MOST_STARS, score_of
from chtcore.ui.parts.homework.work import Settings, Work

GROUP, STUDENTS = "optimisation", 200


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


def fairness(works: Sequence[Work]) -> None:
    """The shared answers are those of nine students, from the lowest price to the highest."""
    for level in range(1, len(LEVELS) + 1):
        answers = sorted((each.levels[level] for each in works), key=lambda each: each["price"])
        assert all(PRICES[0] <= value <= PRICES[1] for each in answers for value in each.values() if value)
        reached = sum(cleared_by(each.levels[level], level, [each]) for each in works)
        most = max(cleared_by(answers[(len(answers) - 1) * i // 8], level, works) for i in range(9))
        print(
            f"Level {level}: {reached} of {len(works)} earn three stars, and {most} with one shared answer",
            flush=True,
        )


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
