"""`mdhvrp rank`: the league table of a class contest."""

import argparse
import json
import math
import os
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from numbers import Real
from pathlib import Path

from ..files import load_plan
from ..files.disk import as_path, read_text
from ..model import InputError, Problem, evaluate
from ..model.layout import printable, text_table
from ..model.trip import Trip
from .common import DONE, INFEASIBLE, NewCommand, add_problem, load_problem

# What an operating system leaves in a folder, besides names that begin with a dot.
_LITTER = {"__macosx", "thumbs.db", "desktop.ini"}
_DECIMALS = 3

_PlanCost = Callable[[Sequence[Trip]], float]


@dataclass(frozen=True)
class _Entry:
    file: str
    cost: float | None = None
    """None if the file cannot be read."""
    feasible: bool = False
    reasons: tuple[str, ...] = ()
    """The rules that the plan breaks, or why it cannot be read."""
    place: int | None = None
    gap: float | None = None


def declare(new_command: NewCommand) -> None:
    command = new_command("rank", "price every plan in a folder again, and list the best first")
    add_problem(command)
    command.add_argument("folder", metavar="FOLDER", type=as_path, help="the plans handed in")
    command.add_argument(
        "--plan-cost",
        metavar="FILE",
        type=as_path,
        help="run this Python file, and add its plan_cost(trips) to each feasible plan's cost",
    )
    command.add_argument("--json", action="store_true", help="print the ranking as JSON")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from ..experiments.best_known import known_cost

    problem, folder = load_problem(arguments.problem, arguments), arguments.folder
    extra = _load_plan_cost(arguments.plan_cost) if arguments.plan_cost else None
    entries = sorted((_judge(problem, folder, file, extra) for file in _files(folder)), key=_order)
    costs = [entry.cost for entry in entries if entry.feasible and entry.cost is not None]
    known = math.inf if extra else known_cost(arguments.problem, problem)
    best = min([known, *costs])
    entries = [_placed(entry, costs, best) for entry in entries]
    if arguments.json:
        ranking = {"best": best if best < math.inf else None, "plans": [*map(asdict, entries)]}
        print(json.dumps(ranking, indent=2))
    else:
        print(printable(f"{problem.name}: {len(costs)} of {len(entries)} files are feasible plans"))
        print(f"\n{_table(entries)}")
        if costs:
            source = "the best known plan" if best == known else "the best plan here"
            print(f"\nGaps are measured from {best:.{_DECIMALS}f}, {source}.")
    return DONE if costs else INFEASIBLE


def _load_plan_cost(path: Path) -> _PlanCost:
    """The lecturer's own charge for a whole plan. A fault in it stops the ranking."""
    code = read_text(path)
    names: dict[str, object] = {"__name__": path.stem, "__file__": str(path)}
    try:
        exec(compile(code, path, "exec"), names)
    except Exception as error:
        raise InputError(f"cannot run {path}: {type(error).__name__}: {error}") from error
    if not callable(function := names.get("plan_cost")):
        raise InputError(f"{path} must define the function plan_cost(trips)")

    def checked(trips: Sequence[Trip]) -> float:
        try:
            cost = function(trips)
        except Exception as error:
            raise InputError(f"{path}: plan_cost raised {type(error).__name__}: {error}") from error
        if isinstance(cost, bool) or not isinstance(cost, Real) or not 0 <= float(cost) < math.inf:
            raise InputError(f"{path}: plan_cost must return a number of at least 0, not {cost!r}")
        return float(cost)

    return checked


def _files(folder: Path) -> list[Path]:
    """Subfolders count too, since a course website often makes one for each student."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder: name the one that holds the plans")

    def wanted(name: str) -> bool:
        return not name.startswith(".") and name.lower() not in _LITTER

    files: list[Path] = []

    def list_as_unreadable(error: OSError) -> None:
        files.append(Path(error.filename))

    for parent, folders, names in os.walk(folder, onerror=list_as_unreadable):
        folders[:] = filter(wanted, folders)
        files.extend(Path(parent, name) for name in names if wanted(name))
    if not files:
        raise InputError(f"there are no files in {folder}")
    return files


def _judge(problem: Problem, folder: Path, file: Path, extra: _PlanCost | None) -> _Entry:
    """Only the routes are read, so it does not matter what cost the file claims."""
    name = file.relative_to(folder).as_posix()
    try:
        if not os.path.isfile(file):  # noqa: PTH113 (Path.is_file can raise)
            raise InputError("it cannot be opened as an ordinary file")
        evaluation = evaluate(problem, load_plan(file, problem))
    except InputError as error:
        return _Entry(name, reasons=tuple(f.replace(str(file), file.name) for f in error.faults))
    cost = evaluation.cost + (extra(evaluation.trips) if extra and evaluation.feasible else 0)
    return _Entry(name, cost, evaluation.feasible, tuple(map(str, evaluation.violations)))


def _order(entry: _Entry) -> tuple[bool, bool, float, str]:
    cost = round(entry.cost or 0.0, _DECIMALS)
    return entry.cost is None, not entry.feasible, cost, entry.file.casefold()


def _placed(entry: _Entry, costs: list[float], best: float) -> _Entry:
    """Plans whose costs look the same in the table share a place."""
    if entry.cost is None or not entry.feasible:
        return entry
    ahead = sum(round(cost, _DECIMALS) < round(entry.cost, _DECIMALS) for cost in costs)
    gap = entry.cost / best - 1 if best else (None if entry.cost else 0.0)
    return replace(entry, place=1 + ahead, gap=gap)


def _table(entries: list[_Entry]) -> str:
    rows, notes = [["place", "file", "cost", "gap"]], [""]
    for entry in entries:
        cost = "-" if entry.cost is None else f"{entry.cost:.{_DECIMALS}f}"
        gap = "-" if entry.gap is None else f"{entry.gap:.2%}"
        rows.append([str(entry.place or "-"), _one_line(entry.file), cost, gap])
        notes.append(_note(entry))
    lines = text_table(rows, left=2).split("\n")
    return "\n".join(f"{line}  {note}".rstrip() for line, note in zip(lines, notes, strict=True))


def _note(entry: _Entry) -> str:
    if entry.feasible:
        return ""
    verdict = "unreadable" if entry.cost is None else "not feasible"
    more = f" (and {len(entry.reasons) - 1} more)" if entry.reasons[1:] else ""
    return f"{verdict}: {_one_line(entry.reasons[0])}{more}"


def _one_line(text: str) -> str:
    """A line break in a student's file, or in its name, must not pass for a row of the table."""
    return printable(text.replace("\n", "\\n"))
