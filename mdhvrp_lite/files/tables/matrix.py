"""Recognise a distance matrix, with or without labels, and name its places."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

from ...model import InputError
from ..sheets.sheet import HEADER_WITHIN, PREVIEW_ROWS, Sheet, cell_at
from ..text.numbers_and_times import is_blank, is_number, is_zero
from ..text.spellings import case_blind
from .header import fields_named, has_figures

_Rows = dict[int, list[str]]
_MARGINS = ((False, False), (True, False), (False, True), (True, True))
_SAMPLE = 20  # rows that are looked at closely


@dataclass(frozen=True)
class Matrix:
    """The rows of a sheet without its titles and notes, and which of its margins have labels."""

    rows: _Rows
    indent: int
    """The number of empty columns that were taken off the left."""
    top: bool
    side: bool
    is_matched: bool = False
    """Whether both margins have the same labels, in any order."""

    @property
    def body(self) -> _Rows:
        return {n: cells[self.side :] for n, cells in islice(self.rows.items(), self.top, None)}

    @property
    def labels(self) -> list[str]:
        rows = list(self.rows.values())
        across = rows[0][self.side :] if self.top else []
        down = [cells[0] for cells in rows[self.top :]] if self.side else []
        # Where the margins differ, one of them only counts.
        return across if not down or (across and not self.is_matched and counts_up(down)) else down

    @property
    def may_have_labels(self) -> bool:
        """The row 0, 1, 2, 3 may be distances along a line, or labels after a corner of 0."""
        first = next(iter(self.rows.values()))
        return not self.labels and len(first) > 3 and counts_up(first[1:])


def find_matrix(sheet: Sheet) -> Matrix | None:
    """The sheet's distance matrix. It is known by its diagonal, which is 0 or empty."""
    rows = dict(sheet.rows)
    while len(rows) > 3 and _is_note(rows[max(rows)], sheet):
        rows.popitem()
    is_of_places = bool(rows) and bool({"x", "lat"} & fields_named(sheet, "customers"))
    for _ in range(min(HEADER_WITHIN, len(rows) - 2)):
        indent = min(next(i for i, cell in enumerate(row) if cell) for row in rows.values())
        flush = {number: cells[indent:] for number, cells in rows.items()} if indent else rows
        if _has_both_margins(list(islice(flush.values(), PREVIEW_ROWS))):
            return Matrix(flush, indent, top=True, side=True, is_matched=True)
        for top, side in () if is_of_places else _MARGINS:
            if _is_bare(matrix := Matrix(flush, indent, top, side)):
                return matrix
        if has_figures(rows.pop(min(rows))):  # it was no title
            break
    return None


def _is_note(cells: list[str], sheet: Sheet) -> bool:
    text, *rest = filter(None, cells)
    is_label = any(text in row[1:] for row in sheet.top.values() if row is not cells)
    return not (rest or is_number(text) or is_label)


def _has_both_margins(rows: list[list[str]]) -> bool:
    header, *body = rows
    if all(len(cells) == len(header) + 1 for cells in body):
        header = ["", *header]  # R, for one, leaves out the corner cell
    key = case_blind(header[1:])
    columns = {key(cell): index for index, cell in enumerate(header) if index and cell}
    own = [(cells, columns.get(key(cells[0]))) for cells in body]
    diagonal = [cell_at(cells, index) for cells, index in own if index]
    if len({index for _, index in own if index}) < max(2, 0.6 * len(body)) or not _is_diagonal(
        diagonal
    ):
        return False
    # Distances that are the same both ways also repeat the first row in the first column.
    labels = [cells[0] for cells in body]
    is_corner = header[0] != diagonal[0] or counts_up(labels)
    return not all(map(is_number, labels)) or (is_corner and not is_zero(header[0]))


def _is_bare(matrix: Matrix) -> bool:
    body, first = list(matrix.body.values()), next(iter(matrix.rows.values()))
    if matrix.top and matrix.side and is_zero(first[0]):
        return False  # that is the diagonal, and no corner between labels
    width = len(first) - matrix.side if matrix.top else max(map(len, body))
    is_cut_short = len(matrix.rows) > PREVIEW_ROWS - HEADER_WITHIN and width > len(body)
    if len(body) < 3 or not (is_cut_short or width == len(body)) or max(map(len, body)) > width:
        return False
    if counts_up([cells[0] for cells in body if cells]) and not counts_up(body[0]):
        return False  # the first column holds ids
    sample = list(enumerate(body[:_SAMPLE]))
    others = [cell for i, cells in sample for j, cell in enumerate(cells[:_SAMPLE]) if i != j]
    # Three rows of an id, x and y may have a diagonal of zeros by chance, but then have more.
    most_zeros = 0 if len(body) == 3 else 0.6 * len(others)
    most_typos = 0 if len(body) == 3 else 1  # which is then named as a fault
    return (
        _is_diagonal([cell_at(cells, i) for i, cells in sample])
        and sum(not (is_blank(cell) or is_number(cell)) for cell in others) <= most_typos
        and sum(map(is_zero, others)) <= most_zeros
    )


def _is_diagonal(cells: list[str]) -> bool:
    """Those who solve by hand write a dash or an M there, and programmers 9999."""
    numbers = {cell for cell in cells if is_number(cell) and not is_zero(cell)}
    return not numbers or (len({*cells}) == 1 and (len(cells[0]) > 2 or not cells[0].isdigit()))


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are such as 0, 1, 2 or 101, 102, 103. But 3, 4, 5 may well be distances."""
    if len(cells) < 2 or not re.fullmatch("[01]|[0-9]{3,9}", cells[0]):
        return False
    return list(cells) == [str(int(cells[0]) + i) for i in range(len(cells))]


def with_labels(sheet: Sheet, matrix: Matrix, labels: Sequence[str]) -> Sheet:
    """The matrix with these labels along its first row and down its first column."""
    body = zip(labels, matrix.body.items(), strict=True)
    rows = {number: [label, *cells] for label, (number, cells) in body}
    return replace(sheet, rows={min(rows) - 1: ["", *labels]} | rows, separator="")


def places_in(sheet: Sheet, matrix: Matrix) -> Sheet:
    """The matrix as a table of places: their ids, and any columns that are not distances."""
    if matrix.may_have_labels:
        raise InputError(
            f"{sheet.source}, row {min(matrix.rows)} may be labels or distances: if they are "
            "labels, clear its first cell; if not, add a row of labels above it"
        )
    labels = matrix.labels or [str(number + 1) for number in range(len(matrix.rows))]
    margin = [""] * matrix.indent
    header = next(iter(matrix.rows.values())) if matrix.is_matched else []
    known = {label.casefold() for label in labels}
    extras = [i for i, cell in enumerate(header) if i and cell and cell.casefold() not in known]

    def row(id: str, cells: list[str]) -> list[str]:
        kept = cells[1 : max(extras, default=0) + 1]
        return [*margin, id, *(cell if i in extras else "" for i, cell in enumerate(kept, 1))]

    rows = {n: row(id, matrix.rows[n]) for id, n in zip(labels, matrix.body, strict=True)}
    return Sheet(sheet.source, {min(rows) - 1: row("id", header)} | rows)
