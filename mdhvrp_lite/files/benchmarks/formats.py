"""Tell the benchmark formats apart by their content."""

from pathlib import Path

from ...model import InputError, Plan, Problem
from ...model.errors import require_choice
from . import cordeau, solomon, tsplib, vrplib_problem, vrplib_solution, vrplib_text
from .benchmark import ROUNDINGS

_SOLUTION_FORMATS = (tsplib, cordeau, vrplib_solution)


def read_benchmark(path: Path, text: str, rounding: str | None) -> Problem | None:
    """The problem in a Cordeau, Solomon, VRPLIB or TSPLIB file, or None for any other text."""
    if rounding is not None:
        require_choice("rounding", rounding, ROUNDINGS)
    if tsplib.is_solution(text):
        raise InputError(f"{path} is a tour, which is a plan: the problem is in a .tsp file")
    if cordeau.is_problem(text):
        return cordeau.read_problem(path, text, rounding)
    if solomon.is_problem(text):
        return solomon.read_problem(path, text, rounding)
    if vrplib_text.is_problem(text):
        return vrplib_problem.read_problem(path, text, rounding)
    return None


def read_solution(path: Path, text: str, problem: Problem, strict: bool) -> Plan | None:
    """The plan in a .tour, .res or .sol solution, or None for any other text.

    Unless `strict`, it may name customers and vehicles that the problem lacks.
    """
    for form in _SOLUTION_FORMATS:
        if form.is_solution(text):
            return form.read_solution(path, text, problem, strict)
    return None


def stated_cost(text: str) -> str | None:
    """The cost that a solution claims for itself, as it is printed, if it does."""
    return next((f.stated_cost(text) for f in _SOLUTION_FORMATS if f.is_solution(text)), None)


def require_no_rounding(path: Path, rounding: str | None) -> None:
    if rounding not in (None, "none"):
        raise InputError(f"rounding is for benchmark files, not for {path}")
