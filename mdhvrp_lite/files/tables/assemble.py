"""From sheets of cells to a Problem, whatever kind of file the sheets came from."""

from collections.abc import Mapping
from itertools import chain
from typing import Any

from ...model import Customer, Depot, Hub, InputError, Problem
from ...model.errors import Faults, warn
from ..limits import require_few_enough
from ..sheets.sheet import Sheet
from ..text.spellings import FLEET_COLUMNS, OPTIONAL_TABLES, ROLE_COLUMN
from . import fleet, places, settings
from .conventions import Conventions, choose_decimal_marks, count_days
from .distances import read_distances, sample_of_distances
from .doubts import warn_of_doubts
from .row import Row
from .table import Table

_TEXT_COLUMNS = ("id", "depot", "vehicle", "role", "setting")
_TIME_COLUMNS = ("earliest", "latest", "from", "value")
_NEEDED_COLUMNS = {
    "vehicles": ["capacity"],
    "speeds": ["from", "speed"],
    "settings": ["setting", "value"],
}


def assemble(name: str, sheets: Mapping[str, Sheet], chosen: dict[str, Any]) -> Problem:
    """`sheets` has the customers and any other tables; `chosen`, a capacity and count from `load`.

    Reading goes on past a fault, so that all can be reported together.
    """
    if "settings" in sheets:
        sheets = {**sheets, "settings": settings.without_format(sheets["settings"])}
    if chosen and "vehicles" in sheets:
        raise InputError(
            "capacity and vehicles are for a problem with no table of vehicles: "
            f"change {sheets['vehicles'].source} instead"
        )
    faults = Faults()
    empty = [kind for kind in OPTIONAL_TABLES if kind in sheets and not sheets[kind].rows]
    for kind in empty:
        warn(f"{sheets[kind].source} is empty, and was not used")
    sheets = {kind: sheet for kind, sheet in sheets.items() if kind not in empty}
    roads = sheets.get("distances")
    tables, axes = _usable_tables(sheets, faults)
    decimal = _agree_conventions(tables, roads)

    customer_rows, depot_rows = _rows_of_places(tables, "depots" in sheets, faults)
    customers = places.read_places(Customer, customer_rows, axes, faults)
    depots = places.read_places(Depot, depot_rows, axes, faults)
    vehicles = []
    if "vehicles" in tables:
        vehicles = fleet.read_vehicles(tables["vehicles"], [id for id, _ in depot_rows], faults)
    if table := tables.get("customers"):
        if "vehicles" not in sheets:
            vehicles = fleet.fleet_beside_customers(table, depot_rows, chosen, faults)
        with faults.noted():
            fleet.require_one_load_unit(table, tables.get("vehicles", table))

    options: dict[str, Any] = {"metric": "great-circle" if "lat" in axes else "euclidean"}
    if "settings" in tables:
        options |= settings.read_settings(tables["settings"], roads is not None, faults)
    if "speeds" in tables:
        options["speeds"] = settings.read_speeds(tables["speeds"], faults)
    if roads and customer_rows:
        ids = [id for id, _ in customer_rows + depot_rows]
        ids += [Hub.id] if options.get("hub") else []
        with faults.noted():
            options["distances"] = read_distances(roads, ids, decimal)
    faults.raise_any()
    for table in tables.values():
        warn_of_doubts(table)
    return Problem(customers, depots, tuple(vehicles), name=name, **options)


def _usable_tables(
    sheets: Mapping[str, Sheet], faults: Faults
) -> tuple[dict[str, Table], tuple[str, ...]]:
    """The tables that have the columns they need, and the columns that give a position."""
    tables, usable = _find_tables(sheets, faults), {}
    located = [tables[kind] for kind in ("customers", "depots") if kind in tables]
    axes = places.choose_axes(located, needed="distances" not in sheets) if located else ()
    for kind, table in tables.items():
        with faults.noted():
            table.require(*_NEEDED_COLUMNS.get(kind, axes or ["id"]))
            usable[kind] = table
    return usable, axes


def _rows_of_places(
    tables: Mapping[str, Table], depots_apart: bool, faults: Faults
) -> tuple[list[tuple[str, Row]], list[tuple[str, Row]]]:
    """The customers' rows and the depots', each with its id."""
    customers, depots = (
        list(places.named_rows(tables[kind], faults)) if kind in tables else []
        for kind in ("customers", "depots")
    )
    if customers and not depots_apart:
        with faults.noted():
            depots = places.depot_rows(tables["customers"], customers)
            taken = {row.number for _, row in depots}
            customers = [(id, row) for id, row in customers if row.number not in taken]
            if not customers:
                faults.add(f"{tables['customers'].source} has a depot, but no customers")
        require_few_enough(tables["customers"].source, len(customers), "customers")
    return customers, depots


def _find_tables(sheets: Mapping[str, Sheet], faults: Faults) -> dict[str, Table]:
    """The customers' table also holds the depots and the fleet, where these have no table."""
    extra = {} if "depots" in sheets else dict(ROLE_COLUMN)
    extra |= {} if "vehicles" in sheets else FLEET_COLUMNS
    tables = {}
    for kind in ("customers", "depots", "vehicles", "speeds", "settings"):
        if kind in sheets:
            sheet = settings.with_header(sheets[kind]) if kind == "settings" else sheets[kind]
            with faults.noted():
                tables[kind] = Table(kind, sheet, extra if kind == "customers" else None)
    return tables


def _agree_conventions(tables: Mapping[str, Table], roads: Sheet | None) -> str:
    """Tell each table how its numbers and times are written. Gives the roads' decimal mark."""
    numbers = {
        kind: list(table.cells(*(table.columns.keys() - _TEXT_COLUMNS)))
        for kind, table in tables.items()
    }
    separators = {kind: table.separator for kind, table in tables.items()}
    if roads:
        numbers["distances"], separators["distances"] = sample_of_distances(roads), roads.separator
    marks = choose_decimal_marks(numbers, separators)
    days = count_days(chain(*(table.cells(*_TIME_COLUMNS) for table in tables.values())))
    unit = settings.time_unit(tables.get("settings"))
    for kind, table in tables.items():
        table.conventions = Conventions(marks[kind], unit, days)
    return marks.get("distances", "")
