"""Warnings about tables that can be read, but perhaps not as their authors meant."""

from contextlib import suppress

from ...model.errors import warn
from ..text.numbers_and_times import MINUTES_IN, parse_number
from .table import Table


def warn_of_doubts(table: Table) -> None:
    if not table.rows:
        warn(f"{table.source} has no rows below its header, and was not used")
    table.warn_of_unused()
    _warn_of_time_unit(table)
    if len(days := set(table.conventions.days.values())) > 1 and "latest" in table.columns:
        warn(f"{table.source}: times span {max(days) + 1} days, and count from 0:00 on the first")


def _warn_of_time_unit(table: Table) -> None:
    """A number with no unit is minutes, but 8.5, 0.354 and 830 may all have meant 8:30."""
    if table.conventions.time_unit:
        service = _bare_numbers(table, "service")
        if MINUTES_IN[table.conventions.time_unit] >= 60 and max(service, default=0) >= 5:
            warn(
                f"{table.source}: time_unit holds for service too, so {max(service):g} is "
                f"{table.conventions.time_unit}; for minutes, head the column 'service (min)'"
            )
        return
    times = {*_bare_numbers(table, "earliest", "latest", "from")} - {0, float("inf")}
    if times and max(times) <= 24:
        unit = "days" if max(times) < 1 else "hours"
        warn(
            f"{table.source}: times such as {max(times):g} were read as minutes; if they are "
            f"{unit}, add the setting time_unit with the value {unit}, or write them as 8:30"
        )
    elif len(times) > 2 and all(500 <= t <= 2400 and t % 100 in (0, 15, 30, 45) for t in times):
        warn(
            f"{table.source}: times such as {max(times):g} were read as minutes; if 830 means "
            "8:30, write it so, or add (hhmm) to the header"
        )


def _bare_numbers(table: Table, *columns: str) -> list[float]:
    unitless = [c for c in columns if table.unit(c) not in (*MINUTES_IN, "hhmm")]
    numbers = []
    for cell in table.cells(*unitless):
        with suppress(ValueError):
            numbers.append(parse_number(cell, table.conventions.decimal))
    return numbers
