"""A sheet with its header found, so that cells are asked for by field and errors say where."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ...model import InputError
from ...model.errors import Faults, closest
from ...model.layout import quoted
from ..sheets.sheet import Sheet, cell_at
from ..text.cells import Broken
from ..text.numbers_and_times import is_blank
from ..text.spellings import (
    PAIRS,
    TEXT_FIELDS,
    TOTALS,
    UNITS,
    is_known_header,
    name_and_unit,
    simplified,
    spellings,
)
from .choices import Column, ask, column_flag
from .header import columns_called, columns_headed, find_header, has_figures
from .row import Conventions, Row

_MOST_CANDIDATES = 50
_NOTE = re.compile(r"#|\*|(notes?|sources?|remarks?|注|备注|说明)\b|(generated|exported) ", re.I)


class Table:
    """The rows below the header of `sheet`, which holds the table called `kind`.

    It looks for the `wanted` fields, except those whose columns the user has `chosen`.
    """

    def __init__(
        self, kind: str, sheet: Sheet, wanted: Sequence[str], chosen: Mapping[str, Column]
    ) -> None:
        if not sheet.rows:
            raise InputError(f"{sheet.source} is empty")
        self.kind, self.sheet, self.source = kind, sheet, sheet.source
        self.wanted, self.chosen = wanted, chosen
        self.conventions = Conventions()
        self.faults, self.warnings = Faults(), list(sheet.warnings)
        self.columns: dict[str, int] = {}
        self.joined: dict[str, tuple[Table, dict[int, Row]]] = {}
        """For a field from another table: that table, and its row for each row's number here."""

        headers = [column for column in chosen.values() if isinstance(column, str)]
        self.header_row, self.header = find_header(sheet, kind, headers)
        self.titles = [cells for number, cells in sheet.top.items() if number < self.header_row]
        self.rows = [
            Row(self, number, cells)
            for number, cells in sheet.rows.items()
            if number > self.header_row and cells != self.header
        ]
        self.width = max(len(self.header), *(len(row.cells) for row in self.rows), 0)
        self._take_chosen_columns()
        self._take_row_of_units()
        # The id comes last, since 'nombre' is a name in Spanish, but a count in French.
        for field in sorted(wanted, key=lambda field: field == "id"):
            if field not in chosen:
                self._find_column(field)
        self.halves = self._find_halves()
        self._drop_footer()

    def _take_chosen_columns(self) -> None:
        for field, column in self.chosen.items():
            if column is None:
                continue
            if re.fullmatch("[0-9]{1,5}", str(column)) and 1 <= int(column) <= self.width:
                found = [int(column) - 1]
            else:
                found = columns_headed(self.header, str(column))
            if len(found) == 1:
                self.columns[field] = found[0]
            else:
                likeliest = found[0] if found else self.unread_like(str(column))
                self.faults.add(
                    f"{self.source} has {'several columns' if found else 'no column'} {column!r}; "
                    f"{self.outline()}; {ask([self.flag(field, likeliest)])}"
                )

    def _take_row_of_units(self) -> None:
        """A row such as 'km, km, kg' below the header becomes part of it."""
        units = self.rows[0].cells if len(self.rows) > 1 else []
        words = [simplified(unit) for unit in units if simplified(unit)]
        # One word in the first cell is sooner an id, such as m, than a unit.
        is_no_id = len(units) > 1 and (len(words) > 1 or not simplified(units[0]))
        if is_no_id and {*words} <= UNITS.keys():
            self.rows.pop(0)
            units = units + [""] * len(self.header)
            pairs = zip(self.header, units, strict=False)
            self.header = [
                f"{name} ({simplified(unit)})" if simplified(unit) else name for name, unit in pairs
            ]

    def _find_column(self, field: str) -> None:
        taken = {self.columns.get(name) for name in self.chosen}
        for group, words in enumerate(spellings(self.kind, field)):
            found = [index for index in columns_called(self.header, words) if index not in taken]
            if group:
                found = [index for index in found if self._may_hold(field, index)]
            if not found:
                continue
            self.columns[field] = found[0]
            # A name beside an id is usual, and so is a weight beside a column called demand.
            is_plain = len(columns_called(self.header, words[:1])) == 1
            if len(found) > 1 and field not in ("id", "role") and not is_plain:
                self.faults.add(
                    f"{self.source}, row {self.header_row}: columns {self.header[found[0]]!r} and "
                    f"{self.header[found[1]]!r} both give the {field}; "
                    f"{ask([self.flag(field, found[0])])} or {self.flag(field, found[1])}"
                )
            return

    def _may_hold(self, field: str, index: int) -> bool:
        """A word of one language may mean something else in another, so the cells must agree."""
        cells = self.column(index)
        if index in self.columns.values():
            return False
        if field == "id":
            return "depot" in self.columns or len({*cells}) == len(cells) >= len(self.rows) - 1
        with_digits = [cell for cell in cells if isinstance(cell, Broken) or re.search(r"\d", cell)]
        return (
            field in TEXT_FIELDS or self.kind == "distances" or 2 * len(with_digits) >= len(cells)
        )

    def _find_halves(self) -> dict[str, int]:
        """Let a column of pairs, such as 8:00-11:00, stand for two. Gives which half each is."""
        halves: dict[str, int] = {}
        for pair, parts in PAIRS.items():
            index = self.columns.pop(pair, None)
            is_free = all(
                self.columns.get(p, index) == index and p not in self.chosen for p in parts
            )
            if index is not None and (is_free or pair in self.chosen):
                self.columns |= dict.fromkeys(parts, index)
            if self.columns.get(parts[0], -1) == self.columns.get(parts[1]):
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
            self.warn(f"taken for {what}, and not used", self.rows.pop())

    def _is_placed(self) -> bool:
        """Whether the last row has a position of its own, as a petrol station called Total has."""
        for axis in self.columns.keys() & {"x", "lat"}:
            try:
                *others, last = (row.amount(axis) for row in self.rows)
            except InputError:
                return False
            return not others or abs(last - sum(others)) > 0.01
        return False

    def require_fitting_rows(self) -> None:
        numeric = [index for field, index in self.columns.items() if field not in TEXT_FIELDS]
        for row in self.rows:
            where = f"{self.source}, row {row.number}"
            if self.kind not in ("distances", "settings") and _is_a_header(row.cells, numeric):
                raise InputError(f"{where} begins another table: give each its own sheet or file")
            # Between commas, a spare cell may be half of a number. Elsewhere it is a remark.
            if len(row.cells) > len(self.header) and self.sheet.separator in (",", " "):
                self.faults.add(
                    f"{where}, column {len(row.cells)}: {row.cells[-1][:40]!r} has no header; name "
                    "the column, or put quotation marks round a cell that holds the separator"
                )
        self.faults.raise_any()

    def warn(self, message: str, row: Row | None = None) -> None:
        self.warnings.append(f"{self.source}{f', row {row.number}' if row else ''}: {message}")

    @property
    def fields(self) -> set[str]:
        """Those that have a column, here or in a table that is joined to this one."""
        return {*self.columns, *self.joined}

    def holder(self, field: str) -> "Table":
        return self.joined[field][0] if field in self.joined else self

    def lacks(self, field: str) -> bool:
        """Whether nothing gives the field, though the user has not said that there is none."""
        is_declined = field in self.chosen and self.chosen[field] is None
        return not (is_declined or field in self.joined or any(r.has(field) for r in self.rows))

    def unread(self) -> list[int]:
        """The columns with a header or a cell that give no field."""
        return sorted(self._filled - {*self.columns.values()})

    def candidates(self) -> list[int]:
        """The unread columns that are looked at for a missing field."""
        return self.unread()[:_MOST_CANDIDATES]

    @cached_property
    def _filled(self) -> set[int]:
        rows = (self.header, *(row.cells for row in self.rows))
        return {index for cells in rows for index, cell in enumerate(cells) if cell}

    def unread_like(self, header: str) -> int | None:
        """The column that a mistyped header is likeliest to have meant."""
        labels = {self.label(index): index for index in self.unread()[:200]}
        return labels.get(closest(header, labels))

    def column(self, index: int) -> list[str]:
        """The cells of one column that are not blank."""
        cells = (cell_at(row.cells, index) for row in self.rows)
        return [cell for cell in cells if not is_blank(cell)]

    def cells(self, *fields: str) -> Iterator[str]:
        """Every cell of `fields` that holds something."""
        for field in self.columns.keys() & fields:
            for row in self.rows:
                if (cell := row.cell(field)) and not isinstance(cell, Broken):
                    yield cell

    def repeats_an_id(self) -> bool:
        ids = [*self.cells("id")]
        return len({*ids}) < len(ids)

    def label(self, index: int) -> str:
        return cell_at(self.header, index) or f"column {index + 1}"

    def heading(self, field: str) -> str:
        """What the file itself calls `field`; empty if it has no such column."""
        return self.label(self.columns[field]) if field in self.columns else ""

    def unit(self, field: str) -> str:
        return name_and_unit(self.heading(field))[1]

    def outline(self) -> str:
        """Enough of the table to choose columns by."""
        if any(self.header):
            return f"the header has {quoted(self.header)}"
        rows = (", ".join(cell[:20] for cell in row.cells[:12]) for row in self.rows[:3])
        return f"it has no header, and begins {' / '.join(rows)}"

    def flag(self, field: str, index: int | None) -> str:
        """The flag that makes this column the field; by position, if its header is awkward."""
        if index is None:
            return column_flag(self.kind, field, "HEADER")
        name = cell_at(self.header, index)
        is_usable = re.fullmatch(r'[^\d"$`\\!%][^"$`\\!%]{0,39}', name) and name.lower() != "none"
        is_usable = is_usable and self.header.count(name) == 1
        return column_flag(self.kind, field, name if is_usable else str(index + 1))


def _is_a_header(cells: list[str], numeric: list[int]) -> bool:
    """Whether the row has several known headers, one of them where a number belongs."""
    is_misplaced = any(is_known_header(cell_at(cells, index)) for index in numeric)
    return is_misplaced and sum(map(is_known_header, cells)) > 1 and not has_figures(cells)
