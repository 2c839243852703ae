"""What the cells of one row mean. A fault in a cell is told with its file, row and column."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from ...model import InputError
from ..sheets.sheet import cell_at
from ..text.cells import Broken, Exact
from ..text.escaping import unescape_id
from ..text.numbers_and_times import (
    MINUTES_IN,
    decimal_marks,
    is_blank,
    parse_degrees,
    parse_minutes,
    parse_number,
    split_pair,
)

if TYPE_CHECKING:
    from .table import Table

_DATED = re.compile(r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})[ T](\d.*)")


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
        cell = cell_at(self.cells, self.table.columns.get(field, len(self.cells)))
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


@dataclass(frozen=True)
class Conventions:
    """What a cell cannot say by itself: the decimal mark, the unit of time, and the first day."""

    decimal: str = "."
    """Empty if the files do not show which mark they use."""
    time_unit: str = ""
    days: Mapping[str, int] = field(default_factory=dict)
    """For each date in the tables, how many days it comes after the first."""

    def minutes(self, cell: str, unit: str) -> float:
        """A time or a duration. `unit` is the header's, and comes before `time_unit`."""
        day = 0
        if dated := _DATED.fullmatch(cell):
            if dated[1] not in self.days:
                raise ValueError(
                    f"the date in {cell!r} can be read in two ways: write it as year-month-day"
                )
            day, cell = self.days[dated[1]], dated[2]
        if unit == "hhmm" and re.fullmatch(r"\d{1,2}[0-5]\d", cell):
            cell = f"{cell[:-2]}:{cell[-2:]}"
        scale = MINUTES_IN.get(unit) or MINUTES_IN.get(self.time_unit, 1.0)
        return 1440 * day + parse_minutes(cell, self.decimal, scale)


def count_days(cells: Iterable[str]) -> dict[str, int]:
    """One date is day 0 however it is written. Several must begin with the year."""
    dates = {dated[1] for cell in cells if (dated := _DATED.fullmatch(cell))}
    if len(dates) == 1:
        return dict.fromkeys(dates, 0)
    days: dict[str, int] = {}
    for text in dates:
        year, month, day = map(int, re.split("[-/.]", text))
        if year > 1900:
            with suppress(ValueError):  # a date that is left out is refused where it is read
                days[text] = date(year, month, day).toordinal()
    return {text: day - min(days.values()) for text, day in days.items()}


def choose_decimal_marks(
    numbers: Mapping[str, Collection[str]], separators: Mapping[str, str]
) -> dict[str, str]:
    """Each table's decimal mark, as shown by its own numbers or else by the other tables'."""
    typed = {k: [c for c in cells if not isinstance(c, Exact)] for k, cells in numbers.items()}
    shown = {kind: decimal_marks(cells) for kind, cells in typed.items()}
    chosen = {}
    for kind, cells in typed.items():
        marks = shown[kind]
        # Where commas part the cells and no number holds one, a point is a decimal point.
        if not marks and separators[kind] in (",", " ") and not any("," in cell for cell in cells):
            marks = {"."}
        marks = marks or set().union(*shown.values())
        chosen[kind] = min(marks) if len(marks) == 1 else ""
    return chosen
