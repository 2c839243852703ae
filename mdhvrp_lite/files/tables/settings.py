"""The settings table (the hub, the fees and the limits) and the table of speeds."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...model import Hub, InputError, clock
from ...model.errors import Faults, require_choice, require_number, suggestion
from ...model.problem import PRIORITY_SCOPES
from ..limits import require_known_format
from ..sheets.sheet import Sheet
from ..text.numbers_and_times import MINUTES_IN
from ..text.spellings import headers_of, name_and_unit, simplified
from .row import Row
from .table import Table

FORMAT = 1
"""Tables with no setting `format` are of this one. A later kind of table will have to say so."""

_CHOICES = {
    "windows": ("soft", "hard"),
    "priority": PRIORITY_SCOPES,
    "time_unit": ("minutes", "hours", "seconds", "days"),
}
_TIMES = ("hub_service", "max_duration", "depart_from", "depart_until")
_FEES = ("wage", "waiting_fee", "late_fee")
_LIMITS = ("max_distance", "max_duration", "depart_until")
_POSITION = ("hub_x", "hub_y")
_NAMES = {simplified(name): name for name in (*_POSITION, *_FEES, *_TIMES, *_LIMITS, *_CHOICES)}
_NAMES |= dict.fromkeys(["hublon", "hublng", "hublongitude"], "hub_x")
_NAMES |= dict.fromkeys(["hublat", "hublatitude"], "hub_y")


def is_a_setting(cell: str) -> bool:
    return name_and_unit(cell)[0] in _NAMES


def names_a_setting(sheet: Sheet) -> bool:
    cells = (cell for row in sheet.top.values() for cell in row[:10])
    return any(is_a_setting(cell) or simplified(cell) == "format" for cell in cells)


def without_format(sheet: Sheet) -> Sheet:
    """Check the setting `format` and take it out. Nothing else can be read until it is known."""
    rows = {}
    for number, cells in sheet.rows.items():
        name, *rest = filter(None, cells)
        if simplified(name) == "format" and rest:
            stated = int(rest[0]) if re.fullmatch(r"[0-9]{1,9}", rest[0]) else rest[0]
            require_known_format(f"{sheet.source}, row {number}: the problem", stated, FORMAT)
        else:
            rows[number] = cells
    return replace(sheet, rows=rows)


def with_header(sheet: Sheet) -> Sheet:
    """Settings are often listed with no header: put one above the first."""
    for number, cells in sheet.rows.items():
        names = [name_and_unit(cell)[0] for cell in cells]
        if names[0] in _NAMES and len(cells) > 1:
            below = {n: row for n, row in sheet.rows.items() if n >= number}
            return replace(sheet, rows={number - 1: ["setting", "value"]} | below)
        if headers_of("settings", "value") & {*names}:
            break
    return sheet


def time_unit(table: Table | None) -> str:
    """This setting is needed before any time is read. `read_settings` reports a fault in it."""
    for row in table.rows if table else ():
        if simplified(row.cell("setting")) == "timeunit":
            with suppress(InputError):
                return simplified(row.text("value"))
    return ""


def read_settings(table: Table, hub_in_distances: bool, faults: Faults) -> dict[str, Any]:
    """Keyword arguments for `Problem`."""
    settings: dict[str, Any] = {}
    rows: dict[str, Row] = {}
    for row in table.rows:
        with faults.noted():
            spelt, unit = name_and_unit(row.text("setting"))
            if spelt not in _NAMES:
                hint = suggestion(spelt, dict.fromkeys(_NAMES.values()))
                raise row.error("setting", f"there is no setting {row.text('setting')!r}; {hint}")
            name = _NAMES[spelt]
            if row.has("value"):
                if rows.setdefault(name, row) is not row:
                    raise row.error("setting", f"{name} is already in row {rows[name].number}")
                settings[name] = _value(row, name, unit)

    settings.pop("time_unit", None)
    settings.setdefault("windows", "soft" if "late_fee" in settings else "hard")
    if settings.get("depart_until", math.inf) < (first := settings.get("depart_from", 0)):
        fault = f"depart_until is before depart_from, {clock(first)}"
        faults.add(str(rows["depart_until"].error("value", fault)))
    given = {name for name in rows if name.startswith("hub_")}
    if given and not {*_POSITION} <= given and not (hub_in_distances and given == {"hub_service"}):
        faults.add(f"{table.source}: a hub needs both settings hub_x and hub_y")
    x, y, service = (settings.pop(name, 0.0) for name in (*_POSITION, "hub_service"))
    return settings | {"hub": Hub(x, y, service=service) if given else None}


def _value(row: Row, name: str, unit: str) -> float | str:
    if name in _CHOICES:
        word = row.text("value").lower()
        if name != "time_unit" or word not in MINUTES_IN:
            with row.blamed("value"):
                require_choice(name, word, _CHOICES[name])
        return word
    if name in _FEES and unit.endswith(("min", "minute")):
        raise row.error("setting", f"{name} must be given per hour")
    value = row.minutes("value", unit) if name in _TIMES else row.amount("value")
    with row.blamed("value"):
        lowest = -math.inf if name in _POSITION else 0
        require_number(name, value, lowest, endless=name in _LIMITS)
    return value


def read_speeds(table: Table, faults: Faults) -> tuple[tuple[float, float], ...]:
    if table.unit("speed") in ("ms", "kmmin", "mmin"):
        faults.add(f"{table.source}, row {table.header_row}: a speed must be a distance per hour")
    steps: dict[float, float] = {}
    for row in table.rows:
        begins, speed = math.nan, math.nan
        with faults.noted():
            begins = row.minutes("from")
            if not 0 <= begins < math.inf:
                raise row.error("from", f"{row.text('from')!r} is not a time of day")
            if begins in steps:
                raise row.error("from", f"there is already a speed from {clock(begins)}")
        with faults.noted():
            speed = row.amount("speed")
            if not 0 < speed < math.inf:
                raise row.error("speed", f"the speed must be a number above 0, not {speed}")
        if not math.isnan(begins):
            steps[begins] = speed
    return tuple(sorted(steps.items()))
