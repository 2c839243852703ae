"""Open the course in JupyterLab."""

import json
import os
import shutil
import signal
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from types import FrameType
from urllib.parse import quote

import nbformat
from ipykernel.kernelspec import get_kernel_dict
from jupyter_core.paths import jupyter_data_dir
from jupyterlab.labapp import LabApp
from nbformat.sign import NotebookNotary

from mdhvrp_lite.bundled import IN_CLONE, NOTEBOOKS
from mdhvrp_lite.course.saved import is_untouched, lessons_in
from mdhvrp_lite.model.errors import InputError, warn

__all__ = ["open_lab"]

DEFAULT_FOLDER = Path("mdhvrp-course")
_NOT_FOR_LEARNERS = ("source", "__pycache__", ".*")


def open_lab(folder: Path | None, jupyter_args: list[str]) -> int:
    """Run JupyterLab on the lessons until it is stopped, and return its exit status.

    A clone's lessons are opened where they are. With a `folder`, or from an installed package,
    the lessons that the folder lacks are copied there first.
    """
    lessons = lessons_in(NOTEBOOKS)
    if not lessons:
        raise InputError(f"there are no lessons in {NOTEBOOKS}: install the course again")
    if folder is None and IN_CLONE:
        folder = NOTEBOOKS
    else:
        folder = (folder or DEFAULT_FOLDER).expanduser().resolve()
        copy_lessons(folder)
    trust_lessons(folder)
    if version("ipywidgets").startswith("7."):  # allowed for the sake of hosted notebooks
        warn("this JupyterLab needs ipywidgets 8 to show widgets: upgrade that package")
    print(f"Your lessons are in {folder}. Press Ctrl-C here to stop JupyterLab.", flush=True)
    with tempfile.TemporaryDirectory(prefix="mdhvrp-") as scratch, _ctrl_c_stops_the_server():
        _prefer_this_python(Path(scratch))
        try:
            # In this very process, so that whatever ends the command ends the server.
            LabApp.launch_instance(_arguments(folder, lessons[0].name, jupyter_args))
        except SystemExit as stop:
            return stop.code if isinstance(stop.code, int) else int(stop.code is not None)
        except KeyboardInterrupt:
            pass
    return 0


def copy_lessons(folder: Path) -> None:
    """Copy what `folder` lacks. A file that is there already is never touched."""
    originals = [path.relative_to(NOTEBOOKS) for path in NOTEBOOKS.rglob("*") if path.is_file()]
    try:
        for name in originals:
            hidden = any(Path(part).match(bad) for part in name.parts for bad in _NOT_FOR_LEARNERS)
            if not hidden and not os.path.lexists(folder / name):
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                # Half a copy must not pass for a learner's work next time.
                partial = (folder / name).with_name(f".{name.name}.partial")
                shutil.copyfile(NOTEBOOKS / name, partial)
                partial.rename(folder / name)
    except OSError as error:
        reason = "a file is in the way" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot copy the lessons to {folder}: {reason}") from error


def trust_lessons(folder: Path) -> None:
    """Let the saved films play. Jupyter strips them from a notebook that it does not trust."""
    # If trust cannot be recorded, running a lesson still brings its films back.
    with suppress(OSError, sqlite3.Error):
        Path(jupyter_data_dir()).mkdir(parents=True, exist_ok=True)  # if Jupyter is new here
        notary = NotebookNotary()
        for original in lessons_in(NOTEBOOKS):
            copy = folder / original.relative_to(NOTEBOOKS)
            if is_untouched(copy) and copy.read_bytes() == original.read_bytes():
                notary.sign(nbformat.read(copy, as_version=4))
        notary.store.close()


@contextmanager
def _ctrl_c_stops_the_server() -> Iterator[None]:
    """Pass Ctrl-C to Jupyter's handler for SIGTERM, once it has one.

    On Windows, or with no terminal, Jupyter waits for a KeyboardInterrupt instead, and Python
    drops one that is raised inside a finaliser.
    """

    def stop(number: int, frame: FrameType | None) -> None:
        handler = signal.getsignal(signal.SIGTERM)
        if not callable(handler):
            raise KeyboardInterrupt
        handler(number, frame)

    before = signal.getsignal(signal.SIGINT)
    if before is signal.default_int_handler:  # a background job goes on ignoring Ctrl-C
        signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def _prefer_this_python(scratch: Path) -> None:
    """Put our kernel ahead of any other called python3, which might lack the package."""
    kernel = scratch / "kernels" / "python3" / "kernel.json"
    kernel.parent.mkdir(parents=True)
    kernel.write_text(json.dumps(get_kernel_dict()), encoding="utf-8")
    paths = [str(scratch), os.environ.get("JUPYTER_PATH", "")]
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, paths))


def _arguments(folder: Path, first_lesson: str, given: list[str]) -> list[str]:
    defaults = {
        "--ServerApp.root_dir": [str(folder)],
        "--LabApp.default_url": [f"/lab/tree/{quote(first_lesson)}"],
        "--ServerApp.answer_yes": ["True"],  # one Ctrl-C is enough
        "--ServerApp.allow_root": ["True"],  # containers often have no other user
        "--ContentsManager.hide_globs": list(_NOT_FOR_LEARNERS),
    }
    named = {argument.partition("=")[0] for argument in given}
    ours = [f"{key}={value}" for key in defaults if key not in named for value in defaults[key]]
    return ours + given
