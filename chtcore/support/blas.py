"""A limit of one BLAS thread. BLAS rounds differently on several, and a seed must give one run."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from typing import Any

from chtcore.support.packages import is_installed

# The limit belongs to the whole process, and threadpoolctl lets only the thread that set it lift it. So
# threads take turns. Otherwise one could take another's limit for the original, and restore that.
_lock = threading.RLock()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    with _lock, libraries.limit(limits=1) if (libraries := _libraries()) else nullcontext():
        yield


@cache
def _libraries() -> Any:
    if not is_installed("threadpoolctl"):  # as in a browser, which has no threads
        return None
    from threadpoolctl import ThreadpoolController

    is_installed("scipy.optimize")  # this imports it, or the controller would miss SciPy's own BLAS
    return ThreadpoolController().select(user_api="blas")
