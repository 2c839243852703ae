"""Ctrl-C. Neither compiled code nor the compiler can be stopped safely at any moment."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .budget import Budget

_held: list[Callable[[], object]] = []


@contextmanager
def ending_early(budget: Budget) -> Iterator[threading.Event]:
    """Turn Ctrl-C into a flag, at which a search ends with its best plan so far.

    A second Ctrl-C does stop at once, in case a step of the user's own never returns.
    """
    interrupted = threading.Event()

    def on_interrupt(*_: object) -> None:
        if interrupted.is_set():
            raise KeyboardInterrupt
        interrupted.set()
        budget.seconds = 1e-9  # for a long step that watches the clock

    ours = _is_main_thread() and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield interrupted
    except KeyboardInterrupt:
        interrupted.set()
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


@contextmanager
def holding_interrupts() -> Iterator[None]:
    """Put Ctrl-C off until the block ends or calls `stop_if_interrupted`."""
    usual = signal.getsignal(signal.SIGINT)
    if not (_is_main_thread() and callable(usual)):
        yield
        return
    signal.signal(signal.SIGINT, lambda number, _: _held.append(lambda: usual(number, None)))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        stop_if_interrupted()


def stop_if_interrupted() -> None:
    if _held and _is_main_thread():
        deliver = _held[0]
        _held.clear()
        deliver()


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
