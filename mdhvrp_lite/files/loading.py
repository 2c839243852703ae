"""Work out what a name or path holds, and hand it to the right reader."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..bundled import DATA, problem_folders
from ..model import InputError, Problem
from ..model.errors import near_miss
from .benchmarks.formats import read_benchmark, require_no_rounding
from .disk import as_path, read_bytes, trying_to
from .reading import Reading
from .sheets.dataframes import is_dataframe
from .sheets.sources import (
    Source,
    content_of,
    holds_a_problem,
    source_of_folder,
    source_of_mapping,
    source_of_text,
    source_of_workbook,
)
from .tables.assemble import read_tables
from .tables.choices import Choices
from .tables.guesses import is_a_table, looks_like
from .text.decoding import WORKBOOK_MARKS, decode
from .text.spellings import table_named


def load(
    name_or_path: Any,
    *,
    capacity: float | None = None,
    vehicles: int | None = None,
    encoding: str | None = None,
    name: str | None = None,
    rounding: str | None = None,
    sheets: Mapping[str, str | None] | None = None,
    columns: Mapping[str, str | int | None] | None = None,
    depots: Iterable[str] | None = None,
) -> Problem:
    """Read a bundled problem such as "paper32", your own tables, or a benchmark file.

    Tables come as a folder of CSV files, a workbook, a dict of DataFrames, or one table of
    customers or distances (see docs/own-data.md). A file may also be given open, or as bytes with
    its `name`. A path that exists comes before a bundled problem of the same name.

    `capacity` and `vehicles` (how many at each depot) stand in for a table of vehicles.
    `encoding` is for text that is not Unicode. `rounding` replaces the usual convention of a
    benchmark file (see docs/benchmark-files.md).

    `sheets` says which sheet or file is which table, as in {"customers": "Monday"}. `columns` says
    which column is which field, by header or by position from 1, as in {"demand": "Crates",
    "vehicles.capacity": 2}. In both, None says that there is no such thing. `depots` gives the
    ids of the depots, where they are among the customers and nothing marks them.
    """
    return describe(
        name_or_path,
        capacity=capacity,
        vehicles=vehicles,
        encoding=encoding,
        name=name,
        rounding=rounding,
        sheets=sheets,
        columns=columns,
        depots=depots,
    ).accepted()


def describe(
    name_or_path: Any,
    *,
    capacity: float | None = None,
    vehicles: int | None = None,
    encoding: str | None = None,
    name: str | None = None,
    rounding: str | None = None,
    sheets: Mapping[str, str | None] | None = None,
    columns: Mapping[str, str | int | None] | None = None,
    depots: Iterable[str] | None = None,
) -> Reading:
    """What `load` understands when it is given the same arguments: from which sheet and column.

    Bad input raises nothing. The reading then has an `error`, and as much as was understood.
    """
    is_path = isinstance(name_or_path, str | os.PathLike)
    try:
        choices = Choices.checked(capacity, vehicles, depots, sheets, columns)
        if is_path:
            path, content = _open_path(name_or_path, encoding, rounding)
        elif isinstance(name_or_path, Mapping) or is_dataframe(name_or_path):
            tables = {"customers": name_or_path} if is_dataframe(name_or_path) else name_or_path
            path, content = Path("problem"), source_of_mapping(tables, encoding)
        else:
            path = Path(str(name or getattr(name_or_path, "name", "upload")))
            content = _open_file(path, content_of(name_or_path, str(path)), encoding, rounding)

        if isinstance(content, Reading):
            choices.require_none(str(path))
            return content
        require_no_rounding(path, rounding)
    except InputError as error:
        return Reading(str(name_or_path if is_path else name or "the input"), error=error)
    own_name = path.resolve().name if path.is_dir() else path.stem
    return read_tables(Path(str(name)).stem if name else own_name, content, choices)


def _open_path(
    given: Any, encoding: str | None, rounding: str | None
) -> tuple[Path, Reading | Source]:
    path = as_path(given)
    bundled = problem_folders()
    with trying_to("read", path):
        # A folder of results that happens to be called paper32 must not hide the problem.
        folder = bundled[given] if given in bundled and not holds_a_problem(path) else path
        if folder.is_dir():
            source = source_of_folder(folder, encoding)
            if folder.resolve().parent == DATA:  # whose other files are ours, and need no remark
                readers = {n: read for n, read in source.readers.items() if table_named(n)[0]}
                source = replace(source, label=str(path), readers=readers)
            return path, source
        if path.exists():
            return path, _open_file(path, read_bytes(path), encoding, rounding, on_disk=True)
        nearby = [file.name for file in path.parent.glob("*")] + list(bundled)
    raise InputError(
        f"there is no file or folder {path}{near_miss(path.name, nearby[-1000:])}; "
        f"the bundled problems are {', '.join(sorted(bundled))}"
    )


def _open_file(
    path: Path, data: bytes, encoding: str | None, rounding: str | None, *, on_disk: bool = False
) -> Reading | Source:
    """A benchmark file is read at once. Any other is a source of tables."""
    if data.startswith(WORKBOOK_MARKS):
        return source_of_workbook(data, str(path))
    warnings: list[str] = []
    text = decode(data, str(path), encoding, warn=warnings.append)
    source = source_of_text(text, path, warnings, on_disk=on_disk)
    # A distance matrix of four places begins as a Cordeau file does.
    is_matrix = text.startswith("0") and looks_like(source.preview(path.name)) == "distances"
    if not is_matrix and (problem := read_benchmark(path, text, rounding)):
        return Reading(str(path), problem, warnings=tuple(warnings))
    sheet = source.preview(path.name)
    if sheet.rows and path.suffix.lower() != ".csv" and not is_a_table(sheet):
        raise InputError(
            f"{path} is not a problem: give a folder of CSV tables, a workbook, a table of "
            "customers or distances, or a benchmark file"
        )
    return source
