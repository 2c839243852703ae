"""What a sheet or a column seems to hold, by its cells. This serves to pick, and to suggest."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import pairwise, zip_longest

from ..sheets.sheet import Sheet
from ..text.numbers_and_times import is_clock, is_number, is_zero, parse_minutes, split_pair
from ..text.spellings import (
    AXES,
    FLEET_FIELDS,
    PAIRS,
    PARTS,
    TEXT_FIELDS,
    headers_of,
    is_header_of_roads,
    is_known_header,
    name_and_unit,
    simplified,
    spellings,
    unpaired,
    vocabulary,
    words_in,
)
from .header import fields_named, find_header
from .matrix import counts_up, find_matrix
from .table import Table

Guesses = dict[str, list[int]]
"""For each absent field, the unread columns that look like it, the likeliest first."""

_LONGEST_SERVICE = 120  # minutes: 0:20 is a duration, where 8:20 is a time of day
_WINDOW = PAIRS["window"]
_DATE = re.compile(r"^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}[ T]")


# Sheets


def looks_like(sheet: Sheet) -> str:
    """'customers' for any places, another table or part, 'numbers', or '' for notes and results."""
    if not sheet.rows:
        return ""
    if any(map(is_header_of_roads, sheet.top.values())) or find_matrix(sheet):
        return "distances"
    fields = fields_named(sheet, "customers")
    if {"x", "y"} <= fields or {"lat", "lon"} <= fields or fields & {"position", "latlon"}:
        return "customers"
    if "capacity" in fields:
        return "vehicles"
    if is_a_result(sheet):
        return ""
    if len(sheet.rows) > 1 and (part := part_giving(fields)):
        return part
    return "numbers" if _columns_of_numbers(sheet) > 1 else ""


def is_a_table(sheet: Sheet) -> bool:
    has_header = any(is_known_header(cell) for row in sheet.top.values() for cell in row[:500])
    return has_header or bool(looks_like(sheet))


def is_a_result(sheet: Sheet) -> bool:
    """A timetable has the customers' ids, loads and times too, but is no part of the problem."""
    header = find_header(sheet, "customers")[1]
    return any(simplified(cell) in vocabulary("words", "result") for cell in header)


def part_giving(fields: set[str]) -> str:
    return next((part for part, own in PARTS.items() if unpaired(fields) & {*own}), "")


def _columns_of_numbers(sheet: Sheet) -> int:
    columns = zip_longest(*(cells[:50] for cells in sheet.top.values()), fillvalue="")
    return sum(2 * sum(map(is_number, cells)) >= len(cells) for cells in columns)


# Columns for fields that are absent


def likeliest_columns(table: Table, missing: list[str]) -> dict[str, int | None]:
    """For fields that are required: by header, or else in the order id, `missing`, demand."""
    free, guesses = table.candidates(), dict[str, int | None]()
    names = table.column(0)
    is_id = _counts_rows(table, 0) or (
        len({*names}) == len(names) and not _mostly(is_number, names)
    )
    if is_id and 0 in free and len(free) > len(missing) and "id" in {*table.wanted} - table.fields:
        guesses["id"] = 0
    wants_demand = table.kind == "customers" and "id" not in missing and table.lacks("demand")
    for field in [*missing, *["demand"] * wants_demand]:
        left = [index for index in free if index not in guesses.values()]
        likely = [index for index in left if is_headed_like(table, index, field)]
        if field in TEXT_FIELDS or (table.kind == "distances" and field != "distance"):
            likely += left
        elif field in ("earliest", "latest", "from"):
            likely += [i for i in left if _holds_times(table, i) or holds_amounts(table, i)]
        else:
            likely += [index for index in left if holds_amounts(table, index)]
            likely += [i for i in left if field in missing and _mostly(is_number, table.column(i))]
        if field not in guesses and (likely or field in missing):
            guesses[field] = likely[0] if likely else None
    return guesses


def lookalikes(table: Table, owner: Table, needs_demand: bool) -> Guesses:
    """For optional fields that `owner` lacks: in `table`, which is `owner` or a part of it."""
    absent = [field for field in owner.wanted if owner.lacks(field)]
    if any(owner.chosen.get(field, "") is None for field in (*_WINDOW, "window")):
        absent = [field for field in absent if field not in _WINDOW]
    free = table.candidates()
    amounts = [index for index in free if holds_amounts(table, index)]
    clocks = [index for index in free if _holds_times(table, index)]
    clocks.sort(key=lambda index: _typical_minutes(table, index))
    durations = [i for i in clocks if 0 < _typical_minutes(table, i) <= _LONGEST_SERVICE]
    times = [index for index in clocks if index not in durations]
    guesses: Guesses = {}

    def guess(field: str, columns: Sequence[int]) -> None:
        left = [i for i in columns if not any(i == found[0] for found in guesses.values())]
        if left and field in absent and field not in guesses:
            guesses[field] = left

    # By their headers.
    fleet = FLEET_FIELDS if owner.kind == "vehicles" else ()
    for field in (*_WINDOW, "service", "priority", "demand", *fleet):
        columns = amounts + (clocks if field in (*_WINDOW, "service") else [])
        guess(field, [i for i in columns if field in absent and is_headed_like(table, i, field)])
    # By their cells.
    if {*_WINDOW} <= {*absent} - {*guesses}:
        if windows := [index for index in free if _holds_windows(table, index)]:
            guesses["window"], times = windows, []
        elif not times:
            pairs = [pair for pair in pairwise(amounts) if _is_window_in_numbers(table, *pair)]
            times = list(pairs[-1]) if pairs else []
    elif "earliest" not in absent and "earliest" in owner.fields:
        times += [index for index in amounts if _is_of_time(table, index)]
    guess("earliest", times[:1] if times[1:] or "latest" not in absent else [])
    guess("latest", times[-1:])
    guess("service", durations)
    guess("demand", amounts if needs_demand else [])
    return guesses


def is_transposed(table: Table, missing: list[str]) -> bool:
    """Whether the first column holds the headers that are missing."""
    names = {name_and_unit(cells[0])[0] for cells in table.sheet.top.values()}
    return len(missing) > 1 and all(names & headers_of(table.kind, field) for field in missing)


# What one column holds


def _mostly(test: Callable[[str], bool], cells: Sequence[str]) -> bool:
    sample = cells[:200]
    return 2 * sum(map(test, sample)) > len(sample)


def _counts_rows(table: Table, index: int) -> bool:
    """Whether this is a first column of 0, 1, 2... or 1, 2, 3..., in a table with no other id."""
    is_unheaded = any(table.header) and not table.header[0]
    if index or ("id" in table.columns and not is_unheaded):
        return False
    return is_unheaded or (table.width > 1 and counts_up(table.column(0)))


def holds_amounts(table: Table, index: int) -> bool:
    """Numbers such as 6 or '6 crates', but not telephone numbers or those of the rows."""
    cells = table.column(index)
    units = {cell.partition(" ")[2].removesuffix("s") for cell in cells}
    numbers = [re.sub(r" ?[^\W\d]+\.?$", "", cell) for cell in cells] if len(units) < 3 else cells
    words = words_in(table.label(index))
    is_serial = len(words) > 1 and words[-1] in vocabulary("words", "serial")
    is_aside = (
        is_serial
        or is_axis(table, index)
        or _has_word(table, index, "aside")
        or _counts_rows(table, index)
    )
    return _mostly(is_number, numbers) and not is_aside and not all(map(is_zero, cells))


def is_axis(table: Table, index: int) -> bool:
    """Whether the header is such as 'x' or 'depot_lat'."""
    names = {name_and_unit(table.label(index))[0], *words_in(table.label(index))[-1:]}
    return any(names & headers_of("depots", axis) for axis in AXES)


def _holds_times(table: Table, index: int) -> bool:
    """Times of day. With a date they are more often a record of something, so the header counts."""
    cells = table.column(index)
    if _is_of_time(table, index):
        cells = [_DATE.sub("", cell).removeprefix("00:00:00") for cell in cells]
    return _mostly(is_clock, cells) and not _has_word(table, index, "stamp")


def _holds_windows(table: Table, index: int) -> bool:
    def is_window(cell: str) -> bool:
        ends = split_pair(cell, is_range=True)
        is_clocked = any(map(is_clock, ends)) and not _DATE.match(cell)
        return is_clocked or (_is_of_time(table, index) and all(map(is_number, ends)))

    return _mostly(is_window, table.column(index)) and not _has_word(table, index, "stamp")


def _is_window_in_numbers(table: Table, first: int, second: int) -> bool:
    """Two columns, of which one never exceeds the other, under such headers as tw1, tw2 or a, b."""
    symbols = "".join(simplified(table.label(i)).removesuffix("i") for i in (first, second))
    if symbols not in ("ab", "el") and not (
        _is_of_time(table, first) and _is_of_time(table, second)
    ):
        return False
    starts, ends = (_minutes(table, index) for index in (first, second))
    return starts != ends and all(start <= end for start, end in zip(starts, ends, strict=False))


def _typical_minutes(table: Table, index: int) -> float:
    minutes = _minutes(table, index)
    return sum(minutes) / max(len(minutes), 1)


def _minutes(table: Table, index: int) -> list[float]:
    minutes = []
    for cell in table.column(index)[:200]:
        with suppress(ValueError):
            minutes.append(parse_minutes(_DATE.sub("", cell)))
    return minutes


def _is_of_time(table: Table, index: int) -> bool:
    return _has_word(table, index, "time")


def _has_word(table: Table, index: int, kind: str) -> bool:
    return not vocabulary("words", kind).isdisjoint(words_in(table.label(index)))


def is_headed_like(table: Table, index: int, field: str) -> bool:
    """Whether the header has a clue to the field, as 'Fixed charge' has, or is it misspelt."""
    header = table.label(index)
    if any(clue in simplified(header) for clue in vocabulary("clues", field)):
        return True
    name, own = name_and_unit(header)[0], spellings(table.kind, field)[0][0]
    return name[:1] == own[:1] and SequenceMatcher(None, name, own).ratio() >= 0.8
