"""Gather the sheets of a problem from a folder, a workbook, uploaded files or DataFrames."""

import io
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path, PurePath
from typing import Any

from ...model import InputError
from ...model.errors import Faults, near_miss, warn
from ..disk import as_path, read_bytes
from ..limits import MAX_BYTES, require_small_enough
from ..text.decoding import WORKBOOK_MARKS, decode, guess_code_page
from ..text.spellings import MAIN_TABLES, OPTIONAL_TABLES, TABLES, table_named
from .csv_files import read_csv
from .dataframes import is_dataframe, read_dataframe
from .sheet import Sheet
from .workbooks import Workbook

_Files = Mapping[str, tuple[bytes, str]]
"""For each table, the content of its file and the name by which messages call it."""


def tables_in(folder: Path) -> dict[str, Path]:
    """The file of each table. A required one that is not there as CSV may go by a like name."""
    files = [file for file in sorted(folder.iterdir()) if not file.name.startswith((".", "~$"))]
    exact = (f for f in files if f.stem.lower() in TABLES and f.suffix.lower() == ".csv")
    tables = _one_each(str(folder), ((file.stem.lower(), file.name) for file in exact))
    alike = [
        (kind, file.name)
        for file in files
        if file.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")
        if (kind := table_named(file.name.split(".")[0])) in MAIN_TABLES and kind not in tables
    ]
    return {kind: folder / name for kind, name in (tables | _one_each(str(folder), alike)).items()}


def holds_a_problem(path: Path) -> bool:
    return path.is_dir() and "customers" in tables_in(path)


def sheets_of_folder(folder: Path, encoding: str | None) -> dict[str, Sheet]:
    tables = tables_in(folder)
    if "customers" not in tables:
        books = [file.name for file in sorted(folder.glob("[!~]*.xlsx"))]
        usual = "a problem's folder has customers.csv, depots.csv and vehicles.csv"
        cure = f"to read {books[0]}, give its own path" if books else usual
        raise InputError(f"{folder / 'customers.csv'} is missing; {cure}")
    for file in sorted(folder.iterdir()):
        kind = table_named(file.name.split(".")[0])
        if kind in OPTIONAL_TABLES and kind not in tables:
            warn(f"{file} was not used; a table of {kind} must be saved as {kind}.csv")
    return _sheets_of_files(
        {k: (read_bytes(file), str(file)) for k, file in tables.items()}, encoding
    )


def sheets_of_workbook(data: bytes, source: str) -> dict[str, Sheet]:
    book = Workbook(data, source)
    # A sheet with a table's own name comes before one with a like name.
    exact = {title.strip().lower(): title for title in book.titles}
    alike = ((table_named(title), title) for title in book.titles)
    titles = _one_each(source, ((k, title) for k, title in alike if k and k not in exact))
    titles |= {kind: exact[kind] for kind in TABLES if kind in exact}
    sheets = {kind: book.sheet(title) for kind, title in titles.items()}
    others = [title for title in book.titles if title not in titles.values()]
    if "customers" not in sheets:
        sheets["customers"] = _only_sheet(book, others)
    else:
        _warn_of_unused(f"{source}: sheets", others, sheets)
    return sheets


def sheets_of_mapping(tables: Mapping[Any, object], encoding: str | None) -> dict[str, Sheet]:
    """Each key names a table or its file; each value is a DataFrame, a path or a file's content."""
    kinds = {str(name): table_named(PurePath(str(name)).stem) for name in tables}
    chosen = _one_each("the dict", ((kind, name) for name, kind in kinds.items() if kind))
    if "customers" not in chosen:
        raise InputError(f"there is no table 'customers' among {', '.join(kinds) or 'none'}")
    _warn_of_unused("tables", [name for name, kind in kinds.items() if not kind], chosen)
    sheets, files = {}, {}
    for name, table in tables.items():
        if not (kind := kinds[str(name)]):
            continue
        if is_dataframe(table):
            sheets[kind] = read_dataframe(table, kind)
        elif isinstance(table, str | PurePath):
            files[kind] = read_bytes(as_path(table)), str(table)
        else:
            files[kind] = content_of(table, str(name)), str(name)
    return sheets | _sheets_of_files(files, encoding)


def content_of(upload: Any, source: str) -> bytes:
    """The bytes of an upload or an open file."""
    if isinstance(upload, io.BytesIO | io.StringIO) and not upload.closed:
        upload = upload.getvalue()  # whether or not it has been wound back since it was written
    elif hasattr(upload, "read"):
        try:
            upload = upload.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot read {source}: {error}; open it in mode 'rb'") from None
    if isinstance(upload, str):
        upload = upload.encode("utf-8", "replace")
    if not isinstance(upload, bytes | bytearray | memoryview):
        raise InputError(
            "load needs a name, a path, a file or its bytes, a DataFrame or a dict of tables, "
            f"not {type(upload).__name__}"
        )
    require_small_enough(source, len(upload))
    return bytes(upload)


def _sheets_of_files(files: _Files, encoding: str | None) -> dict[str, Sheet]:
    texts = [data for data, _ in files.values() if not data.startswith(WORKBOOK_MARKS)]
    guess = None if encoding else guess_code_page(texts)
    sheets, faults = {}, Faults()
    for kind, (data, source) in files.items():
        with faults.noted():
            if data.startswith(WORKBOOK_MARKS):
                book = Workbook(data, source)
                titles = [title for title in book.titles if table_named(title) == kind]
                sheets[kind] = _only_sheet(book, titles or book.titles, kind)
            else:
                sheets[kind] = read_csv(decode(data, source, encoding, guess), source)
    faults.raise_any()
    return sheets


def _only_sheet(book: Workbook, titles: list[str], kind: str = "customers") -> Sheet:
    filled = [sheet for title in titles if (sheet := book.sheet(title)).rows]
    if len(filled) != 1:
        names = ", ".join(map(repr, book.titles))
        fault = "no sheet is called" if filled else "there is no sheet with"
        raise InputError(f"{book.source}: {fault} {kind!r}; its sheets are {names}")
    return filled[0]


def _one_each(owner: str, named: Iterable[tuple[str, str]]) -> dict[str, str]:
    tables: dict[str, str] = {}
    for kind, name in named:
        if tables.setdefault(kind, name) != name:
            raise InputError(f"{owner} has both {tables[kind]} and {name}: keep one")
    return tables


def _warn_of_unused(lead: str, names: list[str], found: Collection[str]) -> None:
    absent = [kind for kind in TABLES if kind not in found]
    if names:
        warn(f"{lead} not used: " + ", ".join(f"{n!r}{near_miss(n, absent)}" for n in names))
