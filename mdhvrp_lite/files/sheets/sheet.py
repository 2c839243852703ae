"""A grid of text cells: what a CSV file, a workbook's sheet and a DataFrame all become."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice

from ..limits import MAX_ROADS, MAX_ROWS, require_few_enough
from ..text.spellings import is_header_of_roads

HEADER_WITHIN = 50
"""The header is looked for among this many rows; those above it are titles."""

PREVIEW_ROWS = 2 * HEADER_WITHIN
"""Enough of a sheet to tell what it holds."""


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything, by their number in the file. Cells are trimmed."""

    source: str
    rows: dict[int, list[str]]
    separator: str = ""
    """What parted the cells, if they came from a CSV file."""
    warnings: list[str] = field(default_factory=list)
    """To be given if the sheet is used."""
    hides_errors: bool = False
    """Whether a cell that shows an error, such as #N/A, comes as an empty one."""

    @property
    def top(self) -> dict[int, list[str]]:
        """The rows among which the header is."""
        return dict(islice(self.rows.items(), HEADER_WITHIN))

    @property
    def is_blank(self) -> bool:
        """A sheet that could not be read has no rows either, but has a warning."""
        return not (self.rows or self.warnings)

    def fill_down(self, column: int, first: int, last: int) -> None:
        """A cell merged down a column, such as one depot for several vehicles, is in each row."""
        value = self.rows.get(first, [])[column : column + 1]
        number = first + 1
        while value and number <= last and (cells := self.rows.get(number)):
            cells += [""] * (column + 1 - len(cells))
            cells[column] = value[0]
            number += 1


def cell_at(cells: list[str], index: int) -> str:
    """A row ends at its last filled cell, so any beyond that is empty."""
    return cells[index] if index < len(cells) else ""


def make_sheet(
    source: str,
    rows: Iterable[tuple[int, list[str]]],
    most_rows: int | None = None,
    separator: str = "",
) -> Sheet:
    """Leave out empty rows and comments, and stop as soon as there are too many others."""
    sheet, limit = Sheet(source, {}, separator), MAX_ROWS
    for number, cells in rows:
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (len(cells) == 1 and cells[0].startswith("# ")):
            sheet.rows[number] = cells
            if len(sheet.rows) == most_rows:
                break
            if len(sheet.rows) == MAX_ROWS and any(map(is_header_of_roads, sheet.top.values())):
                limit = MAX_ROADS
            require_few_enough(source, len(sheet.rows) - 2 * HEADER_WITHIN, "rows", limit)
    return sheet
