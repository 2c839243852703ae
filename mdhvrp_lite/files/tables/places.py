"""Customers and depots from their rows."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from ...model import Customer, Depot, InputError
from ...model.errors import Faults, require_number, warn
from ..text.spellings import DEPOT_WORDS, simplified
from .row import Row
from .table import Table

_Place = TypeVar("_Place", Customer, Depot)
_YES = ("1", "yes", "y", "true", "x", "是")


def choose_axes(tables: Sequence[Table], needed: bool) -> tuple[str, ...]:
    """The columns that give x and y in every table; none if a distance table does without."""
    pairs: list[tuple[str, ...]] = [("x", "y"), ("lon", "lat")]
    complete = [p for p in pairs if all({*p} <= table.columns.keys() for table in tables)]
    if complete and not needed:
        rows = (row for table in tables for row in table.rows)
        if gap := next((row for row in rows if not all(map(row.has, complete[0]))), None):
            warn(f"{gap.table.source}, row {gap.number} has no position, so none is used")
            complete = []
    if complete:
        axes = complete[0]
    elif needed:  # a column is missing, and will be asked for: the other half of a pair, if any
        axes = next((p for p in pairs if {*p} & tables[0].columns.keys()), pairs[0])
    else:
        axes = ()
    for table in tables:
        for column in {"x", "y", "lon", "lat"} - {*axes}:
            table.columns.pop(column, None)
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
                raise row.error("id", f"{id!r} is already the id of row {seen[id]}; rename one")
        yield id, row


def read_places(
    kind: type[_Place], rows: Sequence[tuple[str, Row]], axes: tuple[str, ...], faults: Faults
) -> tuple[_Place, ...]:
    optional = ["earliest", "latest"]
    if kind is Customer:
        optional += ["demand", "service", "priority"]
    places = []
    for id, row in rows:
        given: dict[str, Any] = {}
        for column in list(axes) + [name for name in optional if row.has(name)]:
            with faults.noted():
                given[column] = _value(row, column)
        x, y = (given.pop(axis, 0.0) for axis in axes or ("x", "y"))
        with faults.noted(), row.blamed():
            places.append(kind(id, x, y, **given))
    return tuple(places)


def _value(row: Row, column: str) -> float:
    if column in ("lat", "lon"):
        return row.degrees(column)
    is_time = column in ("earliest", "latest", "service")
    value = row.minutes(column) if is_time else row.amount(column)
    with row.blamed(column):
        lowest = 0 if is_time or column == "demand" else -math.inf
        require_number(
            column, value, lowest, whole=column == "priority", endless=column == "latest"
        )
    return value if column == "priority" else float(value)


def depot_rows(table: Table, rows: Sequence[tuple[str, Row]]) -> list[tuple[str, Row]]:
    """In a table of all places: the rows marked as depots, or else a first with no demand."""
    if marked := [(id, row) for id, row in rows if _is_marked(row)]:
        return marked
    table.columns.pop("role", None)
    named = [(id, row) for id, row in rows if _is_named_depot(row) and not _has_demand(row)]
    if 0 < len(named) < len(rows):
        for id, row in named:
            if simplified(id) not in DEPOT_WORDS:
                warn(f"{table.source}, row {row.number}: {id!r} was taken for a depot, by its name")
        return named
    id, first = rows[0]
    if _has_demand(first):
        raise InputError(
            f"{table.source}: there is no depot; add a table of depots (depots.csv in a folder), "
            "write 'depot' in a column called 'type', or begin with a row that has no demand"
        )
    warn(f"{table.source}, row {first.number}: {id!r} comes first with no demand, so is the depot")
    return [(id, first)]


def _is_marked(row: Row) -> bool:
    if not row.has("role"):
        return False
    mark, header = simplified(row.cell("role")), simplified(row.table.heading("role"))
    if not any(word in header for word in DEPOT_WORDS):
        return mark in ("d", *DEPOT_WORDS)  # a 1 under "type" may mean anything
    # Under "depot", a row with an order is naming the depot that serves it.
    return mark in (*_YES, *DEPOT_WORDS) and not _has_demand(row)


def _is_named_depot(row: Row) -> bool:
    """As are 'Main depot' and 'depot_2', in the id or in a name beside it."""
    words = re.findall(r"[^\W\d_]+", " ".join(row.cells).casefold())
    return any(word in DEPOT_WORDS for word in words)


def _has_demand(row: Row) -> bool:
    return row.has("demand") and not re.fullmatch(r"0+([.,]0*)?", row.cell("demand"))
