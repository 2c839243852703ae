"""Work out what a name or path holds, and hand it to the right reader."""

import os
from collections.abc import Mapping
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..bundled import problem_folders
from ..model import InputError, Problem
from ..model.errors import near_miss, require_number, warn
from .benchmarks.formats import read_benchmark, require_no_rounding
from .disk import as_path, read_bytes, trying_to
from .sheets.csv_files import read_csv
from .sheets.dataframes import is_dataframe
from .sheets.gathering import (
    content_of,
    holds_a_problem,
    sheets_of_folder,
    sheets_of_mapping,
    sheets_of_workbook,
    tables_in,
)
from .sheets.sheet import HEADER_WITHIN, Sheet
from .tables.assemble import assemble
from .text.decoding import WORKBOOK_MARKS, decode
from .text.spellings import is_known_header

_Content = Problem | dict[str, Sheet]
"""A benchmark file gives a problem at once. All else gives the sheets of its tables."""


def load(
    name_or_path: Any,
    *,
    capacity: float | None = None,
    vehicles: int | None = None,
    encoding: str | None = None,
    name: str | None = None,
    rounding: str | None = None,
) -> Problem:
    """Read a bundled problem such as "paper32", your own tables, or a benchmark file.

    Tables come as a folder of CSV files, an .xlsx workbook, a dict of DataFrames, or one table
    of customers (see docs/own-data.md). A file may also be given open, or as bytes with its `name`.
    A path that exists comes before a bundled problem of the same name.

    `capacity` and `vehicles` (how many at each depot) stand in for a table of vehicles.
    `encoding` is for text that is not Unicode. `rounding` replaces the usual convention of a
    Cordeau, Solomon or VRPLIB file (see docs/benchmark-files.md).
    """
    fleet: dict[str, Any] = {}
    if capacity is not None:
        require_number("capacity", capacity, 0, endless=True)
        fleet["capacity"] = capacity
    if vehicles is not None:
        require_number("vehicles", vehicles, 1, whole=True)
        fleet["count"] = vehicles

    if isinstance(name_or_path, str | os.PathLike):
        path, content = _read_path(name_or_path, encoding, rounding)
    elif isinstance(name_or_path, Mapping) or is_dataframe(name_or_path):
        tables = {"customers": name_or_path} if is_dataframe(name_or_path) else name_or_path
        path, content = Path("problem"), sheets_of_mapping(tables, encoding)
    else:
        path = Path(str(name or getattr(name_or_path, "name", "upload")))
        content = _read_file(path, content_of(name_or_path, str(path)), encoding, rounding)

    if isinstance(content, Problem):
        if fleet:
            raise InputError(f"capacity and vehicles cannot be set: {path} has its own fleet")
        return content
    require_no_rounding(path, rounding)
    own_name = path.resolve().name if path.is_dir() else path.stem
    return assemble(Path(str(name)).stem if name else own_name, content, fleet)


def _read_path(given: Any, encoding: str | None, rounding: str | None) -> tuple[Path, _Content]:
    path = as_path(given)
    bundled = problem_folders()
    with trying_to("read", path):
        # A folder of results that happens to be called paper32 must not hide the problem.
        if given in bundled and not holds_a_problem(path):
            return path, sheets_of_folder(bundled[given], encoding)
        if path.is_dir():
            return path, sheets_of_folder(path, encoding)
        if path.exists():
            beside = tables_in(path.parent) if path.name.lower() == "customers.csv" else {}
            if len(beside) > 1:
                warn(f"{path} was read alone; to use the tables beside it, give their folder")
            return path, _read_file(path, read_bytes(path), encoding, rounding)
        nearby = [file.name for file in path.parent.glob("*")] + list(bundled)
    raise InputError(
        f"there is no file or folder {path}{near_miss(path.name, nearby[-1000:])}; "
        f"the bundled problems are {', '.join(sorted(bundled))}"
    )


def _read_file(path: Path, data: bytes, encoding: str | None, rounding: str | None) -> _Content:
    if data.startswith(WORKBOOK_MARKS):
        return sheets_of_workbook(data, str(path))
    text = decode(data, str(path), encoding)
    if problem := read_benchmark(path, text, rounding):
        return problem
    sheet = read_csv(text, str(path))
    first_cells = chain(*islice(sheet.rows.values(), HEADER_WITHIN))
    has_header = any(map(is_known_header, first_cells))
    if sheet.rows and not has_header and path.suffix.lower() != ".csv":
        raise InputError(
            f"{path} is not a problem: give a folder of CSV tables, an .xlsx workbook, a table of "
            "customers with a header, or a Cordeau, Solomon or VRPLIB file"
        )
    return {"customers": sheet}
