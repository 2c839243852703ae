"""Menus that show which sheet and column was read as what, and let the user choose another."""

import csv
from collections.abc import Callable, Iterable
from typing import Any

import ipywidgets as ui

from ..files.reading import NOT_NEEDED, Reading, TableReading
from ..files.text.spellings import PAIRS, PARTS, TABLES, simplified

_Choice = str | int
_Options = list[tuple[str, _Choice]]
_AUTOMATIC, _NONE = "", "none"
_TWO_ACROSS = {"grid_template_columns": "repeat(2, minmax(0, 1fr))"}


class ReadingMenus:
    """`arguments` are the user's choices, as `load` takes them. Each one calls `on_change`."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self._on_change = on_change
        self._chosen: dict[str, dict[str, _Choice]] = {"sheets": {}, "columns": {}}
        # Menus are kept and refilled, so that the keyboard stays where it was.
        self._menus: dict[tuple[str, str], ui.Dropdown] = {}
        self._is_filling = False

        self._sheets, self._columns = ui.GridBox(layout=_TWO_ACROSS), ui.GridBox(layout=_TWO_ACROSS)
        self._table = ui.Dropdown(description="Columns of").add_class("mdhvrp-heading")
        self._table.observe(self._by_user(lambda: self.show(self._reading)), "value")
        self._fleet = {
            "capacity": ui.Text(description="each holds", placeholder="capacity"),
            "vehicles": ui.Text(description="how many", placeholder="at each depot"),
        }
        self._depots = ui.Text(description="their ids", placeholder="between commas")
        self._boxes = [self._depots, *self._fleet.values()]
        for box in self._boxes:
            box.continuous_update = False
            box.observe(self._by_user(on_change), "value")
        fleet = ui.GridBox([*self._fleet.values()], layout=_TWO_ACROSS)
        self._fleet_part = ui.VBox([_heading("Vehicles, if they have no table"), fleet])
        self._depots_part = ui.VBox([_heading("Depots, if nothing marks them"), self._depots])
        parts = [_heading("Sheets"), self._sheets, self._depots_part, self._fleet_part]
        self.widget = ui.VBox([*parts, self._table, self._columns]).add_class("mdhvrp-menus")

    @property
    def arguments(self) -> dict[str, Any]:
        typed: dict[str, Any] = {
            n: _number(b.value) for n, b in self._fleet.items() if b.value.strip()
        }
        if ids := _ids(self._depots.value):
            typed["depots"] = ids
        return typed | {
            kind: {key: None if choice == _NONE else choice for key, choice in choices.items()}
            for kind, choices in self._chosen.items()
            if choices
        }

    def forget(self) -> None:
        """Go back to no choices, without calling `on_change`."""
        self._chosen, self._is_filling = {"sheets": {}, "columns": {}}, True
        for box in self._boxes:
            box.value = ""
        self._is_filling = False

    def show(self, reading: Reading) -> None:
        """Every choice keeps its menu, so that one which led to a refusal can be taken back."""
        self._reading, self._is_filling = reading, True
        try:
            self._sheets.children = [*self._sheet_menus(reading)]
            chosen = [key.partition(".")[0] for key in self._chosen["columns"]]
            found = [name for name, table in reading.tables.items() if table.fields]
            tables = [name for name in (*TABLES, *PARTS) if name in found + chosen]
            _fill(self._table, [(name, name) for name in tables], self._table.value)
            self._columns.children = [*self._column_menus(reading, self._table.value)]
        finally:
            self._is_filling = False
        needs_fleet = "vehicles" not in reading.tables or any(b.value for b in self._fleet.values())
        needs_depots = "depots" not in reading.tables or self._depots.value
        self._depots_part.layout.display = None if needs_depots else "none"
        self._table.layout.display = None if tables else "none"
        self._fleet_part.layout.display = None if needs_fleet else "none"

    def _sheet_menus(self, reading: Reading) -> Iterable[ui.Dropdown]:
        options: _Options = [(sheet, sheet) for sheet in reading.sheets]
        for name in (*TABLES, *PARTS):
            table = reading.tables.get(name)
            if name in TABLES or table or reading.unused_sheets or name in self._chosen["sheets"]:
                yield self._menu("sheets", name, table.sheet if table else _NONE, options)

    def _column_menus(self, reading: Reading, name: str | None) -> Iterable[ui.Dropdown]:
        table = reading.tables.get(name or "")
        found, options = (_found(table), _columns_of(table)) if table else ({}, [])
        chosen = [key.partition(".") for key in self._chosen["columns"]]
        for field in dict.fromkeys([*found, *(field for of, _, field in chosen if of == name)]):
            yield self._menu("columns", f"{name}.{field}", found.get(field, _NONE), options)

    def _menu(self, kind: str, key: str, found: str, options: _Options) -> ui.Dropdown:
        if (kind, key) not in self._menus:
            menu = self._menus[kind, key] = ui.Dropdown(description=key.rpartition(".")[2])
            menu.observe(self._by_user(lambda: self._choose(kind, key)), "value")
        menu, choice = self._menus[kind, key], self._chosen[kind].get(key, _AUTOMATIC)
        automatic = "(automatic)" if choice != _AUTOMATIC else f"({found})"
        options = [(automatic, _AUTOMATIC), *options, (_NONE, _NONE)]
        if all(value != choice for _, value in options):
            options.append((f"{choice} (missing)", choice))
        _fill(menu, options, choice)
        return menu

    def _by_user(self, action: Callable[[], None]) -> Callable[[object], None]:
        """An observer that lets pass the changes that we make ourselves, in filling the menus."""
        return lambda _: None if self._is_filling else action()

    def _choose(self, kind: str, key: str) -> None:
        choice = self._chosen[kind][key] = self._menus[kind, key].value
        if choice == _AUTOMATIC:
            del self._chosen[kind][key]
        if kind == "sheets":  # another sheet has other columns
            columns = self._chosen["columns"].items()
            self._chosen["columns"] = {k: c for k, c in columns if not k.startswith(f"{key}.")}
        self._on_change()


def _found(table: TableReading) -> dict[str, str]:
    """For each field, its column or else what its absence means."""
    pairs = [pair for pair, halves in PAIRS.items() if {*halves} <= {*table.fields}]
    defaults = {field: words for field, words in table.defaults.items() if words != NOT_NEEDED}
    return {
        field: table.header(field) if field in table.columns else defaults.get(field, "no column")
        for field in (*table.fields, *pairs)
    }


def _columns_of(table: TableReading) -> _Options:
    """A column goes by its header, or by its position where the header could mean another."""
    names = [simplified(header) for header in table.headers]
    options: _Options = []
    for position, (header, name) in enumerate(zip(table.headers, names, strict=True), start=1):
        is_unclear = names.count(name) > 1 or name in ("", _NONE) or name.isdecimal()
        if header == f"column {position}":
            options.append((header, position))
        else:
            options.append((f"{position}: {header}", position) if is_unclear else (header, header))
    return options


def _fill(menu: ui.Dropdown, options: _Options, value: _Choice | None) -> None:
    values = [choice for _, choice in options]
    with menu.hold_sync():
        if [*menu.options] != options:
            menu.options = options
        menu.value = value if value in values else next(iter(values), None)


def _number(text: str) -> float | str:
    """What is no number is handed on as it is, for `load` to refuse by name."""
    try:
        number = float(text)
    except ValueError:
        return text
    return int(number) if number.is_integer() else number


def _ids(text: str) -> list[str]:
    """As in a row of a CSV file, an id that holds a comma goes in quotation marks."""
    cells = next(csv.reader([text], skipinitialspace=True))
    return [cell.strip() for cell in cells if cell.strip()]


def _heading(words: str) -> ui.Label:
    return ui.Label(words).add_class("mdhvrp-heading")
