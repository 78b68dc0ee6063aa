"""What a run does to its process, and needs from its disk."""

import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from threadpoolctl import threadpool_info

import chtcore
from chtcore import get_problem, minimize

EVALUATE = "from chtcore import get_problem; print(get_problem('G11').evaluate([0, 0.01]).violation[0])"
FULL_DISK = """
import errno, numba.core.caching
def refuse(*_): raise OSError(errno.ENOSPC, "No space left on device")
numba.core.caching.IndexDataCacheFile._open_for_write = refuse
"""


def output(code, cache, folder=None):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    ran = subprocess.run(
        [sys.executable, "-c", code], env=environment, cwd=folder, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    return float(ran.stdout)


def test_runs_on_several_threads_leave_blas_as_it_was():
    def threads():
        return [library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"]

    alone = minimize(get_problem("G07"), max_evals=3000).f
    with ThreadPoolExecutor(4) as pool:
        before = threads()
        for _ in range(5):
            assert set(pool.map(lambda _: minimize(get_problem("G07"), max_evals=3000).f, range(4))) == {
                alone
            }
            assert threads() == before


def test_a_full_or_damaged_kernel_cache_costs_only_time(tmp_path):
    expected = output(FULL_DISK + EVALUATE, tmp_path)
    assert output(EVALUATE, tmp_path) == expected
    for suffix in ("nbc", "nbi"):
        (path,) = tmp_path.rglob(f"*.{suffix}")
        path.write_bytes(path.read_bytes()[:50])
        assert output(EVALUATE, tmp_path) == expected
        assert path.stat().st_size > 50


def test_a_change_in_the_method_renews_the_kernels(tmp_path):
    package = Path(chtcore.__file__).parent
    shutil.copytree(package, tmp_path / "chtcore", ignore=shutil.ignore_patterns("__pycache__"))
    assert output(EVALUATE, tmp_path / "cache", tmp_path) > 0
    source = tmp_path / "chtcore" / "method" / "violations.py"
    source.write_text(source.read_text("utf-8").replace("TOLERANCE = 1e-4", "TOLERANCE = 0.5"), "utf-8")
    assert output(EVALUATE, tmp_path / "cache", tmp_path) == 0


def test_a_kernel_that_python_called_is_found_on_disk_for_a_compiled_caller(tmp_path):
    (tmp_path / "twice.py").write_text(
        "import sys\nimport numba\nfrom chtcore import jit\n"
        "@jit.kernel\ndef twice(x):\n    return 2 * x\n"
        "twice(1.0) if sys.argv[1] == 'python' else twice.compile(numba.float64(numba.float64))\n"
        "print(sum(twice.stats.cache_hits.values()))"
    )
    hits = [
        subprocess.check_output([sys.executable, tmp_path / "twice.py", who]) for who in ("python", "kernel")
    ]
    assert list(map(int, hits)) == [0, 1]
