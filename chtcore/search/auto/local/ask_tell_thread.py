"""Give an ask and tell interface to a routine that calls back, as SciPy's do."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

from chtcore.support.blas import one_blas_thread

Ask = Callable[[Any], Any]

JOIN_SECONDS = 5.0


class _Cancelled(BaseException):
    """This unwinds a routine whose requests will not be answered."""


@dataclass(frozen=True)
class _Ended:
    error: BaseException | None = None


class AskTellThread:
    """Run `routine(ask)` on a thread of its own.

    Only one side runs at a time, so the outcome is repeatable.
    """

    def __init__(self) -> None:
        self._requests: SimpleQueue[Any] = SimpleQueue()
        self._answers: SimpleQueue[Any] = SimpleQueue()
        self._one_thread = ExitStack()

    @classmethod
    @contextmanager
    def running(cls, routine: Callable[[Ask], object]) -> Iterator["AskTellThread"]:
        self = cls()
        thread = threading.Thread(target=self._work, args=(routine,), name="chtcore-local-step", daemon=True)
        try:
            thread.start()
            yield self
        finally:
            self.answer(_Ended())
            # An abandoned run gets here through the garbage collector, on any thread and at any time.
            if thread.is_alive() and thread is not threading.current_thread() and not sys.is_finalizing():
                thread.join(JOIN_SECONDS)

    def requests(self) -> Iterator[Any]:
        """Yield what the routine asks, until it ends.

        Each request needs an `answer` before the next comes.
        """
        while not isinstance(request := self._requests.get(), _Ended):
            yield request
        if request.error is not None:
            raise request.error

    def answer(self, value: Any) -> None:
        self._answers.put(value)

    def _work(self, routine: Callable[[Ask], object]) -> None:
        try:
            with self._one_thread:
                self._one_thread.enter_context(one_blas_thread())
                routine(self._ask)
        except _Cancelled:
            pass
        except BaseException as error:
            self._requests.put(_Ended(error))
        else:
            self._requests.put(_Ended())

    def _ask(self, request: Any) -> Any:
        self._one_thread.close()  # the caller's own functions may use every core
        self._requests.put(request)
        if isinstance(answer := self._answers.get(), _Ended):
            raise _Cancelled
        self._one_thread.enter_context(one_blas_thread())
        return answer
