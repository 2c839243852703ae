"""Which rows of the customers' table are depots."""

from collections import Counter

from ...model.errors import suggestion
from ...model.layout import quoted
from ..text.numbers_and_times import is_number, is_zero
from ..text.spellings import (
    AXES,
    DEPOT_WORDS,
    PLAIN_DEPOT_WORDS,
    simplified,
    table_named,
    vocabulary,
    words_in,
)
from .choices import ask, depot_flag, sheet_flag
from .draft import Draft
from .guesses import is_axis, is_headed_like
from .header import has_figures
from .joins import about_customers
from .picking import likeliest_sheets
from .places import Named
from .row import Row


def tell_depots_apart(draft: Draft, rows: Named, depots: Named) -> tuple[Named, Named]:
    """The customers' rows and the depots'. `depots` has those of the depots' own table, if any."""
    table = draft.tables["customers"]
    if "depots" in draft.picked:
        if draft.choices.depots:
            draft.faults.add(f"depots cannot be named by id: {draft.picked['depots']} lists them")
        taken = _repeated(draft, rows, depots)
    else:
        taken = depots = _chosen(draft, rows) or _marked(rows) or _first(draft, rows)
        if depots:
            draft.stand_ins["depots"] = f"{quoted((id for id, _ in depots), 5)}, among the places"
    if not any(_is_typed(row) for _, row in taken):
        table.columns.pop("role", None)
    numbers = {row.number for _, row in taken}
    customers = [(id, row) for id, row in rows if row.number not in numbers]
    if not customers:
        draft.faults.add(f"{table.source} has a depot, but no customers")
    return customers, depots


def _chosen(draft: Draft, rows: Named) -> Named:
    by_id, source = dict(rows), draft.tables["customers"].source
    for id in draft.choices.depots:
        if id not in by_id:
            draft.faults.add(f"{source} has no place {id!r} to be a depot; {suggestion(id, by_id)}")
            draft.faults.raise_any()
        if _has_demand(by_id[id]):
            by_id[id].table.warn(f"{id!r} is a depot, so its demand was not used", by_id[id])
    return [(id, row) for id, row in rows if id in draft.choices.depots]


def _marked(rows: Named) -> Named:
    """The rows whose type, or else whose name, says that they are depots."""
    if typed := [(id, row) for id, row in rows if _is_typed(row)]:
        return typed
    named = [(id, row) for id, row in rows if not _has_demand(row) and _is_named(row)]
    if len(named) == len(rows):
        return []
    for id, row in named:
        if simplified(id) not in DEPOT_WORDS:
            row.table.warn(f"{id!r} was taken for a depot, by its name", row)
    return named


def _first(draft: Draft, rows: Named) -> Named:
    """The first row, if it has no demand and nothing else looks more like the depots."""
    id, first = rows[0]
    source, (evidence, flags) = first.table.source, _rival(draft, rows)
    if _has_demand(first):
        flags = flags or [depot_flag(id) for id, row in rows if not _has_demand(row)][:5]
        draft.faults.add(
            f"{source}: there is no depot{evidence and f', though {evidence}'}; write 'depot' in a "
            "column called 'type', or add a table of depots (depots.csv in a folder); "
            + ask(flags or [depot_flag("ID")])
        )
        return []
    draft.depot_is_assumed = True
    if evidence and draft.is_open("depots"):
        cure = f"add a table of depots or, if {id!r} is the only one, give {depot_flag(id)}"
        draft.faults.add(
            f"{source}: no row is marked as a depot; {id!r} comes first with no demand, but "
            f"{evidence}; {ask(flags, depot_flag(id)) if flags else cure}"
        )
    return rows[:1]


def _rival(draft: Draft, rows: Named) -> tuple[str, list[str]]:
    """What looks like the depots, other than the first row alone, and the flags that say so."""
    table, sheet = draft.tables["customers"], likeliest_sheets(draft).get("depots")
    if not sheet and table.lacks("demand"):
        short = [n for n in draft.candidates if len(draft.source.preview(n).rows) <= len(rows)]
        others = [n for n in short if draft.shape(n) == "numbers" and not about_customers(draft, n)]
        sheet = next(iter(others), None)
    if sheet:
        return f"{sheet!r} may hold the depots", [sheet_flag("depots", sheet)]
    if ids := _set_apart(rows) or _named_by_fleet(draft, rows):
        return f"{quoted(ids, 5)} may be meant", [*map(depot_flag, ids[:10])]
    unread = [name for name in draft.source.out_of_reach if table_named(name)[0] == "depots"]
    if fleet := draft.tables.get("vehicles"):  # where each vehicle starts
        unread += [fleet.label(index) for index in fleet.candidates() if is_axis(fleet, index)]
    unread += filter(_says_depot, map(table.label, table.candidates()))
    unread += [cells[0] for cells in table.titles if _says_depot(cells[0]) and has_figures(cells)]
    return f"{quoted(unread, 3)} was not read" if unread else "", []


def _set_apart(rows: Named) -> list[str]:
    """Rows with no demand that stand out: by the rarer of two types, or by leading the table."""
    types = Counter(row.cell("role") for _, row in rows)
    idle = [(id, row) for id, row in rows if not _has_demand(row)]
    if len(types) == 2 and 2 * min(types.values()) <= len(rows):
        rarer = min(types, key=lambda type: types[type])
        ids = [id for id, row in idle if row.cell("role") == rarer]
    elif len(idle) == len(rows):
        ids = []
    elif idle[:2] == rows[:2]:
        ids = [id for (id, row), (_, same) in zip(idle, rows, strict=False) if row is same]
    else:  # an empty cell may have been forgotten, where a 0 is meant
        zeros = [id for id, row in idle if row.holder("demand").has("demand")]
        ids = [] if rows[0][0] in zeros else zeros
    return [] if ids == [rows[0][0]] else ids


def _named_by_fleet(draft: Draft, rows: Named) -> list[str]:
    """The places that a column of the vehicles' table names as their homes."""
    ids = [id for id, _ in rows]
    if fleet := draft.tables.get("vehicles"):
        for index in (*fleet.columns.values(), *fleet.candidates()):
            homes = {*fleet.column(index)}
            if is_headed_like(fleet, index, "depot") and homes <= {*ids} and homes != {ids[0]}:
                return [id for id in ids if id in homes]
    return []


def _repeated(draft: Draft, rows: Named, depots: Named) -> Named:
    """Depots that are listed among the customers too, as they are in a table of all places."""

    def mark(id: str, row: Row) -> tuple[str, ...]:
        position = [row.holder(axis).cell(axis) for axis in AXES]
        # With no position to go by, a customer 'd' is not the depot 'D'.
        return id.casefold() if any(position) else id, *position

    table, marks = draft.tables["customers"], {mark(id, row) for id, row in depots}
    # In a table called just 'customers', a row may be one that has a depot's id by chance.
    is_plain = table_named(draft.picked["customers"]) == ("customers", 0)
    is_of_all = not is_plain or "distances" in draft.picked
    repeated = []
    for id, row in [(id, row) for id, row in rows if not _has_demand(row)]:
        is_twin = mark(id, row) in marks
        if (_is_typed(row) and not _says_depot(table.heading("role"))) or (is_twin and is_of_all):
            repeated.append((id, row))
            if not is_twin:
                table.warn(f"{id!r} is marked as a depot, so is no customer", row)
        elif is_twin:
            table.warn(f"{id!r} is also a depot; delete this row unless it is a customer too", row)
    return repeated


def _is_typed(row: Row) -> bool:
    if not row.has("role"):
        return False
    mark = simplified(row.cell("role"))
    if not _says_depot(row.table.heading("role")):
        return mark in ("d", *DEPOT_WORDS)  # a 1 under "type" may mean anything
    # Under "depot", a row with an order is naming the depot that serves it.
    return mark in (*vocabulary("words", "yes"), *DEPOT_WORDS) and not _has_demand(row)


def _says_depot(text: str) -> bool:
    return any(word in simplified(text) for word in DEPOT_WORDS)


def _is_named(row: Row) -> bool:
    """As are 'Main depot', 'depot_2' and 'Lager 1', in the id or in a name beside it."""
    names = [words_in(cell.casefold()) for cell in row.cells[:50] if not is_number(cell)]
    return any(PLAIN_DEPOT_WORDS & {*words} or "".join(words) in DEPOT_WORDS for words in names)


def _has_demand(row: Row) -> bool:
    holder = row.holder("demand")
    return holder.has("demand") and not is_zero(holder.cell("demand"))
