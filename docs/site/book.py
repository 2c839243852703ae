"""A lesson as a page of a book: solved, with nothing that speaks to somebody at a keyboard."""

import re

import nbformat
from nbformat import NotebookNode

from mdhvrp_lite.course.saved import BLANK
from notebooks.source.builder.cells import SOLVED_ONLY

_WHOSE_CODE = re.compile(r"^(Using your \w+\.|Yours: .*|\w+: yours)\n", re.MULTILINE)
_MARKERS = re.compile(r"^ *### (BEGIN|END) SOLUTION\n?", re.MULTILINE)
_FOLDED = {
    "tags": ["hide-input"],
    "mystnb": {"code_prompt_show": "Show a solution", "code_prompt_hide": "Hide the solution"},
}


def as_a_book(lesson: NotebookNode, solved: NotebookNode) -> NotebookNode:
    """The solved notebook, to stand in the lesson's place, with each solution folded away."""
    starts = {_marking(cell).get("grade_id"): cell.source for cell in lesson.cells}
    cells = []
    for cell in solved.cells:
        marking = _marking(cell)
        if marking.get("grade") or SOLVED_ONLY.match(cell.source):
            continue
        if cell.cell_type == "markdown":
            cell.source = cell.source.replace("](../", "](")
        elif marking:
            if BLANK not in (start := starts[marking["grade_id"]]):  # a bug hunt needs its bug
                cells.append(nbformat.v4.new_code_cell(start))
            cell = nbformat.v4.new_code_cell(_MARKERS.sub("", cell.source), metadata=_FOLDED)
        else:
            for output in cell.outputs:
                if output.output_type == "stream":
                    output.text = _WHOSE_CODE.sub("", output.text)
            cell.outputs = [output for output in cell.outputs if output.get("text") != ""]
        cells.append(cell)
    return nbformat.v4.new_notebook(cells=cells, metadata=solved.metadata)


def _marking(cell: NotebookNode) -> dict[str, str]:
    return cell.metadata.get("nbgrader", {})
