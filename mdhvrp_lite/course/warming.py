"""Get the lessons' slow first steps done while JupyterLab opens and the learner reads."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module

import psutil


@contextmanager
def warming_in_the_background() -> Iterator[None]:
    """Run this module in a process that gets only spare processor time, until the block ends."""
    idle_class = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0)  # on Windows
    silent = subprocess.DEVNULL
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],  # -P: import nothing from the learner's folder
        stdin=silent, stdout=silent, stderr=silent, creationflags=idle_class,
    )  # fmt: skip
    with suppress(psutil.Error, OSError):
        psutil.Process(process.pid).nice(idle_class or 19)
    try:
        yield
    finally:
        process.kill()  # a kernel is stored whole or not at all
        process.wait()


def _warm() -> None:
    # The first import writes Python's bytecode, and matplotlib's list of fonts.
    import_module("mdhvrp_lite.views")
    from ..search import warm_up
    from ..search.compiler.cache import writable_folder

    if writable_folder():
        warm_up()


if __name__ == "__main__":
    _warm()
