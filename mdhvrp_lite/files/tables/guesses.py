"""What a sheet or a column seems to hold. No cell is read by a guess without saying so."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from itertools import zip_longest

from ..sheets.sheet import Sheet
from ..text.numbers_and_times import is_clock, is_number, is_zero, parse_minutes, split_pair
from ..text.spellings import (
    AXES,
    PAIRS,
    PARTS,
    headers_of,
    is_header_of_roads,
    is_known_header,
    name_and_unit,
    simplified,
    spellings,
    vocabulary,
    words_in,
)
from .header import fields_named, find_header
from .matrix import counts_up, find_matrix
from .table import Table

_DATE = re.compile(r"^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}[ T]")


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
    fields = fields.union(*(parts for pair, parts in PAIRS.items() if pair in fields))
    return next((part for part, own in PARTS.items() if fields & {*own}), "")


def _columns_of_numbers(sheet: Sheet) -> int:
    columns = zip_longest(*(cells[:50] for cells in sheet.top.values()), fillvalue="")
    return sum(2 * sum(map(is_number, cells)) >= len(cells) for cells in columns)


def mostly(test: Callable[[str], bool], cells: Sequence[str]) -> bool:
    sample = cells[:200]
    return 2 * sum(map(test, sample)) > len(sample)


def counts_rows(table: Table, index: int) -> bool:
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
    is_axis = any(name_and_unit(table.label(index))[0] in headers_of("depots", a) for a in AXES)
    is_aside = is_serial or is_axis or _has_word(table, index, "aside") or counts_rows(table, index)
    return mostly(is_number, numbers) and not is_aside and not all(map(is_zero, cells))


def holds_times(table: Table, index: int) -> bool:
    """Times of day. With a date they are more often a record of something, so the header counts."""
    cells = table.column(index)
    if is_of_time(table, index):
        cells = [_DATE.sub("", cell).removeprefix("00:00:00") for cell in cells]
    return mostly(is_clock, cells) and not _has_word(table, index, "stamp")


def holds_windows(table: Table, index: int) -> bool:
    def is_window(cell: str) -> bool:
        ends = split_pair(cell, is_range=True)
        is_clocked = any(map(is_clock, ends)) and not _DATE.match(cell)
        return is_clocked or (is_of_time(table, index) and all(map(is_number, ends)))

    return mostly(is_window, table.column(index)) and not _has_word(table, index, "stamp")


def is_window_in_numbers(table: Table, first: int, second: int) -> bool:
    """Two columns, of which one never exceeds the other, under such headers as tw1, tw2 or a, b."""
    symbols = "".join(simplified(table.label(i)).removesuffix("i") for i in (first, second))
    if symbols not in ("ab", "el") and not (is_of_time(table, first) and is_of_time(table, second)):
        return False
    starts, ends = (_minutes(table, index) for index in (first, second))
    return starts != ends and all(start <= end for start, end in zip(starts, ends, strict=False))


def typical_minutes(table: Table, index: int) -> float:
    minutes = _minutes(table, index)
    return sum(minutes) / max(len(minutes), 1)


def _minutes(table: Table, index: int) -> list[float]:
    minutes = []
    for cell in table.column(index)[:200]:
        with suppress(ValueError):
            minutes.append(parse_minutes(_DATE.sub("", cell)))
    return minutes


def is_of_time(table: Table, index: int) -> bool:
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
