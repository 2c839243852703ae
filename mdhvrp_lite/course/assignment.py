"""A lesson as the lecturer's copy of an nbgrader assignment."""

import re
import textwrap

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_notebook

from mdhvrp_lite.bundled import IN_CLONE, NOTEBOOKS
from mdhvrp_lite.course.saved import BLANK, LESSON_NAME, VERBATIM, is_untouched
from mdhvrp_lite.model.errors import InputError

# In a bug hunt, the lecturer's answer is followed by this line and the faulty cell, as comments.
STARTER = "### STUDENTS START FROM"

_OFFER_OF_SOLUTION = re.compile(r", or see \[the solution\]\([^)]*\)")
_LINK_TO_FILE = re.compile(r"!?\[([^\]]*)\]\((?![a-z]+:|#)[^)]*\)")


def lessons_with_exercises() -> list[str]:
    return sorted(path.stem for path in NOTEBOOKS.glob(f"solutions/{LESSON_NAME}.ipynb"))


def lecturers_copy(lesson: str) -> NotebookNode:
    """The learner's notebook with the answers filled in, no outputs, and no links to files."""
    notebook, solved = _as_published(lesson)
    answers = {_answer_id(cell): cell.source for cell in solved.cells}
    for cell in notebook.cells:
        if cell.cell_type != "code":
            cell.source = _unlinked(cell.source)
            continue
        cell.outputs, cell.execution_count = [], None
        if exercise := _answer_id(cell):
            faulty = textwrap.indent(cell.source, "# ")
            starter = "" if BLANK in cell.source else f"\n\n\n{STARTER}\n{faulty}"
            cell.source = answers[exercise] + starter
    metadata = {key: notebook.metadata[key] for key in ("kernelspec", "language_info")}
    return new_notebook(cells=notebook.cells, metadata=metadata)


def starting_code(answer: str) -> str | None:
    """The faulty code that stands under an answer, or None if this is no bug hunt."""
    _, found, comments = answer.partition(STARTER)
    return re.sub(r"^# ?", "", comments, flags=re.MULTILINE).strip() if found else None


def _as_published(lesson: str) -> list[NotebookNode]:
    """The learner's notebook and the solved one, free of anybody's work."""
    if IN_CLONE:  # where the notebooks themselves are there to be worked in
        from notebooks.source.builder.cells import notebooks_from

        return list(notebooks_from(NOTEBOOKS / "source" / f"{lesson}.py").values())
    paths = [folder / f"{lesson}.ipynb" for folder in (NOTEBOOKS, NOTEBOOKS / "solutions")]
    for path in paths:
        if not is_untouched(path):
            raise InputError(f"someone has worked in {path}: install the course from a fresh copy")
    return [nbformat.read(path, as_version=4) for path in paths]


def _answer_id(cell: NotebookNode) -> str | None:
    marking = cell.metadata.get("nbgrader", {})
    return marking["grade_id"] if marking.get("solution") else None


def _unlinked(markdown: str) -> str:
    """An assignment travels alone, so a link to another file keeps only its words."""
    verbatim = [match.span() for match in VERBATIM.finditer(markdown)]

    def words(link: re.Match[str]) -> str:
        return link[0] if any(start <= link.start() < end for start, end in verbatim) else link[1]

    if _OFFER_OF_SOLUTION.search(markdown):
        return _OFFER_OF_SOLUTION.sub("", markdown)
    return _LINK_TO_FILE.sub(words, markdown)
