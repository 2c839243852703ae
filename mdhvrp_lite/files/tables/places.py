"""Customers and depots from their rows."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from ...model import Customer, Depot
from ...model.errors import Faults, require_number
from ..text.spellings import AXES
from .choices import column_flag
from .row import Row
from .table import Table

Named = list[tuple[str, Row]]
"""Rows of places, each with its id."""

_Place = TypeVar("_Place", Customer, Depot)


def choose_axes(tables: Sequence[Table], needed: bool) -> tuple[str, ...]:
    """The columns that give x and y in every table; none if a distance table does without."""
    pairs: list[tuple[str, ...]] = [("x", "y"), ("lon", "lat")]
    complete = [p for p in pairs if all({*p} <= table.fields for table in tables)]
    if complete and not needed:
        rows = (row for table in tables for row in table.rows)
        gaps = (row for row in rows if not all(row.holder(a).has(a) for a in complete[0]))
        if gap := next(gaps, None):
            gap.table.warn("it has no position, so none is used", gap)
            complete = []
    if complete:
        axes = complete[0]
    elif needed:  # a column is missing, and will be asked for: the other half of a pair, if any
        axes = next((p for p in pairs if {*p} & tables[0].fields), pairs[0])
    else:
        axes = ()
    for table in tables:
        for axis in {*AXES} - {*axes}:
            table.holder(axis).columns.pop(axis, None)
            table.joined.pop(axis, None)
    return axes


def named_rows(table: Table, faults: Faults, *, repeats: bool = False) -> Iterator[tuple[str, Row]]:
    """Each row with its id. One whose id is at fault still comes, to have its cells checked."""
    if not table.rows:
        faults.add(f"{table.source} has no rows below its header, row {table.header_row}")
    seen: dict[str, int] = {}
    for position, row in enumerate(table.rows, start=1):
        id = str(position)
        with faults.noted():
            if "id" in table.columns and not row.text("id"):
                raise row.error("id", "the cell is empty, and needs an id")
            id = row.text("id") or id
            if seen.setdefault(id, row.number) != row.number and not repeats:
                cure = (
                    f"rename one, or number the rows with {column_flag(table.kind, 'id', 'none')}"
                )
                raise row.error("id", f"{id!r} is already the id of row {seen[id]}; {cure}")
        yield id, row


def read_places(
    kind: type[_Place], rows: Named, axes: tuple[str, ...], faults: Faults
) -> tuple[_Place, ...]:
    optional = ["earliest", "latest"]
    if kind is Customer:
        optional += ["demand", "service", "priority"]
    places = []
    for id, row in rows:
        given: dict[str, Any] = {}
        for field in list(axes) + [name for name in optional if row.holder(name).has(name)]:
            with faults.noted():
                given[field] = _value(row.holder(field), field)
        x, y = (given.pop(axis, 0.0) for axis in axes or ("x", "y"))
        with faults.noted(), row.blamed():
            places.append(kind(id, x, y, **given))
    return tuple(places)


def _value(row: Row, field: str) -> float:
    if field in ("lat", "lon"):
        return row.degrees(field)
    is_time = field in ("earliest", "latest", "service")
    value = row.minutes(field) if is_time else row.amount(field)
    with row.blamed(field):
        lowest = 0 if is_time or field == "demand" else -math.inf
        require_number(field, value, lowest, whole=field == "priority", endless=field == "latest")
    return value if field == "priority" else float(value)
