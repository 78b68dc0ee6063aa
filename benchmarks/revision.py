"""Time the engine side by side with another revision's, and check that seeded runs end at the same point.

Give the revision as the argument, such as `python -m benchmarks.revision HEAD~1`.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import geometric_mean
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TRIES = 7
# method, budget, and whether the problem is given as plain Python functions
TIMED = [("CHT1", 100_000, False), ("CHT1", 3000, True), ("adaptive", 40_000, False), ("auto", 10_000, False)]
COMPARED = ("CHT2", "CHT3", "CHT4", "CHT5", "printed", "A1", "A2", "A3", "A4")


def serve() -> None:
    """Make the run that each input line asks for, with the package that is first on the path."""
    from chtcore import Problem, get_problem, minimize
    from chtcore.problems.cec2006 import CEC2006

    assert os.environ["PYTHONPATH"] in str(sys.modules["chtcore"].__file__)

    def in_plain_python(name: str) -> Problem:
        formula: Any = CEC2006[name].formula
        g, h = [0.0] * CEC2006[name].inequality_count, [0.0] * CEC2006[name].equality_count
        limits = [lambda _: g + [abs(value) - 1e-4 for value in h]]
        return Problem(lambda x: formula(x.tolist(), g, h), CEC2006[name].bounds, limits)

    for name, method, budget, is_plain in map(json.loads, sys.stdin):
        problem, start = in_plain_python(name) if is_plain else get_problem(name), time.process_time()
        result = minimize(problem, method, budget)
        seconds = time.process_time() - start
        print(json.dumps([seconds, repr([result.x.tolist(), result.history.columns()])]), flush=True)


def ask(worker: "subprocess.Popen[str]", *run: object) -> tuple[float, str]:
    assert worker.stdin and worker.stdout
    print(json.dumps(run), file=worker.stdin, flush=True)
    return tuple(json.loads(worker.stdout.readline()))


def compare(workers: list["subprocess.Popen[str]"]) -> None:
    from chtcore.problems.cec2006 import PAPER_PROBLEMS

    same = []
    for run in TIMED:
        ratios = []
        for name in PAPER_PROBLEMS:
            ours, theirs = zip(
                *([ask(each, name, *run) for each in workers] for _ in range(TRIES)), strict=True
            )
            ratios.append(min(ours)[0] / min(theirs)[0])
            same.append(ours[0][1] == theirs[0][1])
        kind = "plain Python" if run[2] else "compiled"
        print(f"{run[0]} on {kind} problems: {geometric_mean(ratios):.3f} times its time", flush=True)
    for method in COMPARED:
        for name in (*PAPER_PROBLEMS, "ring"):
            same.append(len({ask(each, name, method, 20_000, False)[1] for each in workers}) == 1)
    print(f"The same point and history, to the last digit: {sum(same)} of {len(same)} runs")


@contextmanager
def unpacked(revision: str) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", revision], cwd=ROOT)
        tarfile.open(fileobj=io.BytesIO(archive)).extractall(folder, filter="data")  # noqa: SIM115
        yield Path(folder)


def main(revision: str) -> None:
    with unpacked(revision) as folder:
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        ours, theirs = (
            subprocess.Popen([sys.executable, __file__], env=os.environ | {"PYTHONPATH": str(root)}, **pipes)
            for root in (ROOT, folder)
        )
        with ours, theirs:
            compare([ours, theirs])


if __name__ == "__main__":
    main(sys.argv[1]) if sys.argv[1:] else serve()
