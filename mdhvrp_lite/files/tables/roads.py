"""Distances as a list, with one road to a row."""

import math
from collections.abc import Sequence

import numpy as np

from ...model import DistanceTable
from ...model.errors import Faults, closest
from ..limits import require_few_enough
from ..sheets.sheet import Sheet
from ..text.escaping import unescape_id
from ..text.numbers_and_times import is_number
from ..text.spellings import is_header_of_roads
from ..text.wording import quoted
from .header import fields_named
from .squares import square_in
from .table import Table


def is_list_of_roads(sheet: Sheet) -> bool:
    """For a sheet that is known to hold distances. The other layout is a square."""
    rows = list(sheet.top.values())
    square = square_in(sheet)
    if any(map(is_header_of_roads, rows)):
        return not (square and square.is_matched)  # as one with 'from' in its corner may be
    if square:
        return False
    starts = [cells[0] for cells in rows if len(cells) == 3 and is_number(cells[2])]
    is_narrow = max(map(len, rows)) == 3 and len({*starts}) < len(starts)
    return is_narrow or {"from", "to"} <= fields_named(sheet, "distances")


def places_on(roads: Table) -> Sheet:
    """A table of the places, in the order in which the roads first name them."""
    ends = (row.cell(end) for row in roads.rows for end in ("from", "to") if row.has(end))
    ids: dict[str, str] = {}
    for id in ends:
        ids.setdefault(id.casefold(), id)
    return Sheet(roads.source, dict(enumerate(([id] for id in ["id", *ids.values()]), start=1)))


def read_roads(table: Table, ids: Sequence[str]) -> DistanceTable:
    """The distances between `ids`. Two places that no row joins have no road between them."""
    require_few_enough(table.source, len(ids), "places")
    index = {id.casefold(): i for i, id in enumerate(ids)} | {id: i for i, id in enumerate(ids)}
    lengths, faults = np.full((len(ids), len(ids)), math.nan), Faults()
    strangers: dict[str, None] = {}
    for row in table.rows:
        ends = [unescape_id(row.cell(end)) for end in ("from", "to")]
        unknown = [id for id in ends if id not in index and id.casefold() not in index]
        strangers |= dict.fromkeys(unknown)
        if unknown:
            continue
        start, end = (index[id] if id in index else index[id.casefold()] for id in ends)
        if start == end:
            continue
        with faults.noted():
            length = row.amount("distance") if row.has("distance") else math.inf
            if length < 0:
                raise row.error("distance", f"{length} is below 0")
            if not math.isnan(earlier := lengths[start, end]) and earlier != length:
                raise row.error("distance", f"an earlier row gives this road as {earlier:g}")
            lengths[start, end] = length

    given = ~np.isnan(lengths)
    for id, has_road in zip(ids, given.any(axis=0) | given.any(axis=1), strict=True):
        if not has_road:
            hint = f"; is it {near!r}?" if (near := closest(id, list(strangers)[:200])) else ""
            if strangers and not hint:
                hint = f"; a road to anywhere else, such as {next(iter(strangers))!r}, is not used"
            faults.add(f"{table.source}: no road joins {id!r} to a customer or a depot{hint}")
    faults.raise_any()

    if strangers:
        table.warn(f"roads were not used if they start or end at {quoted(strangers)}")
    if not (given & given.T).any():
        table.warn("each road is given one way only, so the way back was taken to be equal")
        lengths = np.where(given, lengths, lengths.T)
    np.fill_diagonal(lengths, 0)
    if len(missing := np.argwhere(np.isnan(lengths))):
        start, end = missing[0]
        table.warn(
            f"{len(missing):,} of the {len(ids) * (len(ids) - 1):,} legs have no road, such as "
            f"{ids[start]!r} to {ids[end]!r}; a vehicle goes from stop to stop by one listed road, "
            "and never through another place"
        )
    return DistanceTable(tuple(ids), np.where(np.isnan(lengths), math.inf, lengths))
