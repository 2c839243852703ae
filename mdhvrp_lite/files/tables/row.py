"""One row of a table. What is wrong with a cell is told with its file, row and field."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...model import InputError
from ..text.cells import Broken
from ..text.escaping import unescape_id
from ..text.numbers_and_times import is_blank, parse_degrees, parse_number, split_pair

if TYPE_CHECKING:
    from .table import Table


@dataclass(frozen=True)
class Row:
    table: Table
    number: int
    cells: list[str]

    def holder(self, field: str) -> Row:
        """The row that has the field: this one, or its match in a table that is joined on."""
        _, matches = self.table.joined.get(field, (None, {}))
        return matches.get(self.number, self)

    def cell(self, field: str) -> str:
        """The cell as it stands, or its half if it holds a pair; empty if there is none."""
        index = self.table.columns.get(field, len(self.cells))
        cell = self.cells[index] if index < len(self.cells) else ""
        if field in self.table.halves and not (is_blank(cell) or isinstance(cell, Broken)):
            pair = split_pair(cell, is_range=field in ("earliest", "latest"))
            return pair[self.table.halves[field]]
        return cell

    def has(self, field: str) -> bool:
        return not is_blank(self.cell(field))

    def text(self, field: str) -> str:
        if isinstance(cell := self.cell(field), Broken):
            raise self.error(field, cell)
        return unescape_id(cell)

    def amount(self, field: str) -> float:
        """The cell as a number; an int if it is whole, as counts and priorities must be."""
        with self.blamed(field):
            value = parse_number(self._filled(field), self.table.conventions.decimal)
        return int(value) if value.is_integer() else value

    def degrees(self, field: str) -> float:
        with self.blamed(field):
            value, limit = parse_degrees(self._filled(field)), 90 if field == "lat" else 180
            if abs(value) > limit:
                raise ValueError(
                    f"degrees must be from -{limit} to {limit}, not {self.cell(field)}; "
                    "are latitude and longitude the right way round?"
                )
        return value

    def minutes(self, field: str, unit: str = "") -> float:
        with self.blamed(field):
            cell, unit = self._filled(field), unit or self.table.unit(field)
            return self.table.conventions.minutes(cell, unit)

    def _filled(self, field: str) -> str:
        cell = self.cell(field)
        if not cell or isinstance(cell, Broken):
            raise ValueError(cell or "the cell is empty, and needs a number")
        return cell

    def error(self, field: str | None, message: str) -> InputError:
        where = f"{self.table.source}, row {self.number}"
        if field is not None and field in self.table.columns:
            where += f", column {self.table.heading(field)!r}"
        return InputError(f"{where}: {message}")

    @contextmanager
    def blamed(self, field: str | None = None) -> Iterator[None]:
        """Give any error raised within the file, row and field that caused it."""
        try:
            yield
        except ValueError as error:
            raise self.error(field or getattr(error, "field", None), str(error)) from None
