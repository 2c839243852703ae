"""Write a problem as the folder of CSV tables or the workbook that `load` reads."""

import math
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields
from datetime import timedelta
from functools import partial
from pathlib import Path

import numpy as np

from ..model import DistanceTable, InputError, InputWarning, Problem
from ..model.problem import require_problem
from .disk import PathLike, as_path, require_writable, write_bytes, write_files
from .loading import load
from .sheets.csv_files import csv_bytes
from .sheets.workbooks import workbook_bytes
from .text.escaping import escape_id
from .text.spellings import TABLES

_Rows = list[Sequence[object]]


def save_problem(problem: Problem, path: PathLike, *, overwrite: bool = False) -> None:
    """Write a problem as the tables that `load` reads.

    The tables are read back before they are written. A problem that would not come back equal,
    such as one with rules in Python, is refused.

    Parameters
    ----------
    problem
        Its name is not stored: a problem is called after its folder or file.
    path
        An .xlsx workbook, or else a folder for CSV files.
    overwrite
        Whether to replace different tables that are already there. By default they are kept, and
        an `InputError` says so.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     save_problem(load("paper32"), folder)
    ...     load(folder) == load("paper32")
    True
    """
    require_problem("save_problem", problem)
    if extras := [*problem.extra_costs, *problem.extra_rules]:
        raise InputError(
            f"{problem.name} has extra costs or rules ({', '.join(extras)}), which are Python "
            "functions and cannot be saved: save replace(problem, extra_costs={}, "
            "extra_rules={}), and attach them again after loading"
        )
    path = as_path(path)
    if path.suffix.lower() in (".csv", ".xls", ".ods", ".json"):
        raise InputError(f"cannot write {path}: name a folder, or a file that ends in .xlsx")
    if path.suffix.lower() == ".xlsx":
        _save_workbook(problem, path, overwrite)
    else:
        _save_folder(problem, path, overwrite)


def _save_workbook(problem: Problem, path: Path, overwrite: bool) -> None:
    require_writable(path, (".xlsx",))
    if path.exists() and not overwrite:
        if _difference(problem, path):
            raise InputError(f"{path} is already there, and was kept: name another file")
        return
    content = workbook_bytes(dict(_tables(problem, partial(escape_id, in_workbook=True))))
    _require_no_loss(problem, content, path)
    write_bytes(path, content)


def _save_folder(problem: Problem, folder: Path, overwrite: bool) -> None:
    tables = _tables(problem, partial(escape_id, in_workbook=False))
    contents = {f"{kind}.csv": csv_bytes(rows) for kind, rows in tables}
    _require_no_loss(problem, contents, folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        names = [f"{kind}.csv" for kind in TABLES]
        earlier = [file for file in sorted(folder.iterdir()) if file.name.lower() in names]
        for file in earlier:
            if not overwrite and file.read_bytes() != contents.get(file.name):
                raise InputError(f"{file} is already there, and was kept: name another folder")
        # An earlier table keeps its spelling, such as Customers.CSV, so that there are not two.
        paths = {name: folder / name for name in contents} | {f.name.lower(): f for f in earlier}
        write_files({paths[name]: content for name, content in contents.items()})
        for name in paths.keys() - contents.keys():
            paths[name].unlink()
    except FileExistsError:
        raise InputError(f"cannot write to {folder}: it is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror}") from None


def _require_no_loss(problem: Problem, saved: bytes | Mapping[str, bytes], path: Path) -> None:
    if difference := _difference(problem, saved):
        raise InputError(f"cannot write {path}, as it would not load back the same: {difference}")


def _difference(problem: Problem, saved: Path | bytes | Mapping[str, bytes]) -> str:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            loaded = load(saved, name="the workbook")
    except InputError as error:
        return error.faults[0]
    names = [field.name for field in fields(problem) if field.compare]
    lost = [n for n in names if _essence(getattr(problem, n)) != _essence(getattr(loaded, n))]
    return f"tables cannot hold its {' and '.join(lost)}" if lost else ""


def _essence(value: object) -> object:
    """The way from a place to itself is never driven, and is always read as 0."""
    if isinstance(value, DistanceTable):
        return DistanceTable(value.ids, np.where(np.eye(len(value.ids)), 0.0, value.values))
    return value


def _tables(problem: Problem, escaped: Callable[[str], str]) -> Iterator[tuple[str, _Rows]]:
    x, y = ("lon", "lat") if problem.metric == "great-circle" else ("x", "y")
    customers: _Rows = [("id", x, y, "demand", "earliest", "latest", "service", "priority")]
    for c in problem.customers:
        numbers, window = map(_number, (c.x, c.y, c.demand)), map(_time, (c.earliest, c.latest))
        customers.append((escaped(c.id), *numbers, *window, _number(c.service), c.priority))
    depots: _Rows = [("id", x, y, "earliest", "latest")]
    for d in problem.depots:
        opens = _time(d.earliest) if d.earliest else None
        depots.append((escaped(d.id), _number(d.x), _number(d.y), opens, _time(d.latest)))
    vehicles: _Rows = [("id", "depot", "count", "capacity", "distance_cost", "fixed_cost")]
    for v in problem.vehicles:
        numbers = map(_number, (v.capacity, v.distance_cost, v.fixed_cost))
        vehicles.append((escaped(v.id), escaped(v.depot), v.count, *numbers))
    yield from (("customers", customers), ("depots", depots), ("vehicles", vehicles))
    if problem.speeds:
        yield "speeds", [("from", "speed"), *((_time(t), _number(v)) for t, v in problem.speeds)]
    if table := problem.distances:
        ids = [escaped(id) for id in table.ids]
        rows = zip(ids, table.values.tolist(), strict=True)
        yield "distances", [("id", *ids), *((id, *map(_number, row)) for id, row in rows)]
    yield "settings", [("setting", "value"), *_settings(problem, x, y)]


def _settings(problem: Problem, x: str, y: str) -> Iterator[tuple[str, object]]:
    if hub := problem.hub:
        for name, value in ((x, hub.x), (y, hub.y), ("service", hub.service)):
            yield f"hub_{name}", _number(value)
    for name in ("wage", "waiting_fee", "late_fee", "max_distance", "max_duration"):
        yield name, _number(getattr(problem, name))
    for name in ("depart_from", "depart_until"):
        yield name, _time(getattr(problem, name))
    yield from (("windows", problem.windows), ("priority", problem.priority))


def _number(value: float) -> float | str:
    if math.isinf(value):
        return "inf"
    return int(value) if value == int(value) else float(value)


def _time(minutes: float) -> timedelta | float | None:
    """A clock time where that loses nothing, and an empty cell for no limit."""
    if math.isinf(minutes):
        return None
    is_clock = minutes == round(minutes) and minutes < 1000 * 60
    return timedelta(minutes=int(minutes)) if is_clock else float(minutes)
