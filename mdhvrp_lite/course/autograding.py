"""Two parts for `nbgrader autograde`: one finds and mends each submission, and one runs it."""

import glob
import os
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbconvert.exporters import NotebookExporter
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_notebook, new_output
from nbgrader.api import Gradebook
from nbgrader.preprocessors import Execute

from mdhvrp_lite.course.saved import CHECK
from mdhvrp_lite.course.submission import NEW_CELL, attempts, read_cells, restore, second_tries
from mdhvrp_lite.files.disk import write_text
from mdhvrp_lite.model.errors import InputError
from mdhvrp_lite.model.layout import printable

_NOTES_FOLDER = "needs-a-look"
# IPython's exit() would stop the kernel a moment later, during an innocent cell.
_EXIT_ENDS_ONLY_ITS_CELL = "get_ipython().ask_exit = __import__('sys').exit"


class SubmissionExporter(NotebookExporter):
    """Reads a mended copy of each submission, and tells the lecturer of any doubt.

    nbgrader converts a notebook twice: it cleans the submitted file, and then runs the clean copy.
    """

    def __init__(self, parent: Any, **settings: Any) -> None:
        super().__init__(parent=parent, **settings)
        self._converter, self._course = parent, parent.coursedir
        self._doubts: list[str] = []
        self._marked: dict[str, list[NotebookNode]] = {}
        """The assignment's marked cells, by the path at which a submission is expected."""
        course = self._course
        folders = course.format_path(
            course.submitted_directory, course.student_id, course.assignment_id
        )
        with Gradebook(course.db_url, course.course_id) as gradebook:
            notebooks = {each.name: each.notebooks for each in gradebook.assignments}
            for folder in glob.glob(folders):  # noqa: PTH207 (the paths must be nbgrader's own)
                ids = parent.init_single_notebook_resources(f"{folder}{os.sep}any.ipynb")
                expected = {
                    f"{folder}{os.sep}{notebook.name}.ipynb": _marked_cells(notebook)
                    for notebook in notebooks.get(ids["nbgrader"]["assignment"], [])
                    if fnmatch(notebook.name, course.notebook_id)
                }
                if expected:  # or else nbgrader would skip a file of any other name
                    parent.assignments[folder] = list(expected)
                    self._marked |= expected

    def from_filename(self, filename: str, resources: Any = None, **more: Any) -> tuple[Any, Any]:
        ids = resources["nbgrader"]
        if filename in self._marked:
            return self.from_notebook_node(self._mended(filename, ids), resources, **more)
        text, resources = super().from_filename(filename, resources, **more)
        self._tell_lecturer(ids, [*self._doubts, *resources.get("doubts", [])])
        return text, resources

    def _mended(self, expected: str, ids: dict[str, str]) -> NotebookNode:
        marked, self._doubts = self._marked[expected], []
        cells = self._find(Path(expected), marked)
        if cells is None:
            self._doubts.append("there is no notebook to mark")
            return new_notebook(cells=[cell for cell in marked if cell.metadata.nbgrader.grade])
        self._doubts += restore(cells, marked)
        source = self._course.format_path(self._course.source_directory, ".", ids["assignment"])
        path = Path(source, Path(expected).name)
        lesson = read_cells(path) if path.exists() else []
        return new_notebook(cells=cells + second_tries(cells, marked, lesson))

    def _find(self, expected: Path, marked: list[NotebookNode]) -> list[NotebookNode] | None:
        """The cells of the notebook with the most answers in it, whatever it is called."""
        folder, found = expected.parent, {}
        others = {Path(path) for path in self._marked} - {
            expected
        }  # an assignment may have several
        for path in sorted(set(folder.rglob("*")) - others):
            name = path.relative_to(folder)
            is_hidden = any(part.startswith(".") for part in name.parts)
            if ".ipynb" in path.name.lower() and path.is_file() and not is_hidden:
                try:
                    found[name] = read_cells(path)
                except InputError as error:
                    self._doubts.append(str(error).replace(str(path), str(name)))
        if not found:
            return None
        best = max(
            found, key=lambda name: (attempts(found[name], marked), folder / name == expected)
        )
        if len(found) > 1:
            self._doubts.append(f"there are {len(found)} notebooks, and {best} was marked")
        if not expected.exists() and any(cell.metadata.nbgrader.task for cell in marked):
            self._doubts.append("the file was renamed, so nbgrader has given its tasks 0")
        self.log.info("Marking %s as %s", folder / best, expected.name)
        return found[best]

    def _tell_lecturer(self, ids: dict[str, str], doubts: list[str]) -> None:
        work = dict.fromkeys(
            [ids["assignment"], ids["notebook"]]
        )  # for a lesson, they are one name
        note = Path(self._course.root, _NOTES_FOLDER, *work, f"{ids['student']}.txt")
        if doubts:
            text = printable("\n".join(dict.fromkeys(doubts)))
            note.parent.mkdir(parents=True, exist_ok=True)
            write_text(note, f"{text}\n")
            self._converter.log.warning("%s needs a look: see %s", ids["student"], note)
        else:
            note.unlink(missing_ok=True)  # from an earlier run


def _marked_cells(notebook: Any) -> list[NotebookNode]:
    """The answer cells and the locked cells, as the gradebook recorded them at the release."""
    answers = {cell.name for cell in notebook.solution_cells}
    tasks = {cell.name: cell.max_score for cell in notebook.task_cells}
    graded = {cell.name: cell.max_score for cell in notebook.grade_cells}
    cells = []
    for cell in notebook.source_cells:
        marking = {
            "schema_version": 3,
            "grade_id": cell.name,
            "solution": cell.name in answers,
            "grade": cell.name in graded,
            "task": cell.name in tasks,
            "locked": cell.locked,
        }
        if (points := (graded | tasks).get(cell.name)) is not None:
            marking["points"] = points
        cells.append(NEW_CELL[cell.cell_type](cell.source, metadata={"nbgrader": marking}))
    return cells


class ExecuteToTheEnd(Execute):
    """Starts again without any cell that kills or hangs the kernel, and runs the second tries."""

    interrupt_on_timeout = False  # a loop in compiled code would ignore the interrupt

    def preprocess(self, nb: NotebookNode, resources: Any = None, km: Any = None) -> Any:
        nb.cells.insert(0, new_code_cell(_EXIT_ENDS_ONLY_ITS_CELL))
        self._left_out: dict[int, str] = {}
        while True:
            self._running = 0
            self._doubts: list[str] = []
            try:
                super().preprocess(nb, resources, km)
                break
            except (DeadKernelError, CellTimeoutError) as error:
                if not self._running:  # it is not the student's doing
                    raise
                died = isinstance(error, DeadKernelError)
                self._left_out[self._running] = "killed the kernel" if died else "ran out of time"
        nb.cells = [cell for cell in nb.cells[1:] if "retries" not in cell.metadata]
        resources["doubts"] = self._doubts + _passed_only_at_home(nb.cells)
        return nb, resources

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        self._running = index
        check = _check_named(cell.metadata.get("retries"), self.nb.cells)
        if reason := self._left_out.get(index):
            message = f"This cell {reason}, so the notebook was run again without it."
            cell.outputs = [new_output("error", ename="LeftOut", evalue="", traceback=[message])]
            if not check:
                first_line = cell.source.strip().partition("\n")[0][:60]
                self._doubts.append(f"the cell that begins `{first_line}` {reason}")
        elif not check:
            super().preprocess_cell(cell, resources, index)
        elif _failed(check):
            super().preprocess_cell(cell, resources, index)
            if not _failed(cell):
                check.outputs = [out for out in cell.outputs if out.get("name") == "stdout"][-1:]
                if (versions := cell.metadata.versions) > 1:
                    name = _exercise_of(check)
                    self._doubts.append(f"{name} has {versions} versions, and one earned the point")
        return cell, resources


def _check_named(grade_id: str | None, cells: list[NotebookNode]) -> NotebookNode | None:
    graded = (cell for cell in cells if cell.metadata.get("nbgrader", {}).get("grade"))
    return next((cell for cell in graded if cell.metadata.nbgrader.grade_id == grade_id), None)


def _exercise_of(cell: NotebookNode) -> str | None:
    return match[2] if (match := CHECK.search(cell.source)) else None


def _failed(cell: NotebookNode) -> bool:
    return any(output.output_type == "error" for output in cell.get("outputs", []))


def _passed_only_at_home(cells: list[NotebookNode]) -> list[str]:
    """The net under all other slips: the student saw "Correct", and has no point for it."""
    at_home = {_exercise_of(cell) for cell in cells if cell.metadata.get("said_correct")}
    checks = [cell for cell in cells if cell.metadata.get("nbgrader", {}).get("grade")]
    lost = [name for cell in checks if _failed(cell) and (name := _exercise_of(cell)) in at_home]
    return [f"{name} earned 0, but its saved check says that it passed" for name in lost if name]
