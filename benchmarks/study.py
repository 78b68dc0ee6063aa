"""Time the whole CEC 2006 comparison on two cores, from nothing compiled."""

import os
import subprocess
import sys
import tempfile
import time

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-m",
            "chtcore",
            "study",
            "run",
            "cec2006",
            "--workers",
            "2",
            "--out",
            f"{folder}/out",
        ]
        start = time.perf_counter()
        subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": folder}, check=True, capture_output=True)
        print(f"22 problems × 5 methods × 25 runs, compiling included: {time.perf_counter() - start:.0f} s")
