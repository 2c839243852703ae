"""An interrupted search still gives its best plan. It must not be mistaken for a full run."""

import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NoReturn

_cell_was_interrupted = threading.Event()
_listener: ContextVar[Callable[[str], object] | None] = ContextVar("listener", default=None)


class CutShortWarning(UserWarning):
    """A search or a comparison was interrupted."""


def announce(message: str) -> None:
    """Warn, and in a notebook see that a loop over seeds does not go on."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is not None:
        _cell_was_interrupted.set()
        shell.events.register("post_execute", _cell_ended)
    if listener := _listener.get():
        listener(message)
        return
    # Unlike `warn`, this is not silenced by an earlier warning from the same line.
    caller = sys._getframe(2)
    warnings.warn_explicit(message, CutShortWarning, caller.f_code.co_filename, caller.f_lineno)


@contextmanager
def announcing_to(listener: Callable[[str], object]) -> Iterator[None]:
    """Within the block, `listener` gets the message in place of a warning.

    This holds for one thread, where `warnings.catch_warnings` would change the filters of all.
    """
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def refuse(message: str) -> NoReturn:
    """A listener for work that must not go on from an interrupted search."""
    raise CutShortWarning(message)


def stop_an_interrupted_cell() -> None:
    if _cell_was_interrupted.is_set():
        raise KeyboardInterrupt("an earlier search in this cell was interrupted")


def _cell_ended() -> None:
    _cell_was_interrupted.clear()
