"""Tell the benchmark formats apart by their content."""

from pathlib import Path

from ...model import InputError, Plan, Problem
from ...model.errors import require_choice
from . import cordeau, solomon, vrplib_problem, vrplib_solution, vrplib_text
from .benchmark import ROUNDINGS


def read_benchmark(path: Path, text: str, rounding: str | None) -> Problem | None:
    """The problem in a Cordeau, Solomon or VRPLIB file, or None if the text is none of these."""
    if rounding is not None:
        require_choice("rounding", rounding, ROUNDINGS)
    if cordeau.is_problem(text):
        return cordeau.read_problem(path, text, rounding)
    if solomon.is_problem(text):
        return solomon.read_problem(path, text, rounding)
    if vrplib_text.is_problem(text):
        return vrplib_problem.read_problem(path, text, rounding)
    return None


def read_solution(path: Path, text: str, problem: Problem, strict: bool) -> Plan | None:
    """The plan in a .res or .sol solution, or None if the text is neither.

    Unless `strict`, it may name customers and vehicles that the problem lacks.
    """
    if cordeau.is_solution(text):
        return cordeau.read_solution(path, text, problem, strict)
    if vrplib_solution.is_solution(text):
        return vrplib_solution.read_solution(path, text, problem, strict)
    return None


def stated_cost(text: str) -> float | None:
    """The cost that a .res or .sol solution claims for itself, if it does."""
    if cordeau.is_solution(text):
        return cordeau.stated_cost(text)
    return vrplib_solution.stated_cost(text) if vrplib_solution.is_solution(text) else None


def require_no_rounding(path: Path, rounding: str | None) -> None:
    if rounding not in (None, "none"):
        raise InputError(f"rounding is for Cordeau, Solomon and VRPLIB files, not for {path}")
