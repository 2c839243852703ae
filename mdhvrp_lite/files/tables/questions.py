"""Stop and ask, where going on might solve another problem than the user's.

There is one rule. If something is absent, and something unread looks like it, ask which is meant.
For what the problem needs, any column or sheet that could be it is enough. For what has a
harmless default, the likeness must be plain. All else that is unread is named by `cautions`.
Each question ends with the flags that are likeliest to settle it.
"""

import math
from collections.abc import Sequence

from ...model import InputError, VehicleType
from ...model.layout import quoted
from ..limits import require_few_enough
from ..sheets.sheet import HEADER_WITHIN, cell_at
from ..text.numbers_and_times import is_zero
from ..text.spellings import (
    FIELDS,
    PARTS,
    headers_of,
    name_and_unit,
    table_named,
)
from .choices import ask, column_flag, depot_flag, sheet_flag
from .draft import Draft
from .guesses import (
    Guesses,
    holds_amounts,
    is_a_result,
    is_headed_like,
    is_transposed,
    likeliest_columns,
    lookalikes,
)
from .header import has_figures
from .joins import about_customers
from .picking import likeliest_sheets
from .places import Named
from .table import Table

_NEEDED = {
    "vehicles": ["capacity"],
    "speeds": ["from", "speed"],
    "distances": ["from", "to", "distance"],
    "settings": ["setting", "value"],
    "demands": ["demand"],
    "windows": ["earliest", "latest"],
    "service": ["service"],
    "priorities": ["priority"],
}


# What the problem cannot do without


def require_usable(draft: Draft, table: Table, axes: Sequence[str] = ()) -> None:
    """The table must have the columns that it needs, and rows that fit its header."""
    table.faults.raise_any()
    needed = _NEEDED.get(table.kind) or list(axes or ["id"])
    if table.kind == "vehicles" and "capacity" in draft.choices.fleet:
        needed = []
    elif table.kind == "windows" and table.fields & {*needed}:
        needed = []  # one end of the window is enough
    if table.kind in PARTS and not any(r for _, r in draft.tables["customers"].joined.values()):
        needed = ["id", *needed]
    if missing := [field for field in dict.fromkeys(needed) if field not in table.fields]:
        raise InputError(_no_column(draft, table, missing))
    if table.kind not in ("customers", "distances"):  # the customers' rows may include depots
        require_few_enough(table.source, len(table.rows), table.kind)
    table.require_fitting_rows()


def _no_column(draft: Draft, table: Table, missing: list[str]) -> str:
    where = f"{table.source}, row {table.header_row}" if any(table.header) else table.source
    lack = f"{where}: there is no column {' or '.join(map(repr, missing))}; {table.outline()}"
    guesses = likeliest_columns(table, missing)
    flags = [table.flag(field, index) for field, index in guesses.items()]
    if table.kind == "vehicles" and (
        capacity := _stated_capacity(draft, [draft.picked["vehicles"]])
    ):
        flags = [sheet_flag("vehicles", "none"), f"--capacity {capacity}"]
    elif table.kind == "depots" and (ids := _among_customers(draft, table)):
        return f"{lack}; {ask([sheet_flag('depots', 'none'), *map(depot_flag, ids)])}"
    elif is_transposed(table, missing):
        return (
            f"{lack}; its headers run down the first column: transpose it, so that they are a row"
        )
    elif missing[0] in ("x", "lon") and draft.is_open("distances"):
        sheet = likeliest_sheets(draft).get("distances")
        if not sheet and guesses[missing[0]] is None:
            lack += "; places need coordinates, or else a table of distances"
            sheet = _sheet_with_figures(draft)
        flags = [sheet_flag("distances", sheet)] if sheet else flags
    otherwise = sheet_flag(table.kind, "none") if draft.is_guessed(table.kind) else ""
    return f"{lack}; {ask(flags, otherwise)}"


def _among_customers(draft: Draft, depots: Table) -> list[str]:
    """The depots' ids, if all are also in the customers' table, which has their positions."""
    ids, customers = [*depots.cells("id")], draft.tables["customers"]
    is_placed = customers.fields & {"x", "lat"} and not depots.unread()
    return ids if is_placed and {*ids} <= {*customers.cells("id")} else []


def no_capacity(draft: Draft) -> str:
    table, unused = draft.tables["customers"], draft.unused_sheets
    columns = [i for i in table.candidates() if is_headed_like(table, i, "capacity")]
    if capacity := _stated_capacity(draft, [draft.picked["customers"], *draft.candidates]):
        flag = f"--capacity {capacity}"
    elif sheet := likeliest_sheets(draft).get("vehicles"):
        flag = sheet_flag("vehicles", sheet)
    elif columns := [index for index in columns if holds_amounts(table, index)]:
        flag = table.flag("capacity", columns[0])
    elif sheet := _sheet_with_figures(draft):
        flag = sheet_flag("vehicles", sheet)
    else:
        flag = "--capacity Q"
    return (
        f"{table.source}: no capacity is given for the vehicles, in a table of vehicles "
        "(vehicles.csv in a folder) or in a column 'capacity'; "
        + (f"{quoted(unused)} was not used; " if unused else "")
        + ask([flag])
    )


def _stated_capacity(draft: Draft, sheets: list[str]) -> str:
    """The figure in a line such as 'Vehicle capacity, 10' of these sheets."""
    for name in sheets:
        for cells in draft.source.preview(name).top.values():
            label, figure, *_ = [*filter(None, cells), "", ""]
            if name_and_unit(label)[0] in headers_of("vehicles", "capacity") and figure.isdecimal():
                return figure
    return ""


def _sheet_with_figures(draft: Draft) -> str | None:
    """An unused sheet that looks like no table of ours, but is neither prose nor a result."""
    for name in draft.candidates:
        sheet = draft.source.preview(name)
        is_unknown = sheet.rows and draft.shape(name) in ("", "numbers") and not is_a_result(sheet)
        if is_unknown and all(map(has_figures, [*sheet.top.values()][1:] or [[]])):
            return name
    return None


# What it could do without, but should not


def raise_doubts(draft: Draft, depots: Named, vehicles: Sequence[VehicleType]) -> None:
    """Add a fault for each thing that is absent beside something unread that looks like it."""
    customers = draft.tables["customers"]
    limits_load = any(vehicle.capacity < math.inf for vehicle in vehicles)
    has_no_fleet = bool(vehicles) and not limits_load and draft.is_open("vehicles")
    needs_demand = (
        limits_load
        or draft.depot_is_assumed  # only the lack of a demand marks the depot
        or (has_no_fleet and bool(_sheet_with_figures(draft)))  # which may hold the capacities
        or draft.picked["customers"] == draft.picked.get("distances")  # a place has lost its row?
    )
    for table in draft.tables.values():
        owner = customers if table.kind in PARTS else table
        guesses = lookalikes(table, owner, needs_demand)
        if table is customers and table.lacks("demand") and (found := _zero_at(table, depots)):
            guesses.setdefault("demand", found)
        if table.kind == "vehicles" and table.lacks("depot") and (found := _naming(table, depots)):
            guesses["depot"] = found
        if guesses:
            draft.faults.add(_question(draft, table, guesses))

    if has_no_fleet and (sheet := likeliest_sheets(draft).get("vehicles")):
        draft.faults.add(_question_of_sheet(draft, "vehicles", sheet))
    questions: dict[str, str] = {}
    for name in draft.candidates:
        questions = _parts_in(draft, name, limits_load or draft.depot_is_assumed) | questions
    lacks_load = limits_load and customers.lacks("demand") and draft.is_open("demands")
    if lacks_load and not draft.faults.messages and (sheet := _sheet_with_figures(draft)):
        questions.setdefault("demands", _question_of_sheet(draft, "demands", sheet))
    for question in questions.values():
        draft.faults.add(question)


def _zero_at(table: Table, depots: Named) -> list[int]:
    """Columns of amounts that are 0 or empty for the depots alone, as demands are."""
    own = [row for _, row in depots if row.table is table]
    return [
        index
        for index in (table.candidates() if own else ())
        if holds_amounts(table, index)
        and all(is_zero(cell_at(row.cells, index) or "0") for row in own)
        and sum(not is_zero(cell) for cell in table.column(index)) == len(table.rows) - len(own)
    ]


def _naming(table: Table, depots: Named) -> list[int]:
    """Columns that hold the ids of depots. If those are mere numbers, the header must agree."""
    ids = {id for id, _ in depots}
    return [
        index
        for index in (table.candidates() if len(ids) > 1 else ())
        if (cells := {*table.column(index)}) and cells <= ids
        if not all(map(str.isdecimal, cells)) or is_headed_like(table, index, "depot")
    ]


def _parts_in(draft: Draft, name: str, needs_demand: bool) -> dict[str, str]:
    """A question for each part that an unused sheet may be."""
    customers, sheet, shape = (
        draft.tables["customers"],
        draft.source.preview(name),
        draft.shape(name),
    )
    if not sheet.rows or shape in ("distances", "vehicles") or is_a_result(sheet):
        return {}
    keyed = about_customers(draft, name)
    table = keyed or Table("demands", sheet, FIELDS["demands"], {})
    # With no ids to go by, a sheet with about as many rows as there are customers may be theirs.
    is_as_long = 0 <= len(table.rows) - len(customers.rows[: len(sheet.rows)]) <= 1
    is_as_long = is_as_long and len(customers.rows) < 2 * len(table.rows) + HEADER_WITHIN
    has_names = "id" in table.columns or not has_figures(table.column(0))
    is_theirs = bool(keyed) or (is_as_long and not has_names)
    guesses = lookalikes(table, customers, needs_demand) if is_theirs else {}
    if is_theirs and shape != "customers" and not table.repeats_an_id():
        guesses |= {field: [] for field in table.columns if customers.lacks(field)}
    says_demand = "demand" in table.columns or table_named(name)[0] == "demands"
    if says_demand and needs_demand and customers.lacks("demand"):
        guesses.setdefault("demand", [])
    questions = {}
    for part, own in (("demands", ["demand"]), ("windows", [*PARTS["windows"], "window"])):
        if draft.is_open(part) and guesses.keys() & own:
            table.kind = part
            flags = [table.flag(field, guesses[field][0]) for field in own if guesses.get(field)]
            questions[part] = _question_of_sheet(draft, part, name, *flags)
    return questions


def _question(draft: Draft, table: Table, guesses: Guesses) -> str:
    likely = dict.fromkeys(table.label(index) for found in guesses.values() for index in found)
    facts = [f"no column gives {quoted(guesses)}, but {quoted(likely, 6)} may do so"]
    if "demand" in guesses and draft.depot_is_assumed:
        facts.append("that also decides whether the first row is the depot, as none is marked")
    kind = "customers" if table.kind in PARTS else table.kind
    none = " ".join(column_flag(kind, field, "none") for field in guesses)
    flags = [table.flag(field, found[0]) for field, found in guesses.items()]
    return f"{table.source}: {'; '.join(facts)}; {ask(flags, none)}"


def _question_of_sheet(draft: Draft, table: str, name: str, *flags: str) -> str:
    return (
        f"{draft.source.label}: there is no table of {table}, but {name!r} may be it; "
        f"{ask([sheet_flag(table, name), *flags], sheet_flag(table, 'none'))}"
    )
