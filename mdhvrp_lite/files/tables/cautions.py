"""Warnings about tables that can be read, but perhaps not as their authors meant."""

import math
import re
from collections import Counter
from contextlib import suppress

from ...model import Problem
from ...model.errors import closest
from ...model.layout import listed, quoted
from ..sheets.sheet import cell_at
from ..text.cells import Elapsed
from ..text.numbers_and_times import MINUTES_IN, parse_minutes, parse_number
from ..text.spellings import (
    TABLES,
    TEXT_FIELDS,
    is_known_header,
    simplified,
    table_named,
    vocabulary,
    words_in,
)
from .choices import sheet_flag
from .draft import Draft
from .guesses import holds_amounts, is_headed_like
from .header import has_figures
from .settings import is_a_setting
from .table import Table

_TIMES = ("earliest", "latest", "service", "from", "value")


def add_cautions(draft: Draft, problem: Problem) -> None:
    for table in draft.tables.values():
        if not table.rows:
            table.warnings.append(f"{table.source} has no rows below its header, and was not used")
        _unused_columns(table)
        if table.kind != "distances":  # whose 'from' is a place
            _unit_of_time(table)
            _days_in_time_cells(table)
        _hidden_errors(table)
    if draft.depot_is_assumed:
        first, id = draft.tables["customers"].rows[0], problem.depots[0].id
        first.table.warn(f"{id!r} comes first with no demand, so is the depot", first)
    _demands_left_blank(draft.tables["customers"], problem)
    _degrees_as_x_and_y(draft, problem)
    if "vehicles" in draft.tables and all(vehicle.count is None for vehicle in problem.vehicles):
        _row_for_each_vehicle(draft.tables["vehicles"])
    _unused_sheets(draft)


def _unused_columns(table: Table) -> None:
    names = [
        repr(table.header[index][:80])
        if cell_at(table.header, index)
        else f"column {index + 1}, which has no header"
        for index in table.unread()
    ]
    if names:
        table.warn(f"columns not used: {listed(names)}")
    if table.kind == "vehicles":
        for header in filter(is_a_setting, map(table.label, table.candidates())):
            table.warn(f"{header!r} holds for all vehicles, and belongs in the table of settings")
    if figures := [" ".join(cells).strip() for cells in table.titles if has_figures(cells)]:
        table.warn(f"not used, above the header: {quoted(figures, 5)}")


def _unused_sheets(draft: Draft) -> None:
    source = draft.source
    names = [f"{n!r}{_hint(draft, n)}" for n in draft.candidates if _is_worth_naming(draft, n)]
    names += map(repr, draft.unused_sheets[len(draft.candidates) :])
    if names:
        draft.warnings.append(f"{source.label}: {source.noun}s not used: {listed(names)}")
    if source.is_lone_file and source.out_of_reach:
        draft.warnings.append(
            f"{source.label} was read alone; to use {quoted(source.out_of_reach)} too, give their "
            "folder"
        )
    elif others := [name for name in source.out_of_reach if draft.is_open(table_named(name)[0])]:
        draft.warnings.append(f"{source.label}: to use {quoted(others)}, save as CSV")


def _is_worth_naming(draft: Draft, name: str) -> bool:
    sheet = draft.source.preview(name)
    is_readme = name.lower().endswith(".txt") and not draft.shape(name)
    is_our_timetable = "plan_feasible" in next(iter(sheet.rows.values()), ())
    return not (sheet.is_blank or is_readme or is_our_timetable)


def _hint(draft: Draft, name: str) -> str:
    """What an unused sheet may be, in brackets."""
    absent, spelt = [*filter(draft.is_open, TABLES)], simplified(name.split(".")[0])
    # Only a slip of a letter or two is taken for a misspelling: 'durations' is none.
    near = closest(spelt, [table for table in absent if table[:2] == spelt[:2]])
    if near and near != spelt:
        return f" (did you mean {near!r}? Then give {sheet_flag(near, name)})"
    shape = draft.shape(name)
    if shape == "distances" and {*words_in(name)} & vocabulary("words", "travel_time"):
        return " (travel times are worked out from distances and speeds)"
    if any(is_a_setting(cells[0]) for cells in draft.source.preview(name).top.values()):
        shape = "settings"
    return f" (if it holds the {shape}, give {sheet_flag(shape, name)})" if shape in absent else ""


def _degrees_as_x_and_y(draft: Draft, problem: Problem) -> None:
    """Degrees have decimals, and those of one region lie close together and far from (0, 0)."""
    table = draft.tables["customers"].holder("x")
    if problem.distances or "x" not in table.columns or "x" in table.chosen:
        return
    xs, ys = zip(*((place.x, place.y) for place in problem.places), strict=True)
    span = max(max(xs) - min(xs), max(ys) - min(ys))
    reach = sorted(max(map(abs, axis)) for axis in (xs, ys))
    is_fine = sum(round(value, 1) != value for value in xs + ys) > len(xs)
    is_apart = min(map(math.hypot, xs, ys)) > max(span, 1.5)
    if is_fine and is_apart and span < 30 and reach[0] <= 90 and reach[1] <= 180:
        x, y = ("lat", "lon") if max(map(abs, ys)) > 90 or "x" in table.halves else ("lon", "lat")
        flags = f"{table.flag(x, table.columns['x'])} {table.flag(y, table.columns['y'])}"
        if "x" in table.halves:
            flags = table.flag("latlon", table.columns["x"])
        table.warn(
            "x and y look like degrees, but were read as a flat map, so distances are not in "
            f"kilometres; if x is the {'latitude' if x == 'lat' else 'longitude'}, give {flags}"
        )


def _row_for_each_vehicle(table: Table) -> None:
    """Rows are types of vehicle. Two alike, or a number plate, suggest single vehicles."""
    if not table.lacks("count"):
        return
    fields = [field for field in table.columns if field != "id"]
    kinds = Counter(tuple(map(row.cell, fields)) for row in table.rows)
    names = [*table.cells("id"), *(table.column(0) if 0 in table.unread() else ())]
    is_numbered = "type" not in simplified(table.heading("id")) and len(table.rows) > 1
    is_numbered = is_numbered and sum(bool(re.search(r"\d", n)) for n in names) >= len(table.rows)
    lead = "there is no column 'count', so each row stands for as many vehicles as are needed"
    if len(kinds) < len(table.rows) or is_numbered:
        table.warn(f"{lead}; if each row is one vehicle, give --vehicles 1 (vehicles= in Python)")
    elif counts := [index for index in table.candidates() if _may_be_a_count(table, index)]:
        table.warn(
            f"{lead}; if one column is the count, say so, as in {table.flag('count', counts[0])}"
        )


def _may_be_a_count(table: Table, index: int) -> bool:
    """Whole numbers, under a header that is not known to mean something else."""
    header = table.label(index)
    is_other = is_known_header(header) or is_a_setting(header)
    is_other = is_other or is_headed_like(table, index, "capacity")
    is_whole = all(map(str.isdecimal, table.column(index)))
    return is_whole and holds_amounts(table, index) and not is_other


def _days_in_time_cells(table: Table) -> None:
    """A spreadsheet keeps times as days, so 7.45 typed into a time cell is 178:48."""
    for field in [field for field in _TIMES if field in table.columns]:
        for row in table.rows:
            if isinstance(cell := row.cell(field), Elapsed) and re.match(r"\d{2,3}:", cell):
                minutes = parse_minutes(cell)
                days = round(minutes / 1440, 2)
                is_typed = math.isclose(days * 1440, minutes, abs_tol=0.01)
                if is_typed and (days >= 2 or (days > 1 and minutes % 5)):
                    table.warn(
                        f"the time cell under {table.heading(field)!r} holds {days:g} days, which "
                        "is how a spreadsheet stores a number typed there; if a time of day was "
                        "meant, type it with a colon, as in 7:45",
                        row,
                    )
                    break


def _hidden_errors(table: Table) -> None:
    if not table.sheet.hides_errors or table.kind == "settings":
        return
    for field in [field for field in table.columns if field not in TEXT_FIELDS]:
        gaps = [str(row.number) for row in table.rows if not row.cell(field)]
        if gaps and len(gaps) < len(table.rows) and field in ("demand", "count", "latest"):
            table.warn(
                f"{table.heading(field)!r} is empty in row {listed(gaps, 5)}; in an .xls or .ods "
                "file, an error such as #N/A is read as empty too"
            )


def _demands_left_blank(customers: Table, problem: Problem) -> None:
    """A depot's row may well have no demand. A customer's, among others that do, may be a slip."""
    table = customers.holder("demand")
    if table.sheet.hides_errors or not any(customer.demand for customer in problem.customers):
        return
    ids = {customer.id for customer in problem.customers}
    blank = [
        id
        for position, row in enumerate(customers.rows, start=1)
        if (id := row.text("id") or str(position)) in ids and not row.holder("demand").has("demand")
    ]
    if blank:
        table.warn(f"no demand is given for {quoted(blank, 5)}, so it was taken to be 0")


def _unit_of_time(table: Table) -> None:
    """A number with no unit is minutes, but 8.5, 0.354 and 830 may all have meant 8:30."""
    if len(days := set(table.conventions.days.values())) > 1 and "latest" in table.columns:
        table.warn(f"times span {max(days) + 1} days, and count from 0:00 on the first")
    if table.conventions.time_unit:
        service = _bare_numbers(table, "service")
        if MINUTES_IN[table.conventions.time_unit] >= 60 and max(service, default=0) >= 5:
            table.warn(
                f"time_unit holds for service too, so {max(service):g} is "
                f"{table.conventions.time_unit}; for minutes, head the column 'service (min)'"
            )
        return
    times = {*_bare_numbers(table, "earliest", "latest", "from")} - {0, float("inf")}
    if times and max(times) <= 24:
        unit = "days" if max(times) < 1 else "hours"
        table.warn(
            f"times such as {max(times):g} were read as minutes; if they are "
            f"{unit}, add the setting time_unit with the value {unit}, or write them as 8:30"
        )
    elif len(times) > 2 and all(500 <= t <= 2400 and t % 100 in (0, 15, 30, 45) for t in times):
        table.warn(
            f"times such as {max(times):g} were read as minutes; if 830 means "
            "8:30, write it so, or add (hhmm) to the header"
        )


def _bare_numbers(table: Table, *fields: str) -> list[float]:
    unitless = [field for field in fields if table.unit(field) not in (*MINUTES_IN, "hhmm")]
    numbers = []
    for cell in table.cells(*unitless):
        with suppress(ValueError):
            numbers.append(parse_number(cell, table.conventions.decimal))
    return numbers
