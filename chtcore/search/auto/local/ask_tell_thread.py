"""Give an ask and tell interface to a routine that calls back, as SciPy's do."""

import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

from chtcore.search.optimiser import Outcome, Steps
from chtcore.support.blas import one_blas_thread

Ask = Callable[[Any], Any]  # evaluates points, or calls a function on the caller's thread

JOIN_SECONDS = 5.0


class _Cancelled(BaseException):
    """This unwinds a routine whose requests will not be answered."""


@dataclass(frozen=True)
class _Ended:
    outcome: Any = None
    error: BaseException | None = None


def on_a_thread(routine: Callable[[Ask], Outcome]) -> Steps[Outcome]:
    """Run `routine(ask)` on a thread of its own, yield the points that it asks for, and return its outcome.

    Only one side runs at a time, so the outcome is repeatable.
    """
    requests, answers, one_thread = SimpleQueue[Any](), SimpleQueue[Any](), ExitStack()

    def ask(request: Any) -> Any:
        one_thread.close()  # the caller's own functions may use every core
        requests.put(request)
        if isinstance(answer := answers.get(), _Ended):
            raise _Cancelled
        one_thread.enter_context(one_blas_thread())
        return answer

    def work() -> None:
        try:
            with one_thread:
                one_thread.enter_context(one_blas_thread())
                outcome = routine(ask)
            requests.put(_Ended(outcome))
        except BaseException as error:
            requests.put(_Ended(error=error))

    thread = threading.Thread(target=work, name="chtcore-local-step", daemon=True)
    try:
        thread.start()
        while not isinstance(request := requests.get(), _Ended):
            # The user's jac, like their other functions, is called on their own thread.
            answers.put(request() if callable(request) else (yield request))
    finally:
        answers.put(_Ended())
        # The garbage collector closes an abandoned run, on any thread and at any time. Joining could hang.
        if thread.is_alive() and thread is not threading.current_thread() and not sys.is_finalizing():
            thread.join(JOIN_SECONDS)
    if request.error is not None:
        raise request.error
    return request.outcome
