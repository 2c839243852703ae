"""The table of distances: a matrix, or a list with one road to a row."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from ...model import DistanceTable, InputError
from ...model.errors import Faults, closest
from ...model.layout import quoted
from ..limits import require_few_enough
from ..sheets.sheet import HEADER_WITHIN, Sheet, cell_at
from ..text.cells import Broken
from ..text.escaping import unescape_id
from ..text.numbers_and_times import is_blank, is_number, parse_number
from ..text.spellings import case_blind, is_header_of_roads
from .draft import Draft
from .header import fields_named
from .matrix import find_matrix, with_labels
from .table import Table

_PLAIN = re.compile(r"[0-9]{1,15}(\.[0-9]+)?")


def sample_of_distances(sheet: Sheet) -> list[str]:
    """Enough of the distances to show their decimal mark, and none of the ids."""
    labels = {cells[0] for cells in sheet.rows.values()}
    cells = chain.from_iterable(sheet.rows.values())
    return [cell for cell in islice(cells, 100_000) if cell not in labels]


def read_distances(draft: Draft, ids: list[str], listed: list[str], decimal: str) -> DistanceTable:
    """The distances between `ids`. `listed` has those of the customers' table, in their order."""
    if shared := [id for id, count in Counter(ids).items() if count > 1]:
        source = (draft.matrix or draft.tables["distances"]).source
        raise InputError(f"{source}: two places have the id {shared[0]!r}; rename one")
    if not (matrix := draft.matrix):
        return _read_roads(draft.tables["distances"], ids)
    distances = _read_matrix(_labelled(matrix, ids, _usual_order(ids, listed)), ids, decimal)
    draft.warnings += matrix.warnings
    return distances


def _usual_order(ids: list[str], listed: list[str]) -> list[str]:
    """The order in which a matrix with no labels would have the places; empty if none is usual."""
    for start in (0, 1):
        if {*ids} == {*(counted := [str(start + i) for i in range(len(ids))])}:
            return counted
    others = list({*ids} - {*listed})
    return others + listed if len(others) <= 1 else []  # a lone depot comes first


def _labelled(sheet: Sheet, ids: Sequence[str], order: Sequence[str]) -> Sheet:
    """The matrix with the labels that it lacks. `order` is that of the places, if it is known."""
    if not (matrix := find_matrix(sheet)):
        return sheet
    size, labels = len(matrix.body), matrix.labels
    # pandas and spreadsheets label rows 0, 1, 2 whatever the places are called.
    are_counters = labels == [str(i) for i in range(size)] and not any(map(str.isdecimal, ids))
    if labels and not (are_counters and size == len(ids)):
        return sheet if matrix.is_matched else with_labels(sheet, matrix, labels)
    if size != len(ids) and {*ids} <= {*next(iter(matrix.rows.values()))}:
        return sheet  # its labels are numbers, after a corner of 0
    if size != len(ids) or not order:
        fault = f"{size} rows for {len(ids)} places" if order else "the places may be in any order"
        raise InputError(
            f"{sheet.source} has no labels, and {fault}: put the ids along its first row and down "
            "its first column"
        )
    sheet.warnings.append(
        f"{sheet.source} has no labels, so its places were taken to be {quoted(order, 4)}, "
        "in that order"
    )
    return with_labels(sheet, matrix, order)


def _read_matrix(sheet: Sheet, ids: Sequence[str], decimal: str) -> DistanceTable:
    """The distances from row to column. Each of `ids` needs both."""
    top, header, labels = _margins(sheet, {id.casefold() for id in ids})
    faults = Faults()
    columns = _locate(ids, header, f"{sheet.source}, row {top}", "column", faults)
    rows = _locate(ids, labels, sheet.source, "row", faults)
    faults.raise_any()

    # Other places are kept, so that a customer can be put back without reading the file again.
    spare_rows, spare_columns = _spare(labels, rows), _spare(header, columns)
    if spare := [label for label in spare_rows if label in spare_columns]:
        sheet.warnings.append(f"{sheet.source}: places not used: {quoted(spare)}")
    rows |= {label: spare_rows[label] for label in spare}
    columns |= spare_columns
    order = sorted(rows, key=lambda id: rows[id])

    table, width = np.empty((len(order), len(order))), max(header) + 1
    for i, origin in enumerate(order):
        where, cells = f"{sheet.source}, row {rows[origin]}", sheet.rows[rows[origin]]
        if len(cells) > width and sheet.separator == "," and cells[-1] != labels[rows[origin]]:
            faults.add(f"{where}: there are more cells than headers")
        cells = cells + [""] * (width - len(cells))
        for j, destination in enumerate(order):
            try:
                table[i, j] = 0.0 if i == j else _distance(cells[columns[destination]], decimal)
            except ValueError as error:
                faults.add(f"{where}, column {destination!r}: {error}")
    faults.raise_any()
    return DistanceTable(tuple(order), _completed(table, sheet))


def _margins(sheet: Sheet, wanted: set[str]) -> tuple[int, dict[int, str], dict[int, str]]:
    """The number of the header row, and the labels of the columns and of the rows."""

    def likeness(cells: Iterable[str]) -> int:
        return len(wanted & {unescape_id(cell).casefold() for cell in cells})

    first_rows = sheet.top
    top = max(first_rows, key=lambda number: likeness(first_rows[number]))
    body = {number: cells for number, cells in sheet.rows.items() if number > top}
    header = sheet.rows[top]

    def down(column: int) -> dict[int, str]:
        return {number: cell_at(cells, column) for number, cells in body.items()}

    one_short = {len(cells) for cells in body.values()} == {len(header) + 1}
    ids_first = likeness(down(0).values()) >= likeness(down(len(header)).values())
    if one_short and ids_first and likeness(header[:1]):
        header = ["", *header]  # R, for one, leaves out the corner cell
    # The rows' ids are usually in the first column, and never in one of distances.
    free = [i for i, cell in enumerate([*header, ""]) if not i or not likeness([cell])]
    side = max(free[:HEADER_WITHIN], key=lambda column: likeness(down(column).values()))
    columns = {i: unescape_id(cell) for i, cell in enumerate(header) if i != side}
    return top, columns, {number: unescape_id(cell) for number, cell in down(side).items()}


def _spare(labels: dict[int, str], located: dict[str, int]) -> dict[str, int]:
    taken = set(located.values())
    return {label: at for at, label in labels.items() if label and at not in taken}


def _locate(
    ids: Sequence[str], labels: dict[int, str], where: str, kind: str, faults: Faults
) -> dict[str, int]:
    """The position of each id among `labels`. Letter case counts only where it has to."""
    positions: dict[str, list[int]] = {}
    for position, label in labels.items():
        positions.setdefault(label.casefold(), []).append(position)
    located, wanted = {}, set(ids)
    strangers = sorted({*labels.values()} - wanted)[:200]
    for id in ids:
        alike = positions.get(id.casefold(), [])
        found = [position for position in alike if labels[position] == id] or alike
        if len(found) == 1 and (labels[found[0]] == id or labels[found[0]] not in wanted):
            located[id] = found[0]
        else:
            hint = f"; is it {near!r}?" if (near := closest(id, strangers)) else ""
            count = len(found) if len(found) > 1 else "none"
            faults.add(f"{where}: {id!r} needs one {kind}, and has {count}{hint}")
    return located


def _distance(cell: str, decimal: str) -> float:
    """NaN for an empty cell, which `_completed` looks at."""
    if decimal == "." and _PLAIN.fullmatch(cell):  # a table may have millions of these
        return float(cell)
    if isinstance(cell, Broken):
        raise ValueError(cell)
    if is_blank(cell):
        return math.nan
    distance = parse_number(cell, decimal)
    if distance < 0:
        raise ValueError(f"{cell} is below 0; leave the cell empty where there is no road")
    return distance


def _completed(table: NDArray[np.float64], sheet: Sheet) -> NDArray[np.float64]:
    """An empty cell is no road. But a full triangle is a mileage chart, and holds both ways."""
    blank, source, warn = np.isnan(table), sheet.source, sheet.warnings.append
    upper = np.triu(np.ones(table.shape, dtype=bool), 1)
    for half, other in ((upper, upper.T), (upper.T, upper)):
        if len(table) > 3 and blank[half].all() and not blank[other].any():
            warn(
                f"{source} gives each distance one way only, so the way back was taken to be equal"
            )
            table = np.where(half, table.T, table)
        elif len(table) > 3 and not table[half].any() and table[other].any():
            warn(f"{source}: half of the distances are 0; leave them empty to mirror the others")
            break
    else:
        if np.count_nonzero(table == 0) - len(table) >= max(table.size / 5, 3):
            warn(f"{source}: many distances are 0; where there is no road, leave the cell empty")
    return np.where(np.isnan(table), math.inf, table)


def is_list_of_roads(sheet: Sheet) -> bool:
    """For a sheet that is known to hold distances. The other layout is a matrix."""
    rows = list(sheet.top.values())
    matrix = find_matrix(sheet)
    if any(map(is_header_of_roads, rows)):
        return not (matrix and matrix.is_matched)  # as one with 'from' in its corner may be
    if matrix:
        return False
    starts = [cells[0] for cells in rows if len(cells) == 3 and is_number(cells[2])]
    is_narrow = max(map(len, rows)) == 3 and len({*starts}) < len(starts)
    return is_narrow or {"from", "to"} <= fields_named(sheet, "distances")


def places_on(roads: Table) -> Sheet:
    """A table of the places, in the order in which the roads first name them."""
    pairs = [[row.cell(end) for end in ("from", "to") if row.has(end)] for row in roads.rows]
    # A road from 'D' to 'd' shows that they are two places, and not two spellings.
    key = case_blind(id for pair in pairs if len({*map(str.casefold, pair)}) == 1 for id in pair)
    ids: dict[str, str] = {}
    for id in dict.fromkeys(chain.from_iterable(pairs)):
        if (first := ids.setdefault(key(id), id)) != id:
            roads.warn(f"{id!r} was taken to be the same place as {first!r}")
    return Sheet(roads.source, dict(enumerate(([id] for id in ["id", *ids.values()]), start=1)))


def _read_roads(table: Table, ids: Sequence[str]) -> DistanceTable:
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
