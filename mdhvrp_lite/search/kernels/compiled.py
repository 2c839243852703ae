"""How the few hot functions become machine code, and where that code is kept between runs.

A function under `@kernel` is ordinary Python that numba compiles on first use. Its plain
self stays at hand as `function.py_func`, for a debugger or a print.
"""

import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from platformdirs import user_cache_path

from ...model.rules import TOLERANCE

Function = TypeVar("Function", bound=Callable[..., Any])

_SEARCH = Path(__file__).parents[1]


def kernel(function: Function) -> Function:
    """Compile `function` on its first call, or load it from an earlier run."""
    return _compile(function, _nrt=True, nogil=True)


def python_kernel(function: Function) -> Function:
    """A kernel that calls back into Python, and so cannot let other threads run meanwhile."""
    return _compile(function, _nrt=True)


def inner_kernel(function: Function) -> Function:
    """A kernel that creates no array, and so need not count references to any.

    In the innermost loops that counting would take longer than the work itself.
    """
    return _compile(function, _nrt=False)


def inline_kernel(function: Function) -> Function:
    """An inner kernel so short that a call would cost more than its body."""
    return _compile(function, _nrt=False, forceinline=True)


def pasted_kernel(function: Function) -> Function:
    """A kernel with few callers, whose body is pasted into each.

    Compiled by itself, it would have everything that it calls optimised once more.
    """
    return _compile(function, _nrt=True, inline="always")


def _compile(function: Function, **options: bool | str) -> Function:
    folder, usual = _cache_folder(Path(function.__code__.co_filename)), numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder or "")
    try:
        options |= {"cache": folder is not None, "no_cfunc_wrapper": True}
        compiled = numba.njit(error_model="numpy", **options)(function)
    finally:
        numba.config.CACHE_DIR = usual
    # Left alone, numba compiles a function again for each constant that a kernel passes to it.
    resolve = compiled.get_call_template
    compiled.get_call_template = lambda types, named: resolve(
        [*map(numba.types.unliteral, types)], named
    )
    return cast(Function, compiled)


def _cache_folder(source: Path) -> Path | None:
    """A folder named after the code of `source` and of the files that it stands on.

    numba notices an edit to a kernel's own file, but not to a file that it calls into.
    The name makes sure that whoever edits a kernel never runs stale code.
    """
    root = _cache_root()
    return root / f"{source.stem}-{_digest(source)[:12]}" if root and source.is_file() else None


@cache
def _digest(source: Path) -> str:
    text = source.read_text(encoding="utf-8")
    below = repr(TOLERANCE)  # the one thing from outside `search/` that is compiled in
    for dots, module in re.findall(r"^from (\.+)([\w.]+) import", text, re.MULTILINE):
        imported = source.parents[len(dots) - 1].joinpath(*module.split(".")).with_suffix(".py")
        if imported.is_relative_to(_SEARCH) and imported.is_file():
            below += _digest(imported)
    return hashlib.sha256((text + below).encode()).hexdigest()


@cache
def _cache_root() -> Path | None:
    """The first place that is writable. Without one, numba's own caching would fail outright."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    usual = [Path(__file__).with_name("__pycache__"), user_cache_path("mdhvrp_lite")]
    for root in [Path(chosen), *usual] if chosen else usual:
        try:
            root.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=root).close()
        except OSError:
            continue
        return root
    return None


class _Notice(event.Listener):
    """Explains the wait when the first of our kernels has to be compiled."""

    given = False

    def on_start(self, started: event.Event) -> None:
        dispatcher = started.data["dispatcher"]
        if not isinstance(dispatcher, numba.core.registry.CPUDispatcher):
            return  # a call back into Python, which every process makes ready in a moment
        if not self.given and dispatcher.py_func.__module__.startswith("mdhvrp_lite"):
            self.given = True
            when = "on every run, as no cache folder is writable"
            if _cache_root():
                when = "the first time that a method is used"
            print(f"Compiling the search: about half a minute or less, {when}.", file=sys.stderr)

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Notice())
