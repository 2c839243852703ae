"""Stop and ask, where going on might solve another problem than the user's.

There is one rule. If something is absent, and something unread looks like it, ask which is meant.
For what the problem needs, any column or sheet that could be it is enough. For what has a
harmless default, the likeness must be plain. All else that is unread is named by `cautions`.
The depots and the capacity are asked for by the same rule, in `depots` and `missing`.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from ...model import VehicleType
from ..text.numbers_and_times import is_zero
from ..text.spellings import FIELDS, FLEET_FIELDS, PARTS
from ..text.wording import quoted
from .choices import ask, column_flag, sheet_flag
from .draft import Draft
from .header import has_figures
from .joins import about_customers
from .picking import likeliest_sheets
from .places import Named
from .shapes import (
    holds_amounts,
    holds_times,
    holds_windows,
    is_a_result,
    is_headed_like,
    is_of_time,
    is_window_in_numbers,
    looks_like,
    typical_minutes,
)
from .table import Table

_LONGEST_SERVICE = 120  # minutes: 0:20 is a duration, where 8:20 is a time of day
_ENDS = ("earliest", "latest")

_Guesses = dict[str, list[int]]
"""For each absent field, the unread columns that look like it, the likeliest first."""


def raise_doubts(draft: Draft, depots: Named, vehicles: Sequence[VehicleType]) -> None:
    """Add a fault for each thing that is absent beside something unread that looks like it."""
    customers = draft.tables["customers"]
    limits_load = any(vehicle.capacity < math.inf for vehicle in vehicles)
    # The demand is needed if there is a capacity, or if its absence is all that marks the depot.
    # And a spare column of a square may be a place that has lost its row.
    is_square = draft.picked["customers"] == draft.picked.get("distances")
    needs_demand = limits_load or draft.depot_is_assumed or is_square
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
