"""Stop and ask, where going on might solve another problem than the user's.

There is one rule. If something is absent, and something unread looks like it, ask which is meant.
For what the problem needs, any column or sheet that could be it is enough. For what has a
harmless default, the likeness must be plain. All else that is unread is named by `cautions`.
Each question ends with the flags that are likeliest to settle it.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from ...model import InputError, VehicleType
from ..limits import require_few_enough
from ..text.numbers_and_times import is_number, is_zero
from ..text.spellings import FIELDS, FLEET_FIELDS, PARTS, TEXT_FIELDS, headers_of, name_and_unit
from ..text.wording import quoted
from .choices import ask, column_flag, sheet_flag
from .draft import Draft
from .guesses import (
    counts_rows,
    holds_amounts,
    holds_times,
    holds_windows,
    is_a_result,
    is_headed_like,
    is_of_time,
    is_window_in_numbers,
    looks_like,
    mostly,
    typical_minutes,
)
from .header import has_figures
from .joins import about_customers
from .picking import likeliest_sheets
from .places import Named
from .table import Table

_LONGEST_SERVICE = 120  # minutes: 0:20 is a duration, where 8:20 is a time of day
_ENDS = ("earliest", "latest")

_Guesses = dict[str, list[int]]
"""For each absent field, the unread columns that look like it, the likeliest first."""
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


def raise_doubts(draft: Draft, depots: Named, vehicles: Sequence[VehicleType]) -> None:
    """Add a fault for each thing that is absent beside something unread that looks like it."""
    customers = draft.tables["customers"]
    limits_load = any(vehicle.capacity < math.inf for vehicle in vehicles)
    # The demand is needed if there is a capacity, or if its absence is all that marks the depot.
    # And a spare column of a matrix may be a place that has lost its row.
    is_matrix = draft.picked["customers"] == draft.picked.get("distances")
    needs_demand = limits_load or draft.depot_is_assumed or is_matrix
    for table in draft.tables.values():
        owner = customers if table.kind in PARTS else table
        guesses = _lookalikes(table, owner, needs_demand)
        if table is customers and table.lacks("demand") and (found := _spare_depots(table, depots)):
            guesses.setdefault("demand", found)
        if table.kind == "vehicles" and table.lacks("depot") and (found := _homes(table, depots)):
            guesses["depot"] = found
        if guesses:
            draft.faults.add(_question(draft, table, guesses))

    garage = likeliest_sheets(draft.source, draft.unused_sheets, ["customers"]).get("vehicles")
    if garage and vehicles and not limits_load and draft.is_open("vehicles"):
        draft.faults.add(_question_of_sheet(draft, "vehicles", garage))
    questions: dict[str, str] = {}
    for name in draft.unused_sheets[:30]:
        questions = _parts_in(draft, name, limits_load) | questions
    for question in questions.values():
        draft.faults.add(question)


def _lookalikes(table: Table, owner: Table, needs_demand: bool) -> _Guesses:
    """What `owner` lacks, among the unread columns of `table`, which may be joined to it."""
    absent = [field for field in owner.wanted if owner.lacks(field)]
    if any(owner.chosen.get(field, "") is None for field in (*_ENDS, "window")):
        absent = [field for field in absent if field not in _ENDS]
    free = table.unread()[:50]
    amounts = [index for index in free if holds_amounts(table, index)]
    clocks = [index for index in free if holds_times(table, index)]
    clocks.sort(key=lambda index: typical_minutes(table, index))
    durations = [i for i in clocks if 0 < typical_minutes(table, i) <= _LONGEST_SERVICE]
    times = [index for index in clocks if index not in durations]
    guesses: _Guesses = {}

    def guess(field: str, columns: Sequence[int]) -> None:
        left = [i for i in columns if not any(i == found[0] for found in guesses.values())]
        if left and field in absent and field not in guesses:
            guesses[field] = left

    # By their headers.
    fleet = FLEET_FIELDS if owner.kind == "vehicles" else ()
    for field in (*_ENDS, "service", "priority", "demand", *fleet):
        columns = amounts + (clocks if field in (*_ENDS, "service") else [])
        guess(field, [i for i in columns if field in absent and is_headed_like(table, i, field)])
    # By their cells.
    if {*_ENDS} <= {*absent} - {*guesses}:
        if windows := [index for index in free if holds_windows(table, index)]:
            guesses["window"], times = windows, []
        elif not times:
            pairs = [pair for pair in pairwise(amounts) if is_window_in_numbers(table, *pair)]
            times = list(pairs[-1]) if pairs else []
    elif "earliest" not in absent and "earliest" in owner.fields:
        times += [index for index in amounts if is_of_time(table, index)]
    guess("earliest", times[:1] if times[1:] or "latest" not in absent else [])
    guess("latest", times[-1:])
    guess("service", durations)
    guess("demand", amounts if needs_demand else [])
    return guesses


def _spare_depots(table: Table, depots: Named) -> list[int]:
    """Columns of amounts that are 0 or empty for the depots alone, as demands are."""
    own = [row for _, row in depots if row.table is table]
    return [
        index
        for index in (table.unread()[:50] if own else ())
        if holds_amounts(table, index)
        and all(is_zero("".join(row.cells[index : index + 1]) or "0") for row in own)
        and sum(not is_zero(cell) for cell in table.column(index)) == len(table.rows) - len(own)
    ]


def _homes(table: Table, depots: Named) -> list[int]:
    """Columns that hold the ids of depots. If those are mere numbers, the header must agree."""
    ids = {id for id, _ in depots}
    return [
        index
        for index in (table.unread()[:50] if len(ids) > 1 else ())
        if (cells := {*table.column(index)}) and cells <= ids
        if not all(map(str.isdecimal, cells)) or is_headed_like(table, index, "depot")
    ]


def _parts_in(draft: Draft, name: str, limits_load: bool) -> dict[str, str]:
    """A question for each part that an unused sheet may be."""
    customers, sheet = draft.tables["customers"], draft.source.preview(name)
    shape = looks_like(sheet)
    if not sheet.rows or shape in ("distances", "vehicles") or is_a_result(sheet):
        return {}
    keyed = about_customers(draft, name)
    table = keyed or Table("demands", sheet, FIELDS["demands"], {})
    # With no ids to go by, a sheet with about as many rows as there are customers may be theirs.
    is_as_long = 0 <= len(table.rows) - len(customers.rows[: len(sheet.rows)]) <= 1
    is_as_long = is_as_long and len(customers.rows) < 2 * len(table.rows) + 50
    has_names = "id" in table.columns or not has_figures(table.column(0))
    is_theirs = bool(keyed) or (is_as_long and not has_names)
    guesses = _lookalikes(table, customers, limits_load) if is_theirs else {}
    for field in table.columns.keys() & {"demand", *_ENDS}:
        is_needed = field == "demand" and limits_load
        is_likely = is_theirs and shape != "customers" and not _repeats_ids(table)
        if customers.lacks(field) and (is_needed or is_likely):
            guesses[field] = []
    questions = {}
    for part, own in (("demands", ["demand"]), ("windows", [*_ENDS, "window"])):
        if draft.is_open(part) and guesses.keys() & own:
            table.kind = part
            flags = [table.flag(field, guesses[field][0]) for field in own if guesses.get(field)]
            questions[part] = _question_of_sheet(draft, part, name, *flags)
    return questions


def _repeats_ids(table: Table) -> bool:
    ids = [*table.cells("id")]
    return len({*ids}) < len(ids)


def _question(draft: Draft, table: Table, guesses: _Guesses) -> str:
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
    # Between commas, a spare cell may be half of a number. Elsewhere it is a remark.
    for row in table.rows:
        if len(row.cells) > len(table.header) and table.sheet.separator in (",", " "):
            table.faults.add(
                f"{table.source}, row {row.number}, column {len(row.cells)}: "
                f"{row.cells[-1][:40]!r} has no header; name the column, or put quotation "
                "marks round a cell that holds the separator"
            )
    table.faults.raise_any()


def _no_column(draft: Draft, table: Table, missing: list[str]) -> str:
    matrix = likeliest_sheets(draft.source, draft.unused_sheets).get("distances")
    if matrix and missing[0] in ("x", "lon") and draft.is_open("distances"):
        flags = [sheet_flag("distances", matrix)]
    elif table.kind == "vehicles" and (capacity := _stated_capacity(draft, [table.kind])):
        flags = [sheet_flag("vehicles", "none"), f"--capacity {capacity}"]
    else:
        flags = [table.flag(field, index) for field, index in _guesses(table, missing).items()]
    where = f"{table.source}, row {table.header_row}" if any(table.header) else table.source
    otherwise = sheet_flag(table.kind, "none") if draft.is_guessed(table.kind) else ""
    return (
        f"{where}: there is no column {' or '.join(map(repr, missing))}; {table.outline()}; "
        f"{ask(flags, otherwise)}"
    )


def _guesses(table: Table, missing: list[str]) -> dict[str, int | None]:
    """By their headers, or else in the usual order: an id, the missing fields, and a demand."""
    free, guesses = table.unread()[:50], dict[str, int | None]()
    names = table.column(0)
    is_id = counts_rows(table, 0) or (len({*names}) == len(names) and not mostly(is_number, names))
    if is_id and 0 in free and len(free) > len(missing) and "id" in {*table.wanted} - table.fields:
        guesses["id"] = 0
    wants_demand = table.kind == "customers" and "id" not in missing and table.lacks("demand")
    for field in [*missing, *["demand"] * wants_demand]:
        left = [index for index in free if index not in guesses.values()]
        likely = [index for index in left if is_headed_like(table, index, field)]
        if field in TEXT_FIELDS or (table.kind == "distances" and field != "distance"):
            likely += left
        elif field in ("earliest", "latest", "from"):
            likely += [i for i in left if holds_times(table, i) or holds_amounts(table, i)]
        else:
            likely += [index for index in left if holds_amounts(table, index)]
            likely += [i for i in left if field in missing and mostly(is_number, table.column(i))]
        if field not in guesses and (likely or field in missing):
            guesses[field] = likely[0] if likely else None
    return guesses


def no_capacity(draft: Draft) -> str:
    table, unused = draft.tables["customers"], draft.unused_sheets
    columns = [i for i in table.unread()[:50] if is_headed_like(table, i, "capacity")]
    if capacity := _stated_capacity(draft, ["customers"], unused):
        flag = f"--capacity {capacity}"
    elif sheet := likeliest_sheets(draft.source, unused, ["customers"]).get("vehicles"):
        flag = sheet_flag("vehicles", sheet)
    elif columns := [index for index in columns if holds_amounts(table, index)]:
        flag = table.flag("capacity", columns[0])
    else:
        flag = "--capacity Q"
    return (
        f"{table.source}: no capacity is given for the vehicles, in a table of vehicles "
        "(vehicles.csv in a folder) or in a column 'capacity'; "
        + (f"{quoted(unused)} was not used; " if unused else "")
        + ask([flag])
    )


def _stated_capacity(draft: Draft, kinds: list[str], names: Sequence[str] = ()) -> str:
    """The figure in a line such as 'Vehicle capacity, 10' of these tables and sheets."""
    for name in [*(draft.picked[kind] for kind in kinds), *names[:30]]:
        for cells in draft.source.preview(name).top.values():
            label, figure, *_ = [*filter(None, cells), "", ""]
            if name_and_unit(label)[0] in headers_of("vehicles", "capacity") and figure.isdecimal():
                return figure
    return ""
