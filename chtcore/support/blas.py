"""SLSQP runs on one BLAS thread. BLAS rounds differently on several, and a seed must give one run."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

# The limit belongs to the whole process, and threadpoolctl lets only the thread that set it lift it. So
# threads take turns. Otherwise one could take another's limit for the original, and restore that.
_lock = threading.RLock()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    with _lock, _libraries().limit(limits=1):
        yield


@cache
def _libraries() -> ThreadpoolController:
    import scipy.optimize  # noqa: F401 (the controller sees only libraries that are loaded)

    return ThreadpoolController().select(user_api="blas")
