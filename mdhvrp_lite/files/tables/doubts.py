"""Stop and ask, where going on might solve another problem than the user's.

There is one rule. If something is absent, and something unread looks like it, ask which is meant.
For what the problem needs, any column or sheet that could be it is enough. For what has a
harmless default, the likeness must be plain. All else that is unread is named by `cautions`.
"""

import math
from collections.abc import Collection, Iterator, Sequence

from ...model import InputError, VehicleType
from ..text.numbers_and_times import is_number, parse_minutes
from ..text.spellings import FLEET_FIELDS, PARTS, TEXT_FIELDS
from ..text.wording import quoted
from .choices import ask, column_flag, sheet_flag
from .draft import Draft
from .joins import about_customers
from .picking import likeliest_sheets
from .shapes import (
    holds_amounts,
    holds_times,
    holds_windows,
    is_a_result,
    is_headed_like,
    looks_like,
    mostly,
)
from .table import Table

_LONGEST_SERVICE = 120  # minutes: 0:20 is a duration, where 8:20 is a time of day


def require_columns(draft: Draft, table: Table, fields: Sequence[str]) -> None:
    """Refuse a table that lacks any of `fields`, with the likeliest column or sheet for each."""
    if not (missing := [field for field in fields if field not in table.fields]):
        return
    square = likeliest_sheets(draft.source, draft.unused_sheets).get("distances")
    if square and missing[0] in ("x", "lon") and draft.is_open("distances"):
        flags = [sheet_flag("distances", square)]
    else:
        guesses = _guess_columns(table, missing, table.unread()[:50])
        flags = [table.flag(field, index) for field, index in guesses.items()]
    where = f"{table.source}, row {table.header_row}" if any(table.header) else table.source
    names = " or ".join(map(repr, missing))
    raise InputError(f"{where}: there is no column {names}; {table.outline()}; {ask(flags)}")


def _guess_columns(table: Table, missing: list[str], free: list[int]) -> dict[str, int | None]:
    """By their headers, or else in the usual order: an id, the missing fields, and a demand."""
    guesses: dict[str, int | None] = {}
    first = table.column(0)
    is_id = 0 in free and len({*first}) == len(table.rows) and len(free) > len(missing)
    is_id = is_id and (not mostly(is_number, first) or first[1:3] in (["1", "2"], ["2", "3"]))
    if is_id and "id" in table.wanted and "id" not in table.fields:
        guesses["id"] = 0
    wants_demand = table.kind == "customers" and "id" not in missing and table.lacks("demand")
    for field in dict.fromkeys([*missing, *(["demand"] if wants_demand else [])]):
        left = [index for index in free if index not in guesses.values()]
        is_text = field in TEXT_FIELDS or (table.kind == "distances" and field != "distance")
        is_time = field in ("earliest", "latest", "from")
        likely = [index for index in left if is_headed_like(table, index, field)] + [
            index
            for index in left
            if is_text or mostly(is_number, table.column(index)) or is_time
            if field != "demand" or holds_amounts(table, index)
        ]
        if field not in guesses and (likely or field in missing):
            guesses[field] = likely[0] if likely else None
    return guesses


def raise_doubts(draft: Draft, depots: Collection[str], vehicles: Sequence[VehicleType]) -> None:
    """Add a fault for each thing that is absent beside something unread that looks like it."""
    customers = draft.tables["customers"]
    limits_load = any(vehicle.capacity < math.inf for vehicle in vehicles)
    # The demand is needed if there is a capacity, or if its absence is all that marks the depot.
    needs_demand = (
        limits_load
        or draft.depot_is_assumed
        or customers.sheet.source == (draft.square and draft.square.source)
    )
    for table in draft.tables.values():
        owner = customers if table.kind in PARTS else table
        if guesses := dict(_lookalikes(table, owner, needs_demand, depots)):
            draft.faults.add(_question(draft, table, guesses))

    unused = likeliest_sheets(draft.source, draft.unused_sheets, ["customers"])
    if draft.depot_is_assumed and draft.is_open("depots"):
        _ask_for_depots(draft, unused)
    if vehicles and not limits_load and draft.is_open("vehicles") and "vehicles" in unused:
        draft.faults.add(_question_of_sheet(draft, "vehicles", unused["vehicles"]))
    for name in draft.unused_sheets[:30]:
        sheet = draft.source.preview(name)
        if sheet.rows and looks_like(sheet) != "distances" and not is_a_result(sheet):
            _ask_for_part(draft, name, limits_load)


def _lookalikes(
    table: Table, owner: Table, needs_demand: bool, depots: Collection[str]
) -> Iterator[tuple[str, list[int]]]:
    """Each field that `owner` lacks, with the unread columns of `table` that look like it."""
    free = table.unread()[:50]
    amounts = [index for index in free if holds_amounts(table, index)]
    times = [index for index in free if holds_times(table, index)]
    durations = [i for i in times if _is_short(table.column(i))]
    times = [index for index in times if index not in durations]
    absent = [field for field in owner.wanted if owner.lacks(field)]
    is_settled = any(owner.chosen.get(f, "") is None for f in ("earliest", "latest", "window"))
    ends = [] if is_settled else [field for field in ("earliest", "latest") if field in absent]

    taken: list[int] = []
    for field in (*ends, "service", "priority", "demand", *FLEET_FIELDS):
        cells = amounts + (times if field in ends else durations if field == "service" else [])
        if field not in absent or (field in FLEET_FIELDS and owner.kind != "vehicles"):
            continue
        if found := [i for i in cells if i not in taken and is_headed_like(table, i, field)]:
            taken += found
            absent.remove(field)
            yield field, found
    ends = [field for field in ends if field in absent]
    if len(ends) == 2 and (windows := [i for i in free if holds_windows(table, i)]):
        yield "window", windows
    elif times := [index for index in times if index not in taken]:
        times.sort(key=lambda index: _typical(table.column(index)))
        for field, index in zip(reversed(ends), reversed(times), strict=False):
            yield field, [index]
    if "service" in absent and durations:
        yield "service", durations
    if "demand" in absent and needs_demand and (left := [i for i in amounts if i not in taken]):
        yield "demand", left
    if "depot" in absent and len(depots) > 1:
        homes = [i for i in free if table.column(i) and {*table.column(i)} <= {*depots}]
        if homes := [i for i in homes if i not in amounts or is_headed_like(table, i, "depot")]:
            yield "depot", homes


def _typical(cells: list[str]) -> float:
    minutes = []
    for cell in cells[:200]:
        try:
            minutes.append(parse_minutes(cell))
        except ValueError:
            continue
    return sum(minutes) / max(len(minutes), 1)


def _is_short(cells: list[str]) -> bool:
    return 0 < _typical(cells) <= _LONGEST_SERVICE


def _question(draft: Draft, table: Table, guesses: dict[str, list[int]]) -> str:
    facts = [
        f"no column was read as {field!r}, but {quoted(map(table.label, found), 5)} may be it"
        for field, found in guesses.items()
    ]
    if "demand" in guesses and draft.depot_is_assumed:
        facts.append("no row is marked as a depot, and only one with no demand can be taken for it")
    kind = "customers" if table.kind in PARTS else table.kind
    none = " ".join(column_flag(kind, field, "none") for field in guesses)
    flags = [table.flag(field, found[0]) for field, found in guesses.items()]
    return f"{table.source}: {'; '.join(facts)}; {ask(flags, none)}"


def _question_of_sheet(draft: Draft, table: str, name: str, *flags: str) -> str:
    return (
        f"{draft.source.label}: there is no table of {table}, but {name!r} may be it; "
        f"{ask([sheet_flag(table, name), *flags], sheet_flag(table, 'none'))}"
    )


def _ask_for_depots(draft: Draft, unused: dict[str, str]) -> None:
    if "depots" in unused:
        draft.faults.add(_question_of_sheet(draft, "depots", unused["depots"]))
    for name in draft.source.out_of_reach:
        if name.lower().startswith("depot"):
            draft.faults.add(
                f"{draft.source.label}: no row is marked as a depot, and {name} was not read; give "
                "a folder with both as CSV files, or else --sheet depots=none"
            )


def _ask_for_part(draft: Draft, name: str, limits_load: bool) -> None:
    """A sheet that has a row for each customer may hold what they lack, under any header."""
    if not (table := about_customers(draft, name)):
        return
    customers = draft.tables["customers"]
    guesses = dict(_lookalikes(table, customers, limits_load, ()))
    if limits_load and customers.lacks("demand") and "demand" in table.columns:
        guesses["demand"] = [table.columns["demand"]]
    for part, own in (("demands", ["demand"]), ("windows", ["earliest", "latest", "window"])):
        table.kind = part
        flags = [table.flag(field, guesses[field][0]) for field in own if field in guesses]
        if flags and draft.is_open(part):
            draft.faults.add(_question_of_sheet(draft, part, name, *flags))
