"""What was understood of a user's files, and how that is shown."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ..model import InputError, Problem
from ..model.errors import warn
from ..model.layout import (
    counted,
    html_list,
    html_page,
    html_table,
    listed,
    printable,
    quoted,
    text_table,
)
from .text.spellings import name_and_unit, simplified

NOT_NEEDED = "not needed"
"""The default of a field such as lat, where x and y are given."""

_TELLING_GAPS = {
    "customers": {"no demand": {"demand"}, "no windows": {"earliest", "latest"}},
    "vehicles": {"no limit on their number": {"count"}},
}


@dataclass(frozen=True)
class TableReading:
    """One table: where it is, and which column gives each of its `fields`. Columns count from 1."""

    sheet: str
    source: str
    rows: int
    headers: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()
    columns: Mapping[str, int] = field(default_factory=dict)
    defaults: Mapping[str, str] = field(default_factory=dict)
    """For each field with no column here, what holds in its place."""
    absent: tuple[str, ...] = ()
    """The fields that neither a column, nor another table, nor an argument gives."""
    unused: tuple[int, ...] = ()

    def header(self, field: str) -> str:
        return self.headers[self.columns[field] - 1]

    @property
    def unused_headers(self) -> list[str]:
        return [self.headers[position - 1] for position in self.unused]


@dataclass(frozen=True, repr=False)
class Reading:
    """What `describe` understood of a user's files. Print it to see all of it.

    Attributes
    ----------
    source
        The name of the file or folder.
    problem
        The problem, or `None` if it was refused.
    error
        The `InputError` that `load` would raise, or `None`.
    sheets, unused_sheets
        The name of every sheet or file that was on offer, and of those that were not used.
    tables
        Those that were used, by what they were taken for, such as "customers". Each has a `sheet`,
        its `headers`, and for each field a position in `columns` or a meaning in `defaults`.
    stand_ins
        For each table that is not there, what takes its place.
    warnings
        The messages that `load` would give.

    Methods
    -------
    summary()
        A line for each table, as `mdhvrp solve` opens with.
    """

    source: str
    problem: Problem | None = None
    error: InputError | None = None
    sheets: tuple[str, ...] = ()
    tables: Mapping[str, TableReading] = field(default_factory=dict)
    stand_ins: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def unused_sheets(self) -> tuple[str, ...]:
        used = {table.sheet for table in self.tables.values()}
        return tuple(sheet for sheet in self.sheets if sheet not in used)

    def accepted(self) -> Problem:
        """Give the warnings, and then the problem. Raises the error if there is no problem."""
        for message in self.warnings:
            warn(message)
        if self.problem is None:
            raise self.error or InputError(f"{self.source} was not read")
        return self.problem

    def summary(self) -> str:
        """A line for each table, by which to see that the right problem is being solved."""
        lines = [self._title()]
        for kind, table in self.tables.items():
            facts = listed(_named(table, field) for field in table.fields if field in table.columns)
            for words, fields in _TELLING_GAPS.get(kind, {}).items():
                facts += f"; {words}" if fields <= {*table.absent} else ""
            lines.append(f"  {kind} from {table.sheet!r}{': ' if facts else ''}{facts}")
        for kind in ("depots", "vehicles", "distances"):
            lines += [f"  {kind}: {self.stand_ins[kind]}"] if kind in self.stand_ins else []
        return printable("\n".join(lines))

    def __repr__(self) -> str:
        blocks = [self._title()]
        for heading, rows in self._blocks():
            blocks.append(f"{heading}\n{text_table(rows, left=2)}" if rows else heading)
        return printable("\n\n".join(blocks))

    def _repr_html_(self) -> str:
        parts = [
            html_page(heading, html_table([("field", "read as"), *rows], left=2) if rows else "")
            for heading, rows in self._blocks()
        ]
        remarks = [*self.warnings, *(self.error.faults if self.error else ())]
        return html_page(self._title(), html_list(remarks), *parts)

    def _title(self) -> str:
        if not (problem := self.problem):
            return f"{self.source} could not be read. This much was understood:"
        sizes = (
            counted(len(problem.customers), "customer"),
            counted(len(problem.depots), "depot"),
            counted(len({vehicle.id for vehicle in problem.vehicles}), "vehicle type"),
        )
        return f"Read {self.source}: {listed(sizes)}"

    def _blocks(self) -> Iterator[tuple[str, list[tuple[str, str]]]]:
        for kind, table in self.tables.items():
            rows = [
                (name, table.defaults.get(name) or _column(table, name))
                for name in table.fields
                if table.defaults.get(name) != NOT_NEEDED
            ]
            rows += [("not used", quoted(table.unused_headers))] if table.unused else []
            yield f"{kind}: {table.source}, {counted(table.rows, 'row')}", rows
        if self.stand_ins:
            yield "Tables that are not there", list(self.stand_ins.items())
        if self.unused_sheets:
            yield f"Not used: {quoted(self.unused_sheets)}", []


def _column(table: TableReading, field: str) -> str:
    place = f"column {table.columns[field]}"
    return place if table.header(field) == place else f"{place}, {table.header(field)!r}"


def _named(table: TableReading, field: str) -> str:
    """'demand', or 'demand (Crates)' if the file calls it something else."""
    header = table.header(field)
    return field if name_and_unit(header) == (simplified(field), "") else f"{field} ({header})"
