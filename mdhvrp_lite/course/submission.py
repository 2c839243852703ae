"""A student's notebook, rebuilt so that a slip in handling it costs no marks."""

import ast
import json
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_raw_cell

from mdhvrp_lite.course.exercise import PASSED
from mdhvrp_lite.course.own_work import needed_for
from mdhvrp_lite.course.saved import CHECK, DAMAGED
from mdhvrp_lite.files.disk import read_text
from mdhvrp_lite.model.errors import InputError

Cells = Sequence[NotebookNode]

NEW_CELL = {"code": new_code_cell, "markdown": new_markdown_cell, "raw": new_raw_cell}
_SKIP = "skip-execution"
_FUNCTION = re.compile(r"^def (\w+)", re.MULTILINE)


def read_cells(path: Path) -> list[NotebookNode]:
    """Each cell's text, and the little of its metadata and outputs that marking can use."""
    text, cells = read_text(path), []
    try:
        for saved in json.loads(text)["cells"]:
            cell = NEW_CELL[saved["cell_type"]]("".join(saved["source"]))
            if saved.get("attachments"):
                cell.attachments = saved["attachments"]
            with suppress(*DAMAGED):
                cell.metadata.grade_id = str(saved["metadata"]["nbgrader"]["grade_id"])
            with suppress(*DAMAGED):
                if _SKIP in saved["metadata"]["tags"]:
                    cell.metadata.tags = [_SKIP]
            if f"{PASSED} " in str(saved.get("outputs")):
                cell.metadata.said_correct = True
            cells.append(cell)
    except (*DAMAGED, RecursionError):
        raise InputError(f"{path} is not a notebook, or is damaged") from None
    return cells


def attempts(cells: Cells, marked: Cells) -> int:
    """How many of the assignment's answers have been worked on."""
    names = {name for cell in marked if _is_answer(cell) for name in _FUNCTION.findall(cell.source)}
    return len(names & {_name(version) for version in _changed(_statements(cells), marked)})


def restore(cells: list[NotebookNode], marked: Cells) -> list[str]:
    """Put each of the assignment's `marked` cells in `cells`, once. Returns what is in doubt.

    Nothing that the student wrote is replaced: an edited check stays, and the real one follows it.
    """
    doubts, place = [], None
    for original in marked:
        name = original.metadata.nbgrader.grade_id
        free = [cell for cell in cells if "nbgrader" not in cell.metadata]
        labelled = [cell for cell in free if cell.metadata.get("grade_id") == name]
        if found := _counterparts(original, labelled, free):
            found[-1].metadata.nbgrader = original.metadata.nbgrader
            found[-1].metadata.pop("tags", None)  # a check that is not run would earn its point
            place = cells.index(found[-1])
        elif not _is_answer(original) or original.metadata.nbgrader.grade:
            if labelled:
                place = cells.index(labelled[-1])
            place = len(cells) if place is None else place + 1
            cells.insert(place, original)
        else:  # a blank in its place could hide an answer that is written in another form
            place = None
        has_second_tries = any(f".{name}.check(" in cell.source for cell in marked)
        if _is_answer(original) and not found:
            doubts.append(f"the answer to {name} was not found")
        elif _is_answer(original) and found[1:] and not has_second_tries:
            doubts.append(f"the answer to {name} is in {len(found)} cells")
    return doubts


def _counterparts(original: NotebookNode, labelled: Cells, free: Cells) -> list[NotebookNode]:
    """The student's cells that stand for `original`: by their label, or else by their text."""
    if _is_answer(original):
        names = set(_FUNCTION.findall(original.source))
        by_text = [cell for cell in free if names & set(_FUNCTION.findall(cell.source))]
        return [*labelled] or [cell for cell in by_text if cell.cell_type == "code"]
    lines = set(original.source.splitlines())  # the student's copy lacks any hidden tests
    unedited = [cell for cell in labelled if lines.issuperset(cell.source.splitlines())]
    return unedited or [cell for cell in free if cell.source.strip() == original.source.strip()]


def second_tries(cells: Cells, marked: Cells, lesson: Cells) -> list[NotebookNode]:
    """For each version of each answer, a cell that defines it afresh and then checks it.

    It brings what the answer needs, from the student's `cells` or else from the lecturer's
    `lesson`. So it does not matter in what order the cells are, or which of the others fail.
    """
    labels = {cell.metadata.nbgrader.grade_id for cell in marked if _is_answer(cell)}
    public = [cell for cell in lesson if cell.metadata.get("grade_id") not in labels]
    given, written = _statements(public), _statements(cells)
    changed, tries = _changed(written, [*marked, *public]), []
    for check in marked:
        if not (check.metadata.nbgrader.grade and (match := CHECK.match(check.source))):
            continue
        module, name = match.groups()
        versions = [version for version in changed if _name(version) == name]
        for version in versions:
            n = written.index(version)
            # The nearest definition above is taken, so what the student has below comes first.
            needed = needed_for(name, [*given, *written[n + 1 :], *written[: n + 1]])
            code = map(ast.unparse, [*needed, *needed_for(module, given)])
            cell = new_code_cell("\n".join([*code, check.source]))
            cell.metadata.update(retries=check.metadata.nbgrader.grade_id, versions=len(versions))
            tries.append(cell)
    return tries


def _is_answer(cell: NotebookNode) -> bool:
    return bool(cell.metadata.nbgrader.solution)


def _statements(cells: Cells) -> list[ast.stmt]:
    statements, as_python = [], TransformerManager().transform_cell
    for cell in cells:
        if cell.cell_type == "code":
            with suppress(SyntaxError, ValueError, RecursionError):
                statements += ast.parse(as_python(cell.source)).body
    return statements


def _changed(statements: list[ast.stmt], handed_out: Cells) -> list[ast.stmt]:
    """The functions that differ from each other, and from those that were handed out."""

    def text(statement: ast.stmt) -> str:  # nbgrader's blank ends in brackets, and ours does not
        return ast.unparse(statement).replace("NotImplementedError()", "NotImplementedError")

    unchanged = set(map(text, _statements(handed_out)))
    functions = {text(statement): statement for statement in statements if _name(statement)}
    return [function for key, function in functions.items() if key not in unchanged]


def _name(statement: ast.stmt) -> str | None:
    """Of the function that `statement` defines, if it does."""
    match statement:
        case ast.FunctionDef(name=name) | ast.Assign([ast.Name(name)], ast.Lambda()):
            return name
    return None
