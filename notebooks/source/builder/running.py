"""Run the notebooks of a lesson, and save them with the outputs that last."""

import os
import time
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from mdhvrp_lite.course.exercise import PASSED, UNATTEMPTED
from mdhvrp_lite.course.saved import CHECK, is_untouched, seal
from mdhvrp_lite.model.errors import InputError

from .cells import UNSAVED, notebooks_from
from .effort import effort_of
from .outputs import lasting_outputs

CELL_TIMEOUT = 180


def build(source: Path, *, force: bool = False, timeout: int = CELL_TIMEOUT) -> None:
    """Run and write the notebooks of one lesson. If either fails, neither is written."""
    notebooks = notebooks_from(source)
    if not force:
        _protect_work(list(notebooks))
    seconds = {path: _run(notebook, path, timeout) for path, notebook in notebooks.items()}
    if not force:
        _protect_work(list(notebooks))  # JupyterLab may have saved in the meantime
    for path, notebook in notebooks.items():
        seal(notebook)
        path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
        name = path.relative_to(source.parent.parent).as_posix()
        print(f"{name}: {seconds[path]:.1f} s, {path.stat().st_size / 1e6:.2f} MB")
    print(effort_of(next(iter(notebooks.values()))))


def printed(cell: NotebookNode, stream: str = "stdout") -> str:
    return "".join(out.text for out in cell.get("outputs", []) if out.get("name") == stream)


def _protect_work(paths: list[Path]) -> None:
    for path in paths:
        if path.exists() and not is_untouched(path):
            raise InputError(f"someone has worked in {path}. Move it, or use --force to lose that")


def _run(notebook: NotebookNode, path: Path, timeout: int) -> float:
    """Fill in the outputs, and return the seconds that this took."""
    path.parent.mkdir(exist_ok=True)
    for _ in range(2):  # the first run may compile kernels, and say so on stderr
        started = time.perf_counter()
        execute(notebook, path, timeout)
        warnings = "".join(printed(cell, "stderr") for cell in notebook.cells)
        if not warnings:
            break
    else:
        raise InputError(f"{path} writes to stderr:\n{warnings}")
    wanted = PASSED if path.parent.name == "solutions" else UNATTEMPTED
    for cell in notebook.cells:
        if cell.cell_type == "code" and CHECK.search(cell.source) and wanted not in printed(cell):
            raise InputError(f"{path}: {cell.source} should say {wanted!r}, not\n{printed(cell)}")
        if UNSAVED in cell.metadata.get("tags", ()):
            cell.outputs = []
    return time.perf_counter() - started


def execute(notebook: NotebookNode, path: Path, timeout: int) -> None:
    metadata = nbformat.from_dict(notebook.metadata)
    # With no folders to search, Jupyter falls back on the Python that is running now.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook, km=kernel, timeout=timeout, record_timing=False, store_widget_state=False
    )
    client.extra_arguments = ["--IPKernelApp.log_level=ERROR"]  # no start-up notices
    # The solutions must pass the stricter check that the autograder makes.
    marking = {"NBGRADER_EXECUTION": "validate" if path.parent.name == "solutions" else ""}
    try:
        client.execute(cwd=str(path.parent), env=os.environ | marking, cleanup_kc=True)
    except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
        raise InputError(f"{path} did not run to its end:\n{error}") from error
    notebook.metadata = metadata  # without this machine's version of Python
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = lasting_outputs(cell.outputs)
