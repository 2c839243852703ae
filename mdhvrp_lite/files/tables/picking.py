"""Which sheet is which table: as the user says, or else by its name, or as the only one left."""

from ...model import InputError
from ...model.errors import closest
from ...model.layout import quoted
from ..sheets.sources import TABLE_SUFFIXES
from ..text.spellings import FIELDS, MAIN_TABLES, PARTS, simplified, table_named
from .choices import ask, sheet_flag
from .draft import Draft
from .header import fields_named, has_figures
from .settings import names_a_setting


def pick_sheets(draft: Draft) -> None:
    """Fill `draft.picked` with the name of each table's sheet."""
    picked, chosen = draft.picked, draft.choices.sheets
    picked |= {table: _sheet_called(draft, name, table) for table, name in chosen.items() if name}
    if not draft.source.is_lone_file:  # which holds the places, whatever it is called
        for table in FIELDS:
            if draft.is_open(table) and (name := _by_name(draft, table)):
                picked[table] = name
    if draft.is_open("customers") and (name := _only_table(draft)):
        for part in [part for part in picked if picked[part] == name]:
            del picked[part]
        picked["customers"] = name

    if "customers" not in picked:
        if "distances" not in picked:
            raise InputError(_no_customers(draft))
        picked["customers"] = picked["distances"]
    places = picked["customers"]
    has_chosen_axes = any(field in ("x", "lat") for _, field in draft.choices.columns)
    if draft.is_open("distances") and not has_chosen_axes and draft.shape(places) == "distances":
        picked["distances"] = places


def likeliest_sheets(draft: Draft) -> dict[str, str]:
    """For each table that has no sheet yet, the unused one that looks most like it."""
    preview, likeliest = draft.source.preview, {}
    longest_first = sorted(draft.candidates, key=lambda name: -len(preview(name).rows))
    places = [name for name in longest_first if draft.shape(name) in ("customers", "numbers")]
    if "customers" not in draft.picked and places:
        likeliest["customers"] = places.pop(0)
    for name in places:  # the shortest is kept
        has_demand = "demand" in fields_named(preview(name), "customers")
        if draft.shape(name) == "customers" and not has_demand:
            likeliest["depots"] = name
    for name in draft.candidates:
        if draft.shape(name) in ("vehicles", "distances"):
            likeliest.setdefault(draft.shape(name), name)
    return {table: name for table, name in likeliest.items() if table not in draft.picked}


def _sheet_called(draft: Draft, given: str, table: str) -> str:
    def bare(name: str) -> str:
        stem, dot, suffix = name.rpartition(".")
        return simplified(stem if dot + suffix.lower() in TABLE_SUFFIXES else name)

    source = draft.source
    exact = [name for name in source.names if given in (name, name.removesuffix(".csv"))]
    alike = [name for name in source.names if bare(name) == bare(given)]
    if exact or len(alike) == 1:
        return (exact or alike)[0]
    likeliest = closest(given, source.names) or likeliest_sheets(draft).get(table, "NAME")
    raise InputError(
        f"{source.label} has no {source.noun} {given!r}, only "
        f"{quoted(source.names) or 'nothing'}; {ask([sheet_flag(table, likeliest)])}"
    )


def _by_name(draft: Draft, table: str) -> str | None:
    """The sheet with the closest name to the table's. A visible one comes before a hidden one."""
    ranks = {}
    for name in draft.unused_sheets:
        named, distance = table_named(name)
        is_overruled = table == "vehicles" and distance == 2 and "capacity" in draft.choices.fleet
        if named == table and not is_overruled and (not distance or _fits(draft, name, table)):
            ranks[name] = distance, name in draft.source.hidden
    best = [name for name, rank in ranks.items() if rank == min(ranks.values())]
    if table == "customers" and len(best) > 1:  # as with locations and orders, which are joined
        best = [name for name in best if draft.shape(name) == table] or best
    if len(best) > 1:
        first, second = (sheet_flag(table, name) for name in best[:2])
        raise InputError(
            f"{draft.source.label} has both {best[0]} and {best[1]}; {ask([first])} or {second}"
        )
    return best[0] if best else None


def _fits(draft: Draft, name: str, table: str) -> bool:
    """A sheet called 'parameters' may be those of an algorithm, and so be no table of ours."""
    sheet = draft.source.preview(name)
    if table in MAIN_TABLES or not sheet.rows:
        return not sheet.is_blank or table_named(name)[1] < 2
    if table == "settings":
        return names_a_setting(sheet)
    if table == "speeds":
        return "speed" in fields_named(sheet, table)
    return any(map(has_figures, sheet.top.values())) or "window" in fields_named(sheet, "customers")


def _only_table(draft: Draft) -> str | None:
    """With no sheet named for the customers: the one that can be theirs, if there is just one."""
    preview, picked = draft.source.preview, draft.picked
    parts = {p: name for p, name in picked.items() if p in PARTS and p not in draft.choices.sheets}
    if "positions" in parts:
        return parts["positions"]
    filled = [name for name in draft.unused_sheets if not preview(name).is_blank]

    def shaped(shape: str, names: list[str]) -> list[str]:
        return [name for name in names if draft.shape(name) == shape]

    places = shaped("customers", filled)
    if len(places) > 1:
        places = [name for name in places if name not in draft.source.hidden]
    shortest = min((len(preview(name).rows) for name in places), default=0)
    places += [name for name in shaped("numbers", filled) if len(preview(name).rows) >= shortest]
    if "distances" in picked and not places:
        return None  # the places are those of the distances
    only = (
        places
        or shaped("customers", [*parts.values()])
        or shaped("distances", filled)
        or [*filled, *parts.values()]
        or draft.unused_sheets
    )
    return only[0] if len(only) == 1 else None


def _no_customers(draft: Draft) -> str:
    source, likeliest = draft.source, likeliest_sheets(draft)
    if not likeliest.keys() & {"customers", "distances"}:
        likeliest = {"customers": next(iter(draft.unused_sheets), "NAME")} | likeliest
    flags = ask(sheet_flag(table, name) for table, name in likeliest.items())
    lack = f"{source.label}: no {source.noun} is called 'customers'"
    if source.noun == "file":
        lack = f"{source.label} has no customers.csv"
        if not source.names:
            return f"{lack}; a problem's folder has customers.csv, depots.csv and vehicles.csv"
        for name in draft.unused_sheets:
            if "give its own path" in "".join(source.preview(name).warnings):
                return f"{lack}; to read {name}, give its own path"
    return f"{lack}; it has {quoted(source.names) or 'nothing'}; {flags}"
