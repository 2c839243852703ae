"""The best plan known for a problem, which is kept in its folder as best-known.json."""

import math
import os
from pathlib import Path

from ..bundled import problem_folders
from ..files import load, load_plan
from ..files.disk import PathLike, as_path
from ..files.sheets.sources import holds_a_problem
from ..model import InputError, Problem, evaluate
from ..model.errors import warn

_NAME = "best-known.json"


def known_cost(source: Problem | PathLike, problem: Problem) -> float:
    """The price of that plan, worked out afresh. Infinite if there is none to trust."""
    file = _file(source, problem)
    if file is None or not file.exists():
        return math.inf
    try:
        evaluation = evaluate(problem, load_plan(file, problem))
    except InputError as error:
        warn(f"the best known plan was not used: {error}")
        return math.inf
    if not evaluation.feasible:
        warn(f"{file} was not used: {evaluation.violations[0]}")
    return evaluation.cost if evaluation.feasible else math.inf


def _file(source: Problem | PathLike, problem: Problem) -> Path | None:
    if isinstance(source, str | os.PathLike) and holds_a_problem(as_path(source)):
        return as_path(source) / _NAME
    # A what-if keeps the name of the bundled problem that it came from, so the name is not enough.
    folder = problem_folders().get(problem.name)
    return folder / _NAME if folder and load(folder) == problem else None
