"""Lay out the lessons as an nbgrader course, and the settings that such a course needs."""

import contextlib
import logging
import os
import shutil
import sysconfig
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbgrader.converters import Autograde, GenerateAssignment, NbGraderException
from nbgrader.coursedir import CourseDirectory
from nbgrader.preprocessors import ClearSolutions, Execute
from traitlets.config import Config, PyFileConfigLoader

from mdhvrp_lite.course.assignment import lecturers_copy, lessons_with_exercises, starting_code
from mdhvrp_lite.course.autograding import ExecuteToTheEnd, SubmissionExporter
from mdhvrp_lite.files.disk import write_text
from mdhvrp_lite.model.errors import InputError

__all__ = ["configure"]

_SETTINGS_FILE = "nbgrader_config.py"
_SETTINGS = '''"""nbgrader reads this file when it is run in this folder."""

from mdhvrp_lite.course.marking import configure

c = get_config()
configure(c)

# Your own settings go below, and override those above.
c.CourseDirectory.course_id = "routing"
'''


def configure(c: Config) -> None:
    """Give nbgrader the settings that the lessons need. Call it in `nbgrader_config.py`.

    Parameters
    ----------
    c
        What `get_config()` gave.
    """
    steps = GenerateAssignment.preprocessors.default()
    c.GenerateAssignment.preprocessors = [
        ClearSolutionsKeepBugs if step is ClearSolutions else step for step in steps
    ]
    c.Autograde.exporter_class = SubmissionExporter
    c.Autograde.autograde_preprocessors = [
        ExecuteToTheEnd if step is Execute else step
        for step in Autograde.autograde_preprocessors.default()
    ]
    c.Execute.timeout = 180  # seconds for a cell: the first search on a computer has to compile
    c.Execute.store_widget_state = False
    if not shutil.which("alembic"):  # nbgrader runs it, and the environment may not be activated
        os.environ["PATH"] = os.pathsep.join([*os.get_exec_path(), sysconfig.get_path("scripts")])


class ClearSolutionsKeepBugs(ClearSolutions):
    """nbgrader would leave a blank where a bug hunt needs its faulty code."""

    def preprocess_cell(
        self, cell: NotebookNode, resources: Any, cell_index: int
    ) -> tuple[NotebookNode, Any]:
        faulty = starting_code(cell.source) if cell.cell_type == "code" else None
        if faulty is None:
            return super().preprocess_cell(cell, resources, cell_index)
        cell.source = faulty
        return cell, resources


def lay_out(folder: Path, numbers: Sequence[str] = ()) -> Iterator[tuple[str, str]]:
    """Add the lessons that the course lacks, and yield what became of each."""
    lessons, folder = _chosen(numbers), folder.resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not os.path.lexists(folder / _SETTINGS_FILE):
            write_text(folder / _SETTINGS_FILE, _SETTINGS)
        for lesson in lessons:
            with contextlib.chdir(folder):  # nbgrader takes the working folder for the course
                outcome = _add(lesson, _settings(folder / _SETTINGS_FILE))
            yield lesson, outcome
    except OSError as error:
        reason = "a file is in the way" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot lay out a course in {folder}: {reason}") from error


def _chosen(numbers: Sequence[str]) -> list[str]:
    """The notebooks of these lessons. A plain number stands for both sittings."""
    lessons = {name.partition("_")[0]: name for name in lessons_with_exercises()}
    if not lessons:
        raise InputError("the lessons are missing: install the course again")
    wanted = {number.partition("_")[0].zfill(2) for number in numbers} or set(lessons)
    if unknown := sorted(wanted - set(lessons)):
        have = ", ".join(lessons)
        raise InputError(f"there are no exercises in lesson {unknown[0]}, only in {have}")
    return [name for number, name in lessons.items() if {number, number[:2]} & wanted]


def _settings(path: Path) -> Config:
    try:
        config = PyFileConfigLoader(path.name, str(path.parent)).load_config()
    except Exception as error:  # the file is the lecturer's own Python
        raise InputError(f"cannot read {path}: {type(error).__name__}: {error}") from error
    steps = config.GenerateAssignment.get("preprocessors")
    if not isinstance(steps, list) or ClearSolutionsKeepBugs not in steps:
        raise InputError(
            f"{path} would blank the bug hunts. Add these two lines after its get_config(): "
            f"`from {__name__} import configure` and `configure(c)`"
        )
    return config


def _add(lesson: str, config: Config) -> str:
    course = CourseDirectory(config=config)
    course.assignment_id = lesson
    source, release = (
        Path(course.format_path(step, ".", lesson))
        for step in (course.source_directory, course.release_directory)
    )
    if os.path.lexists(release):
        return "already there, and left as it is"
    is_new = not (source.is_dir() and any(source.glob("*.ipynb")))
    if is_new:
        text = nbformat.writes(lecturers_copy(lesson)) + "\n"
        source.mkdir(parents=True, exist_ok=True)
        write_text(source / f"{lesson}.ipynb", text)
    converter = GenerateAssignment(coursedir=course, config=config)
    converter.log = logging.getLogger(__name__)
    try:
        converter.start()
    except NbGraderException as error:
        raise InputError(f"nbgrader could not make the students' {lesson}: {error}") from error
    return "added" if is_new else "students' copy made from the source that was there"
