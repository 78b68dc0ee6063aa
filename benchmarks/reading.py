"""Measure the time and memory of `cht rank` on the largest file that it takes: 5,000 rows of 481 columns."""

import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROWS, CONSTRAINTS = 5000, 480

if __name__ == "__main__":
    rng = random.Random(1)
    header = ",".join(["f", *(f"g{i + 1}" for i in range(CONSTRAINTS))])
    rows = (",".join(rng.choices("0123456789", k=CONSTRAINTS + 1)) for _ in range(ROWS))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "wide.csv"
        path.write_text("\n".join([header, *rows]), encoding="utf-8")
        subprocess.run([sys.executable, "-m", "chtcore", "rank", path], check=True, capture_output=True)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"{usage.ru_utime + usage.ru_stime:.1f} s of processor time, {usage.ru_maxrss / 1000:.0f} MB")
