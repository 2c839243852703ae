"""From a lesson's one source to the cells of the learner's and the solution notebook."""

import hashlib
import re
from collections import Counter
from pathlib import Path

import jupytext
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from mdhvrp_lite.course.saved import BLANK, CHECK, LESSON_NAME, VERBATIM, number_of
from mdhvrp_lite.course.sittings import SITTINGS
from mdhvrp_lite.model.errors import InputError

from .effort import effort_of

# The target of a Markdown or HTML link that leads to another file of the course.
RELATIVE_LINK = re.compile(r"""(?:(?<=\]\()|(?<=src=")|(?<=href="))(?![a-z]+:|[#/])[^\s)"]+""")

_SOLUTION = re.compile(
    r"^(?P<indent> *)### BEGIN SOLUTION\n(?:(?!\s*### ).*\n)*\s*### END SOLUTION$"
    r"(?:\s*### BEGIN BUG\n(?P<bug>(?:(?!\s*### ) *(?:#.*)?\n)*) *### END BUG$)?",
    re.MULTILINE,
)
_MARKER = re.compile(r"#+ *(BEGIN|END) (SOLUTION|BUG)")
UNSAVED = "nbval-ignore-output"
"""The tag of a cell that is shipped without its output. nbval runs it all the same."""
SOLVED_ONLY = re.compile(r"\*These are the solutions to |#### Solution to ")
"""How the text cells begin that only a solution notebook has."""
_OUT_OF_SIGHT = {"jupyter": {"source_hidden": True}, "tags": ["guard", "remove-cell"]}
_HOUSE_RULE = "In every exercise: if you need to change a list, dict or array argument, copy it."
_METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def notebooks_from(source: Path) -> dict[Path, NotebookNode]:
    """The notebooks that a source stands for, not yet run, by the path where each belongs."""
    cells = jupytext.reads(source.read_text(encoding="utf-8"), fmt="py:percent").cells
    folder, name = source.parent.parent, f"{source.stem}.ipynb"
    exercises = _exercises_by_cell(cells, source.name)
    if number_of(source) in SITTINGS:
        cells += _ending(source)
        _state_time(cells[0], source, _notebook(cells, exercises, name, solved=False))
    notebooks = {folder / name: _notebook(cells, exercises, name, solved=False)}
    if exercises:
        notebooks[folder / "solutions" / name] = _notebook(cells, exercises, name, solved=True)
    return notebooks


def _state_time(opening: NotebookNode, source: Path, lesson: NotebookNode) -> None:
    title, _, rest = opening.source.partition("\n")
    path = " On the weekend path." if _is_on_weekend_path(source) else ""
    opening.source = f"{title}\n\n*About {effort_of(lesson).minutes} minutes.{path}*\n{rest}"


def _ending(source: Path) -> list[NotebookNode]:
    """The cells that close every sitting: its files, the learner's progress, and the way on."""
    code = (
        "# Save the notebook, then run this: the package's files, and your progress.\n"
        "from mdhvrp_lite.course import show_progress, show_source\n\n"
        f'show_source("{number_of(source)}")\nshow_progress()'
    )
    cells = [new_code_cell(code, metadata={"tags": [UNSAVED, "remove-cell"]})]
    lessons = sorted(source.parent.glob(f"{LESSON_NAME}.py"))
    if later := [path for path in lessons if number_of(path) > number_of(source)]:
        way_on = f"**Next: {_link_to(later[0])}**"
        on_path = [path for path in [source, *later] if _is_on_weekend_path(path)]
        if on_path[1:] and on_path[0] == source and on_path[1] != later[0]:
            way_on += f". On the weekend path: {_link_to(on_path[1])}."
        cells.append(new_markdown_cell(way_on))
    return cells


def _is_on_weekend_path(source: Path) -> bool:
    return number_of(source) in SITTINGS and SITTINGS[number_of(source)].weekend


def _link_to(source: Path) -> str:
    title = re.findall(r"^# # (.*)", source.read_text(encoding="utf-8"), re.MULTILINE)[0]
    return f"[{title}]({source.stem}.ipynb)"


def _exercises_by_cell(cells: list[NotebookNode], lesson: str) -> dict[int, str]:
    """Name each cell that holds a solution after the exercise that the next check is for."""
    exercises: dict[int, str] = {}
    waiting: int | None = None
    for n, cell in enumerate(cells):
        if cell.cell_type != "code":
            continue
        where = f"{lesson}, in the cell that begins {cell.source.partition(chr(10))[0]!r}"
        if _MARKER.search(_SOLUTION.sub("", cell.source)):
            raise InputError(f"{where}: unpaired markers, or a BUG block that is not all comments")
        checks = [name for _, name in CHECK.findall(cell.source)]
        if _SOLUTION.search(cell.source):
            if checks or waiting is not None:
                raise InputError(f"{where}: each solution needs its check in a cell of its own")
            waiting = n
        elif checks:
            if waiting is None or len(checks) > 1 or checks[0] in exercises.values():
                raise InputError(f"{where}: an exercise is checked once, after its solution")
            exercises[waiting], waiting = checks[0], None
    if waiting is not None:
        raise InputError(f"{lesson}: the last solution has no check after it")
    return exercises


def _notebook(
    source_cells: list[NotebookNode], exercises: dict[int, str], name: str, *, solved: bool
) -> NotebookNode:
    cells = []
    if solved:
        cells.append(new_markdown_cell(f"*These are the solutions to [the lesson](../{name}).*"))
    for n, cell in enumerate(source_cells):
        tags = cell.metadata.get("tags", [])
        if cell.cell_type != "code":
            text = _one_folder_down(cell.source) if solved else cell.source
            if n + 1 == min(exercises, default=None):
                text += f"\n\n{_HOUSE_RULE}"
            cells.append(new_markdown_cell(_folded(text) if "answer" in tags else text))
        elif n in exercises:
            if solved:
                cells.append(new_markdown_cell(f"#### Solution to {exercises[n]}"))
            code = _SOLUTION.sub(_solution if solved else _blank, cell.source)
            cells.append(new_code_cell(code, metadata=_marking(exercises[n], graded=False)))
        elif check := CHECK.search(cell.source):
            module, exercise = check.groups()
            cells.append(new_code_cell(cell.source, metadata=_marking(exercise, graded=True)))
            if not solved:
                link = f"[the solution](solutions/{name}#Solution-to-{exercise})"
                offer = f"Stuck? Run `{module}.{exercise}.hint()` in a new cell, or see {link}."
                cells.append(new_markdown_cell(offer))
        elif "guard" in tags:
            # It holds the prose to the solutions' results. A learner's own may rightly differ.
            if solved or not exercises:
                cells.append(new_code_cell(cell.source, metadata=_OUT_OF_SIGHT))
        else:
            if "answer" in tags:  # the learner sees it by running the cell, a reader by a click
                tags = [*tags, "hide-output" if solved or not exercises else UNSAVED]
            cells.append(new_code_cell(cell.source, metadata={"tags": tags} if tags else {}))
    _give_ids(cells)
    return new_notebook(cells=cells, metadata=_METADATA)


def _folded(answer: str) -> str:
    return f"<details>\n<summary><b>Show the answer</b></summary>\n\n{answer}\n\n</details>"


def _solution(block: re.Match[str]) -> str:
    return "".join(block[0].partition("### END SOLUTION")[:2])


def _blank(block: re.Match[str]) -> str:
    if block["bug"]:
        return re.sub(r"^( *)# ?", r"\1", block["bug"], flags=re.MULTILINE).rstrip()
    return f"{block['indent']}{BLANK}\n{block['indent']}raise NotImplementedError"


def _marking(exercise: str, *, graded: bool) -> dict[str, object]:
    """nbgrader's metadata for an answer cell or, if `graded`, for the cell that checks it."""
    nbgrader = {
        "schema_version": 3,
        "grade_id": f"{exercise}-check" if graded else exercise,
        "solution": not graded,
        "grade": graded,
        "locked": graded,
        "task": False,
    }
    if graded:
        return {"nbgrader": nbgrader | {"points": 1}, "deletable": False, "editable": False}
    return {"nbgrader": nbgrader, "deletable": False}


def _one_folder_down(markdown: str) -> str:
    parts = VERBATIM.split(markdown)
    parts[::2] = [RELATIVE_LINK.sub(r"../\g<0>", prose) for prose in parts[::2]]
    return "".join(parts)


def _give_ids(cells: list[NotebookNode]) -> None:
    """Ids follow from content, so that a new cell leaves the ids of the others alone."""
    seen: Counter[str] = Counter()
    for cell in cells:
        seen[cell.source] += 1
        cell.id = hashlib.sha256(f"{seen[cell.source]} {cell.source}".encode()).hexdigest()[:12]
