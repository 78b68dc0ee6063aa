"""Time A2 on CEC 2017 with our own sine and cosine, and with the C library's in their place."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from statistics import geometric_mean

DIMENSIONS, BUDGET, TRIES = (10, 100), 100_000, 3
WITHOUT_WAVES = ("C08", "C09", "C10", "C11")


def use_the_c_library() -> None:
    """The formulas import these four by name, so this must run before the first evaluation."""
    from chtcore.problems.cec2017 import trigonometry
    from chtcore.support.jit import inlined

    vars(trigonometry).update(
        sin=math.sin,
        cos=math.cos,
        sin_pi=inlined(lambda t: math.sin(math.pi * t)),
        cos_pi=inlined(lambda t: math.cos(math.pi * t)),
    )


def seconds_for_each_problem() -> dict[int, dict[str, float]]:
    from chtcore import get_problem, minimize
    from chtcore.problems.cec2017 import CEC2017

    def seconds(name: str, dim: int) -> float:
        problem, start = get_problem(name, dim), time.process_time()
        minimize(problem, "A2", BUDGET)
        return time.process_time() - start

    names = [name for name in CEC2017 if name not in WITHOUT_WAVES]
    return {
        dim: {name: min(seconds(name, dim) for _ in range(TRIES)) for name in names} for dim in DIMENSIONS
    }


def measured(side: str) -> dict[str, dict[str, float]]:
    """In a process and a kernel cache of its own, so that neither side runs the other's kernels."""
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-m", "benchmarks.waves", side]
        return json.loads(subprocess.check_output(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}))


if __name__ == "__main__":
    if sys.argv[1:]:
        if sys.argv[1] == "library":
            use_the_c_library()
        print(json.dumps(seconds_for_each_problem()))
    else:
        ours, library = measured("ours"), measured("library")
        for dim in ours:
            ratios = [library[dim][name] / ours[dim][name] for name in ours[dim]]
            print(
                f"D = {dim}: a run takes {geometric_mean(ratios):.2f} times as long with the C library "
                f"(from {min(ratios):.2f} to {max(ratios):.2f} over {len(ratios)} problems)"
            )
