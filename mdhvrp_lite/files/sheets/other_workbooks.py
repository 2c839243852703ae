"""The sheets of an .xls or .ods workbook, read with python-calamine."""

import io
from dataclasses import replace

from ..text.cells import cell_for
from .sheet import Sheet, make_sheet
from .workbooks import reading_workbook


class OtherWorkbook:
    """Like `Workbook`. That one stays with openpyxl, which tells more about formulas and errors."""

    def __init__(self, data: bytes, source: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.source = source
        with reading_workbook(source):
            self.book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [s for s in self.book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.titles = [sheet.name for sheet in sheets]
        self.hidden = {sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible}

    def sheet(self, title: str, most_rows: int | None = None) -> Sheet:
        with reading_workbook(self.source):
            grid = self.book.get_sheet_by_name(title)
            rows = ([*map(cell_for, row)] for row in grid.to_python(skip_empty_area=False))
            sheet = make_sheet(f"{self.source}, sheet {title!r}", enumerate(rows, 1), most_rows)
            for (first, column), (last, last_column) in grid.merged_cell_ranges or ():
                if column == last_column:
                    sheet.fill_down(column, first + 1, last + 1)
        return replace(sheet, hides_errors=True)
