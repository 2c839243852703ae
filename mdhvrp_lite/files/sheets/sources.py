"""The sheets that a folder, a workbook, a lone file or a dict has to offer, each by its name."""

import io
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path, PurePath
from typing import Any

from ...model import InputError
from ...model.layout import quoted
from ..disk import as_path, read_bytes
from ..limits import MAX_BYTES, require_small_enough
from ..text.decoding import WORKBOOK_MARKS, decode, guess_code_page
from ..text.numbers_and_times import is_number
from ..text.spellings import table_named
from .csv_files import read_csv
from .dataframes import is_dataframe, read_dataframe
from .sheet import PREVIEW_ROWS, Sheet
from .workbooks import open_workbook

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", *WORKBOOK_SUFFIXES)

_Reader = Callable[[int | None], Sheet]
"""Reads one sheet, up to a number of rows."""


@dataclass(frozen=True)
class Source:
    """No sheet is read until it is asked for, so one that is not needed can do no harm."""

    label: str
    readers: Mapping[str, _Reader]
    noun: str = "table"
    """What its user would call one of its sheets."""
    hidden: Collection[str] = ()
    out_of_reach: Collection[str] = ()
    """Files named like tables that are of another format, or lie beside a file given alone."""
    is_lone_file: bool = False
    _previews: dict[str, Sheet] = field(default_factory=dict)

    @property
    def names(self) -> list[str]:
        return list(self.readers)

    def sheet(self, name: str) -> Sheet:
        sheet = self.readers[name](None)
        if name in self.hidden:
            sheet.warnings.append(f"{sheet.source} is hidden, but was used")
        return sheet

    def preview(self, name: str) -> Sheet:
        """The first rows; none, and a warning, if the sheet cannot be read."""
        if name not in self._previews:
            try:
                self._previews[name] = self.readers[name](PREVIEW_ROWS)
            except InputError as error:
                self._previews[name] = Sheet(name, {}, warnings=[str(error)])
        return self._previews[name]


def holds_a_problem(path: Path) -> bool:
    return path.is_dir() and any(
        table_named(file.name)[0] == "customers" and file.suffix.lower() in TABLE_SUFFIXES
        for file in _files_in(path)
    )


def source_of_folder(folder: Path, encoding: str | None) -> Source:
    files = _files_in(folder)
    tables = {file.name: file for file in files if file.suffix.lower() in TABLE_SUFFIXES}
    others = [f.name for f in files if f.name not in tables and table_named(f.name)[0]]
    return Source(str(folder), _readers(tables, encoding), "file", out_of_reach=others)


def source_of_mapping(tables: Mapping[Any, object], encoding: str | None) -> Source:
    """Each key names a table or its file; each value is a DataFrame, a path or a file's content."""
    return Source("the dict", _readers({str(k): table for k, table in tables.items()}, encoding))


def source_of_workbook(data: bytes, label: str) -> Source:
    book = open_workbook(data, label)
    return Source(label, {t: partial(book.sheet, t) for t in book.titles}, "sheet", book.hidden)


def source_of_text(text: str, path: Path, warnings: list[str], *, on_disk: bool) -> Source:
    def read(most_rows: int | None) -> Sheet:
        sheet = read_csv(text, str(path), most_rows)
        sheet.warnings.extend(warnings)
        return sheet

    beside = []
    if on_disk and table_named(path.name)[0] == "customers":
        with suppress(OSError):
            files = (file.name for file in _files_in(path.parent))
            beside = [name for name in files if table_named(name)[0] not in ("", "customers")]
    return Source(str(path), {path.name: read}, "file", out_of_reach=beside, is_lone_file=True)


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


def _files_in(folder: Path) -> list[Path]:
    files = (file for file in sorted(folder.iterdir()) if not file.name.startswith((".", "~$")))
    return [file for file in files if not file.is_dir()]


def _readers(tables: Mapping[str, Any], encoding: str | None) -> dict[str, _Reader]:
    def label(name: str) -> str:
        return str(tables[name]) if isinstance(tables[name], str | PurePath) else name

    @cache  # an open file can be read only once
    def content(name: str) -> bytes:
        if isinstance(tables[name], str | PurePath):
            return read_bytes(as_path(tables[name]))
        return content_of(tables[name], name)

    @cache
    def code_page(names: tuple[str, ...]) -> str | None:
        texts = []
        for name in names:
            with suppress(InputError):
                if not (is_dataframe(tables[name]) or content(name).startswith(WORKBOOK_MARKS)):
                    texts.append(content(name))
        return guess_code_page(texts)

    named = tuple(name for name in tables if table_named(name)[0])

    def read(name: str, most_rows: int | None) -> Sheet:
        if is_dataframe(tables[name]):
            return read_dataframe(tables[name], name, most_rows)
        if (data := content(name)).startswith(WORKBOOK_MARKS):
            return _only_sheet(source_of_workbook(data, label(name)), name)
        # One guess for all the files, so that a place's name reads the same in each.
        guess = None
        if not (encoding or data.isascii()):
            guess = code_page(named) or code_page(tuple(tables)[:20])
        warnings: list[str] = []
        text = decode(data, label(name), encoding, guess, warnings.append)
        sheet = read_csv(text, label(name), most_rows)
        sheet.warnings.extend(warnings)
        return sheet

    return {name: partial(read, name) for name in tables}


def _only_sheet(book: Source, file: str) -> Sheet:
    """A workbook among other files stands for one table: the sheet named alike, or its only one."""

    def holding(names: Iterable[str], test: Callable[[str], bool]) -> list[str]:
        cells = {name: book.preview(name).rows.values() for name in names}
        return [name for name in cells if any(test(cell) for row in cells[name] for cell in row)]

    table = table_named(file)[0]
    alike = [title for title in book.names if table and table_named(title)[0] == table]
    titles = holding(alike or book.names, bool) or book.names[:1]
    if len(titles) != 1 and len(titles := holding(titles, is_number)) != 1:
        raise InputError(
            f"{book.label} has the sheets {quoted(book.names)}: to read them all, give its own path"
        )
    return book.sheet(titles[0])
