"""What the commands share: exit statuses, messages, and the PROBLEM argument."""

import argparse
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..files import load
from ..files.benchmarks.benchmark import ROUNDINGS
from ..files.disk import as_path
from ..files.sheets.gathering import tables_in
from ..files.text.spellings import TABLES
from ..model import InputError, Problem
from ..model.layout import printable
from ..model.problem import PRIORITY_SCOPES

DONE, INFEASIBLE, BAD_INPUT = 0, 1, 2
INTERRUPTED, PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE

NewCommand = Callable[[str, str], argparse.ArgumentParser]


def say(message: str) -> None:
    print("mdhvrp:", printable(message), file=sys.stderr)


def add_problem(command: argparse.ArgumentParser, *, several: bool = False) -> None:
    """The argument PROBLEM, and the flags that say how to read it."""
    add = command.add_argument
    add(
        "problems" if several else "problem",
        metavar="PROBLEM",
        nargs="+" if several else None,
        help="a bundled problem such as paper32, a folder of CSV tables, an .xlsx workbook, "
        "a table of customers, or a benchmark file",
    )
    add("--capacity", metavar="Q", type=float, help="of each vehicle, if vehicles have no table")
    add("--vehicles", metavar="N", type=int, help="at each depot, if vehicles have no table")
    add("--encoding", metavar="E", help="of text that is not Unicode, such as cp1251")
    add("--priority", choices=PRIORITY_SCOPES, help="whom priority compares (default: as set)")
    add(
        "--rounding", choices=ROUNDINGS, help="of a benchmark's distances (default: as its set has)"
    )


def load_problem(source: str, arguments: argparse.Namespace) -> Problem:
    problem = load(
        source,
        capacity=arguments.capacity,
        vehicles=arguments.vehicles,
        encoding=arguments.encoding,
        rounding=arguments.rounding,
    )
    return replace(problem, priority=arguments.priority) if arguments.priority else problem


def require_not_a_table(out: Path, source: str) -> None:
    """A result must not take the place of the problem that it answers."""
    problem = as_path(source)
    if out.exists() and problem.exists() and out.samefile(problem):
        raise InputError(f"cannot write {out}: it is the problem itself")
    inside = out.resolve().parent == problem.resolve()
    if inside and (out.stem.lower() in TABLES or problem / out.name in tables_in(problem).values()):
        raise InputError(f"cannot write {out}: that name belongs to a table of the problem")
