"""A kernel's first call: load its machine code, or wait for it, or compile it."""

import gc
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock, Timeout
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from ..running.interrupts import holding_interrupts, stop_if_interrupted
from .cache import file_name, load, save, writable_folder
from .lean import IS_SUPPORTED, Part

# For another process that is compiling the same kernel. It may be stopped, or starved of time.
PATIENCE_SECONDS = 20.0


class Kernel(CPUDispatcher):
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        options = options | {"nopython": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
        super().__init__(function, {}, options)
        if IS_SUPPORTED:
            self._part = Part(function, options)
        else:
            self._part = CPUDispatcher(function, {}, options)

    @property
    def _numba_type_(self) -> Any:
        """What another kernel calls."""
        return numba.types.Dispatcher(self._part)

    def __reduce__(self) -> Any:
        """Another process imports a kernel by its name, unless it was typed in a notebook."""
        if self.__module__ == "__main__":
            return Kernel, (self.py_func, self.targetoptions)
        return self.__qualname__

    def compile(self, signature: Any) -> Any:
        types = tuple(signature)
        with global_compiler_lock, holding_interrupts():
            if types not in self.overloads:
                self.add_overload(self._load_or_make(types))
        return self.overloads[types].entry_point

    def _load_or_make(self, types: tuple[Any, ...]) -> CompileResult:
        self.targetctx.refresh()
        if not Path(self.py_func.__code__.co_filename).is_file():  # typed in a notebook
            return self._make(types)
        name = file_name(self.py_func, types, self.targetctx)
        if compiled := load(name, self.targetctx):
            return compiled
        folder = writable_folder()
        _explain_the_wait(is_kept=folder is not None)
        if folder is None:
            return self._make(types)
        with _one_process_at_a_time(folder / name):
            if not (compiled := load(name, self.targetctx)):
                compiled = self._make(types)
                save(folder / name, compiled)
        return compiled

    def _make(self, types: tuple[Any, ...]) -> CompileResult:
        with _no_garbage_collection():
            if IS_SUPPORTED:
                return self._part.machine_code(types)
            self._part.compile(types)
            return self._part.overloads[types]


@cache
def _explain_the_wait(is_kept: bool) -> None:
    when = "the first time that a method is used"
    if not is_kept:
        when = "on every run, as no cache folder is writable"
    print(f"Compiling the search: about half a minute or less, {when}.", file=sys.stderr)


@contextmanager
def _one_process_at_a_time(path: Path) -> Iterator[None]:
    """The lock only saves work, so we go on without it if need be. It ends with its process."""
    lock, deadline = FileLock(path.with_suffix(".lock")), time.monotonic() + PATIENCE_SECONDS
    with suppress(OSError, NotImplementedError):
        while not lock.is_locked and time.monotonic() < deadline:
            stop_if_interrupted()
            with suppress(Timeout):
                lock.acquire(timeout=0.1)
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """numba makes millions of objects, and most live until it has finished."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
