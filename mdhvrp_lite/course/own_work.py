"""Fetch the answer to an exercise from the notebook in which the learner saved it."""

import ast
import io
import json
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from contextvars import ContextVar
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from mdhvrp_lite.course.attempt import Function
from mdhvrp_lite.course.exercise import Exercise
from mdhvrp_lite.course.saved import notebooks_numbered

__all__ = ["Part", "saved_answer"]

_being_run: ContextVar[tuple[Path, ...]] = ContextVar("being_run", default=())


class Part(NamedTuple):
    function: Function
    lesson: str
    own: bool
    """False if the kit's version stands in."""


def saved_answer(lesson: str, name: str, folder: Path = Path()) -> Part:
    """A learner's function from an earlier lesson, if it passes. Otherwise the kit's own.

    Of the notebook, only the function and the statements that it depends on are run. The result has
    that `function`, its `lesson`, and whether it is the learner's `own`.

    Parameters
    ----------
    lesson
        Its number, such as "06".
    name
        The name of the exercise, and of the function.
    folder
        Where the notebooks are saved.

    Examples
    --------
    >>> overload = saved_answer("01", "overload").function
    >>> overload([3, 4], 5)
    2
    """
    exercise: Exercise = getattr(import_module(f"{__package__}.exercises.lesson{lesson}"), name)
    for notebook in notebooks_numbered(lesson, folder):
        # Anything can be wrong with unfinished work, and none of it should stop this lesson.
        with suppress(Exception), redirect_stdout(io.StringIO()), _only_once(notebook):
            namespace: dict[str, Any] = {"__name__": notebook.stem}
            module = ast.Module(needed_for(name, _statements(notebook)), [])
            exec(compile(module, notebook.name, "exec"), namespace)
            answer = namespace[name]
            if answer is not exercise.reference and (accepted := exercise.accepted(answer)):
                return Part(accepted, lesson, True)
    return Part(exercise.reference, lesson, False)


@contextmanager
def _only_once(notebook: Path) -> Iterator[None]:
    """A second sitting fetches answers too, and must not go on fetching them from itself."""
    if notebook in _being_run.get():
        raise RecursionError(notebook)
    token = _being_run.set((*_being_run.get(), notebook))
    try:
        yield
    finally:
        _being_run.reset(token)


def _statements(notebook: Path) -> list[ast.stmt]:
    statements = []
    for cell in json.loads(notebook.read_bytes())["cells"]:
        if cell["cell_type"] == "code":
            with suppress(SyntaxError):  # such as a line of IPython's own
                statements += ast.parse("".join(cell["source"])).body
    return statements


def needed_for(name: str, statements: list[ast.stmt]) -> list[ast.stmt]:
    """The last definition of `name`, with those of the names that it uses, in their order."""
    chosen: set[int] = set()
    wanted = [(name, len(statements))]
    while wanted:
        name, used_at = wanted.pop()
        places = [n for n, statement in enumerate(statements) if name in _defines(statement)]
        # A function may use a helper that comes after it.
        for place in [n for n in places if n < used_at][-1:] or places[:1]:
            if place not in chosen:
                chosen.add(place)
                wanted += [(used, place) for used in _uses(statements[place])]
    return [statements[n] for n in sorted(chosen)]


def _defines(statement: ast.stmt) -> set[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.Import | ast.ImportFrom):
        return {(alias.asname or alias.name).partition(".")[0] for alias in statement.names}
    targets = statement.targets if isinstance(statement, ast.Assign) else []
    return {name for target in targets for name in _names(target, ast.Store)}


def _uses(statement: ast.stmt) -> set[str]:
    """The names that `statement` reads, apart from its own arguments and variables."""
    arguments = {node.arg for node in ast.walk(statement) if isinstance(node, ast.arg)}
    local = _names(statement, ast.Store) if isinstance(statement, ast.FunctionDef) else set()
    return _names(statement, ast.Load) - arguments - local


def _names(statement: ast.AST, use: type[ast.expr_context]) -> set[str]:
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return {node.id for node in names if isinstance(node.ctx, use)}
