"""Ending work that does not look at the clock, such as the exact evaluation of one large case.

The engines heed the deadline themselves, so this seldom acts. When it does, it interrupts a thread as Ctrl-C would.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from traceback import walk_stack
from typing import TypeVar

from ..circuits.boolean import OutOfTime

T = TypeVar("T")

GRACE = 0.3
"""Seconds past the deadline in which work may still end by itself."""

_SOON, _AGAIN = 0.02, 0.5
"""Seconds until the next attempt: if the moment was bad, and if the interruption was lost, as in a finalizer."""


class _Overdue(BaseException):
    """It is no `Exception`, so that nothing takes it for the failure of a case."""


def _interrupt(thread: int, error: type[BaseException]) -> None:
    """Have a thread raise an error at its next step.

    It must never be withdrawn: Python 3.11 then goes on expecting it, and hangs as soon as a debugger traces a call.
    """
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(error))


def _can_be_interrupted(thread: int) -> bool:
    """A module that is half imported cannot always be imported again, and a half-made object of Z3 cannot be freed."""
    top = sys._current_frames().get(thread)
    for frame, _ in walk_stack(top) if top else ():
        name, module = frame.f_code.co_name, frame.f_globals.get("__name__", "")
        if frame.f_code is by_deadline.__code__:
            return True
        if name in ("<module>", "__del__") or module.startswith("importlib") or (module, name) == ("z3.z3", "__init__"):
            break
    return False


def by_deadline(work: Callable[[], T], deadline: float | None) -> T:
    """The value of `work`, or `OutOfTime` soon after the deadline."""
    if deadline is None:
        return work()
    thread, done, turn, interrupted = threading.get_ident(), threading.Event(), threading.Lock(), False

    def watch() -> None:
        nonlocal interrupted
        pause = max(0.0, deadline - time.time()) + GRACE
        while not done.wait(pause):
            with turn:
                pause = _SOON
                if not done.is_set() and _can_be_interrupted(thread):
                    interrupted, pause = True, _AGAIN
                    _interrupt(thread, _Overdue)

    try:
        try:
            threading.Thread(target=watch, daemon=True).start()
            return work()
        finally:
            with turn:
                # An interruption that is on its way arrives in this call at the latest.
                done.set()
    except (_Overdue, Exception):
        done.set()
        # On its way out, ctypes or Hypothesis may have turned the interruption into another error.
        if interrupted:
            raise OutOfTime from None
        raise
