"""Vehicle types: from their own table, from columns beside the customers, or from two numbers."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...model import InputError, VehicleType
from ...model.errors import Faults, require_number, suggestion
from ...model.layout import listed
from ..limits import require_few_enough
from ..text.spellings import FLEET_FIELDS, UNITS, simplified
from .choices import ask
from .draft import Draft
from .places import Named, named_rows
from .questions import no_capacity
from .row import Row
from .table import Table


def read_fleet(draft: Draft, depots: Named) -> list[VehicleType]:
    customers, chosen = draft.tables["customers"], draft.choices.fleet
    table = draft.tables.get("vehicles", customers)
    if table is not customers:
        vehicles = _own_table(table, [id for id, _ in depots], chosen, draft.faults)
    elif not (vehicles := _beside_customers(table, depots, chosen, draft.faults)):
        raise InputError(no_capacity(draft))
    if "depots" in draft.tables:
        vehicles = _counted_at_depots(vehicles, draft.tables["depots"], depots, draft.faults)
    if table is customers:
        sizes = dict.fromkeys(f"{v.capacity:g}" for v in vehicles if v.capacity < math.inf)
        counts = dict.fromkeys(str(v.count) for v in vehicles if v.count is not None)
        number = f"{listed(counts, 5)} at a depot" if counts else "as many as are needed"
        draft.stand_ins["vehicles"] = f"capacity {listed(sizes, 5) or 'unlimited'}; {number}"
    _require_one_load_unit(customers.holder("demand"), table)
    return vehicles


def _counted_at_depots(
    vehicles: list[VehicleType], table: Table, depots: Named, faults: Faults
) -> list[VehicleType]:
    """A depot's row may say how many vehicles it has, if they are of one type and have no count."""
    if len({v.depot for v in vehicles if v.count is None}) < len(vehicles):
        table.columns.pop("count", None)
    counts = {id: _numbers(row, faults).get("count") for id, row in depots}
    return [
        v if counts.get(v.depot) is None else replace(v, count=counts[v.depot]) for v in vehicles
    ]


def _own_table(
    table: Table, depots: Sequence[str], chosen: dict[str, Any], faults: Faults
) -> list[VehicleType]:
    """The fleet in its own table. `chosen` has a capacity or a count for which it has no column."""
    heading, is_settled = table.heading("count"), {"id", "count"} & {*table.chosen}
    is_unclear = simplified(heading) == "number" and "id" not in table.columns
    if is_unclear and len(table.rows) > 1 and not is_settled:
        as_id, as_count = (table.flag(field, table.columns["count"]) for field in ("id", "count"))
        faults.add(
            f"{table.source}: {heading!r} can be read in two ways; {ask([as_id])} or {as_count}"
        )
    if not all(table.lacks(field) or field not in table.columns for field in chosen):
        raise InputError(
            "capacity and vehicles are for a problem whose table of vehicles does not give them: "
            f"change {table.source} instead"
        )
    vehicles: list[VehicleType] = []
    seen: dict[tuple[str, str], int] = {}
    for id, row in named_rows(table, faults, repeats=True):
        # The 0 stands in for a capacity at fault, so that the rest of the row is checked too.
        required = "" if "capacity" in chosen else "capacity"
        given = {"capacity": 0} | _numbers(row, faults, required) | chosen
        with faults.noted():
            for depot in _homes(row, depots):
                if (first := seen.setdefault((id, depot), row.number)) != row.number:
                    raise row.error("id", f"{id!r} at depot {depot} is already in row {first}")
                vehicles.append(VehicleType(id, depot, **given))
        require_few_enough(table.source, len(vehicles), "vehicle types, counted at each depot")
    return vehicles


def _beside_customers(
    table: Table, depot_rows: Named, chosen: dict[str, Any], faults: Faults
) -> list[VehicleType]:
    """The fleet of a problem with no table of vehicles. `chosen` comes before any column.

    It is empty if there is something to carry, and no capacity.
    """
    for column in chosen:
        table.columns.pop(column, None)
    filled = {row.number: row for row in table.rows if any(map(row.has, FLEET_FIELDS))}
    depots = [id for id, _ in depot_rows] or ["unknown"]  # whose lack is a fault already
    homes = {row.number: id for id, row in depot_rows if row.table is table}
    # Where each depot's row gives a fleet, that fleet is its own.
    own = len(homes) > 1 and filled.keys() == homes.keys()
    types: dict[tuple[str, str], dict[str, Any]] = {}
    for number, row in filled.items():
        given, id = _numbers(row, faults), "vehicle"
        with faults.noted():
            id = row.text("vehicle") or id
        for depot in [homes[number]] if own else depots:
            merged = types.setdefault((id, depot), {})
            for column, value in given.items():
                if merged.setdefault(column, value) != value:
                    cure = "name each type of vehicle in a column called 'vehicle'"
                    faults.add(str(row.error(column, f"an earlier row differs; {cure}")))
        require_few_enough(table.source, len(types), "vehicle types, counted at each depot")
    types = types or {("vehicle", depot): {} for depot in depots}
    if not {"capacity", "demand"} & {*table.fields, *chosen}:  # there is nothing to carry
        chosen = chosen | {"capacity": math.inf}
    if not all("capacity" in given | chosen for given in types.values()):
        return []
    return [VehicleType(id, depot, **given | chosen) for (id, depot), given in types.items()]


def _numbers(row: Row, faults: Faults, required: str = "") -> dict[str, Any]:
    given: dict[str, Any] = {}
    for column in FLEET_FIELDS:
        if row.has(column) or column == required:
            with faults.noted():
                value = row.amount(column)
                if column == "count" and value == math.inf:
                    continue
                with row.blamed(column):
                    whole, endless = column == "count", column == "capacity"
                    require_number(column, value, 0, whole=whole, endless=endless)
                given[column] = value
    return given


def _homes(row: Row, depots: Sequence[str]) -> Sequence[str]:
    name = row.text("depot")
    if name in depots:
        return [name]
    if not row.has("depot") or simplified(name) in ("all", "any"):
        if len(depots) > 1 and not name and any(other.has("depot") for other in row.table.rows):
            row.table.warn("with no depot, it is at every depot", row)
        return depots
    alike = [depot for depot in depots if depot.casefold() == name.casefold()]
    if len(alike) != 1 and depots:
        raise row.error("depot", f"there is no depot {name!r}; {suggestion(name, depots)}")
    return alike


def _require_one_load_unit(customers: Table, vehicles: Table) -> None:
    units = customers.unit("demand"), vehicles.unit("capacity")
    demand, capacity = (UNITS.get(unit, unit).removesuffix("s") for unit in units)
    if demand and capacity and demand != capacity:
        raise InputError(
            f"{vehicles.source}, row {vehicles.header_row}: the capacity is in {capacity}, but "
            f"the demand in {customers.source} is in {demand}; give both in one unit"
        )
