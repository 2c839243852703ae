"""The sheets of an .xls or .ods workbook, read with python-calamine."""

import io
import re
from dataclasses import replace
from datetime import timedelta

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
            rows = ([*map(_cell, row)] for row in grid.to_python(skip_empty_area=False))
            sheet = make_sheet(f"{self.source}, sheet {title!r}", enumerate(rows, 1), most_rows)
            for (first, column), (last, last_column) in grid.merged_cell_ranges or ():
                if column == last_column:
                    sheet.fill_down(column, first + 1, last + 1)
        return replace(sheet, hides_errors=True)


def _cell(value: object) -> str:
    """A time of 24:00 or later comes from an .ods file as text, such as PT28H00M00S."""
    if isinstance(value, str) and (time := re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", value)):
        value = timedelta(hours=int(time[1]), minutes=int(time[2]), seconds=float(time[3]))
    return cell_for(value)
