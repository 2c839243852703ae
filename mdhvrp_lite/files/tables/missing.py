"""Refuse a table that lacks what it needs, and end with the flags likeliest to settle it."""

from collections.abc import Sequence

from ...model import InputError
from ..limits import require_few_enough
from ..text.numbers_and_times import is_number
from ..text.spellings import PARTS, TEXT_FIELDS, headers_of, name_and_unit
from ..text.wording import quoted
from .choices import ask, sheet_flag
from .draft import Draft
from .picking import likeliest_sheets
from .shapes import counts_rows, holds_amounts, holds_times, is_headed_like, mostly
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
    square = likeliest_sheets(draft.source, draft.unused_sheets).get("distances")
    if square and missing[0] in ("x", "lon") and draft.is_open("distances"):
        flags = [sheet_flag("distances", square)]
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
