"""What a sheet or a column seems to hold, by its cells. These serve to pick, and to suggest."""

import re
from collections.abc import Callable, Sequence
from difflib import SequenceMatcher
from itertools import zip_longest

from ..sheets.sheet import Sheet
from ..text.numbers_and_times import is_clock, is_number, is_zero, split_pair
from ..text.spellings import (
    PAIRS,
    PARTS,
    is_header_of_roads,
    is_known_header,
    name_and_unit,
    simplified,
    spellings,
    vocabulary,
    words_in,
)
from .header import fields_named, find_header
from .squares import square_in
from .table import Table


def looks_like(sheet: Sheet) -> str:
    """'customers' for any places, another table or part, 'numbers', or '' for notes and results."""
    if not sheet.rows:
        return ""
    if any(map(is_header_of_roads, sheet.top.values())) or square_in(sheet):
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


def holds_amounts(table: Table, index: int) -> bool:
    """Numbers such as 6 or '6 crates', but not telephone numbers or those of the rows."""
    cells = table.column(index)
    units = {cell.partition(" ")[2].removesuffix("s") for cell in cells}
    numbers = [re.sub(r" ?[^\W\d]+\.?$", "", cell) for cell in cells] if len(units) < 3 else cells
    counts_rows = not any(table.header[index : index + 1]) and any(table.header) and not index
    is_aside = counts_rows or _is_aside(table.label(index)) or all(map(is_zero, cells))
    return mostly(is_number, numbers) and not is_aside


def holds_times(table: Table, index: int) -> bool:
    return mostly(is_clock, table.column(index)) and not _is_aside(table.label(index))


def holds_windows(table: Table, index: int) -> bool:
    def is_window(cell: str) -> bool:
        return all(map(is_clock, split_pair(cell, is_range=True)))

    return mostly(is_window, table.column(index)) and not _is_aside(table.label(index))


def _is_aside(header: str) -> bool:
    words = words_in(header)
    is_count = words[:2] in (["no", "of"], ["nr", "of"])
    return not is_count and not vocabulary("words", "aside").isdisjoint(words)


def is_headed_like(table: Table, index: int, field: str) -> bool:
    """Whether the header has a clue to the field, as 'Fixed charge' has, or is it misspelt."""
    header = table.label(index)
    if any(clue in simplified(header) for clue in vocabulary("clues", field)):
        return not _is_aside(header) or field in ("depot", "count")
    name, own = name_and_unit(header)[0], spellings(table.kind, field)[0][0]
    return name[:1] == own[:1] and SequenceMatcher(None, name, own).ratio() >= 0.8
