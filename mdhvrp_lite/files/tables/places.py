"""Customers and depots from their rows."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from ...model import Customer, Depot
from ...model.errors import Faults, require_number
from ..text.numbers_and_times import is_zero
from ..text.spellings import AXES, DEPOT_WORDS, PLAIN_DEPOT_WORDS, simplified, vocabulary, words_in
from .choices import column_flag
from .row import Row
from .table import Table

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
    kind: type[_Place], rows: Sequence[tuple[str, Row]], axes: tuple[str, ...], faults: Faults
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


def marked_depots(table: Table, rows: Sequence[tuple[str, Row]]) -> list[tuple[str, Row]]:
    """In a table of all places: the rows whose type, or else whose name, says they are depots."""
    if marked := [(id, row) for id, row in rows if _is_marked(row)]:
        return marked
    table.columns.pop("role", None)
    named = [(id, row) for id, row in rows if _is_named_depot(row) and not has_demand(row)]
    if len(named) == len(rows):
        return []
    for id, row in named:
        if simplified(id) not in DEPOT_WORDS:
            table.warn(f"{id!r} was taken for a depot, by its name", row)
    return named


def repeated_depots(
    table: Table, rows: Sequence[tuple[str, Row]], depots: Sequence[tuple[str, Row]], by_id: bool
) -> list[tuple[str, Row]]:
    """Rows among the customers that are depots, though the depots have a table of their own.

    Their type says so. If `by_id`, it is enough to have a depot's id and position, and no demand.
    """

    def mark(id: str, row: Row) -> tuple[str, ...]:
        return id.casefold(), *(row.holder(axis).cell(axis) for axis in AXES)

    marks = {mark(id, row) for id, row in depots}
    typed = [(id, row) for id, row in rows if simplified(row.cell("role")) in DEPOT_WORDS]
    typed = [(id, row) for id, row in typed if not has_demand(row)]
    if not typed or simplified(table.heading("role")) in DEPOT_WORDS:
        table.columns.pop("role", None)
        typed = []
    twins = [(id, row) for id, row in rows if mark(id, row) in marks and not has_demand(row)]
    repeated = typed or (twins if by_id else [])
    for id, row in typed + twins:
        if (id, row) not in repeated:
            table.warn(f"{id!r} is also a depot; delete this row unless it is a customer too", row)
        elif mark(id, row) not in marks:
            table.warn(f"{id!r} is marked as a depot, so is no customer", row)
    return repeated


def _is_marked(row: Row) -> bool:
    if not row.has("role"):
        return False
    mark, header = simplified(row.cell("role")), simplified(row.table.heading("role"))
    if not any(word in header for word in DEPOT_WORDS):
        return mark in ("d", *DEPOT_WORDS)  # a 1 under "type" may mean anything
    # Under "depot", a row with an order is naming the depot that serves it.
    return mark in (*vocabulary("words", "yes"), *DEPOT_WORDS) and not has_demand(row)


def _is_named_depot(row: Row) -> bool:
    """As are 'Main depot', 'depot_2' and 'Lager 1', in the id or in a name beside it."""
    names = [words_in(cell.casefold()) for cell in row.cells]
    return any(PLAIN_DEPOT_WORDS & {*words} or "".join(words) in DEPOT_WORDS for words in names)


def has_demand(row: Row) -> bool:
    holder = row.holder("demand")
    return holder.has("demand") and not is_zero(holder.cell("demand"))
