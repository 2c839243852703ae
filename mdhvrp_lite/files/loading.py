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
    r"""Read a `Problem`: a bundled one such as "paper32", your own tables, or a benchmark file.

    Where the tables leave a doubt, it raises an `InputError` that ends with the choice that would
    settle it. What it does not use is named in an `InputWarning`. The layouts are described in
    docs/own-data.md and docs/benchmark-files.md.

    Parameters
    ----------
    name_or_path
        A name, or the path of a folder of CSV files, a workbook, one table or a benchmark file. A
        path that exists comes before a bundled problem of the same name. Also an open file, its
        bytes, a DataFrame, or a dict of tables by name.
    capacity
        Of each vehicle, if no table of vehicles gives it.
    vehicles
        How many of each type at each depot, if no table of vehicles gives it.
    encoding
        Of text that is not Unicode, such as "cp1251". By default it is guessed.
    name
        For a problem that is read from tables, or for a file that is given as bytes.
    rounding
        Of a benchmark's distances, such as "none". By default, as its set has.
    sheets
        Which sheet or file is which table, as in `{"customers": "Monday"}`. `None` as a value says
        that there is no such table.
    columns
        Which column is which field, by header or by position from 1, as in
        `{"demand": "Crates", "vehicles.capacity": 2}`. `None` as a value says that there is none.
    depots
        The ids of the depots, where they are among the customers and nothing marks them.

    Examples
    --------
    >>> len(load("paper32").customers)
    32
    >>> table = b"id,x,y,Crates\nMill,3,4,5\nYard,0,0,0"
    >>> problem = load(table, capacity=10, columns={"demand": "Crates"}, depots=["Yard"])
    >>> problem.customer("Mill").demand
    5.0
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
    r"""Say what `load` understands, and from which file, sheet and column, as a `Reading`.

    Bad input raises nothing. The reading then has an `error`, and as much as was understood.

    Parameters
    ----------
    name_or_path, capacity, vehicles, encoding, name, rounding, sheets, columns, depots
        As for `load`.

    Examples
    --------
    >>> reading = describe(b"id,x,y,Phone\ndepot,0,0,\nMill,3,4,5551")
    >>> reading.tables["customers"].columns
    {'id': 1, 'x': 2, 'y': 3}
    >>> reading.warnings
    ("upload: columns not used: 'Phone'",)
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
