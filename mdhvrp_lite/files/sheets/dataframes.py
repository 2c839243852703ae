"""A pandas DataFrame as a sheet."""

import sys
from typing import Any

from ..text.cells import cell_for
from ..text.spellings import FIELDS, KNOWN_HEADERS, PARTS, headers_of, name_and_unit, table_named
from .sheet import Sheet, make_sheet


def is_dataframe(value: object) -> bool:
    """Whoever has a DataFrame has imported pandas, so we need not."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def read_dataframe(frame: Any, name: str, most_rows: int | None = None) -> Sheet:
    """Rows are numbered as a spreadsheet would show them, with the header as row 1."""
    table = table_named(name)[0] or "customers"
    header = [_label(label) for label in frame.columns]
    margin: dict[int, str] = {}
    if list(frame.columns) == list(range(len(header))) and table != "distances":
        header = [""] * len(header)  # pandas has numbered columns that had no header
    for level in range(frame.index.nlevels):
        if title := _index_header(frame.index.get_level_values(level), header, table):
            margin[level] = title
    body = frame.astype(object).where(frame.notna(), None).to_numpy()
    labels = [frame.index.get_level_values(level) for level in margin]

    def row(number: int) -> list[str]:
        if number == 1:
            return [*map(cell_for, margin.values()), *header]
        return [*(cell_for(side[number - 2]) for side in labels), *map(cell_for, body[number - 2])]

    rows = ((number, row(number)) for number in range(1, len(body) + 2))
    return make_sheet(f"the {name} DataFrame", rows, most_rows)


def _label(label: object) -> str:
    """pandas calls a column without a header 'Unnamed: 3'."""
    return "" if str(label).startswith("Unnamed: ") else cell_for(label)


def _index_header(index: Any, header: list[str], table: str) -> str:
    """A header for the index if it holds data, and nothing if it only counts the rows."""
    is_text = index.dtype.kind not in "iu"
    if any(header[:1]) and header[0] in map(cell_for, index[:10_000]):  # a distance matrix
        return "id"
    names = {name_and_unit(cell)[0] for cell in header}
    if index.name is not None:
        return "" if name_and_unit(str(index.name))[0] in names else str(index.name)
    # An index of text stands in for the table's first column, such as the id, if that is missing.
    first = FIELDS[table][0]
    is_missing = (names & KNOWN_HEADERS or table in PARTS) and not names & headers_of(table, first)
    return first if is_missing and is_text and table != "distances" else ""
