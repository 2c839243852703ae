"""One row of a table. What is wrong with a cell is told with its file, row and column."""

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

    def cell(self, column: str) -> str:
        """The cell as it stands, or its half if it holds a pair; empty if there is none."""
        index = self.table.columns.get(column, len(self.cells))
        cell = self.cells[index] if index < len(self.cells) else ""
        if column in self.table.halves and not (is_blank(cell) or isinstance(cell, Broken)):
            pair = split_pair(cell, is_range=column in ("earliest", "latest"))
            return pair[self.table.halves[column]]
        return cell

    def has(self, column: str) -> bool:
        return not is_blank(self.cell(column))

    def text(self, column: str) -> str:
        if isinstance(cell := self.cell(column), Broken):
            raise self.error(column, cell)
        return unescape_id(cell)

    def amount(self, column: str) -> float:
        """The cell as a number; an int if it is whole, as counts and priorities must be."""
        with self.blamed(column):
            value = parse_number(self._filled(column), self.table.conventions.decimal)
        return int(value) if value.is_integer() else value

    def degrees(self, column: str) -> float:
        with self.blamed(column):
            value, limit = parse_degrees(self._filled(column)), 90 if column == "lat" else 180
            if abs(value) > limit:
                raise ValueError(
                    f"degrees must be from -{limit} to {limit}, not {self.cell(column)}; "
                    "are latitude and longitude the right way round?"
                )
        return value

    def minutes(self, column: str, unit: str = "") -> float:
        with self.blamed(column):
            cell, unit = self._filled(column), unit or self.table.unit(column)
            return self.table.conventions.minutes(cell, unit)

    def _filled(self, column: str) -> str:
        cell = self.cell(column)
        if not cell or isinstance(cell, Broken):
            raise ValueError(cell or "the cell is empty, and needs a number")
        return cell

    def error(self, column: str | None, message: str) -> InputError:
        where = f"{self.table.source}, row {self.number}"
        if column is not None and column in self.table.columns:
            where += f", column {self.table.heading(column)!r}"
        return InputError(f"{where}: {message}")

    @contextmanager
    def blamed(self, column: str | None = None) -> Iterator[None]:
        """Give any error raised within the file, row and column that caused it."""
        try:
            yield
        except ValueError as error:
            raise self.error(column or getattr(error, "field", None), str(error)) from None
