"""A pandas DataFrame as a sheet."""

import sys
from typing import Any

from ..limits import require_few_enough
from ..text.cells import cell_for
from ..text.spellings import COLUMNS, KNOWN_HEADERS, name_and_unit
from .sheet import HEADER_WITHIN, Sheet, make_sheet


def is_dataframe(value: object) -> bool:
    """Whoever has a DataFrame has imported pandas, so we need not."""
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def read_dataframe(frame: Any, kind: str) -> Sheet:
    """Rows are numbered as a spreadsheet would show them, with the header as row 1."""
    source = f"the {kind} DataFrame"
    require_few_enough(source, len(frame.dropna(how="all")) - 2 * HEADER_WITHIN, "rows")
    header = [_label(label) for label in frame.columns]
    body = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    rows = [header, *([cell_for(value) for value in row] for row in body)]
    for level in reversed(range(frame.index.nlevels)):
        labels = frame.index.get_level_values(level)
        if (name := _index_header(labels, header, kind)) is not None:
            for row, label in zip(rows, [name, *labels], strict=True):
                row.insert(0, cell_for(label))
    return make_sheet(source, enumerate(rows, start=1))


def _label(label: object) -> str:
    """pandas calls a column without a header 'Unnamed: 3'."""
    return "" if str(label).startswith("Unnamed: ") else cell_for(label)


def _index_header(index: Any, header: list[str], kind: str) -> str | None:
    """A header for the index if it holds data, and None if it only counts the rows."""
    if kind == "distances":
        return "id" if {cell_for(label) for label in index} >= {*header[:1]} else None
    names = {name_and_unit(cell)[0] for cell in header}
    if index.name is not None:
        return None if name_and_unit(str(index.name))[0] in names else str(index.name)
    # An index of text stands in for the table's first column, such as the id, if that is missing.
    first, spellings = next(iter(COLUMNS[kind].items()))
    is_missing = names & KNOWN_HEADERS and not names & {*spellings}
    return first if is_missing and index.dtype.kind not in "iu" else None
