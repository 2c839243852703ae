"""What the user has settled: the fleet, depots, sheets and columns. And how to ask for more."""

import re
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from ...model import InputError
from ...model.errors import require_choice, require_number
from ..text.spellings import FIELDS

Column = str | int | None
"""A header, a position from 1, or None for no column."""

_ARGUMENTS = {
    "--sheet": "sheets=",
    "--column": "columns=",
    "--depot": "depots=",
    "--capacity": "capacity=",
}


@dataclass(frozen=True)
class Choices:
    fleet: dict[str, Any]
    """The capacity and the count, where they are given."""
    depots: list[str]
    """The ids of the places that are depots."""
    sheets: dict[str, str | None]
    columns: dict[tuple[str, str], Column]
    """By table and field. The table is empty where only the field was named."""

    @classmethod
    def checked(
        cls, capacity: Any, vehicles: Any, depots: Any, sheets: Any, columns: Any
    ) -> "Choices":
        """From the arguments of `load`."""
        is_many = isinstance(depots, Iterable) and not isinstance(depots, str)
        ids = [] if depots is None else [*map(str, depots if is_many else [depots])]
        choices = cls({}, ids, {}, {})
        if capacity is not None:
            require_number("capacity", capacity, 0, endless=True)
            choices.fleet["capacity"] = capacity
        if vehicles is not None:
            require_number("vehicles", vehicles, 1, whole=True)
            choices.fleet["count"] = vehicles
        for table, sheet in _entries("sheets", sheets, '{"customers": "Monday"}'):
            require_choice("a table", table, FIELDS)
            choices.sheets[table] = None if sheet is None else str(sheet)
        for name, column in _entries("columns", columns, '{"demand": "Crates"}'):
            table, _, field = name.rpartition(".")
            if table:
                require_choice("a table", table, FIELDS)
            fields = FIELDS.get(table) or [field for own in FIELDS.values() for field in own]
            require_choice(f"a field of {table or 'a table'}", field, dict.fromkeys(fields))
            choices.columns[table, field] = column
        return choices

    def require_none(self, benchmark: str) -> None:
        if self.fleet:
            raise InputError(f"capacity and vehicles cannot be set: {benchmark} has its own fleet")
        if self.depots or self.sheets or self.columns:
            raise InputError(
                f"{benchmark} is a benchmark file, with no sheets or columns to choose"
            )


def _entries(argument: str, given: Any, example: str) -> Iterable[tuple[str, Column]]:
    if not isinstance(given, Mapping | None):
        raise InputError(f"{argument} must be a dict such as {example}, not {given!r:.60}")
    for key, value in (given or {}).items():
        if isinstance(value, bool) or not isinstance(value, str | int | None) or value == "":
            raise InputError(f"{argument}: {key!r} needs a name, a number or None, not {value!r}")
        is_none = isinstance(value, str) and value.strip().lower() == "none"
        yield str(key).strip().lower().replace("-", "_"), None if is_none else value


def sheet_flag(table: str, sheet: str) -> str:
    return f"--sheet {table}={_for_a_shell(sheet.removesuffix('.csv'))}"


def column_flag(table: str, field: str, column: str) -> str:
    owner = "" if table == "customers" else f"{table}."
    return f"--column {owner}{field}={_for_a_shell(column)}"


def depot_flag(id: str) -> str:
    return f"--depot {_for_a_shell(id)}"


def _for_a_shell(word: str) -> str:
    """Double quotation marks serve in every shell, those of Windows too."""
    if re.search(r'["$`\\!]', word):
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w.-]+", word) else f'"{word}"'


def ask(likeliest: Iterable[str], otherwise: str = "") -> str:
    """The end of a refusal: the flags that would settle it, with the likeliest last."""
    flags = " ".join(likeliest)
    if otherwise:
        flags = f"{otherwise} or, more likely, {flags}"
    arguments = [name for flag, name in _ARGUMENTS.items() if f"{flag} " in flags]
    return f"to settle it ({' and '.join(arguments)} in Python), give {flags}"
