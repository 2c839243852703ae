"""Workbooks: .xlsx is read and written with openpyxl, and .xls and .ods are read with calamine."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta
from functools import cached_property
from typing import Any

from ...model import InputError
from ...model.layout import listed
from ..limits import MAX_LINES, require_small_enough
from ..text.cells import Broken, cell_for
from .sheet import Sheet, make_sheet

_NO_VALUE = "the formula has no stored value; open the workbook in a spreadsheet, and save it"


def open_workbook(data: bytes, source: str) -> "Xlsx | XlsOrOds":
    if data.startswith(b"PK"):
        with _reading(source):
            parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        # zipfile never unpacks more of a part than the size that is stated here.
        require_small_enough(f"{source}, unpacked,", sum(part.file_size for part in parts))
        names = {part.filename for part in parts}
        if "xl/workbook.xml" in names:
            return Xlsx(data, source)
        if "content.xml" not in names:
            raise InputError(f"{source} is not a workbook: save it as .xlsx, or unpack it")
    return XlsOrOds(data, source)


class Xlsx:
    """An .xlsx workbook, whose sheets are read only when asked for."""

    def __init__(self, data: bytes, source: str) -> None:
        self.data, self.source = data, source
        with _reading(source):
            self.archive = zipfile.ZipFile(io.BytesIO(data))
            self.formulas = self._open(data_only=False)
        sheets = self.formulas.worksheets
        self.titles: list[str] = [sheet.title for sheet in sheets]
        self.hidden: set[str] = {sheet.title for sheet in sheets if sheet.sheet_state != "visible"}

    def sheet(self, title: str, most_rows: int | None = None) -> Sheet:
        with _reading(self.source):
            sheet = make_sheet(f"{self.source}, sheet {title!r}", self._rows(title), most_rows)
            xml = self._xml(title)
            for letters, first, last in re.findall(rb'mergeCell ref="([A-Z]+)(\d+):\1(\d+)"', xml):
                sheet.fill_down(_column_index(letters.decode()), int(first), int(last))
            hidden = re.findall(rb'row r="(\d+)"[^>]* hidden="(?:1|true)"', xml)
            if used := [number for number in map(int, hidden) if number in sheet.rows]:
                sheet.warnings.append(
                    f"{sheet.source}: hidden rows were read too: {listed(map(str, used))}"
                )
        return sheet

    def _open(self, data_only: bool) -> Any:
        from openpyxl import load_workbook

        file = io.BytesIO(self.data)
        book = load_workbook(file, read_only=True, data_only=data_only, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs state them wrongly, which would lose rows
        return book

    @cached_property
    def _results(self) -> Any:
        return self._open(data_only=True)

    @cached_property
    def _never_calculated(self) -> bool:
        """Libraries that write formulas store 0 for each, and ask for this on opening."""
        return bool(re.search(rb'fullCalcOnLoad="(1|true)"', self.archive.read("xl/workbook.xml")))

    def _xml(self, title: str) -> bytes:
        return self.archive.read(self.formulas[title]._worksheet_path)

    def _rows(self, title: str) -> Iterator[tuple[int, list[str]]]:
        # openpyxl gives a formula or its result, not both, so a sheet with formulas is read twice.
        books = [self.formulas]
        if re.search(rb"<(\w+:)?f[ />]", self._xml(title)):
            books.append(self._results)
        versions = zip(*(book[title].iter_rows() for book in books), strict=True)
        for number, rows in enumerate(versions, start=1):
            if number > MAX_LINES:
                raise ValueError("a row lies beyond the end of the sheet")
            cells: list[str] = []
            for column, cell in enumerate(rows[0]):
                if cell.value is not None:
                    cells += [""] * (column - len(cells))
                    cells.append(self._text(rows[-1][column], formula=cell.data_type == "f"))
            yield number, cells

    def _text(self, cell: Any, formula: bool) -> str:
        missing = cell.value is None and cell.data_type != "str"
        if formula and (missing or (cell.value == 0 and self._never_calculated)):
            return Broken(_NO_VALUE)
        if cell.data_type == "e":
            return Broken(f"the cell shows the error {cell.value}")
        if isinstance(cell.value, int) and re.fullmatch("0{2,20}", cell.number_format or ""):
            return str(cell.value).zfill(len(cell.number_format))  # 7 that is shown as 007
        return cell_for(cell.value)


def _column_index(letters: str) -> int:
    from openpyxl.utils import column_index_from_string

    return column_index_from_string(letters) - 1


class XlsOrOds:
    """calamine reads .xlsx too, but takes an error, or a formula with no value, for a blank."""

    def __init__(self, data: bytes, source: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.source = source
        with _reading(source):
            self.book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in self.book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.titles = [sheet.name for sheet in sheets]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}

    def sheet(self, title: str, most_rows: int | None = None) -> Sheet:
        with _reading(self.source):
            grid = self.book.get_sheet_by_name(title)
            rows = ([*map(_calamine_cell, row)] for row in grid.to_python(skip_empty_area=False))
            sheet = make_sheet(f"{self.source}, sheet {title!r}", enumerate(rows, 1), most_rows)
            for (first, column), (last, last_column) in grid.merged_cell_ranges or ():
                if column == last_column:
                    sheet.fill_down(column, first + 1, last + 1)
        return replace(sheet, hides_errors=True)


def _calamine_cell(value: object) -> str:
    """A time of 24:00 or later comes from an .ods file as text, such as PT28H00M00S."""
    if isinstance(value, str) and (time := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", value)):
        value = timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=float(time[3]))
    return cell_for(value)


@contextmanager
def _reading(source: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and drawings, which are not needed
            yield
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # any error of zipfile, XML or openpyxl, or a panic of calamine
        raise InputError(
            f"{source} is damaged or has a password ({str(error)[:80]!r}): open it in a "
            "spreadsheet, and save it again as a plain .xlsx"
        ) from None


def workbook_bytes(tables: Mapping[str, Iterable[Sequence[object]]]) -> bytes:
    """A workbook with a sheet for each table. A timedelta becomes a time cell."""
    from openpyxl import Workbook as NewWorkbook
    from openpyxl.styles import Font

    book = NewWorkbook()
    book.remove(book.active)
    for title, rows in tables.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for number, row in enumerate(rows, start=1):
            for column, value in enumerate(row, start=1):
                if value is not None:
                    _fill(sheet.cell(number, column), value)
        for cell in sheet[1]:
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = 15
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(cell: Any, value: object) -> None:
    if isinstance(value, str):
        cell.value = re.sub(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", value)
        cell.data_type = "s"  # or =1+1 would be a formula
        if value.startswith(("=", "+", "-", "@")) or value.isdigit():
            cell.quotePrefix = True  # and it stays text when the cell is edited
    elif isinstance(value, timedelta):
        cell.value, cell.number_format = value, "[h]:mm"
    else:
        cell.value, cell.data_type = str(value), "n"  # openpyxl would round off the 17th digit
