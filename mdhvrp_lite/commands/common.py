"""What the commands share: exit statuses, messages, and the PROBLEM argument."""

import argparse
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..files import Reading, describe
from ..files.benchmarks.benchmark import ROUNDINGS
from ..files.disk import as_path
from ..files.text.spellings import table_named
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
        help="a bundled problem such as paper32, a folder of CSV tables, a workbook, "
        "a table of customers or distances, or a benchmark file",
    )
    add(
        "--sheet",
        metavar="TABLE=NAME",
        action="append",
        default=[],
        help="which sheet or file is a table, as in customers=Monday; may be repeated",
    )
    add(
        "--column",
        metavar="FIELD=HEADER",
        action="append",
        default=[],
        help="which column is a field, as in demand=Crates, vehicles.capacity=2 (by position) or "
        "latest=none; may be repeated",
    )
    add("--depot", metavar="ID", action="append", help="which place is a depot; may be repeated")
    add("--capacity", metavar="Q", type=float, help="of each vehicle, if no table gives it")
    add("--vehicles", metavar="N", type=int, help="at each depot, if no table gives it")
    add("--encoding", metavar="E", help="of text that is not Unicode, such as cp1251")
    add("--priority", choices=PRIORITY_SCOPES, help="whom priority compares (default: as set)")
    add(
        "--rounding", choices=ROUNDINGS, help="of a benchmark's distances (default: as its set has)"
    )


def describe_problem(source: str, arguments: argparse.Namespace) -> Reading:
    """What is understood of one PROBLEM, under the flags of `add_problem`."""
    reading = describe(
        source,
        capacity=arguments.capacity,
        vehicles=arguments.vehicles,
        depots=arguments.depot,
        encoding=arguments.encoding,
        rounding=arguments.rounding,
        sheets=_pairs(arguments.sheet, "--sheet takes TABLE=NAME, such as customers=Monday"),
        columns=_pairs(arguments.column, "--column takes FIELD=HEADER, such as demand=Crates"),
    )
    if (out := getattr(arguments, "out", None)) and out.exists():
        files = [as_path(source) / table.sheet for table in reading.tables.values()]
        if any(file.exists() and out.samefile(file) for file in files):
            raise InputError(f"cannot write {out}: it is a table of the problem")
    if reading.problem and arguments.priority:
        return replace(reading, problem=replace(reading.problem, priority=arguments.priority))
    return reading


def load_problem(source: str, arguments: argparse.Namespace) -> Problem:
    return describe_problem(source, arguments).accepted()


def _pairs(texts: list[str], usage: str) -> dict[str, str]:
    pairs = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not (name and value):
            raise InputError(f"{usage}, not {text!r}")
        pairs[name] = value
    return pairs


def require_not_a_table(out: Path, source: str) -> None:
    """A result must not take the place of the problem that it answers."""
    problem = as_path(source)
    if out.exists() and problem.exists() and out.samefile(problem):
        raise InputError(f"cannot write {out}: it is the problem itself")
    inside = out.resolve().parent == problem.resolve()
    if inside and table_named(out.name)[0]:
        raise InputError(f"cannot write {out}: that name belongs to a table of the problem")
