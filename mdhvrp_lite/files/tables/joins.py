"""Join a part, such as a table of demands or of windows, to the places by id."""

from collections.abc import Callable, Collection

from ...model import InputError
from ...model.errors import near_miss
from ...model.layout import quoted
from ..sheets.sheet import cell_at
from ..text.escaping import unescape_id
from ..text.spellings import (
    AXES,
    FIELDS,
    PAIRS,
    PARTS,
    case_blind,
    headers_of,
    name_and_unit,
    table_named,
    unpaired,
)
from .choices import ask, sheet_flag
from .draft import Draft
from .guesses import is_a_result, part_giving
from .header import columns_called, fields_named, has_figures
from .places import Named
from .row import Row
from .table import Table

_GENERAL_IDS = ("id", "no", "nr", "number", "code", "name", "label", "")


def join_parts(draft: Draft) -> None:
    """Join each sheet that is named for a part, and then each other one that plainly is one."""
    for part in [part for part in PARTS if part in draft.picked]:
        if part in draft.choices.sheets:
            _join(draft, part, overruling=PARTS[part])
        elif _absent(draft) & {*PARTS[part]} and _lists_places(draft, draft.picked[part]):
            _join(draft, part)
        else:
            del draft.picked[part]
    offers = {name: part for name in draft.candidates if (part := _offer(draft, name))}
    for name, part in offers.items():
        if rivals := [other for other in offers if other != name and offers[other] == part]:
            raise InputError(
                f"{draft.source.label}: both {name} and {rivals[0]} give the {part}; "
                f"{ask([sheet_flag(part, name)])} or {sheet_flag(part, rivals[0])}"
            )
        draft.picked[part] = name
        _join(draft, part)
        if not table_named(name)[0]:
            draft.tables[part].warn(f"taken for the {part} of the places, by its ids")


def _lists_places(draft: Draft, name: str) -> bool:
    """A sheet called 'service' may list the vans' repairs, and 'priorities' what each one means."""
    sheet = draft.source.preview(name)
    if not sheet.rows:
        return not sheet.is_blank or table_named(name)[0] == "demands"  # reading names the fault
    if about_customers(draft, name):
        return True
    table = Table("demands", sheet, FIELDS["demands"], {})
    if key := table.heading("id"):
        return name_and_unit(key)[0] not in ("name", "label")
    return all(has_figures(table.column(index)) for index in table.unread())


def _absent(draft: Draft) -> set[str]:
    """The fields that a part could still give."""
    customers = draft.tables["customers"]
    absent = {name for own in PARTS.values() for name in own if customers.lacks(name)}
    if all(table.fields & {*AXES} for table in draft.places):
        return absent - {*AXES}
    return absent | {*AXES}


def _offer(draft: Draft, name: str) -> str:
    """The part that a sheet of any name is: it has the customers' ids, and only what they lack."""
    sheet = draft.source.preview(name)
    if draft.shape(name) not in ("customers", *PARTS) or is_a_result(sheet):
        return ""
    fields, absent = unpaired(fields_named(sheet, "demands")) - {"id"}, _absent(draft)
    part = part_giving(fields & absent)
    is_copy = bool(fields & (draft.tables["customers"].fields - absent))
    table = about_customers(draft, name) if part and draft.is_open(part) else None
    if not table or is_copy or not _is_plainly_theirs(table, name):
        return ""
    is_a_log = table.repeats_an_id() and part != "demands"
    return "" if is_a_log else part


def about_customers(draft: Draft, name: str) -> Table | None:
    """The top of a sheet as a table, if its rows are customers."""
    if not (sheet := draft.source.preview(name)).rows:
        return None
    customers, key = draft.tables["customers"], _id_key(draft)
    table, ids = Table("demands", sheet, FIELDS["demands"], {}), _ids(customers, key)
    _find_key(table, ids, key)
    own = [key(cell) for cell in table.cells("id")]
    if 2 * sum(id in ids for id in own) <= len(own):
        return None
    has_all = len({*own}) >= min(len(customers.rows) - ("depots" not in draft.picked), 50)
    return table if has_all or _is_plainly_theirs(table, name) else None


def _is_plainly_theirs(table: Table, name: str) -> bool:
    """Any two tables may share the ids 1, 2, 3, so then it takes a name or a header to tell."""
    return (
        not all(map(str.isdecimal, table.cells("id")))
        or table_named(name)[0] == "customers"
        or _names_a_customer(table.heading("id"))
        or any(name_and_unit(table.heading(field))[0] == field for field in table.fields - {"id"})
    )


def _names_a_customer(header: str) -> bool:
    name = name_and_unit(header)[0]
    return name in headers_of("customers", "id") and name not in (*_GENERAL_IDS, "orderid")


def _id_key(draft: Draft) -> Callable[[str], str]:
    return case_blind(unescape_id(id) for places in draft.places for id in places.cells("id"))


def _ids(table: Table, key: Callable[[str], str]) -> dict[str, Row]:
    """Each row by its id, and by a name beside the id."""
    ids = {
        key(unescape_id(row.cell("id") or str(position))): row
        for position, row in enumerate(table.rows, start=1)
    }
    for index in columns_called(table.header, headers_of(table.kind, "id")):
        names = {key(cell_at(row.cells, index)): row for row in table.rows}
        if len(names) == len(table.rows) and not any(map(str.isdecimal, names)):
            ids = names | ids
    return ids


def _find_key(table: Table, ids: Collection[str], key: Callable[[str], str]) -> None:
    """The column with the places' ids need not be the one called id, which may count the orders."""
    if "id" in table.chosen:
        return

    def fit(index: int) -> tuple[bool, bool, int, bool]:
        cells = [key(unescape_id(cell)) for cell in table.column(index)]
        shared = len({*cells} & {*ids})
        is_named = index == table.columns.get("id")
        is_key = 2 * shared > len({*cells}) and (is_named or not index or shared == len({*cells}))
        return is_key, is_key and _names_a_customer(table.label(index)), shared, is_named

    # A column of demands alone may well hold 1, 2 and 3.
    free = table.candidates() if table.width > 1 else []
    free += [table.columns["id"]] if "id" in table.columns else []
    if free and fit(best := max(sorted(free), key=fit))[0]:
        table.columns["id"] = best


def _join(draft: Draft, part: str, overruling: Collection[str] = ()) -> None:
    fields = _absent(draft) | {*overruling}
    pairs = [pair for pair, halves in PAIRS.items() if fields >= {*halves}]
    wanted = [name for name in FIELDS[part] if name in ("id", *fields, *pairs)]
    table = draft.tables[part] = draft.table(part, draft.source.sheet(draft.picked[part]), wanted)
    key = _id_key(draft)
    _find_key(table, {id for places in draft.places for id in _ids(places, key)}, key)
    own, spare = PARTS[part], table.unread()
    if len(own) == len(spare) == 1 and own[0] not in {*table.columns, *table.chosen}:
        table.columns[own[0]] = spare[0]  # the sheet's name says what its one column is

    matches = _matched_rows(draft, table)
    for places in draft.places:
        rows = matches.get(places.kind, {})
        has_position = bool(places.fields & {*AXES}) and not {*overruling} & {*AXES}
        for name in table.columns.keys() & {*places.wanted} - {"id"}:
            is_free = not has_position if name in AXES else places.lacks(name)
            if (rows or places.kind == "customers") and (is_free or name in overruling):
                places.columns.pop(name, None)
                places.joined[name] = table, rows


def _matched_rows(draft: Draft, table: Table) -> dict[str, dict[int, Row]]:
    """For the customers and for the depots: the table's row for the number of each of theirs."""
    customers = draft.tables["customers"]
    if "id" not in table.columns:
        if len(table.rows) != len(customers.rows) or table.unread():
            return {}  # and its id is asked for
        table.warn("with no ids, its rows were taken to be in the order of the customers")
        pairs = zip(customers.rows, table.rows, strict=True)
        return {"customers": {place.number: row for place, row in pairs}}

    key = _id_key(draft)
    ids = {places.kind: _ids(places, key) for places in draft.places}
    matches: dict[str, dict[int, Row]] = {}
    strangers = []
    for row in table.rows:
        id = unescape_id(row.cell("id"))
        if not (kind := next((kind for kind in ids if key(id) in ids[kind]), "")):
            strangers.append(row)
            continue
        first = matches.setdefault(kind, {}).setdefault(ids[kind][key(id)].number, row)
        if first is not row:
            fault = f"{id!r} is already in row {first.number}; give each place one row"
            fault += ", with the sum of its orders" if "demand" in table.columns else ""
            table.faults.add(str(row.error("id", fault)))
    if table.kind == "positions" and strangers:  # a list of all addresses has more than today's
        table.warn(f"places not used: {quoted(row.cell('id') for row in strangers)}")
    elif strangers:
        known = [row.cell("id") for row in customers.rows[:1000]]
        for row in strangers[:10]:
            fault = (
                f"{customers.source} has no {row.cell('id')!r}{near_miss(row.cell('id'), known)}"
            )
            table.faults.add(str(row.error("id", fault)))
    return matches


def require_matches(customers: Named, depots: Named) -> None:
    """A place may do without a row of windows, but not without its position or its demand."""
    for field, rows in (
        ("demand", customers),
        ("x", customers + depots),
        ("lat", customers + depots),
    ):
        lost = {
            id: row for id, row in rows if field in row.table.joined and row.holder(field) is row
        }
        if lost:
            table = next(iter(lost.values())).table
            cure = "give each one, with 0 for no demand" if field == "demand" else "give each one"
            raise InputError(
                f"{table.holder(field).source} has no row for {quoted(lost, 10)}; {cure}, or take "
                f"them out of {table.source}"
            )
