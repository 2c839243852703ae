"""A sheet with its header found, so that cells are asked for by name and errors say where."""

import re
from collections.abc import Iterator
from itertools import islice

from ...model import InputError
from ...model.errors import Faults, closest, near_miss, warn
from ..limits import require_few_enough
from ..sheets.sheet import HEADER_WITHIN, Sheet
from ..text.cells import Broken
from ..text.spellings import COLUMNS, PAIRS, TOTALS, UNITS, name_and_unit, simplified
from .conventions import Conventions
from .row import Row

_NOTE = re.compile(r"#|\*|(notes?|sources?|remarks?|注|备注|说明)\b|(generated|exported) ", re.I)


class Table:
    """The rows below the header of `sheet`, which holds the table called `kind`.

    `extra` are further columns to look for, as the fleet's in a lone table of customers.
    """

    def __init__(self, kind: str, sheet: Sheet, extra: dict[str, list[str]] | None = None) -> None:
        if not sheet.rows:
            raise InputError(f"{sheet.source} is empty")
        self.source, self.separator = sheet.source, sheet.separator
        self.conventions = Conventions()
        self.wanted = COLUMNS[kind] | (extra or {})
        self.header_row = self._find_header(sheet)
        self.header = sheet.rows[self.header_row]
        self.rows = [
            Row(self, number, cells)
            for number, cells in sheet.rows.items()
            if number > self.header_row and cells != self.header
        ]
        self._take_row_of_units()
        self.columns = self._find_columns()
        self.halves = self._find_halves()
        self._drop_footer()
        if "role" not in self.wanted:  # or the depots are among the rows, and do not count
            require_few_enough(self.source, len(self.rows), kind)

    def _find_header(self, sheet: Sheet) -> int:
        """The number of the row that names the most of the wanted columns."""
        known = {word for words in self.wanted.values() for word in words}
        scores = {
            number: len(known & {name_and_unit(cell)[0] for cell in set(cells[:500])})
            for number, cells in islice(sheet.rows.items(), HEADER_WITHIN)
        }
        return max(scores, key=lambda number: scores[number])

    def _take_row_of_units(self) -> None:
        """A row such as 'km, km, kg' below the header becomes part of it."""
        units = self.rows[0].cells if len(self.rows) > 1 else []
        words = [simplified(unit) for unit in units if simplified(unit)]
        # One word in the first cell is sooner an id, such as m, than a unit.
        if len(units) > 1 and {*words} <= UNITS and (len(words) > 1 or not simplified(units[0])):
            self.rows.pop(0)
            units = units + [""] * len(self.header)
            pairs = zip(self.header, units, strict=False)
            self.header = [
                f"{name} ({simplified(unit)})" if simplified(unit) else name for name, unit in pairs
            ]

    def _find_columns(self) -> dict[str, int]:
        names = [name_and_unit(cell)[0] for cell in self.header]
        columns, faults = {}, Faults()
        for column, spellings in self.wanted.items():
            found = [i for word in spellings for i, name in enumerate(names) if name == word]
            # A name beside an id is usual, and so is a weight beside a column called demand.
            if (
                len(set(found)) > 1
                and column not in ("id", "role")
                and names.count(simplified(column)) != 1
            ):
                faults.add(
                    f"{self.source}, row {self.header_row}: columns {self.header[found[0]]!r} and "
                    f"{self.header[found[1]]!r} both give the {column}; remove or rename one"
                )
            if found:
                columns[column] = found[0]
        faults.raise_any()
        return columns

    def _find_halves(self) -> dict[str, int]:
        """Let a column of pairs, such as 8:00-11:00, stand for two. Gives which half each is."""
        halves: dict[str, int] = {}
        for pair, parts in PAIRS.items():
            index = self.columns.pop(pair, None)
            if index is not None and not self.columns.keys() & parts:
                self.columns |= dict.fromkeys(parts, index)
                halves |= {part: half for half, part in enumerate(parts)}
        return halves

    def _drop_footer(self) -> None:
        while self.rows:
            first, *rest = filter(None, self.rows[-1].cells)
            if simplified(first) in TOTALS and not first.startswith("'") and not self._is_placed():
                what = "totals"
            elif _NOTE.match(first) and not rest and len(self.columns) > 1:
                what = "a note"
            else:
                return
            warn(f"{self.source}, row {self.rows.pop().number}: taken for {what}, and not used")

    def _is_placed(self) -> bool:
        """Whether the last row has a position of its own, as a petrol station called Total has."""
        for axis in self.columns.keys() & {"x", "lat"}:
            try:
                *others, last = (row.amount(axis) for row in self.rows)
            except InputError:
                return False
            return not others or abs(last - sum(others)) > 0.01
        return False

    def require(self, *columns: str) -> None:
        """Refuse a table that lacks any of `columns`, or whose rows do not fit its header."""
        faults = Faults()
        for column in columns:
            if column not in self.columns:
                unused = [name for i, name in enumerate(self.header) if name and self._unused(i)]
                hint = f"is it {near!r}? " if (near := closest(column, unused)) else ""
                header = ", ".join(repr(cell[:40]) for cell in self.header[:20])
                faults.add(
                    f"{self.source}, row {self.header_row}: there is no column {column!r}; "
                    f"{hint}the header has {header}"
                )
        faults.raise_any()
        # Between commas, a spare cell may be half of a number. Elsewhere it is a remark.
        for row in self.rows:
            if len(row.cells) > len(self.header) and self.separator in (",", " "):
                faults.add(
                    f"{self.source}, row {row.number}, column {len(row.cells)}: "
                    f"{row.cells[-1][:40]!r} has no header; name the column, or put quotation "
                    "marks round a cell that holds the separator"
                )
        faults.raise_any()

    def _unused(self, index: int) -> bool:
        return index not in self.columns.values()

    def warn_of_unused(self) -> None:
        absent = [column for column in self.wanted if column not in (*self.columns, *PAIRS)]
        filled = {i for row in self.rows for i, cell in enumerate(row.cells) if cell}
        unused = []
        named = {i for i, name in enumerate(self.header) if name}
        indices = sorted(filter(self._unused, filled | named))
        for index in indices[:20]:
            if index < len(self.header) and (name := self.header[index]):
                unused.append(repr(name[:80]) + near_miss(name_and_unit(name)[0], absent))
            else:
                unused.append(f"column {index + 1}, which has no header")
        if unused:
            more = f" and {len(indices) - 20} more" if indices[20:] else ""
            warn(f"{self.source}: columns not used: {', '.join(unused)}{more}")

    def heading(self, column: str) -> str:
        """What the file itself calls `column`; empty if it has no such column."""
        return self.header[self.columns[column]] if column in self.columns else ""

    def unit(self, column: str) -> str:
        return name_and_unit(self.heading(column))[1]

    def cells(self, *columns: str) -> Iterator[str]:
        """Every cell of `columns` that holds something."""
        for column in self.columns.keys() & columns:
            for row in self.rows:
                if (cell := row.cell(column)) and not isinstance(cell, Broken):
                    yield cell
