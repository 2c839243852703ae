"""Which sheet is which table: as the user says, or else by its name, or as the only one left."""

from collections.abc import Collection, Iterable

from ...model import InputError
from ...model.errors import closest
from ..sheets.sheet import Sheet
from ..sheets.sources import TABLE_SUFFIXES, Source
from ..text.spellings import FIELDS, MAIN_TABLES, PARTS, simplified, table_named
from ..text.wording import quoted
from .choices import Choices, ask, sheet_flag
from .guesses import looks_like
from .header import fields_named, has_figures
from .settings import names_a_setting


def pick_sheets(source: Source, choices: Choices, picked: dict[str, str]) -> None:
    """Fill `picked` with the name of each table's sheet. It keeps what was found if this fails."""
    for table, name in choices.sheets.items():
        if name is not None:
            picked[table] = _sheet_called(name, table, source)
    if source.noun != "lone file":  # which holds the places, whatever it is called
        for table in FIELDS:
            free = [name for name in source.names if name not in picked.values()]
            if table not in choices.sheets and (name := _by_name(table, free, source, choices)):
                picked[table] = name
    if "customers" not in picked and (name := _only_table(source, choices, picked)):
        picked["customers"] = name

    if "customers" not in picked and "distances" not in picked:
        raise InputError(_no_customers(source, picked))
    if "distances" not in {*picked, *choices.sheets}:
        is_settled = any(field in ("x", "lat") for _, field in choices.columns)
        if not is_settled and looks_like(source.preview(picked["customers"])) == "distances":
            picked["distances"] = picked["customers"]
    picked.setdefault("customers", picked.get("distances", ""))


def _sheet_called(given: str, table: str, source: Source) -> str:
    def bare(name: str) -> str:
        stem, dot, suffix = name.rpartition(".")
        return stem if dot + suffix.lower() in TABLE_SUFFIXES else name

    exact = [name for name in source.names if given in (name, name.removesuffix(".csv"))]
    alike = [name for name in source.names if simplified(bare(name)) == simplified(bare(given))]
    if exact or len(alike) == 1:
        return (exact or alike)[0]
    likeliest = closest(given, source.names) or likeliest_sheets(source, source.names).get(table)
    raise InputError(
        f"{source.label} has no {source.noun.removeprefix('lone ')} {given!r}, only "
        f"{quoted(source.names) or 'nothing'}; {ask([sheet_flag(table, likeliest or 'NAME')])}"
    )


def _by_name(table: str, free: list[str], source: Source, choices: Choices) -> str | None:
    """The sheet with the closest name to the table's. A visible one comes before a hidden one."""
    ranks = {}
    for name in free:
        named, distance = table_named(name)
        is_overruled = table == "vehicles" and distance == 2 and "capacity" in choices.fleet
        if named == table and not is_overruled and (not distance or _fits(table, name, source)):
            ranks[name] = distance, name in source.hidden
    best = [name for name, rank in ranks.items() if rank == min(ranks.values())]
    if table == "customers" and len(best) > 1:  # as with locations and orders, which are joined
        best = [name for name in best if looks_like(source.preview(name)) == table] or best
    if len(best) > 1:
        raise InputError(
            f"{source.label} has both {best[0]} and {best[1]}; "
            f"{ask([sheet_flag(table, best[0])])} or {sheet_flag(table, best[1])}"
        )
    return best[0] if best else None


def _fits(table: str, name: str, source: Source) -> bool:
    """A sheet called 'parameters' may be those of an algorithm, and so be no table of ours."""
    sheet = source.preview(name)
    if table in MAIN_TABLES or not sheet.rows:
        return bool(sheet.rows or sheet.warnings) or table_named(name)[1] < 2
    if table == "settings":
        return names_a_setting(sheet)
    if table == "speeds":
        return "speed" in fields_named(sheet, table)
    return any(map(has_figures, sheet.top.values())) or "window" in fields_named(sheet, "customers")


def _only_table(source: Source, choices: Choices, picked: dict[str, str]) -> str | None:
    """With no sheet named for the customers: the one that can be theirs, if there is just one."""
    if "customers" in choices.sheets:
        return None
    if "positions" in picked and "positions" not in choices.sheets:
        return picked.pop("positions")
    free = [name for name in source.names if name not in picked.values()]
    filled = [name for name in free if source.preview(name).rows or source.preview(name).warnings]
    shapes = {name: looks_like(source.preview(name)) for name in filled}
    places = [name for name in filled if shapes[name] == "customers"]
    if len(places) > 1:
        places = [name for name in places if name not in source.hidden]
    shortest = min((len(source.preview(name).rows) for name in places), default=0)
    rivals = [
        n for n in filled if shapes[n] == "numbers" and len(source.preview(n).rows) >= shortest
    ]
    if "distances" in picked and not places and not rivals:
        return None  # the places are those of the distances
    matrices = [name for name in filled if shapes[name] == "distances"]
    parts = [n for part, n in picked.items() if part in PARTS and part not in choices.sheets]
    placed_parts = [name for name in parts if looks_like(source.preview(name)) == "customers"]
    only = places + rivals or placed_parts or matrices or filled + parts or free
    if len(only) != 1:
        return None
    for part in [part for part, name in picked.items() if name == only[0]]:
        del picked[part]
    return only[0]


def _no_customers(source: Source, picked: dict[str, str]) -> str:
    free = [name for name in source.names if name not in picked.values()]
    likeliest = likeliest_sheets(source, free, picked)
    if not likeliest.keys() & {"customers", "distances"}:
        likeliest = {"customers": next(iter(free), "NAME")} | likeliest
    flags = ask(sheet_flag(table, name) for table, name in likeliest.items())
    if source.noun == "file":
        lack = f"{source.label} has no customers.csv"
        if not source.names:
            return f"{lack}; a problem's folder has customers.csv, depots.csv and vehicles.csv"
        for name in free:
            if "give its own path" in "".join(source.preview(name).warnings):
                return f"{lack}; to read {name}, give its own path"
    else:
        lack = f"{source.label}: no {source.noun} is called 'customers'"
    return f"{lack}; it has {quoted(source.names) or 'nothing'}; {flags}"


def likeliest_sheets(
    source: Source, names: Iterable[str], found: Collection[str] = ()
) -> dict[str, str]:
    """For each table that is not yet `found`, the sheet among `names` that looks most like it."""
    sheets: dict[str, Sheet] = {name: source.preview(name) for name in list(names)[:30]}
    shapes = {name: looks_like(sheet) for name, sheet in sheets.items()}
    longest_first = sorted(sheets, key=lambda name: -len(sheets[name].rows))
    places = [name for name in longest_first if shapes[name] in ("customers", "numbers")]
    likeliest = {}
    if "customers" not in found and places:
        likeliest["customers"] = places.pop(0)
    for name in places:  # the shortest is kept
        if shapes[name] == "customers" and "demand" not in fields_named(sheets[name], "customers"):
            likeliest["depots"] = name
    for name in sheets:
        if shapes[name] in ("vehicles", "distances"):
            likeliest.setdefault(shapes[name], name)
    return {table: name for table, name in likeliest.items() if table not in found}
