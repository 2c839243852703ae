"""What is understood so far. It becomes the `Reading`, whether or not a problem comes of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model import InputError, Problem
from ...model.errors import Faults
from ..reading import NOT_NEEDED, Reading, TableReading
from ..sheets.sheet import Sheet
from ..sheets.sources import Source
from ..text.spellings import AXES, FIELDS, FLEET_FIELDS, PAIRS, PARTS, TABLES, table_named
from .choices import Choices, Column, ask
from .guesses import looks_like
from .header import columns_headed, find_header
from .table import Table

_MOST_CANDIDATES = 30
_DEFAULTS = {
    "id": "the number of the row",
    "demand": "none",
    "earliest": "any time",
    "latest": "any time",
    "service": "0",
    "priority": "none",
    "depot": "every depot",
    "count": "as many as are needed",
    "distance_cost": "1",
    "fixed_cost": "0",
}


@dataclass
class Draft:
    source: Source
    choices: Choices
    picked: dict[str, str] = field(default_factory=dict)
    """The name of each table's sheet."""
    tables: dict[str, Table] = field(default_factory=dict)
    matrix: Sheet | None = None
    """The distances, unless they are a list, which is among the `tables`."""
    depot_is_assumed: bool = False
    stand_ins: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    faults: Faults = field(default_factory=Faults)
    _shapes: dict[str, str] = field(default_factory=dict)

    @property
    def unused_sheets(self) -> list[str]:
        return [name for name in self.source.names if name not in self.picked.values()]

    @property
    def candidates(self) -> list[str]:
        """The unused sheets that are looked at for a missing table."""
        return self.unused_sheets[:_MOST_CANDIDATES]

    def shape(self, name: str) -> str:
        """What the sheet of this name `looks_like`."""
        if name not in self._shapes:
            self._shapes[name] = looks_like(self.source.preview(name))
        return self._shapes[name]

    @property
    def places(self) -> list[Table]:
        return [self.tables[kind] for kind in ("customers", "depots") if kind in self.tables]

    @property
    def parts(self) -> list[Table]:
        return [table for kind, table in self.tables.items() if kind in PARTS]

    def is_open(self, table: str) -> bool:
        """Whether the table is absent, though the user has not said that there is none."""
        return table not in self.picked and table not in self.choices.sheets

    def is_guessed(self, table: str) -> bool:
        """Whether we chose the table's sheet by less than its own name, and could do without it."""
        name = self.picked[table]
        is_plain = table in self.choices.sheets or (
            table in TABLES and table_named(name) == (table, 0)
        )
        return not is_plain and name != self.picked.get("customers")

    def require_chosen_columns(self) -> None:
        """Refuse a choice that no table has taken up."""
        for (kind, name), column in self.choices.columns.items():
            homes = [t for t in self.tables.values() if kind in ("", t.kind) and name in t.wanted]
            if column is None or any(name in table.chosen for table in homes):
                continue
            if not homes:
                raise InputError(f"no table of {kind or 'this problem'} has the field {name!r}")
            likeliest = homes[0].flag(name, homes[0].unread_like(str(column)))
            raise InputError(
                f"no table has a column {column!r}; in {homes[0].source}, {homes[0].outline()}; "
                f"{ask([likeliest])}"
            )

    def table(self, kind: str, sheet: Sheet, wanted: Sequence[str] = ()) -> Table:
        """The sheet as a table of this kind, with the columns that the user has chosen for it."""
        wanted = wanted or self._fields_of(kind)
        chosen: dict[str, Column] = {}
        for (table, name), column in sorted(self.choices.columns.items(), key=lambda c: c[0]):
            if name in wanted and (table == kind or (not table and self._suits(kind, sheet, name))):
                chosen[name] = column
        if chosen.get("lat") or chosen.get("lon") or chosen.get("latlon"):
            chosen = dict.fromkeys(("x", "y", "position")) | chosen
        return Table(kind, sheet, wanted, chosen)

    def _fields_of(self, kind: str) -> list[str]:
        is_apart = kind == "customers" and "vehicles" in self.picked
        return [n for n in FIELDS[kind] if not (is_apart and n in ("vehicle", *FLEET_FIELDS))]

    def _suits(self, kind: str, sheet: Sheet, name: str) -> bool:
        """A choice that names no table is for each one that has the header.

        A position or `none` is for the first table with the field, and a position for any other
        that has no header.
        """
        column = self.choices.columns["", name]
        if column is not None and not str(column).isdecimal():
            return any(columns_headed(cells, str(column)) for cells in sheet.top.values())
        kinds = {*self.picked, kind} - ({"depots"} if name == "count" else set())
        first = next(k for k in FIELDS if k in kinds and name in self._fields_of(k))
        return kind == first or bool(column and sheet.rows and not any(find_header(sheet, kind)[1]))

    def reading(self, problem: Problem | None, error: InputError | None) -> Reading:
        tables = {kind: self._described(kind) for kind in FIELDS if kind in self.picked}
        warnings = [*(w for table in self.tables.values() for w in table.warnings), *self.warnings]
        return Reading(
            self.source.label,
            problem,
            error,
            sheets=tuple(self.source.names),
            tables=tables,
            stand_ins=self.stand_ins | self._absent_tables(problem),
            warnings=tuple(dict.fromkeys(warnings)),
        )

    def _absent_tables(self, problem: Problem | None) -> dict[str, str]:
        if not problem:
            return {}
        is_flat = problem.metric == "euclidean"
        meanings = {
            "distances": "straight lines between x and y" if is_flat else "great-circle kilometres",
            "speeds": "a unit of distance takes a minute",
            "settings": "no hub, fees or limits",
        }
        return {kind: meaning for kind, meaning in meanings.items() if kind not in self.picked}

    def _described(self, kind: str) -> TableReading:
        name = self.picked[kind]
        if kind not in self.tables:
            sheet = (kind == "distances" and self.matrix) or self.source.preview(name)
            return TableReading(name, sheet.source, max(len(sheet.rows) - 1, 0))
        table = self.tables[kind]
        fields = [name for name in table.wanted if name not in PAIRS]
        defaults = {n: self._default(table, n) for n in fields if n not in table.columns}
        return TableReading(
            name,
            table.source,
            len(table.rows),
            headers=tuple(map(table.label, range(table.width))),
            fields=tuple(fields),
            columns={name: table.columns[name] + 1 for name in fields if name in table.columns},
            defaults=defaults,
            absent=tuple(name for name in defaults if defaults[name] == _DEFAULTS.get(name)),
            unused=tuple(index + 1 for index in table.unread()),
        )

    def _default(self, table: Table, name: str) -> str:
        if name in table.joined:
            return f"from the table of {table.holder(name).kind}"
        if name in self.choices.fleet:
            return f"{self.choices.fleet[name]:g}, as given"
        if table.kind in PARTS or name in (*AXES, "role", "vehicle"):
            return NOT_NEEDED
        if name == "count" and table.kind == "depots":
            return NOT_NEEDED
        depots = self.tables.get("depots")
        if name == "count" and table.kind == "vehicles" and depots and "count" in depots.columns:
            return "from the table of depots"
        return _DEFAULTS.get(name, "no column")
