"""From the sheets on offer to a Problem, step by step, whatever kind of file they came from."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Any

from ...model import Customer, Depot, DistanceTable, Hub, InputError, Problem, VehicleType
from ..limits import require_few_enough
from ..reading import Reading
from ..sheets.sources import Source
from ..text.spellings import OPTIONAL_TABLES, PARTS, TABLES, TEXT_FIELDS, table_named
from ..text.wording import listed, quoted
from . import fleet, places, settings
from .cautions import add_cautions
from .choices import Choices, ask, sheet_flag
from .conventions import Conventions, choose_decimal_marks, count_days
from .distances import labelled, read_distances, sample_of_distances
from .doubts import raise_doubts, require_columns
from .draft import Draft
from .joins import join_parts
from .picking import likeliest_sheets, pick_sheets
from .roads import is_list_of_roads, places_on, read_roads
from .row import Row
from .shapes import holds_amounts, is_headed_like
from .squares import places_in, square_in
from .table import Table

_Named = list[tuple[str, Row]]
"""Rows of places, each with its id."""

_NEEDED = {
    "vehicles": ["capacity"],
    "speeds": ["from", "speed"],
    "distances": ["from", "to", "distance"],
    "settings": ["setting", "value"],
    "demands": ["demand"],
    "service": ["service"],
    "priorities": ["priority"],
}


def read_tables(name: str, source: Source, choices: Choices) -> Reading:
    """Reading goes on past a fault where it can, so that all are reported together."""
    draft = Draft(source, choices)
    try:
        with draft.faults.noted():
            pick_sheets(source, choices, draft.picked)
            _find_tables(draft)
            problem = _read_problem(name, draft)
            add_cautions(draft, problem)
        _offer_to_leave_out(draft)
        draft.faults.raise_any()
    except InputError as error:
        return draft.reading(None, error)
    return draft.reading(problem, None)


def _find_tables(draft: Draft) -> None:
    """Give each picked sheet its header and its columns, and join the parts to the places."""
    # The distances come first, since they may be all that there is of the places.
    for kind in sorted(draft.picked.keys() & TABLES, key=("distances", *TABLES).index):
        with draft.faults.noted():
            _find_table(draft, kind)
    if "customers" not in draft.tables or draft.picked.keys() & {"depots"} - draft.tables.keys():
        draft.faults.raise_any()
    join_parts(draft)
    for (kind, field), column in draft.choices.columns.items():
        tables = [table for table in draft.tables.values() if kind in ("", table.kind)]
        if column is not None and not any(field in table.chosen for table in tables):
            homes = [table for table in tables if field in table.wanted]
            if not homes:
                raise InputError(f"no table of {kind or 'this problem'} has the field {field!r}")
            likeliest = homes[0].flag(field, homes[0].unread_like(str(column)))
            raise InputError(
                f"no table has a column {column!r}; in {homes[0].source}, {homes[0].outline()}; "
                f"{ask([likeliest])}"
            )


def _find_table(draft: Draft, kind: str) -> None:
    if kind == "customers" and draft.picked[kind] == draft.picked.get("distances"):
        if roads := draft.tables.get("distances"):
            require_columns(draft, roads, _NEEDED["distances"])
            sheet = places_on(roads)
        elif draft.square and (square := square_in(draft.square)):
            sheet = places_in(draft.square, square)
        else:
            draft.faults.raise_any()
            raise InputError(
                f"{draft.picked[kind]} is neither a square of distances nor a list of roads, and "
                f"there is no table of customers; {ask([sheet_flag(kind, draft.picked[kind])])}"
            )
    else:
        sheet = draft.source.sheet(draft.picked[kind])
    if kind == "settings":
        sheet = settings.with_header(settings.without_format(sheet))
    if kind in OPTIONAL_TABLES and not sheet.rows:
        draft.warnings.append(f"{sheet.source} is empty, and was not used")
        if draft.picked[kind] != draft.picked["customers"]:
            del draft.picked[kind]
    elif kind == "distances" and not is_list_of_roads(sheet):
        draft.square = sheet
    else:
        table = draft.tables[kind] = draft.table(kind, sheet)
        if kind == "distances" and table.width == 3:
            missing = [field for field in table.wanted if field not in table.columns]
            table.columns |= zip(missing, table.unread(), strict=False)


def _read_problem(name: str, draft: Draft) -> Problem:
    faults = draft.faults
    axes = places.choose_axes(draft.places, needed="distances" not in draft.picked)
    usable = {kind: table for kind, table in draft.tables.items() if _is_usable(draft, kind, axes)}
    decimal = _agree_conventions(draft)
    has_customers = all(table.kind in usable for table in [draft.tables["customers"], *draft.parts])

    customer_rows = list(places.named_rows(usable["customers"], faults)) if has_customers else []
    depot_rows = list(places.named_rows(usable["depots"], faults)) if "depots" in usable else []
    order = [id for id, _ in customer_rows]
    if customer_rows:
        customer_rows, depot_rows = _tell_depots_apart(draft, customer_rows, depot_rows)
        _require_matches(draft, customer_rows, depot_rows)
    customers = places.read_places(Customer, customer_rows, axes, faults)
    depots = places.read_places(Depot, depot_rows, axes, faults)

    vehicles: list[VehicleType] = []
    with faults.noted():
        if "vehicles" in usable or (has_customers and "vehicles" not in draft.picked):
            vehicles = _read_fleet(draft, depot_rows)

    options: dict[str, Any] = {"metric": "great-circle" if "lat" in axes else "euclidean"}
    if "settings" in usable:
        options |= settings.read_settings(usable["settings"], "distances" in draft.picked, faults)
    if "speeds" in usable:
        options["speeds"] = settings.read_speeds(usable["speeds"], faults)
    if customer_rows and depot_rows and (draft.square or "distances" in usable):
        ids = [id for id, _ in customer_rows + depot_rows]
        ids += [Hub.id] if options.get("hub") else []
        with faults.noted():
            options["distances"] = _read_distances(draft, ids, order, decimal)

    if len(usable) == len(draft.tables):
        raise_doubts(draft, [id for id, _ in depot_rows], vehicles)
    faults.raise_any()
    _note_stand_ins(draft, axes)
    return Problem(customers, depots, tuple(vehicles), name=name, **options)


def _is_usable(draft: Draft, kind: str, axes: tuple[str, ...]) -> bool:
    """Whether the table has the columns that it needs, and rows that fit its header."""
    table = draft.tables[kind]
    needed = _NEEDED.get(kind) or list(axes or ["id"])
    if kind == "vehicles" and "capacity" in draft.choices.fleet:
        needed = []
    elif kind == "windows":
        needed = [] if table.fields & {"earliest", "latest"} else ["earliest", "latest"]
    elif not axes and "distances" in draft.picked and kind == "positions":
        needed = []
    if kind in PARTS and not any(rows for _, rows in draft.tables["customers"].joined.values()):
        needed = list(dict.fromkeys(["id", *needed]))
    with draft.faults.noted():
        table.faults.raise_any()
        require_columns(draft, table, needed)
        if kind not in ("customers", "distances"):  # the customers' rows may include depots
            require_few_enough(table.source, len(table.rows), kind)
        # Between commas, a spare cell may be half of a number. Elsewhere it is a remark.
        long = [row for row in table.rows if len(row.cells) > len(table.header)]
        if not long or table.sheet.separator not in (",", " "):
            return True
        for row in long:
            draft.faults.add(
                f"{table.source}, row {row.number}, column {len(row.cells)}: "
                f"{row.cells[-1][:40]!r} has no header; name the column, or put quotation "
                "marks round a cell that holds the separator"
            )
    return False


def _agree_conventions(draft: Draft) -> str:
    """Tell each table how its numbers and times are written. Gives the square's decimal mark."""
    numbers, separators = {}, {}
    for kind, table in draft.tables.items():
        fields = ["distance"] if kind == "distances" else table.columns.keys() - TEXT_FIELDS
        numbers[kind], separators[kind] = list(table.cells(*fields)), table.sheet.separator
    if square := draft.square:
        numbers["distances"], separators["distances"] = (
            sample_of_distances(square),
            square.separator,
        )
    marks = choose_decimal_marks(numbers, separators)
    timed = [table for kind, table in draft.tables.items() if kind != "distances"]
    days = count_days(chain(*(t.cells("earliest", "latest", "from", "value") for t in timed)))
    unit = settings.time_unit(draft.tables.get("settings"))
    for kind, table in draft.tables.items():
        table.conventions = Conventions(marks[kind], unit, days)
    return marks.get("distances", "")


def _tell_depots_apart(draft: Draft, rows: _Named, depots: _Named) -> tuple[_Named, _Named]:
    """The customers' rows and the depots', where the customers' table may hold both."""
    table = draft.tables["customers"]
    if "depots" in draft.picked:
        # A table of 'nodes' has every place. So has any table whose ids are those of distances.
        by_id = table_named(draft.picked["customers"]) != ("customers", 0)
        taken = places.repeated_depots(table, rows, depots, by_id or "distances" in draft.picked)
    else:
        taken = depots = places.marked_depots(table, rows) or _first_as_depot(draft, rows)
        if depots:
            draft.stand_ins["depots"] = f"{quoted((id for id, _ in depots), 5)}, among the places"
    numbers = {row.number for _, row in taken}
    customers = [(id, row) for id, row in rows if row.number not in numbers]
    if not customers:
        draft.faults.add(f"{table.source} has a depot, but no customers")
    require_few_enough(table.source, len(customers), "customers")
    return customers, depots


def _first_as_depot(draft: Draft, rows: _Named) -> _Named:
    _, first = rows[0]
    if not places.has_demand(first):
        draft.depot_is_assumed = True
        return rows[:1]
    sheet = likeliest_sheets(draft.source, draft.unused_sheets, ["customers"]).get("depots")
    draft.faults.add(
        f"{first.table.source}: there is no depot; write 'depot' in a column called 'type', begin "
        "with a row that has no demand, or add a table of depots (depots.csv in a folder)"
        + (f"; {ask([sheet_flag('depots', sheet)])}" if sheet else "")
    )
    return []


def _require_matches(draft: Draft, customers: _Named, depots: _Named) -> None:
    """A place may do without a window, but not without its position or its demand."""
    for field, rows in (("demand", customers), *((a, customers + depots) for a in ("x", "lat"))):
        lost = [(id, row) for id, row in rows if field in row.table.joined]
        if lost := [(id, row) for id, row in lost if row.holder(field) is row]:
            part = lost[0][1].table.holder(field)
            cure = "give each one, with 0 for no demand" if field == "demand" else "give each one"
            draft.faults.add(
                f"{part.source} has no row for {quoted((id for id, _ in lost), 10)}; {cure}, or "
                f"take them out of {lost[0][1].table.source}"
            )
            draft.faults.raise_any()


def _read_fleet(draft: Draft, depots: _Named) -> list[VehicleType]:
    customers, chosen = draft.tables["customers"], draft.choices.fleet
    table = draft.tables.get("vehicles", customers)
    if table is not customers:
        vehicles = fleet.read_vehicles(table, [id for id, _ in depots], chosen, draft.faults)
    elif vehicles := fleet.fleet_beside_customers(table, depots, chosen, draft.faults):
        sizes = dict.fromkeys(f"{v.capacity:g}" for v in vehicles if v.capacity < math.inf)
        counts = dict.fromkeys(f"{v.count} at each depot" for v in vehicles if v.count is not None)
        draft.stand_ins["vehicles"] = (
            f"capacity {listed(sizes, 5) or 'unlimited'}; "
            f"{listed(counts, 5) or 'as many as are needed'}"
        )
    else:
        raise InputError(_no_capacity(draft, table))
    fleet.require_one_load_unit(customers.holder("demand"), table)
    return vehicles


def _no_capacity(draft: Draft, table: Table) -> str:
    unused = draft.unused_sheets
    sheet = likeliest_sheets(draft.source, unused, ["customers"]).get("vehicles")
    columns = [i for i in table.unread()[:50] if is_headed_like(table, i, "capacity")]
    flags = [table.flag("capacity", i) for i in columns if holds_amounts(table, i)]
    flags = [sheet_flag("vehicles", sheet)] if sheet else flags[:1]
    return (
        f"{table.source}: no capacity is given for the vehicles; add a table of vehicles "
        "(vehicles.csv in a folder) or a column 'capacity'"
        + (f"; the {draft.source.noun}s not used are {quoted(unused)}" if unused else "")
        + (f"; {ask(flags)}" if flags else "; or give (capacity= in Python) --capacity Q")
    )


def _read_distances(draft: Draft, ids: list[str], listed: list[str], decimal: str) -> DistanceTable:
    """`listed` has the ids in the customers' table, in their order there."""
    if shared := [id for id, count in Counter(ids).items() if count > 1]:
        source = draft.square or draft.tables["distances"]
        raise InputError(f"{source.source}: two places have the id {shared[0]!r}; rename one")
    if not (square := draft.square):
        return read_roads(draft.tables["distances"], ids)
    try:
        return read_distances(labelled(square, ids, _order_of(ids, listed)), ids, decimal)
    finally:
        draft.warnings += square.warnings


def _order_of(ids: Sequence[str], listed: list[str]) -> list[str]:
    """The order in which a square with no labels would have the places; empty if none is usual."""
    for start in (0, 1):
        if {*ids} == {*(counted := [str(start + i) for i in range(len(ids))])}:
            return counted
    others = list({*ids} - {*listed})
    return others + listed if len(others) <= 1 else []  # a lone depot comes first


def _note_stand_ins(draft: Draft, axes: tuple[str, ...]) -> None:
    straight = "great-circle kilometres" if "lat" in axes else "straight lines between x and y"
    for kind, meaning in (
        ("distances", straight),
        ("speeds", "a unit of distance takes a minute"),
        ("settings", "no hub, fees or limits"),
    ):
        if kind not in draft.picked:
            draft.stand_ins[kind] = meaning


def _offer_to_leave_out(draft: Draft) -> None:
    """A sheet that gives faults may not be what we took it for."""
    for kind, name in draft.picked.items():
        is_plain = kind in draft.choices.sheets or (
            kind in TABLES and table_named(name) == (kind, 0)
        )
        if not is_plain and name != draft.picked.get("customers"):
            source = draft.source.preview(name).source
            faults = [fault for fault in draft.faults.messages if fault.startswith(source)]
            if faults and not any("--column" in fault for fault in faults):
                draft.faults.add(
                    f"{source} was taken for the {kind}; if it holds something else, give "
                    f"{sheet_flag(kind, 'none')}"
                )
