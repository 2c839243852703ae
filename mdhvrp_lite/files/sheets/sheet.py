"""A grid of text cells: what a CSV file, a workbook's sheet and a DataFrame all become."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..limits import require_few_enough

HEADER_WITHIN = 50
"""The header is looked for among this many rows; those above it are titles."""


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything, by their number in the file. Cells are trimmed."""

    source: str
    rows: dict[int, list[str]]
    separator: str = ""
    """What parted the cells, if they came from a CSV file."""


def make_sheet(source: str, rows: Iterable[tuple[int, list[str]]], separator: str = "") -> Sheet:
    """Leave out empty rows and comments, and stop as soon as there are too many others."""
    kept = {}
    for number, cells in rows:
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (len(cells) == 1 and cells[0].startswith("# ")):
            kept[number] = cells
            require_few_enough(source, len(kept) - 2 * HEADER_WITHIN, "rows")
    return Sheet(source, kept, separator)
