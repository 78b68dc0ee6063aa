"""What a run does to its process, and needs from its disk."""

import errno
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module, reload
from pathlib import Path
from unittest.mock import patch

import numba
import pytest
from threadpoolctl import ThreadpoolController, threadpool_info

import chtcore
from chtcore import get_problem, minimize

EVALUATE = "from chtcore import get_problem; print(get_problem('G11').evaluate([0, 0.01]).violation[0])"
TWICE = "from chtcore import jit\n@jit.kernel\ndef twice(x):\n    return 2 * x\n"


def output(code, cache, folder=None):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
    ran = subprocess.run(
        [sys.executable, "-c", code], env=environment, cwd=folder, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    return float(ran.stdout)


@pytest.fixture
def new_kernel(tmp_path, monkeypatch):
    """Each call makes the kernel anew, as another process would. Its disk cache starts empty."""
    (tmp_path / "twice.py").write_text(TWICE)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.syspath_prepend(tmp_path)
    yield lambda: reload(import_module("twice")).twice
    del sys.modules["twice"]


@pytest.fixture
def two_blas_threads():
    """These are set directly, since a limit of the user's own would take precedence over a run's."""
    import_module("scipy.optimize")
    libraries = ThreadpoolController().select(user_api="blas").lib_controllers
    counts = [library.num_threads for library in libraries]
    for library in libraries:
        library.set_num_threads(2)
    yield
    for library, count in zip(libraries, counts, strict=True):
        library.set_num_threads(count)


@pytest.mark.slow
def test_runs_on_several_threads_leave_blas_as_it_was(two_blas_threads):
    def threads():
        return [library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"]

    def best(_):
        return minimize(get_problem("G07"), max_evals=400).f

    alone, before = best(None), threads()
    with ThreadPoolExecutor(4) as pool:
        for _ in range(5):
            assert set(pool.map(best, range(4))) == {alone}
            assert threads() == before


def test_a_full_or_damaged_kernel_cache_costs_only_time(new_kernel, tmp_path):
    full = OSError(errno.ENOSPC, "No space left on device")
    with patch("numba.core.caching.IndexDataCacheFile._open_for_write", side_effect=full) as refusal:
        assert new_kernel()(1.0) == 2 and refusal.called
    assert new_kernel()(1.0) == 2
    for suffix in ("nbc", "nbi"):
        (path,) = tmp_path.rglob(f"*.{suffix}")
        path.write_bytes(path.read_bytes()[:50])
        assert new_kernel()(1.0) == 2
        assert path.stat().st_size > 50


@pytest.mark.slow
def test_a_change_in_the_method_renews_the_kernels(tmp_path):
    package = Path(chtcore.__file__).parent
    shutil.copytree(package, tmp_path / "chtcore", ignore=shutil.ignore_patterns("__pycache__"))
    assert output(EVALUATE, tmp_path / "cache", tmp_path) > 0
    source = tmp_path / "chtcore" / "method" / "violations.py"
    source.write_text(source.read_text("utf-8").replace("TOLERANCE = 1e-4", "TOLERANCE = 0.5"), "utf-8")
    assert output(EVALUATE, tmp_path / "cache", tmp_path) == 0


def test_a_kernel_that_python_called_is_found_on_disk_for_a_compiled_caller(new_kernel):
    first, second = new_kernel(), new_kernel()
    first(1.0)
    second.compile(numba.float64(numba.float64))
    assert [sum(each.stats.cache_hits.values()) for each in (first, second)] == [0, 1]
