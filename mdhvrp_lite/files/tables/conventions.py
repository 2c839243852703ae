"""What a cell cannot say by itself: the decimal mark, the unit of time, and the first day."""

import re
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from ..text.cells import Exact
from ..text.numbers_and_times import MINUTES_IN, decimal_marks, parse_minutes

_DATED = re.compile(r"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})[ T](\d.*)")


@dataclass(frozen=True)
class Conventions:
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
