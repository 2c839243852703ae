"""Stop a call that does not end. A thread keeps watch, because Windows has no alarm signal."""

import ctypes
import sys
import threading
import traceback
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

SECONDS = 3.0
_TICK = 0.05
# Importing, compiling and waiting in the debugger are slow, and are not the learner's fault.
_EXCUSED = ("importlib", "numba", "mdhvrp_lite.search.compiler", "_pydevd")


class OutOfTime(BaseException):
    """Not an Exception, so that `except Exception` inside an endless loop does not swallow it."""


def within_limit(call: Callable[[], T], extra: float) -> T:
    """The result of `call()`. After SECONDS + `extra`, OutOfTime is raised at its next line."""
    caller, finished, turn = threading.get_ident(), threading.Event(), threading.Lock()
    running = True

    def watch() -> None:
        spent = 0.0
        while not finished.wait(_TICK) and running:
            if not _is_excused(caller):
                spent += _TICK
                with turn:
                    # At every tick, because a bare `except` may catch one.
                    if running and spent >= SECONDS + extra:
                        _interrupt(caller)

    threading.Thread(target=watch, daemon=True).start()
    try:
        return call()
    finally:
        running = False
        with turn:  # an OutOfTime that is on its way arrives here, and none comes after it
            finished.set()


def _is_excused(thread: int) -> bool:
    """Whether the limited call is, at this moment, inside code that may be slow."""
    for frame, _ in traceback.walk_stack(sys._current_frames().get(thread)):
        if frame.f_code is within_limit.__code__:
            break
        if str(frame.f_globals.get("__name__")).startswith(_EXCUSED):
            return True
    return False


def _interrupt(thread: int) -> None:
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(OutOfTime))
