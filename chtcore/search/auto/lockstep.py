"""Turns a routine that calls back, as SciPy's do, into one that is asked and told."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

from chtcore.search.auto.blas import one_blas_thread

Ask = Callable[[Any], Any]

JOIN_SECONDS = 5.0


class _Released(BaseException):
    """Unwinds a routine whose answers nobody will give."""


@dataclass(frozen=True)
class _Ended:
    error: BaseException | None = None


class Lockstep:
    """`routine(ask)` on a thread of its own. Only one side runs at a time, so the outcome is repeatable."""

    def __init__(self) -> None:
        self._questions: SimpleQueue[Any] = SimpleQueue()
        self._answers: SimpleQueue[Any] = SimpleQueue()
        self._one_thread = ExitStack()

    @classmethod
    @contextmanager
    def running(cls, routine: Callable[[Ask], object]) -> Iterator["Lockstep"]:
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

    def questions(self) -> Iterator[Any]:
        """What the routine asks, until it ends. Each needs an `answer` before the next comes."""
        while not isinstance(question := self._questions.get(), _Ended):
            yield question
        if question.error is not None:
            raise question.error

    def answer(self, value: Any) -> None:
        self._answers.put(value)

    def _work(self, routine: Callable[[Ask], object]) -> None:
        try:
            with self._one_thread:
                self._one_thread.enter_context(one_blas_thread())
                routine(self._ask)
        except _Released:
            pass
        except BaseException as error:
            self._questions.put(_Ended(error))
        else:
            self._questions.put(_Ended())

    def _ask(self, question: Any) -> Any:
        self._one_thread.close()  # the caller's own functions may use every core
        self._questions.put(question)
        if isinstance(answer := self._answers.get(), _Ended):
            raise _Released
        self._one_thread.enter_context(one_blas_thread())
        return answer
